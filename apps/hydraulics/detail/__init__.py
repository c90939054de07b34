"""Every figure of a calculation, frozen: sheets and pages are drawn from this without arithmetic.

Figures are rounded as they are printed. Lists that mirror the design (`sections`, `fixtures`,
`dwellings`, `tanks`, `boosters`) keep its order, and a field named `section`, `fixture` or
`fitting` is an index into the design. Nothing here grows faster than the design does.
"""

from functools import cached_property
from typing import Any, Final, Literal

import msgspec
from msgspec import Struct

from apps.hydraulics.design import DwellingMethod, FixtureMethod
from apps.hydraulics.detail.equipment import (
    BoosterDetail,
    Head,
    MeterDetail,
    RouteItem,
    SprinklerDetail,
    SprinklerHeadDetail,
    SprinklerRoomDetail,
    TankDetail,
    TankUseDetail,
)
from apps.hydraulics.detail.pipes import (
    DwellingsDetail,
    DwellingShare,
    FixtureDetail,
    FixtureGroup,
    FixtureShare,
    FlowDetail,
    Formula,
    LengthItem,
    LossRow,
    NodeDetail,
    OutletDetail,
    Record,
    SectionDetail,
)
from apps.hydraulics.rules.values import Severity
from apps.hydraulics.text import Text

__all__ = [
    "DETAIL_FORMAT",
    "ENGINE_VERSION",
    "BoosterDetail",
    "Conditions",
    "Detail",
    "DwellingShare",
    "DwellingsDetail",
    "Finding",
    "FixtureDetail",
    "FixtureGroup",
    "FixtureShare",
    "FlowDetail",
    "Formula",
    "Head",
    "LengthItem",
    "LossRow",
    "MeterDetail",
    "NodeDetail",
    "OutletDetail",
    "Record",
    "RouteItem",
    "SectionDetail",
    "SprinklerDetail",
    "SprinklerHeadDetail",
    "SprinklerRoomDetail",
    "StatedValue",
    "TankDetail",
    "TankUseDetail",
    "Verdict",
    "detail_document",
    "read_detail",
]

DETAIL_FORMAT: Final = "kyusui-result/1"
ENGINE_VERSION: Final = "1.0.0"

Verdict = Literal["pass", "fail"]


class Finding(Record, frozen=True):
    code: str
    severity: Severity
    where: str  # a path into the design, as in a Fault
    message: Text
    value: float | None
    limit: float | None
    unit: str
    source: Text
    cure: Text


class StatedValue(Record, frozen=True):
    """A figure that the design gives in place of the book's."""

    where: str  # the path of the stated key, such as `sections[0].fittings[2].loss_m`
    place: Text  # such as 区間 A-C の止水栓
    quantity: Text  # such as 損失水頭
    value: float
    book_value: float | None  # None: the book has none
    unit: str
    flagged: bool  # it drew a `stated_value_lower` finding


class Conditions(Record, frozen=True):
    rules_name: str
    main_pressure_mpa: float
    pressure_from_book: bool
    mpa_per_metre: float
    supply: tuple[Literal["direct", "booster", "tank"], ...]  # more than one: combined
    formulas: tuple[Formula, ...]  # those used
    hazen_williams_c: float
    true_bores: bool
    fixture_method: FixtureMethod | None  # None: the design has no fixtures
    dwelling_method: DwellingMethod | None
    fitting_factor: float
    pipe_factor: float
    loss_factor: float
    margin_head_m: float
    gradient_decimals: int
    velocity_max_mps: float


class Detail(Struct, frozen=True, dict=True):
    format: Literal["kyusui-result/1"]
    engine_version: str
    verdict: Verdict
    conditions: Conditions
    required_head_m: float
    required_pressure_mpa: float
    required_with_margin_m: float
    available_head_m: float
    spare_head_m: float  # available - required - margin
    required_head_without_stated_m: float | None  # with the book's values wherever it has them
    design_flow_lpm: float
    design_flow_m3_per_h: float
    derivation: FlowDetail  # of the flow at the main
    critical_path: tuple[str, ...]  # node names from the main on, through any booster
    capacity_lpm: float | None
    sections: tuple[SectionDetail, ...]
    nodes: tuple[NodeDetail, ...]  # the main first; each node before all that lies beyond it
    fixtures: tuple[FixtureDetail, ...]
    groups: tuple[FixtureGroup, ...]
    dwellings: tuple[DwellingsDetail, ...]
    outlets: tuple[OutletDetail, ...]
    stated: tuple[StatedValue, ...]
    meters: tuple[MeterDetail, ...]
    tanks: tuple[TankDetail, ...]
    boosters: tuple[BoosterDetail, ...]
    sprinklers: SprinklerDetail | None
    findings: tuple[Finding, ...]  # errors, then warnings, then notes

    @cached_property
    def nodes_by_name(self) -> dict[str, NodeDetail]:
        return {node.name: node for node in self.nodes}

    def route(self, node: str) -> list[int]:
        """The sections from the main to a node, in the direction of flow."""
        route = []
        while (feeder := self.nodes_by_name[node].feeder) is not None:
            route.append(feeder)
            node = self.sections[feeder].upstream
        return route[::-1]


def detail_document(detail: Detail) -> dict[str, Any]:
    """The Detail as plain JSON data, to store or to send."""
    document: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(detail))
    return document


def read_detail(document: dict[str, Any]) -> Detail:
    """The inverse of `detail_document`."""
    return msgspec.convert(document, Detail)
