"""The records of flows, sections, nodes, fixtures and outlets."""

from typing import Literal

from msgspec import Struct

from apps.hydraulics.design import DwellingMethod, FixtureMethod
from apps.hydraulics.rules.values import Status

Formula = Literal["weston", "tokyo", "hazen_williams"]


class Record(Struct, frozen=True, gc=False):
    """Base of the parts of a Detail."""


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
