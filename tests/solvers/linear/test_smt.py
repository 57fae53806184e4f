import os
import signal
import threading
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.solvers.linear.choices import Search
from verifier.solvers.linear.smt import conflicting_owners
from verifier.solvers.linear.statements import Condition, Statement

TERMS = st.dictionaries(st.integers(0, 2), st.sampled_from([-2, -1, 1, 3]), min_size=1)
CONDITIONS = st.builds(
    Condition,
    TERMS.map(lambda terms: tuple(sorted(terms.items()))),
    st.sampled_from([">=", ">"]),
    st.sampled_from([-1, 0, Fraction(1, 2), Fraction(-3, 2), 2]),
)


def owner(statement):
    return [statement.source]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.lists(CONDITIONS, min_size=1, max_size=2, unique=True), min_size=1, max_size=6))
def test_a_core_is_proposed_exactly_if_the_search_finds_a_conflict(cases):
    statements = [Statement(tuple(each), k) for k, each in enumerate(cases)]
    core = conflicting_owners(statements, owner, 10**7)
    assert (core is None) == Search(statements).possible()
    assert core is None or not Search(statements[k] for k in core).possible()


def crowded(points=14):
    """Too many points at distance 1 in a short interval, which takes very many cases to see."""
    inside = [Statement((Condition(((x, -1),), ">", 1 - points),), 0) for x in range(points)]
    gaps = [
        [Condition(((x, sign), (y, -sign)), ">=", 1) for sign in (1, -1)]
        for x, y in combinations(range(points), 2)
    ]
    return [*inside, *(Statement(tuple(gap), 0) for gap in gaps)]


def test_it_gives_up_after_so_much_work():
    assert conflicting_owners(crowded(3), owner, 100_000) == [0]
    assert conflicting_owners(crowded(), owner, 100_000) is None


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_is_not_taken_for_giving_up():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
            conflicting_owners(crowded(), owner, 4 * 10**9)
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)
