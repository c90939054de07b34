"""The checks. Each decides at once where it fires, and words its findings only when asked."""
