"""Design files in and out: JSON, tables (CSV, TSV, xlsx, pasted text) and Kyusui's own PDFs."""

from apps.networks.files.attached import DESIGN_ATTACHMENT_NAME
from apps.networks.files.reading import DesignFile, read_design_file
from apps.networks.files.writing import design_csv, design_json, design_xlsx

__all__ = [
    "DESIGN_ATTACHMENT_NAME",
    "DesignFile",
    "design_csv",
    "design_json",
    "design_xlsx",
    "read_design_file",
]
