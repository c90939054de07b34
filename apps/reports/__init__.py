"""A result laid out as a sheet: page, PDF, workbook."""
