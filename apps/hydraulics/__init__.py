"""Design and rules in, result out. The only place that calculates."""

from apps.hydraulics.design import DESIGN_FORMAT, Design, design_document
from apps.hydraulics.detail import ENGINE_VERSION, Detail, Finding, detail_document, read_detail
from apps.hydraulics.faults import Fault, InvalidInput
from apps.hydraulics.rules.book import Rules
from apps.hydraulics.rules.describing import describe_rulebook
from apps.hydraulics.rules.loading import flatten_rulebook, load_rules, rulebook_document
from apps.hydraulics.text import Text

__all__ = [
    "DESIGN_FORMAT",
    "ENGINE_VERSION",
    "Design",
    "Detail",
    "Fault",
    "Finding",
    "InvalidInput",
    "Rules",
    "Text",
    "describe_rulebook",
    "design_document",
    "detail_document",
    "flatten_rulebook",
    "load_rules",
    "read_detail",
    "rulebook_document",
]
