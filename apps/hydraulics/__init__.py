"""Design and rules in, result out. The only place that calculates."""

from apps.hydraulics.design import DESIGN_FORMAT, MAX_FILE_BYTES, MAX_SECTIONS, Design, design_document
from apps.hydraulics.detail import ENGINE_VERSION, Detail, Finding, detail_document, read_detail
from apps.hydraulics.faults import Fault, InvalidInput
from apps.hydraulics.formulas import hazen_williams_gradient, tokyo_gradient, velocity_mps, weston_gradient
from apps.hydraulics.pipe import (
    converted_length_m,
    equivalent_length_m,
    flow_table_lps,
    formula_for,
    pipe_diameter_mm,
    pipe_flow_lpm,
    pipe_gradient_permille,
    pipe_loss_m,
)
from apps.hydraulics.reading import read_design
from apps.hydraulics.result import Result, calculate, check
from apps.hydraulics.rounding import round_half_up
from apps.hydraulics.rules.book import Rules
from apps.hydraulics.rules.describing import describe_rulebook
from apps.hydraulics.rules.loading import flatten_rulebook, load_rules, rulebook_document
from apps.hydraulics.suggesting import suggest_in_use
from apps.hydraulics.summary import result_document
from apps.hydraulics.tanks import tank_volume_m3
from apps.hydraulics.text import Text
from apps.hydraulics.units import convert_flow, convert_pressure

__all__ = [
    "DESIGN_FORMAT",
    "ENGINE_VERSION",
    "MAX_FILE_BYTES",
    "MAX_SECTIONS",
    "Design",
    "Detail",
    "Fault",
    "Finding",
    "InvalidInput",
    "Result",
    "Rules",
    "Text",
    "calculate",
    "check",
    "convert_flow",
    "convert_pressure",
    "converted_length_m",
    "describe_rulebook",
    "design_document",
    "detail_document",
    "equivalent_length_m",
    "flatten_rulebook",
    "flow_table_lps",
    "formula_for",
    "hazen_williams_gradient",
    "load_rules",
    "pipe_diameter_mm",
    "pipe_flow_lpm",
    "pipe_gradient_permille",
    "pipe_loss_m",
    "read_design",
    "read_detail",
    "result_document",
    "round_half_up",
    "rulebook_document",
    "suggest_in_use",
    "tank_volume_m3",
    "tokyo_gradient",
    "velocity_mps",
    "weston_gradient",
]
