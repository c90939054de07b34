"""A block of flats from its storeys, the flats on a floor, and one typical flat."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Final, TypeAlias

from django.utils.translation import gettext as _

from apps import hydraulics
from apps.core.refusals import Refusal
from apps.hydraulics import DESIGN_FORMAT, InvalidInput, Rules

Document: TypeAlias = dict[str, Any]

MAX_STOREYS: Final = 50
MAX_FLATS_A_FLOOR: Final = 30
STOREY_HEIGHT_M: Final = 3.0

# Starting points that the contractor replaces with the site's and the maker's figures.
_SERVICE_LENGTH_M: Final = 10
_RISE_TO_GROUND_FLOOR_M: Final = 1
_BOOSTER: Final = {"node": "P", "preventer_loss_m": 7, "unit_loss_m": 2.5}
# Shares of the book's velocity limit. The riser widens until the block passes.
_VELOCITY_SHARES: Final = (1, 0.75, 0.5, 0.3)
_TAPS: Final = ("tap", "split_tee", "branch")


@dataclass(frozen=True)
class Block:
    storeys: int
    flats_a_floor: int
    storey_height_m: float = STOREY_HEIGHT_M
    booster: bool = False
    draw_every_flat: bool = False  # otherwise only the last flat of the top floor, which governs


@dataclass(frozen=True)
class _Flat:
    sections: list[Document]  # its entry first
    fixtures: list[Document]


def block_of_flats(block: Block, typical: Document, rules: Rules) -> Document:
    """`typical` is a house, or a design with a drawn dwelling. Its pressure and methods carry over."""
    try:
        typical = hydraulics.design_document(hydraulics.read_design(typical))
    except InvalidInput:
        raise Refusal(_("The typical flat's design has faults. Correct it first."), where="flat") from None
    flat = _flat_of(typical, rules)
    trunk = _trunk(block, flat.sections[0]["diameter_mm"])
    document: Document = {
        "format": DESIGN_FORMAT,
        **{key: typical[key] for key in ("main_pressure_mpa", "demand") if key in typical},
        "sections": list(trunk),
        "fixtures": [],
        "dwellings": [],
        "boosters": [dict(_BOOSTER)] if block.booster else [],
        "building": {"storeys": block.storeys, "use": "共同住宅"},
    }
    drawn = block.storeys * block.flats_a_floor if block.draw_every_flat else 1
    if len(trunk) + drawn * len(flat.sections) > hydraulics.MAX_SECTIONS:
        raise Refusal(
            _("There would be too many sections. Draw only the worst flat."), where="draw_every_flat"
        )
    for storey in range(1, block.storeys + 1):
        _add_floor(document, block, flat, storey)
    _size_trunk(document, trunk, rules)
    return {key: value for key, value in document.items() if value}


def _flat_of(design: Document, rules: Rules) -> _Flat:
    leaving = defaultdict(list)
    for section in design["sections"]:
        leaving[section["from"]].append(section)
    (main,) = leaving.keys() - {section["to"] for section in design["sections"]}
    entry = next((section for section in design["sections"] if "dwelling" in section), None)
    if entry is None:
        if len(leaving[main]) > 1 or design.keys() & {"tanks", "boosters", "dwellings"}:
            message = _("That design is not one dwelling. Choose a house, or a design with a drawn dwelling.")
            raise Refusal(message, where="flat")
        entry = leaving[main][0]
    taps = {kind.key for kind in rules.fitting_kinds.values() if kind.symbol == "tap"}
    fittings = [fitting for fitting in entry.get("fittings", []) if fitting["kind"] not in taps]
    sections = [{"dwelling": {}} | entry | {"fittings": fittings}]
    for section in sections:
        sections += leaving[section["to"]]
    nodes = {section["to"] for section in sections}
    return _Flat(sections, [fixture for fixture in design.get("fixtures", []) if fixture["node"] in nodes])


def _trunk(block: Block, diameter_mm: int) -> list[Document]:
    """From the main to the top floor, each section feeding the next."""

    def section(
        upstream: str, downstream: str, length_m: float, rise_m: float, *fittings: Document
    ) -> Document:
        ends = {"from": upstream, "to": downstream}
        return ends | {
            "diameter_mm": diameter_mm,
            "length_m": length_m,
            "rise_m": rise_m,
            "fittings": [*fittings],
        }

    height_m, inlet = block.storey_height_m, "P" if block.booster else "1F"
    service = section(
        "A",
        inlet,
        _SERVICE_LENGTH_M,
        _RISE_TO_GROUND_FLOOR_M,
        {"kind": "gate_valve"},
        {"kind": "elbow_90", "count": 3},
    )
    past_booster = (
        [section("P", "1F", height_m, 0, {"kind": "elbow_90", "count": 2})] if block.booster else []
    )
    riser = [
        section(f"{storey}F", f"{storey + 1}F", height_m, height_m, {"kind": "tee_run"})
        for storey in range(1, block.storeys)
    ]
    return [service, *past_booster, *riser]


def _add_floor(document: Document, block: Block, flat: _Flat, storey: int) -> None:
    floor, entry = f"{storey}F", flat.sections[0]
    numbers = range(1, block.flats_a_floor + 1)
    drawn = numbers if block.draw_every_flat else numbers[-1:] if storey == block.storeys else ()
    for number in drawn:
        room = f"{storey}{number:02d}"
        renamed = [
            section | {end: f"{room}-{section[end]}" for end in ("from", "to")} for section in flat.sections
        ]
        renamed[0] |= {
            "from": floor,
            "fittings": [
                {"kind": "tee_branch"},
                *(f for f in entry["fittings"] if f["kind"] != "tee_branch"),
            ],
            "dwelling": entry["dwelling"] | {"label": f"{room}号室"},
        }
        document["sections"] += renamed
        document["fixtures"] += [fixture | {"node": f"{room}-{fixture['node']}"} for fixture in flat.fixtures]
    if count := len(numbers) - len(drawn):
        household = {key: value for key, value in entry["dwelling"].items() if key != "label"}
        document["dwellings"].append({"node": floor, "count": count, **household})


def _size_trunk(document: Document, trunk: list[Document], rules: Rules) -> None:
    """Sizes by velocity leave some head to spare for the edits that follow, as the cheapest would not."""
    narrowest_mm, service_fittings = trunk[0]["diameter_mm"], trunk[0]["fittings"]
    try:
        flows_lpm = [section.flow_lpm for section in hydraulics.check(document, rules).detail().sections]
    except InvalidInput:
        return  # The editor shows what the book lacks, such as a formula for so many dwellings.
    sizes_mm = [size for size in rules.prices if size >= narrowest_mm] or [narrowest_mm]
    for share in (*_VELOCITY_SHARES, _VELOCITY_SHARES[0]):
        limit_mps, least_mm = share * rules.settings.velocity_max_mps.value, narrowest_mm
        for section, flow_lpm in reversed(list(zip(trunk, flows_lpm, strict=False))):
            slow_enough = (size for size in sizes_mm if hydraulics.velocity_mps(flow_lpm, size) <= limit_mps)
            least_mm = section["diameter_mm"] = max(least_mm, next(slow_enough, sizes_mm[-1]))
        trunk[0]["fittings"] = [{"kind": _tap_for(least_mm, rules)}, *service_fittings]
        try:
            if hydraulics.check(document, rules).verdict == "pass":
                return
        except InvalidInput:
            continue


def _tap_for(diameter_mm: int, rules: Rules) -> str:
    """The first way of branching from the main that the book has a figure for at this size."""
    valued = {row.kind for row in rules.tables.equivalent_lengths if row.diameter_mm == diameter_mm}
    return next((kind for kind in _TAPS if kind in valued), _TAPS[0])
