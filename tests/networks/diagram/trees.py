"""Designs to draw: the worked examples, flats, and seeded trees with awkward names."""

import random

from apps.hydraulics import DESIGN_FORMAT, calculate, read_design
from apps.rulebooks.shipped import shipped_rules
from tests.support.cast import example_document

EXAMPLES = [
    "house-one-storey",
    "house-two-storey",
    "four-houses",
    "office",
    "tank-fifty-flats",
    "booster-ten-storeys",
]
AWKWARD_WORDS = [
    "",
    "",
    "",
    "二階東側の洗面所",
    "WWWWWMMMMM" * 6,
    "とても長い節点の名前" * 15,
    "ﾊﾝｶｸｶﾅ 𠮷田",
    "north wing upper floor pantry sink",
    "<b>&\"'",
    "🚰🚿﷽⸻ שלום Юg\u0301\u0301\u0301",
]
FITTINGS = ["tap", "stop_valve", "gate_valve", "check_valve", "meter", "ball_tap", "elbow_90"]


def calculated(document):
    """The design, its rules and its detail, for a document or an example's name."""
    if isinstance(document, str):
        document = example_document(document)
    rules = shipped_rules(document.get("rules", "general"))
    design = read_design(document)
    return design, rules, calculate(design, rules).detail()


def section(upstream, downstream, diameter_mm=20, length_m=3, rise_m=0, **more):
    figures = {"diameter_mm": diameter_mm, "length_m": length_m, "rise_m": rise_m}
    return {"from": upstream, "to": downstream, **figures, **more}


def design_of(sections, **parts):
    return {"format": DESIGN_FORMAT, "main_pressure_mpa": 0.3, "sections": sections, **parts}


def chain(count, rise_m=0):
    sections = [section(f"n{index}", f"n{index + 1}", rise_m=rise_m) for index in range(count)]
    return design_of(sections, fixtures=[{"node": f"n{count}", "kind": "shower", "in_use": True}])


def flats(storeys, a_floor):
    sections = [section("A", "1F", 75, 20, 1, fittings=[{"kind": "gate_valve"}])]
    sections += [section(f"{floor}F", f"{floor + 1}F", 75, 3, 3) for floor in range(1, storeys)]
    fixtures = []
    for floor in range(1, storeys + 1):
        for door in range(1, a_floor + 1):
            flat, meter = f"{floor}{door:02}", [{"kind": "stop_valve"}, {"kind": "meter"}]
            sections += [
                section(
                    f"{floor}F", f"{flat}a", 20, 6, 0.3, dwelling={"label": f"{flat}号室"}, fittings=meter
                ),
                section(f"{flat}a", f"{flat}b", 13, 2, 1),
                section(f"{flat}a", f"{flat}c", 20, 4),
                section(f"{flat}c", f"{flat}d", 13, 2, 1.5),
            ]
            fixtures += [
                {"node": f"{flat}b", "kind": "kitchen_sink", "in_use": True},
                {"node": f"{flat}c", "kind": "washbasin"},
                {"node": f"{flat}d", "kind": "shower", "in_use": True},
            ]
    return design_of(sections, fixtures=fixtures, main_pressure_mpa=0.5)


def random_tree(seed, count, words=AWKWARD_WORDS):
    """Any shape from a chain to a star, with everything that a node or a pipe can carry."""
    chance = random.Random(seed)
    reach = chance.choice([1, 2, 4, count])
    names, sections, in_dwelling = [f"{chance.choice(words)}0"], [], set()
    for index in range(1, count + 1):
        upstream = chance.choice(names[:3] if reach == count and seed % 2 else names[-reach:])
        names.append(f"{chance.choice(words)}{index}")
        kinds = chance.choices(FITTINGS, k=chance.choice([0, 0, 0, 1, 3, 7]))
        fittings = [{"kind": kind, "count": chance.randint(1, 2), "loss_m": 0.1} for kind in kinds]
        rise_m = chance.choice([0, 0, 0, 0.3, 1, 3, 12.25, -0.5, -4])
        sections.append(
            section(
                upstream,
                names[-1],
                chance.choice([25, 150]),
                chance.choice([1, 13, 1234.56]),
                rise_m,
                fittings=fittings,
            )
        )
        if upstream in in_dwelling:
            in_dwelling.add(names[-1])
        elif chance.random() < 0.1:
            sections[-1]["dwelling"] = {"label": chance.choice(words)}
            in_dwelling.add(names[-1])
    common = [name for name in names[1:] if name not in in_dwelling]

    def some(nodes, share):
        return [node for node in nodes if chance.random() < share]

    fixtures = [
        {"node": node, "kind": "washbasin", "in_use": chance.random() < 0.6, "label": chance.choice(words)}
        for node in some(names[1:], 0.5)
        for _ in range(chance.choice([1, 1, 2, 12]))
    ]
    use = {"quantity": 10, "litres_per_day": 200}
    heads = [{"node": node, "k_factor": 30} for node in some(names[1:], 0.1)]
    return design_of(
        sections,
        fixtures=[
            *fixtures,
            *({"node": node, "kind": "shower", "in_use": True} for node in sorted(in_dwelling)),
        ],
        dwellings=[{"node": node, "count": 2} for node in some(common, 0.15)],
        tanks=[
            {"node": node, "hours_per_day": 10, "uses": [use], "label": chance.choice(words)}
            for node in some(common, 0.1)
        ],
        boosters=[{"node": node, "preventer_loss_m": 5, "unit_loss_m": 2} for node in some(common, 0.06)],
        sprinklers=[{"name": f"{chance.choice(words)}室", "heads": heads}] if heads else [],
    )
