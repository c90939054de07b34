"""Seeded designs that mix everything the format allows, and rule books with their settings changed."""

import random

from apps.hydraulics import load_rules
from apps.rulebooks.shipped import shipped_document, shipped_names

SIZES = [13, 20, 25, 30, 40, 50, 75, 100]
EVERY_SIZE_KINDS = ["elbow_90", "elbow_45", "tee_run", "tee_branch", "gate_valve", "check_valve", "meter"]
SMALL_KINDS = ["tap", "stop_valve", "faucet", "meter"]
FIXTURE_KINDS = ["kitchen_sink", "washbasin", "hand_basin", "shower", "wc_tank", "water_heater", "wc_valve"]


def changed_rules(book="general", *, sizes=None, severities=None, **settings):
    """A shipped book with other settings, `sizes` as {size: price}, and `severities` by code."""
    document = shipped_document(book)
    tables = document["tables"]
    for name, value in settings.items():
        document["settings"][name]["value"] = value
    if sizes:
        tables["sizes"] = [
            tables["sizes"][0] | {"diameter_mm": size, "price_per_m": price} for size, price in sizes.items()
        ]
    for check in tables["checks"]:
        check["severity"] = (severities or {}).get(check["code"], check["severity"])
    return load_rules(document)


def some_of(rng, chance, **values):
    return {key: value for key, value in values.items() if rng.random() < chance}


def random_settings(rng):
    settings = some_of(
        rng,
        0.3,
        fitting_factor=rng.choice([1.05, 1.1, 1.5]),
        pipe_factor=rng.choice([1.1, 1.25]),
        loss_factor=rng.choice([1.05, 1.1]),
        margin_head_m=rng.choice([0.5, 2, 5]),
        gradient_decimals=rng.randrange(4),
        one_room_weight=0.65,
        dwelling_min_head_m=5,
    )
    if rng.random() < 0.2:
        settings |= {"bore": "true", "default_material": rng.choice(["vp", "vlp"])}
    return settings


def random_rules(seed):
    """Each shipped book in turn, with some of its settings changed."""
    books = shipped_names()
    return changed_rules(books[seed % len(books)], **random_settings(random.Random(seed)))


def random_fitting(rng, size, stated):
    fitting = {"kind": rng.choice(EVERY_SIZE_KINDS + SMALL_KINDS * (size <= 25))}
    fitting |= some_of(rng, 0.3, count=rng.randint(2, 4))
    fitting |= some_of(rng, 0.2, diameter_mm=rng.choice([20, 25]))
    if rng.random() < stated:
        fitting[rng.choice(["loss_m", "equivalent_length_m"])] = rng.randint(0, 1500) / rng.choice(
            [1000, 500]
        )
    return fitting


def random_section(rng, upstream, downstream, sizes, stated):
    size = rng.choice(sizes)
    return {
        "from": upstream,
        "to": downstream,
        "diameter_mm": size,
        "length_m": rng.choice([0, *[rng.randint(1, 300) / 20] * 15]),
        "fittings": [random_fitting(rng, size, stated) for _ in range(rng.choice([0, 0, 1, 2, 3]))],
        **some_of(rng, 0.5, rise_m=rng.randint(-200, 350) / 100),
        **some_of(rng, stated / 3, flow_lpm=rng.randint(50, 600) / 10, gradient_permille=rng.randint(1, 200)),
    }


def random_fixture(rng, node):
    return {
        "node": node,
        "kind": rng.choices(FIXTURE_KINDS, [5, 5, 5, 5, 5, 3, 1])[0],
        "in_use": rng.random() < 0.8,
        **some_of(
            rng,
            0.15,
            count=2,
            flow_lpm=rng.randint(30, 300) / 10,
            load_units=rng.randint(1, 12) / 2,
            min_head_m=rng.randint(0, 70) / 10,
            hot_tap=True,
            usage=rng.choice(["private", "public"]),
        ),
    }


def random_dwelling(rng):
    return rng.choice([{}, {"one_room": True}, {"occupants": rng.randint(2, 12) / 2}, {"rooms": 4}])


def random_tank(rng, node):
    uses = [{"quantity": rng.randint(5, 60), "litres_per_day": rng.choice([60, 200, 225])} for _ in range(2)]
    storage = rng.choice([{}, {"storage_ratio": 0.4}, {"storage_hours": 5}])
    tank = {"node": node, "hours_per_day": rng.choice([9, 10, 15]), "uses": uses, **storage}
    return tank | some_of(rng, 0.3, min_head_m=3)


def random_room(rng, name, nodes):
    heads = [
        {"node": node, "k_factor": rng.choice([30, 43, 50])}
        for node in rng.sample(nodes, min(len(nodes), rng.choice([1, 1, 2, 2, 3, 5])))
    ]
    return {"name": name, "heads": heads, "fire_resistant": rng.random() < 0.8}


def random_design(
    seed, sections=12, *, sizes=SIZES, stated=0.2, dwellings=0.5, tanks=0.3, boosters=0.3, rooms=0.2
):
    """A design document. The keywords are the chances of each feature."""
    rng = random.Random(seed)
    with_dwellings = rng.random() < dwellings
    nodes, housed, rows = ["N0"], set(), []
    for index in range(1, sections + 1):
        upstream = rng.choice(nodes[1:][-4:] or nodes) if rng.random() < 0.95 else "N0"
        row = random_section(rng, upstream, f"N{index}", sizes, stated)
        if with_dwellings and upstream not in housed and rng.random() < 0.25:
            row["dwelling"] = random_dwelling(rng)
        if upstream in housed or "dwelling" in row:
            housed.add(row["to"])
        nodes.append(row["to"])
        rows.append(row)
    common = [node for node in nodes[1:] if node not in housed]
    feeding = {row["from"] for row in rows}

    def places(chance, most):
        return rng.sample(common, min(len(common), rng.randint(1, most))) if rng.random() < chance else []

    return {
        "format": "kyusui-design/1",
        "main_pressure_mpa": rng.randint(100, 400) / 1000,
        "demand": {
            "fixtures": rng.choice(["selected", "ratio", "load_units"]),
            "dwellings": rng.choice(["formula", "rate", "occupants"]),
            **some_of(rng, 0.2, flow_by="tap_size", usage="private"),
        },
        "sections": rows,
        "fixtures": [
            random_fixture(rng, node)
            for node in nodes[1:]
            if rng.random() < (0.3 if node in feeding else 0.9)
        ],
        "dwellings": [
            {"node": node, "count": rng.randint(1, 6), **random_dwelling(rng)}
            | some_of(rng, 0.7 if housed else 1, flow_lpm=rng.randint(200, 450) / 10)
            for node in places(with_dwellings * 0.7, 3)
        ],
        "tanks": [random_tank(rng, node) for node in places(tanks, 2)],
        "boosters": [
            {"node": node, "preventer_loss_m": rng.randint(20, 90) / 10, "unit_loss_m": 2.5}
            for node in places(boosters, 2)
        ],
        "sprinklers": [
            random_room(rng, f"room {number}", nodes[1:])
            for number in range(rng.randint(1, 3) if rng.random() < rooms else 0)
        ],
    }
