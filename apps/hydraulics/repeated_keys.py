"""Tell whether JSON text repeats a key, of which msgspec would silently keep the last.

Each key brings one colon. So no key was lost if the data that came out accounts for every colon.
"""

import msgspec
import numpy as np
from msgspec.structs import replace

from apps.hydraulics.arrays import given
from apps.hydraulics.design import Design
from apps.hydraulics.network import network_of

REQUIRED_KEYS_OF_SECTION = 4


def repeats_a_key(utf8: bytes, design: Design) -> bool:
    """The quicker counts miss some keys, such as defaults that were written out, so they can only acquit."""
    colons = _colons(utf8)
    if colons == _keys_in_columns(design) or colons == _colons_of(design):
        return False
    return colons != _colons_of(msgspec.json.decode(utf8))


def _colons(utf8: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(utf8, np.uint8) == ord(":")))


def _colons_of(data: object) -> int:
    return _colons(msgspec.json.encode(data))


def _keys_in_columns(design: Design) -> int:
    """At most as many as the text has, counted without another pass over its sections and fixtures."""
    network = network_of(design)
    fittings, fixtures, dwellings = network.fittings, network.fixtures, network.dwellings
    optional = (
        *(
            network.rise_cm != 0,
            network.material,
            given(network.stated_flow_lpm),
            given(network.stated_gradient),
        ),
        *(
            fittings.index == 0,
            fittings.count != 1,
            fittings.own_mm,
            given(fittings.loss_m),
            given(fittings.length_m),
        ),
        *(fixtures.in_use, fixtures.count != 1),
    )
    # A sort's keys are `node`, `kind` and its stated values.
    sorts = [replace(sort, node="", count=1, in_use=False, label="") for sort in fixtures.sorts]
    keys_of_sort = [len(keys) for keys in msgspec.to_builtins(sorts)]
    firsts = network.tree.section[dwellings.node[: dwellings.drawn]].tolist()
    return (
        REQUIRED_KEYS_OF_SECTION * len(design.sections)
        + len(fittings.items)
        + sum(int(np.count_nonzero(column)) for column in optional)
        + int(np.dot(np.bincount(fixtures.sort), keys_of_sort))
        + len(firsts)
        + _colons_of(
            [replace(design, sections=(), fixtures=()), [design.sections[i].dwelling for i in firsts]]
        )
        + bool(design.fixtures)
    )
