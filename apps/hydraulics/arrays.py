"""The kinds of array that the calculation works on, and how lists become them."""

from collections.abc import Hashable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

K = TypeVar("K", bound=Hashable)


def floats(values: Sequence[float]) -> Floats:
    return np.fromiter(values, np.float64, len(values))


def ints(values: Sequence[int]) -> Ints:
    return np.fromiter(values, np.intp, len(values))


def flags(values: Sequence[bool]) -> Flags:
    return np.frombuffer(bytes(values), np.bool_)


def optional_floats(values: Sequence[float | None]) -> Floats:
    """None becomes NaN."""
    if values.count(None) == len(values):
        return np.full(len(values), np.nan)
    return floats([np.nan if value is None else value for value in values])


def coded(values: Sequence[K]) -> tuple[list[K], Ints]:
    """The distinct values, and each value's index among them."""
    index = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return list(index), np.fromiter(map(index.__getitem__, values), np.intp, len(values))


def given(values: Floats) -> Flags:
    is_number: Flags = values == values
    return is_number


def stated_or(stated: Floats, otherwise: Floats | float) -> Floats:
    return np.where(given(stated), stated, otherwise)


def true_at(mask: Flags) -> Ints:
    return mask.nonzero()[0]


def or_none(value: float) -> float | None:
    return float(value) if value == value else None
