"""A real `serve` on loopback with 100,000 submissions stored: its pages, and many people at once."""
