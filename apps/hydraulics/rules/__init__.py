"""Rule books: their types, loading and description."""
