import itertools
import math
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.errors import InputError, Undecided
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.regions.halfspaces import Interval, ties
from verifier.solvers.regions.polytopes import complexity, simplest_between
from verifier.solvers.regions.splitting import Explorer, Limits, explore

QUANTILE = Interval(high_closed=False)
NAMES = ["h1", "h2", "h3"]
RELATIONS = ["__lt__", "__le__", "__eq__", "__ne__", "__ge__", "__gt__"]
quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)

small = st.integers(-2, 2)
questions = st.tuples(st.tuples(small, small, small), st.sampled_from(RELATIONS), st.integers(-2, 4))
trees = st.recursive(st.integers(0, 99), lambda below: st.tuples(questions, below, below), max_leaves=6)
spans = st.builds(Interval, st.just(F(0)), st.sampled_from([F(1), F(1, 2)]), st.booleans(), st.booleans())


def decide(tree, point):
    while not isinstance(tree, int):
        (weights, relation, bound), yes, no = tree
        total = sum(w * x for w, x in zip(weights, point, strict=True))
        tree = yes if getattr(total, relation)(F(bound, 2)) else no
    return tree


def within(box, point):
    return all(
        s.low < x < s.high or (x == s.low and s.low_closed) or (x == s.high and s.high_closed)
        for s, x in zip(box, point, strict=True)
    )


def grid(denominator, dimension=3):
    return list(itertools.product([F(k, denominator) for k in range(denominator + 1)], repeat=dimension))


@quick
@given(st.lists(trees, min_size=2, max_size=3), st.tuples(spans, spans, spans), st.booleans(), st.randoms())
def test_a_point_lies_in_exactly_one_region_and_gets_its_value(forest, box, distinct, random):
    def function(*point):
        return [decide(tree, point) for tree in forest]

    regions = list(Explorer(box, avoid=ties(3, 3) * distinct).explore(function))
    scattered = [tuple(F(random.randrange(61), 60) for _ in box) for _ in range(20)]
    for point in grid(4) + scattered + [region.sample for region in regions]:
        if not distinct or len(set(point)) == 3:
            expected = [function(*point)] if within(box, point) else []
            assert [region.value for region in regions if point in region] == expected
    for region in regions[:3]:
        for point in (region.sample, region.simplest()):
            assert point in region
            assert not distinct or len(set(point)) == 3


def cheapest(x, y, z):
    rows = [
        Constraint({0: 1, 1: 1}, ">=", x),
        Constraint({1: 1, 2: 1}, ">=", y),
        Constraint({0: 1, 2: 1}, ">=", z),
    ]
    if x < F(1, 4):
        return None
    return solve(Problem(3, rows, {0: -1, 1: -1, 2: -1})).value > F(-3, 4)


def test_the_simplex_runs_on_unknowns():
    regions = list(explore(cheapest, [Interval()] * 3))
    for point in grid(6):
        assert [region.value for region in regions if point in region] == [cheapest(*point)]


@quick
@given(trees, trees)
def test_regions_do_not_depend_on_what_the_explorer_did_before(first, second):
    def function(*point):
        return decide(second, point), cheapest(*point)

    used = Explorer([Interval()] * 3)
    list(used.explore(lambda *point: decide(first, point)))
    fresh = explore(function, [Interval()] * 3)
    assert [r.conditions for r in used.explore(function)] == [r.conditions for r in fresh]


@quick
@given(st.fractions(F(1, 1000), F(399, 100), max_denominator=10**6))
def test_a_planted_line_is_found(target):
    (line,) = (r for r in explore(lambda x, y: 3 * x + y == target, [QUANTILE] * 2) if r.value)
    x, y = line.simplest()
    assert 3 * x + y == target
    assert f"3*h1 + h2 = {target}" in line.describe(NAMES[:2])


@quick
@given(st.tuples(*[st.fractions(0, F(99, 100), max_denominator=10**4)] * 3))
def test_a_planted_point_is_found(target):
    def fault(*point):
        return sum(abs(x - t) for x, t in zip(point, target, strict=True)) <= 0

    (spot,) = (region for region in explore(fault, [QUANTILE] * 3) if region.value)
    assert spot.simplest() == target
    assert spot.describe(NAMES) == tuple(f"{name} = {x}" for name, x in zip(NAMES, target, strict=True))


@quick
@given(trees)
def test_the_simplest_point_is_the_first_on_a_rising_grid(tree):
    candidates = sorted({point for d in range(1, 5) for point in grid(d)}, key=complexity)
    for region in itertools.islice(explore(lambda *point: decide(tree, point), [QUANTILE] * 3), 4):
        first = next((point for point in candidates if point in region), None)
        assert region.simplest() == first or (first is None and complexity(region.simplest())[0] > 4)


@quick
@given(st.fractions(-2, 2, max_denominator=30), st.fractions(F(1, 200), 1, max_denominator=200))
def test_simplest_between_has_the_least_denominator(low, width):
    found = simplest_between(low, low + width)
    assert low < found < low + width
    assert all(F(math.floor(low * d) + 1, d) >= low + width for d in range(1, found.denominator))


def test_a_simple_point_off_ties_in_a_tiny_box():
    box = [Interval(F(1000, 3001), F(1000, 3000))] * 3
    (region,) = Explorer(box, avoid=ties(3, 3)).explore(lambda *point: None)
    assert region.simplest() in region
    assert len(set(region.simplest())) == 3


def test_descriptions_drop_what_is_implied():
    def function(x, y):
        return x < F(3, 4) and x < y and y <= F(1, 2) and x + y < 1

    (region,) = (region for region in explore(function, [QUANTILE] * 2) if region.value)
    assert region.describe(NAMES[:2]) == ("h1 ≥ 0", "h2 ≤ 1/2", "h1 < h2")


def test_comparisons_that_the_box_decides_make_no_regions():
    (region,) = explore(lambda x, y: (x >= 0, x + y < 2, x == 1), [QUANTILE] * 2)
    assert (region.value, region.run.path) == ((True, True, False), {})


def test_constraints_narrow_the_domain():
    regions = explore(lambda x, y: x + y > 1, [Interval()] * 2, [Constraint({0: 1, 1: 1}, "<=", 1)])
    assert [region.value for region in regions] == [False]


@pytest.mark.parametrize("row", [Constraint({0: 1}, ">=", 1), Constraint({}, ">", 0)])
def test_an_empty_domain_is_an_error(row):
    with pytest.raises(InputError, match="empty"):
        explore(bool, [QUANTILE], [row])


def test_a_function_that_does_not_repeat_itself_is_undecided():
    calls = itertools.count(2)
    with pytest.raises(Undecided, match="same steps"):
        list(explore(lambda x: x < F(1, next(calls)), [QUANTILE]))


def test_limits_are_undecided():
    def endless(x):
        return next(k for k in itertools.count() if k * (1 - x) >= 1)

    with pytest.raises(Undecided, match="more than 20 regions"):
        list(explore(endless, [QUANTILE], limits=Limits(regions=20)))
    with pytest.raises(Undecided, match="more than 20 different comparisons"):
        list(explore(endless, [QUANTILE], limits=Limits(branches=20)))
