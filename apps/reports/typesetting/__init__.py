"""The render process, which turns HTML into PDF/A-3, and the way to it."""
