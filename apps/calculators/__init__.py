"""Quick calculators that need no project."""
