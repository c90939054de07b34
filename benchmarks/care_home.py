"""A design with sprinklers in every room, for the sizing benchmark. It is seeded."""

import random

from apps.hydraulics import DESIGN_FORMAT
from benchmarks.trees import Document

ROOMS_A_CORRIDOR = 10


def care_home(rooms: int, seed: int = 1) -> Document:
    """Two corridors a storey. Each room has one to four heads and a basin; each corridor ends at a WC."""
    rng = random.Random(seed)
    sections: list[Document] = []
    fixtures, sprinklers = [], []

    def extend(upstream: str, length_m: float, *kinds: str, rise_m: float = 0) -> str:
        node = f"N{len(sections) + 1}"
        pipe = {
            "from": upstream,
            "to": node,
            "diameter_mm": 40,
            "length_m": round(length_m, 1),
            "rise_m": rise_m,
        }
        sections.append(pipe | {"fittings": [{"kind": kind} for kind in kinds]})
        return node

    riser = extend("main", 12, "gate_valve", "meter", "check_valve")
    for corridor, first in enumerate(range(0, rooms, ROOMS_A_CORRIDOR)):
        if corridor % 2 == 0:
            riser = extend(riser, 3, "tee_run", rise_m=3)
        along = riser
        for room in range(first, min(rooms, first + ROOMS_A_CORRIDOR)):
            along = head = extend(along, rng.uniform(2.5, 5), "tee_run")
            fixtures.append(
                {"node": extend(along, 3, "tee_branch", "elbow_90", rise_m=-1.5), "kind": "hand_basin"}
            )
            heads = []
            for _ in range(rng.choice([1, 1, 2, 2, 3, 4])):
                head = extend(head, rng.uniform(1.5, 3), "elbow_90")
                heads.append({"node": head, "k_factor": 43})
            sprinklers.append({"name": f"Room {room + 1}", "heads": heads})
        fixtures.append({"node": extend(along, 4, "elbow_90", rise_m=-2), "kind": "wc_tank"})
    return {
        "format": DESIGN_FORMAT,
        "main_pressure_mpa": 0.25,
        "demand": {"fixtures": "load_units", "usage": "private"},
        "sections": sections,
        "fixtures": fixtures,
        "sprinklers": sprinklers,
    }
