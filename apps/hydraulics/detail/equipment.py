"""The records of meters, tanks, boosters and sprinklers."""

from typing import Literal

from apps.hydraulics.detail.pipes import OutletDetail, Record, SectionDetail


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
