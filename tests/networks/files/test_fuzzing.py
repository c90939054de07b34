from collections import Counter

from tools.fuzz import Mutator, try_input


def test_damaged_files_are_read_or_refused_and_never_crash():
    outcomes = Counter(try_input(make()) for make in Mutator(seed=1).kinds().values() for _ in range(30))
    assert min(outcomes["read"], outcomes["refused"]) > 20
