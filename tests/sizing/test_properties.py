"""What must hold of every design, tried on seeded random ones."""

import copy
import random

import pytest

from apps.hydraulics import calculate, read_design
from apps.hydraulics.sizing import propose_sizes
from tests.sizing.random_designs import changed_rules, random_design, random_rules
from tests.sizing.reference_flows import exact, rounded

SEEDS = range(40)
LISTS = ["sections", "fixtures", "dwellings", "tanks", "boosters", "sprinklers"]
ODD_NAMES = ["配水管", "1", "01", "a", "A", "A–B", "𠮷", "null", "sections[0]", "{node}", "<b>"]


def shuffled_and_renamed(document, rng):
    """The same design with every list in another order and every node under another name."""
    document = copy.deepcopy(document)
    old = sorted({row[end] for row in document["sections"] for end in ("from", "to")})
    new = rng.sample([*ODD_NAMES, *old], len(old))
    names = dict(zip(old, new, strict=True))
    lists = [document[key] for key in LISTS]
    lists += [
        row[key] for rows in lists for row in rows for key in ("fittings", "uses", "heads") if key in row
    ]
    for rows in lists:
        rng.shuffle(rows)
        for row in rows:
            row.update({key: names[row[key]] for key in ("from", "to", "node") if key in row})
    return document, dict(zip(new, old, strict=True))


def figures(document, rules, old_name=str):
    """The result without what must follow the order of rows: places and wording."""
    result = calculate(read_design(document), rules).to_json()

    def by_node(rows, key):
        return {old_name(row[key]): {k: v for k, v in row.items() if k not in ("from", key)} for row in rows}

    totals = [
        "verdict",
        "required_head_m",
        "design_flow_lpm",
        "required_head_without_stated_m",
        "capacity_lpm",
    ]
    return {
        **{key: result.get(key) for key in totals},
        **{key: by_node(result[key], "node") for key in ("outlets", "tanks", "boosters")},
        "sections": by_node(result["sections"], "to"),
        "critical_path": [old_name(node) for node in result["critical_path"]],
        "fire": result.get("sprinklers", {}).get("required_head_m"),
        "findings": sorted(finding["code"] for finding in result["findings"]),
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_row_order_and_node_names_change_nothing(seed):
    document, rules = random_design(seed, 16), random_rules(seed)
    other, old_names = shuffled_and_renamed(document, random.Random(seed))

    assert figures(other, rules, old_names.get) == figures(document, rules)


def test_row_order_and_node_names_do_not_change_the_sizes_proposed():
    rules = changed_rules(velocity_max_mps=4, severities={"too_few_in_use": "warning"})
    solved = 0
    for seed in SEEDS:
        document = random_design(seed, 16, sizes=[40], stated=0)
        other, old_names = shuffled_and_renamed(document, random.Random(seed))

        first, second = (propose_sizes(read_design(each), rules) for each in (document, other))

        assert second.cost == first.cost
        sizes = {change.downstream: change.after_mm for change in first.changes}
        assert {old_names[change.downstream]: change.after_mm for change in second.changes} == sizes
        solved += first.design is not None
    assert solved > len(SEEDS) / 2


def assert_rows_add_up(section, conditions):
    on_fittings, on_all = exact(conditions.fitting_factor), exact(conditions.loss_factor)
    for row in section.rows:
        if row.type in ("pipe", "other_size"):
            fittings_m = sum(item.count * exact(item.each_m) for item in row.items)
            assert (
                exact(row.fittings_length_m) == fittings_m == sum(exact(item.total_m) for item in row.items)
            )
            length_m = exact(row.pipe_length_m) * exact(conditions.pipe_factor) + fittings_m * on_fittings
            assert exact(row.total_length_m) == rounded(length_m, 2)
            loss_m = exact(row.total_length_m) * exact(row.gradient_permille) / 1000
        else:
            loss_m = row.count * exact(row.each_m) * on_fittings
        assert exact(row.loss_m) == rounded(loss_m * on_all, 2)
    assert exact(section.loss_m) == sum(exact(row.loss_m) for row in section.rows)
    assert exact(section.head_m) == exact(section.loss_m) + exact(section.rise_m)
    assert exact(section.need_upstream_m) == exact(section.head_m) + exact(section.need_downstream_m)


@pytest.mark.parametrize("seed", SEEDS)
def test_printed_rows_add_up_to_the_totals(seed):
    detail = calculate(read_design(random_design(seed, 16)), random_rules(seed)).detail()

    for section in (*detail.sections, *(detail.sprinklers.sections if detail.sprinklers else ())):
        assert_rows_add_up(section, detail.conditions)
    for node in detail.nodes:
        leaving = [s.need_upstream_m for s in detail.sections if s.upstream == node.name and s.flowing]
        assert node.need_m == max(0, node.own_need_m or 0, *leaving)
    assert detail.required_head_m == detail.nodes[0].need_m
    for outlet in detail.outlets:
        route = [detail.sections[index] for index in detail.route(outlet.node)]
        supplied = [s for s in route if detail.nodes_by_name[s.upstream].booster == outlet.booster]
        assert exact(outlet.required_head_m) == sum(exact(s.head_m) for s in supplied) + exact(
            outlet.min_head_m
        )
    for booster in detail.boosters:
        p = [exact(getattr(booster, f"p{number}").m) for number in range(9)]
        assert exact(booster.suction.m) == p[0] - p[1] - p[2]
        assert p[7] == p[4] + p[5] + p[6]
        assert p[8] == p[7] - exact(booster.suction.m) + p[3]


def needs(document, rules):
    detail = calculate(read_design(document), rules).detail()
    rooms = detail.sprinklers.rooms if detail.sprinklers else ()
    return [node.need_m for node in detail.nodes] + [room.required_head_m for room in rooms]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_longer_pipe_never_needs_less_head(seed):
    document, rules, rng = random_design(seed, 8), random_rules(seed), random.Random(seed)
    before = needs(document, rules)
    for section in document["sections"]:
        section["length_m"] += rng.choice([0.001, 0.01, 1, 50])

        after = needs(document, rules)

        assert all(new >= old for new, old in zip(after, before, strict=True))
        before = after
