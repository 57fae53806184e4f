"""The integer solver, against z3 and on systems that plain branching never finishes."""

from itertools import product

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from verifier.solvers.integers import branching
from verifier.solvers.integers.branching import Farkas, Proof, decide, premises
from verifier.solvers.integers.conditions import at_least, at_most, both, congruent, either, equal
from verifier.solvers.integers.forms import combine, total, value
from verifier.solvers.integers.prover import Prover

NAMES = "wxyz"
SIZE = total(NAMES)


def form(*coefficients):
    return combine(*((c, total([name])) for c, name in zip(coefficients, NAMES, strict=False)))


def is_sound(proof):
    if isinstance(proof, Farkas):
        left = combine(*((weight, fact.terms) for fact, weight in proof.weights))
        right = sum(weight * fact.low for fact, weight in proof.weights)
        return min(weight for _, weight in proof.weights) > 0 and right > 0 and all(c < 0 for _, c in left)
    return is_sound(proof.holds) and is_sound(proof.fails)


def holds(way, point):
    return way is not None and all(
        part.holds_at(point) if hasattr(part, "low") else any(holds(w, point) for w in part.ways)
        for part in way
    )


def by_z3(facts):
    solver = z3.Solver()
    solver.add(*(z3.Int(name) >= 0 for name in NAMES))
    solver.add(*(sum(c * z3.Int(name) for name, c in fact.terms) >= fact.low for fact in facts))
    return {"sat": True, "unsat": False}[str(solver.check())]


forms = st.tuples(*[st.integers(-5, 5)] * 4).map(lambda row: form(*row))
bands = st.builds(
    lambda row, low, width: both(at_least(row, low), () if width is None else at_most(row, low + width)),
    forms,
    st.integers(-6, 6),
    st.sampled_from([None, 0, 0, 1]),
)


@pytest.mark.parametrize("quick_steps", [0, branching.QUICK_STEPS])
def test_answers_agree_with_z3_and_come_with_their_evidence(quick_steps, monkeypatch):
    monkeypatch.setattr(branching, "QUICK_STEPS", quick_steps)

    @given(st.lists(bands, min_size=1, max_size=4).map(lambda parts: both(*parts)).filter(bool))
    def agrees(facts):
        answer = decide(facts)
        if isinstance(answer, Proof):
            assert is_sound(answer) and premises(answer) <= set(facts) and not by_z3(facts)
        else:
            assert holds(facts, answer) and min(answer.values()) >= 0

    agrees()


@pytest.mark.parametrize(
    "facts",
    [
        # Two margins always have the same parity.
        both(equal(form(1, 1, -1, -1), 0), equal(form(1, -1, 1, -1), 1)),
        # An endless tube, whose section is a parallelogram between the whole points.
        both(
            *(at_least(form(11, 13, -24), 27), at_most(form(11, 13, -24), 45)),
            *(at_least(form(7, -9, 2), -10), at_most(form(7, -9, 2), 4)),
        ),
        both(congruent(form(1, 1), 1, 2), equal(form(1, -1), 0)),
    ],
)
def test_real_solutions_without_a_whole_one_are_refuted_by_splits(facts):
    proof = decide(facts)
    assert isinstance(proof, branching.Split) and is_sound(proof) and premises(proof) <= set(facts)


def test_the_least_solution_of_a_thin_cone_is_far_away():
    between = both(at_least(form(3, -1), 1), at_least(form(-10_000_000, 3_333_334), 1))
    point = Prover().minimise(between, form(0, 1))
    assert (point["x"], point["w"]) == (5_000_003, 1_666_668)


@given(
    st.lists(st.lists(bands, min_size=1, max_size=3).map(lambda ways: either(*ways)), min_size=1, max_size=3)
)
def test_choices_are_minimised_as_by_listing_the_points(choices):
    condition = both(*choices)
    points = [dict(zip(NAMES, p, strict=True)) for p in product(range(5), repeat=4) if sum(p) < 5]
    least = min((value(SIZE, point) for point in points if holds(condition, point)), default=None)
    found = Prover().minimise(condition, SIZE, under=5)
    assert (None if found is None else value(SIZE, found)) == least
    assert found is None or holds(condition, found)
