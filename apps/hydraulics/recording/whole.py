"""The Detail as a whole, with the figures that belong to no one part."""

from collections.abc import Iterator
from typing import Literal, get_args

import numpy as np

from apps.hydraulics.arrays import or_none, true_at
from apps.hydraulics.capacity import route_capacity_lpm
from apps.hydraulics.detail import (
    DETAIL_FORMAT,
    ENGINE_VERSION,
    Conditions,
    Detail,
    Finding,
    Formula,
    StatedValue,
    Verdict,
)
from apps.hydraulics.flows.total import design_flows
from apps.hydraulics.heads import solve_heads
from apps.hydraulics.losses import lay_piping, section_losses
from apps.hydraulics.model import bind
from apps.hydraulics.pipe import formula_for
from apps.hydraulics.places import KEY_LABELS, place_name
from apps.hydraulics.recording.equipment import booster_details, head_of, meter_details, sprinkler_detail
from apps.hydraulics.recording.flows import dwellings_details, fixture_details, flow_details, group_details
from apps.hydraulics.recording.sections import node_details, outlet_details, section_details
from apps.hydraulics.recording.tanks import tank_details
from apps.hydraulics.rounding import round_half_up
from apps.hydraulics.solution import Solution
from apps.hydraulics.stated import Comparison
from apps.hydraulics.text import Text
from apps.hydraulics.units import M3_PER_H_PER_LPM

THE_MAIN = Text("配水管", "The main")


def build_detail(
    solution: Solution, comparisons: list[Comparison], verdict: Verdict, findings: tuple[Finding, ...]
) -> Detail:
    model, flows, heads, tree = solution.model, solution.flows, solution.heads, solution.model.network.tree
    derivations, fixtures = flow_details(solution), fixture_details(model)
    sections = section_details(solution.piping, solution.losses, heads, derivations)
    return Detail(
        format=DETAIL_FORMAT,
        engine_version=ENGINE_VERSION,
        verdict=verdict,
        conditions=_conditions(solution),
        required_head_m=heads.required_cm / 100,
        required_pressure_mpa=head_of(model, heads.required_cm).mpa,
        required_with_margin_m=(heads.required_cm + model.margin_cm) / 100,
        available_head_m=model.available_cm / 100,
        spare_head_m=heads.spare_cm / 100,
        required_head_without_stated_m=_required_by_book_m(solution)
        if comparisons
        else heads.required_cm / 100,
        design_flow_lpm=flows.main_lpm,
        design_flow_m3_per_h=round_half_up(flows.main_lpm * M3_PER_H_PER_LPM, 2),
        derivation=derivations[flows.main_node],
        critical_path=tuple(model.network.names[node] for node in heads.chain_from(0, through_boosters=True)),
        capacity_lpm=_capacity_lpm(solution),
        sections=tuple(sections[node - 1] for node in tree.node.tolist()),
        nodes=node_details(heads),
        fixtures=fixtures,
        groups=group_details(solution, fixtures),
        dwellings=dwellings_details(solution),
        outlets=outlet_details(heads),
        stated=tuple(_stated_values(solution, comparisons)),
        meters=meter_details(solution),
        tanks=tank_details(solution),
        boosters=tuple(booster_details(heads, flows.flow_lpm, flows.main_lpm)),
        sprinklers=sprinkler_detail(solution),
        findings=findings,
    )


def _required_by_book_m(solution: Solution) -> float | None:
    """None where the book's values would run past one of its tables."""
    model = bind(solution.model.loaded, solution.model.rules, by_book=True)
    flows = design_flows(model)
    if flows.faults:
        return None
    losses = section_losses(model, lay_piping(model, model.network.diameter_mm), flows.flow_lpm)
    return solve_heads(model, losses.loss_cm, model.outlet_head_cm, flows.flowing).required_cm / 100


def _capacity_lpm(solution: Solution) -> float | None:
    outlets = true_at(solution.model.outlet_head_cm >= 0)
    if len(outlets) != 1:
        return None
    capacity = route_capacity_lpm(solution.model, solution.piping, solution.flows, int(outlets[0]))
    return None if capacity is None else round_half_up(capacity, 1)


def _stated_values(solution: Solution, comparisons: list[Comparison]) -> Iterator[StatedValue]:
    design, rules = solution.model.design, solution.model.rules
    for comparison in comparisons:
        quantity = KEY_LABELS[comparison.key]
        values = zip(
            comparison.stated.tolist(), comparison.book.tolist(), comparison.flagged.tolist(), strict=True
        )
        for position, (stated, book, flagged) in enumerate(values):
            where = comparison.where(position)
            place = place_name(design, rules, where) or THE_MAIN
            yield StatedValue(where, place, quantity, stated, or_none(book), comparison.unit, flagged)


def _conditions(solution: Solution) -> Conditions:
    model, piping, network = solution.model, solution.piping, solution.model.network
    design, settings = model.design, model.rules.settings
    sizes = np.concatenate((piping.diameter_mm[1:], piping.size_mm[piping.each_length_m >= 0]))
    formulas = {formula_for(model.rules, size) for size in set(sizes.tolist())}
    drawn_from = np.concatenate((network.fixtures.node, model.undrawn_nodes))
    supply: dict[Literal["direct", "booster", "tank"], bool] = {
        "direct": bool((network.booster[drawn_from] < 0).any()) or not (design.boosters or design.tanks),
        "booster": bool(design.boosters),
        "tank": bool(design.tanks),
    }
    return Conditions(
        rules_name=model.rules.name,
        main_pressure_mpa=model.pressure_mpa,
        pressure_from_book=design.main_pressure_mpa is None,
        mpa_per_metre=settings.mpa_per_metre.value,
        supply=tuple(method for method, used in supply.items() if used),
        formulas=tuple(formula for formula in get_args(Formula) if formula in formulas),
        hazen_williams_c=settings.hazen_williams_c.value,
        true_bores=settings.bore.value == "true",
        fixture_method=design.demand.fixtures if design.fixtures else None,
        dwelling_method=design.demand.dwellings if solution.flows.dwellings else None,
        fitting_factor=settings.fitting_factor.value,
        pipe_factor=settings.pipe_factor.value,
        loss_factor=settings.loss_factor.value,
        margin_head_m=model.margin_cm / 100,
        gradient_decimals=settings.gradient_decimals.value,
        velocity_max_mps=settings.velocity_max_mps.value,
    )
