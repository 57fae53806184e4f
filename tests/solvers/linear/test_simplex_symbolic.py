"""With unknowns in the bounds, each answer holds throughout its region, and the regions are few."""

from dataclasses import replace
from fractions import Fraction as F
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.solvers.linear.simplex_problems import NUMBERS, problems, row, satisfies
from verifier.errors import InputError
from verifier.solvers.linear.problem import Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.regions.halfspaces import Interval
from verifier.solvers.regions.splitting import Limits, explore

UNIT = Interval(F(0), F(1), True, True)
GRID = [F(k, 3) for k in range(4)]


def summary(solution):
    return solution.status, solution.attained


@settings(max_examples=80, derandomize=True, deadline=None)
@given(problems(), st.lists(st.tuples(NUMBERS, NUMBERS), min_size=8, max_size=8))
def test_every_point_gets_the_answer_of_its_region(base, slopes):
    def problem_at(g, h):
        pairs = zip(base.constraints, slopes, strict=False)
        return replace(base, constraints=[replace(c, bound=c.bound + a * g + b * h) for c, (a, b) in pairs])

    def answer(g, h):
        problem = problem_at(g, h)
        solution = solve(problem)
        # Were the point wrong anywhere in the region, this would split that part off.
        return summary(solution), not solution.feasible or satisfies(problem, solution.point)

    regions = list(explore(answer, [UNIT, UNIT], limits=Limits(regions=500)))
    for point in [*product(GRID, GRID), *(region.sample for region in regions)]:
        values = [region.value for region in regions if point in region]
        assert values == [(summary(solve(problem_at(*point))), True)]


def test_an_open_interval_that_shrinks_to_nothing_takes_two_regions():
    def feasible(h):
        return solve(Problem(1, [row([1], ">", h), row([1], "<", 1 - h)])).feasible

    regions = list(explore(feasible, [UNIT], limits=Limits(regions=10)))
    assert sorted((region.value, (F(1, 2),) in region) for region in regions) == [
        (False, True),
        (True, False),
    ]


def test_the_value_is_a_function_of_the_unknown():
    def is_minimum(h):
        return solve(Problem(1, [row([2], "<=", h), row([1], "<", 1 - h)], {0: 1})).value == min(h / 2, 1 - h)

    assert {region.value for region in explore(is_minimum, [Interval(F(0), F(1), True, False)])} == {True}


def test_an_unknown_coefficient_is_refused():
    with pytest.raises(InputError, match="constraint 0: expected a plain"):
        list(explore(lambda h: solve(Problem(1, [row([h], "<=", 1)])), [UNIT]))
