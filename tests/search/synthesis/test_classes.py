from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import Agent, Lottery, rank
from verifier.results.quantiles import Box
from verifier.search.synthesis import lottery_classes
from verifier.search.synthesis.cells import partition
from verifier.search.synthesis.classes import Lotteries
from verifier.search.synthesis.question import Question

RANKINGS = ["abc", "acb", "bac", "bca", "cab", "cba"]


@pytest.mark.parametrize(
    ("options", "quantiles", "count"),
    [(3, ["0"], 7), (3, ["1/4"], 10), (3, ["1/10", "3/10"], 31), (4, ["1/4"], 53), (4, ["2/5"], 65)],
)
def test_known_class_counts(options, quantiles, count):
    assert len(lottery_classes(options, quantiles)) == count


def seen_by(quantiles, points):
    agents = [Agent("1", h, list(ranking)) for h in quantiles for ranking in RANKINGS]
    return [tuple(rank(Lottery(zip("abc", point, strict=True)), a) for a in agents) for point in points]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 4), min_size=1, max_size=2))
def test_the_classes_are_those_of_a_fine_grid(fifths):
    quantiles = [Fraction(k, 5) for k in fifths]
    grid = [(a, b, 30 - a - b) for a in range(31) for b in range(31 - a)]
    listed = seen_by(quantiles, lottery_classes(3, quantiles))
    assert sorted(listed) == sorted(set(seen_by(quantiles, ([Fraction(k, 30) for k in p] for p in grid))))


def holds(region, point):
    """Whether a point is in an open point, segment or anticlockwise polygon."""
    corners = region.corners
    turns = [
        (q[0] - p[0]) * (point[1] - p[1]) - (q[1] - p[1]) * (point[0] - p[0])
        for p, q in zip(corners, (*corners[1:], corners[0]), strict=True)
    ]
    if len(corners) > 2:
        return min(turns) > 0
    return point == corners[0] if len(corners) == 1 else not turns[0] and corners[0] < point < corners[1]


def patterns(options, vector, ties):
    lotteries = Lotteries(options, (tuple(sorted(set(vector))),))
    return set(lotteries.list_classes(ties)[0])


def test_cells_partition_the_square_and_keep_their_classes():
    regions = partition(Question(("efficient",), "voting", 2, 3), Box(), False, False).regions
    assert all(holds(region, region.sample) for region in regions)
    for point in product([Fraction(k, 20) for k in (0, 1, 4, 5, 8, 10, 13, 17)], repeat=2):
        (region,) = [region for region in regions if holds(region, point)]
        for ties in ((), ((0, 1),)):
            assert patterns(3, point, ties) == patterns(3, region.sample, ties)


@pytest.mark.parametrize(("options", "points"), [(2, "0 1/2"), (3, "0 1/3 1/2 2/3")])
def test_breakpoints_of_a_common_quantile(options, points):
    regions = partition(Question(("efficient",), "voting", 2, options), Box(), True, False).regions
    assert sorted(r.sample[0] for r in regions if r.dimension == 0) == list(map(Fraction, points.split()))


def test_four_options_keep_their_classes_between_breakpoints():
    box = Box(Fraction(1, 5), Fraction(1, 2))
    for region in partition(Question(("efficient",), "voting", 1, 4), box, True, False).regions:
        (low,), (high,) = region.corners[0], region.corners[-1]
        near_ends = [patterns(4, (low + (high - low) * Fraction(k, 100),), ()) for k in (1, 99)]
        assert near_ends[0] == near_ends[1]
