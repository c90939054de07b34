"""Design files in and out: JSON, tables (CSV, TSV, xlsx, pasted text) and Kyusui's own PDFs."""
