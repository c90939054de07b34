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
from apps.hydraulics.rules.values import Severity, Status
from apps.hydraulics.text import Text

DETAIL_FORMAT: Final = "kyusui-result/1"
ENGINE_VERSION: Final = "1.0.0"

Formula = Literal["weston", "tokyo", "hazen_williams"]
Verdict = Literal["pass", "fail"]


class Record(Struct, frozen=True, gc=False):
    """Base of the parts of a Detail."""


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


class FixtureShare(Record, frozen=True):
    """The part of a flow that comes from fixtures."""

    method: FixtureMethod
    flow_lpm: float
    count: int  # fixtures beyond, open or not
    open_count: int
    sum_lpm: float  # of the open ones
    ratio: float | None = None  # `ratio`: flow = sum_lpm / count * ratio
    load_units: float | None = None  # all beyond; the items at a node are its FixtureDetails
    curve: Literal["tank", "valve"] | None = None
    basis: Literal["curve", "sum", "first_point", "largest"] | None = None  # `load_units`


class DwellingShare(Record, frozen=True):
    """The part of a flow that comes from dwellings."""

    method: DwellingMethod
    flow_lpm: float
    count: int
    number: float  # N with one-room flats weighted, P for occupants, or the dwellings in use
    coefficient: float | None = None  # flow = coefficient * number ** exponent
    exponent: float | None = None
    rate_percent: float | None = None  # `rate`: flow = mean_flow_lpm * number
    mean_flow_lpm: float | None = None


class FlowDetail(Record, frozen=True):
    """How the method arrives at a flow: the sum of its three shares."""

    flow_lpm: float
    fixtures: FixtureShare | None
    dwellings: DwellingShare | None
    tanks_lpm: float


class LengthItem(Record, frozen=True):
    """A fitting counted by its equivalent length: count * each_m = total_m, before any factor."""

    fitting: int  # index among the section's fittings
    kind: str
    count: int
    each_m: float
    total_m: float
    stated: bool
    source: str  # "" when stated; `rules.source_text` gives the English
    status: Status | None


class LossRow(Record, frozen=True):
    """One printed line of loss.

    `pipe` comes first and holds the fittings of the pipe's size as `items`; `other_size` holds
    one item. For both, loss_m = total_length_m * gradient_permille / 1000 * the loss factor, and
    total_length_m = pipe_length_m * the pipe factor + fittings_length_m * the fitting factor.
    For `curve` and `stated_loss`, loss_m = count * each_m * the fitting and loss factors.
    """

    type: Literal["pipe", "other_size", "curve", "stated_loss"]
    diameter_mm: int
    loss_m: float
    gradient_permille: float | None = None
    formula: Formula | None = None
    pipe_length_m: float = 0.0
    fittings_length_m: float = 0.0
    total_length_m: float | None = None
    items: tuple[LengthItem, ...] = ()
    fitting: int | None = None  # from here on, for every type but `pipe`
    kind: str | None = None
    count: int = 1
    each_m: float | None = None  # `curve`, `stated_loss`: the loss of one piece
    source: str = ""
    status: Status | None = None


class SectionDetail(Record, frozen=True):
    section: int
    upstream: str
    downstream: str
    diameter_mm: int
    bore_mm: float
    flow_lpm: float
    flow_m3_per_h: float
    flow_stated: bool
    derivation: FlowDetail | None  # the method's flow, even if stated; None for sprinklers
    velocity_mps: float
    formula: Formula
    gradient_permille: float
    gradient_stated: bool
    total_length_m: float
    rows: tuple[LossRow, ...]
    loss_m: float  # the sum of the rows
    rise_m: float
    pipe_head_m: float  # the pipe row's loss + rise: column 5 of the required-head form
    head_m: float  # loss_m + rise_m
    need_downstream_m: float  # into a booster, its preventer's loss
    need_upstream_m: float  # head_m + need_downstream_m
    flowing: bool  # False: it takes no part in the need upstream
    critical: bool
    dwelling: int | None  # the first section of the drawn dwelling that it lies in


class NodeDetail(Record, frozen=True):
    """At a booster's node the heads are those of the discharge side."""

    name: str
    feeder: int | None  # the section that ends here; None at the main
    elevation_m: float  # above the main
    distance_m: float  # of pipe from the main
    need_m: float
    own_need_m: float | None  # the largest minimum head of the outlets open here
    governing: int | None  # the section leaving here that sets the need; None: the node itself
    residual_head_m: float  # pressure head while the design flows run
    spare_head_m: float  # residual - need: the least to spare at or beyond this node
    grade_m: float  # elevation + residual: the hydraulic grade line
    booster: int | None  # the booster that supplies it


class FixtureDetail(Record, frozen=True):
    """A row of the design's fixtures; values are for one piece unless named total."""

    node: str
    kind: str
    count: int
    tap_mm: int | None
    flow_lpm: float
    total_flow_lpm: float
    load_units: float | None  # under `load_units` only
    total_load_units: float | None
    min_head_m: float
    open: bool
    dwelling: int | None  # as in SectionDetail
    source: str  # of the flow; "" when stated


class FixtureGroup(Record, frozen=True):
    """The fixtures of one drawn dwelling, or all those outside any; with `per_kind`, one kind."""

    dwelling: int | None
    kind: str | None
    fixtures: tuple[int, ...]
    count: int
    open_count: int
    required_in_use: int | None  # under `selected` only
    sum_lpm: float  # of the open ones
    sum_m3_per_h: float


class DwellingsDetail(Record, frozen=True):
    """A row of the design's undrawn dwellings; values are for each."""

    node: str
    count: int
    occupants: float
    flow_lpm: float | None  # under `rate` only
    min_head_m: float


class OutletDetail(Record, frozen=True):
    """A node with an open outlet. Its route starts at the main, or at its booster."""

    node: str
    booster: int | None
    loss_m: float
    rise_m: float
    min_head_m: float
    required_head_m: float  # loss + rise + minimum head
    available_head_m: float  # the main's head, or the booster's discharge head
    residual_head_m: float  # available - loss - rise
    spare_head_m: float  # available - required
    ok: bool  # at the main, the book's margin counts


class StatedValue(Record, frozen=True):
    """A figure that the design gives in place of the book's."""

    where: str  # the path of the stated key, such as `sections[0].fittings[2].loss_m`
    place: Text  # such as 区間 A-C の止水栓
    quantity: Text  # such as 損失水頭
    value: float
    book_value: float | None  # None: the book has none
    unit: str
    flagged: bool  # it drew a `stated_value_lower` finding


class MeterDetail(Record, frozen=True):
    """Limits are None where the book has none."""

    section: int
    fitting: int
    diameter_mm: int
    type: str | None  # a key of the book's meter types; None: no row for this size
    supply: Literal["direct", "tank", "mixed"]
    flow_m3_per_h: float
    limit_m3_per_h: float | None  # for that flow: the proper range's top to a tank, else momentary
    tank_inflow_m3_per_h: float
    proper_min_m3_per_h: float | None
    proper_max_m3_per_h: float | None
    hourly_m3_per_h: float | None
    momentary_m3_per_h: float | None
    daily_m3: float | None
    daily_limit_m3: float | None
    monthly_m3: float | None
    monthly_limit_m3: float | None
    ok: bool  # within its flow limits
    proposed_diameter_mm: int | None  # the smallest that meets every limit
    proposed_type: str | None
    source: str


class TankUseDetail(Record, frozen=True):
    label: str  # the design's, else the building type's Japanese name
    quantity: float  # people, where the design gave a floor area
    unit: str
    litres_per_day: float
    daily_litres: float
    floor_area_m2: float | None
    persons_per_m2: float | None
    book_litres_min: float | None
    book_litres_max: float | None


class RouteItem(Record, frozen=True):
    """A line of the tank form's list of equivalent lengths, summed over the route."""

    kind: str | None  # None: the pipe
    label: str
    diameter_mm: int
    count: int
    each_m: float
    total_m: float
    stated: bool


class TankDetail(Record, frozen=True):
    node: str
    uses: tuple[TankUseDetail, ...]
    daily_litres: float
    daily_m3: float
    hours_per_day: float
    inflow_m3_per_h: float
    inflow_lpm: float
    inflow_lps: float
    storage_ratio: float | None  # one of these two is set
    storage_hours: float | None
    volume_m3: float  # required
    effective_depth_m: float | None
    provided_m3: float | None
    volume_ok: bool | None  # None: the design does not say what is provided
    elevated_hours: float | None
    elevated_volume_m3: float | None
    elevated_provided_m3: float | None
    elevated_ok: bool | None
    meter: int | None  # index into Detail.meters: the nearest one upstream
    diameter_mm: int | None  # of the section that feeds it
    inlet_height_m: float  # above the main
    effective_head_m: float  # available - inlet height - minimum head - margin
    items: tuple[RouteItem, ...]
    total_length_m: float  # of the route, with factors
    device_loss_m: float  # curve and stated losses on the route, at the design flow
    gradient_permille: float | None  # effective head / total length; None for mixed routes
    supply_lps: float | None  # the route's capacity; None behind a booster
    supply_m3_per_h: float | None
    supply_ok: bool | None


class Head(Record, frozen=True):
    m: float
    mpa: float


class BoosterDetail(Record, frozen=True):
    node: str
    flow_lpm: float
    flow_m3_per_h: float
    top_node: str  # the outlet that sets the discharge head
    p0: Head  # the main's pressure; in series, the discharge of the booster before
    p1: Head  # height of the booster
    p2: Head  # loss on the suction side
    p3: Head  # loss of the unit and its backflow preventer
    p4: Head  # loss on the discharge side
    p5: Head  # minimum head of the top outlet
    p6: Head  # height of the top outlet above the booster
    p7: Head  # discharge head, P4 + P5 + P6: the setting
    p8: Head  # total head, P7 - suction + P3
    suction: Head  # P0 - P1 - P2
    stop: Head
    restart: Head
    discharge_limit: Head
    needed: bool


class SprinklerHeadDetail(Record, frozen=True):
    node: str
    k_factor: float
    flow_lpm: float
    pressure_mpa: float
    min_head_m: float
    open: bool


class SprinklerRoomDetail(Record, frozen=True):
    """A room with its least favourable heads open."""

    name: str
    heads: tuple[SprinklerHeadDetail, ...]
    flow_lpm: float
    required_head_m: float
    ok: bool


class SprinklerDetail(Record, frozen=True):
    """The fire case. All after `governing_room` is for that room."""

    rooms: tuple[SprinklerRoomDetail, ...]
    governing_room: int
    flow_lpm: float
    required_head_m: float
    required_pressure_mpa: float
    spare_head_m: float
    ok: bool
    governs: bool  # it needs more head than everyday use
    critical_path: tuple[str, ...]
    sections: tuple[SectionDetail, ...]  # only those that flow, from the main outwards
    outlets: tuple[OutletDetail, ...]
    boosters: tuple[BoosterDetail, ...]  # only those that flow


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
