"""Meters, boosters and sprinklers."""

from apps.hydraulics.arrays import Floats, or_none
from apps.hydraulics.boosters import booster_duty
from apps.hydraulics.detail import (
    BoosterDetail,
    Head,
    MeterDetail,
    SprinklerDetail,
    SprinklerHeadDetail,
    SprinklerRoomDetail,
)
from apps.hydraulics.heads import Heads
from apps.hydraulics.model import Model
from apps.hydraulics.recording.sections import outlet_details, section_details
from apps.hydraulics.rounding import round_half_up
from apps.hydraulics.solution import FireOutcome, Solution, worst_fires
from apps.hydraulics.sprinklers import solve_case
from apps.hydraulics.units import M3_PER_H_PER_LPM


def head_of(model: Model, head_cm: float) -> Head:
    head_m = float(head_cm) / 100 + 0.0
    return Head(head_m, round_half_up(head_m * model.rules.settings.mpa_per_metre.value, 3))


def meter_details(solution: Solution) -> tuple[MeterDetail, ...]:
    model, loads, network = solution.model, solution.meter_loads, solution.model.network
    rows = [*model.lookups.meters.rows, None]
    details = []
    for meter, (fitting, rating, proposal) in enumerate(
        zip(
            model.meters.tolist(),
            solution.meter_ratings.tolist(),
            loads.proposals.tolist(),
            strict=True,
        )
    ):
        row, proposed, tanks_only = rows[rating], rows[proposal], loads.tanks_only[meter]
        momentary = row.momentary_m3_per_h or row.proper_max_m3_per_h if row else None
        daily_m3 = float(loads.daily_m3[meter]) or None
        details.append(
            MeterDetail(
                section=int(network.tree.section[network.fittings.node[fitting]]),
                fitting=int(network.fittings.index[fitting]),
                diameter_mm=int(solution.piping.size_mm[fitting]),
                type=row.type if row else None,
                supply="tank" if tanks_only else "mixed" if loads.tank_m3_per_h[meter] else "direct",
                flow_m3_per_h=float(loads.flow_m3_per_h[meter]),
                limit_m3_per_h=row.proper_max_m3_per_h if row and tanks_only else momentary,
                tank_inflow_m3_per_h=float(loads.tank_m3_per_h[meter]),
                proper_min_m3_per_h=row.proper_min_m3_per_h if row else None,
                proper_max_m3_per_h=row.proper_max_m3_per_h if row else None,
                hourly_m3_per_h=row.hourly_m3_per_h if row else None,
                momentary_m3_per_h=row.momentary_m3_per_h if row else None,
                daily_m3=daily_m3,
                daily_limit_m3=or_none(loads.daily_limit_m3[meter, rating]) if row and daily_m3 else None,
                monthly_m3=float(loads.monthly_m3[meter]) or None,
                monthly_limit_m3=row.monthly_m3 if row else None,
                ok=row is None or bool(loads.flow_ok[meter, rating]),
                proposed_diameter_mm=proposed.diameter_mm if proposed else None,
                proposed_type=proposed.type if proposed else None,
                source=row.source if row else "",
            )
        )
    return tuple(details)


def booster_detail(heads: Heads, index: int, flow_lpm: float) -> BoosterDetail:
    model, network, settings = heads.model, heads.model.network, heads.model.rules.settings
    duty, node = booster_duty(heads, index), int(network.booster_nodes[index])
    parent = network.tree.parent[node]
    source, p0 = (network.source[parent], heads.supplied_cm[parent]) if node else (0, model.available_cm)
    top = heads.chain_from(node, through_boosters=False)[-1]
    elevation, climb = network.elevation_cm, heads.climb_cm
    p1, p6 = elevation[node] - elevation[source], elevation[top] - elevation[node]

    def setting(pressure_mpa: float) -> Head:
        return Head(model.head_cm(pressure_mpa) / 100, pressure_mpa)

    return BoosterDetail(
        node=network.names[node],
        flow_lpm=flow_lpm,
        flow_m3_per_h=round_half_up(flow_lpm * M3_PER_H_PER_LPM, 2),
        top_node=network.names[top],
        p0=head_of(model, p0),
        p1=head_of(model, p1),
        p2=head_of(model, climb[node] - climb[source] - p1),
        p3=head_of(model, duty.own_loss_cm),
        p4=head_of(model, climb[top] - climb[node] - p6),
        p5=head_of(model, duty.discharge_cm - (climb[top] - climb[node])),
        p6=head_of(model, p6),
        p7=head_of(model, duty.discharge_cm),
        p8=head_of(model, duty.total_cm),
        suction=head_of(model, duty.suction_cm),
        stop=setting(settings.booster_stop_mpa.value),
        restart=setting(settings.booster_restart_mpa.value),
        discharge_limit=setting(settings.booster_discharge_max_mpa.value),
        needed=duty.total_cm > 0,
    )


def booster_details(heads: Heads, flow_lpm: Floats, main_lpm: float) -> list[BoosterDetail]:
    nodes = heads.model.network.booster_nodes.tolist()
    return [
        booster_detail(heads, index, float(flow_lpm[node]) if node else main_lpm)
        for index, node in enumerate(nodes)
    ]


def _room_detail(model: Model, fire: FireOutcome) -> SprinklerRoomDetail:
    room = model.design.sprinklers[fire.case.room]
    heads = tuple(
        SprinklerHeadDetail(
            head.node,
            head.k_factor,
            demand.flow_lpm,
            round_half_up(demand.pressure_mpa, 4),
            demand.min_head_cm / 100,
            index in fire.case.open_heads,
        )
        for index, (head, demand) in enumerate(zip(room.heads, fire.case.demands, strict=True))
    )
    ok = fire.required_cm + model.margin_cm <= model.available_cm
    return SprinklerRoomDetail(room.name, heads, fire.main_lpm, fire.required_cm / 100, ok)


def sprinkler_detail(solution: Solution) -> SprinklerDetail | None:
    if not solution.fires:
        return None
    model, fires = solution.model, worst_fires(solution)
    worst = max(fires, key=lambda fire: fire.burden)
    _, main_lpm, losses, heads = solve_case(model, solution.piping, solution.flows, worst.case)
    boosters = booster_details(heads, losses.flow_lpm, main_lpm)
    return SprinklerDetail(
        rooms=tuple(_room_detail(model, fire) for fire in fires),
        governing_room=worst.case.room,
        flow_lpm=main_lpm,
        required_head_m=heads.required_cm / 100,
        required_pressure_mpa=head_of(model, heads.required_cm).mpa,
        spare_head_m=heads.spare_cm / 100,
        ok=heads.spare_cm >= 0,
        governs=heads.required_cm > solution.heads.required_cm,
        critical_path=tuple(model.network.names[node] for node in heads.chain_from(0, through_boosters=True)),
        sections=tuple(s for s in section_details(solution.piping, losses, heads, None) if s.flowing),
        outlets=outlet_details(heads),
        boosters=tuple(boosters[duty.booster] for duty in worst.duties),
    )
