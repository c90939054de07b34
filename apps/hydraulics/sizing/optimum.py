"""The cheapest sizes that serve every case, and the next cheapest after them."""

import heapq
from collections.abc import Iterator, Sequence

import numpy as np

from apps.hydraulics.sizing.frontiers import Frontiers
from apps.hydraulics.sizing.problem import Case, Choices, without_misfits, without_waste
from apps.hydraulics.sizing.search import cheapest_for_all


def cheapest_sizes(choices: Choices, cases: Sequence[Case]) -> tuple[list[int] | None, bool]:
    """A size for each section, if any serve, and whether that is proven. `cases[0]` is everyday use."""
    if (fitting := without_misfits(choices)) is None:
        return None, True
    sizes = Frontiers(without_waste(fitting, cases[:1]), cases[0]).cheapest()
    if sizes is None or all(case.holds(choices.feeders, sizes) for case in cases[1:]):
        return sizes, True
    return cheapest_for_all(without_waste(fitting, cases), cases)


class Ranking:
    """The sets of sizes that serve, cheapest first (Lawler's partition), within a number of solves."""

    def __init__(self, choices: Choices, cases: Sequence[Case], most_solves: int) -> None:
        self.cases, self.solves_left = cases, most_solves
        self.proven = True  # none has been passed over so far
        self._waiting: list[tuple[float, int, list[int], Choices]] = []
        self._solve(choices)

    def __iter__(self) -> Iterator[list[int]]:
        while self._waiting:
            _, _, sizes, choices = heapq.heappop(self._waiting)
            yield sizes
            for others in _all_but(choices, sizes):
                if self.solves_left <= 0:
                    self.proven = False
                    break
                self._solve(others)

    def _solve(self, choices: Choices) -> None:
        sizes, proven = cheapest_sizes(choices, self.cases)
        self.proven &= proven
        self.solves_left -= 1
        if sizes is not None:
            heapq.heappush(self._waiting, (choices.cost_of(sizes), self.solves_left, sizes, choices))


def _all_but(choices: Choices, sizes: list[int]) -> Iterator[Choices]:
    """Every other set of sizes, in parts by the first section that differs."""
    allowed = np.ones(choices.costs.shape, np.bool_)
    for section, size in enumerate(sizes):
        allowed[section, size] = False
        if len(choices.candidates[section]) > 1:
            yield choices.only(allowed)
        allowed[section] = ~allowed[section]
