import itertools
from fractions import Fraction as F

from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.solvers.regions.convex_unions import joined, subtract, without_last
from verifier.solvers.regions.halfspaces import ZERO, Condition, Interval, axis_condition, walls
from verifier.solvers.regions.polytopes import is_empty

SQUARE = tuple(walls([Interval(), Interval(high_closed=False)]))
TWELFTHS = [F(k, 12) for k in range(13)]

planes = st.tuples(st.integers(-2, 2), st.integers(-2, 2), st.integers(-2, 1)).filter(lambda p: any(p[:2]))
holes = st.lists(st.builds(Condition, planes, st.sampled_from([1, 2, 3, 4, 6])), min_size=1, max_size=2).map(
    tuple
)


def count(pieces, point):
    return sum(all(condition.holds(point) for condition in piece) for piece in pieces)


@settings(max_examples=30)
@given(st.lists(holes, min_size=1, max_size=3))
def test_cutting_and_joining_keep_each_point_once(cuts):
    rest, lost = [SQUARE], []
    for hole in cuts:
        rest, inside = subtract(rest, hole, 2)
        lost += inside
    rest, lost = joined(rest, 2), joined(lost, 2)
    for point in itertools.product(TWELFTHS, repeat=2):
        present, cut = count([SQUARE], point), count(cuts, point) > 0
        assert (count(rest, point), count(lost, point)) == (present * (not cut), present * cut)


@given(holes)
def test_a_shadow_holds_the_points_with_something_above_them(hole):
    piece = (*SQUARE, *hole)
    if not is_empty(piece, 2):
        for x in TWELFTHS:
            assert count([without_last(piece)], [x]) != is_empty((*piece, axis_condition(0, 2, ZERO, x)), 2)
