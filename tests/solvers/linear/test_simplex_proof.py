"""The proof checker accepts right answers and rejects each way of altering one."""

from dataclasses import replace
from fractions import Fraction as F
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.solvers.linear.simplex_problems import NUMBERS, problems, row, satisfies
from verifier.solvers.linear import simplex
from verifier.solvers.linear.problem import Problem, Solution
from verifier.solvers.linear.proof import ProofError, check_solution

OPTIMAL = (
    Problem(2, [row([1, 1], "<=", 2), row([1, 0], ">=", F(1, 2))], {1: 1}),
    Solution("optimal", (F(1, 2), F(3, 2)), F(3, 2), (1, -1)),
)
UNBOUNDED = Problem(2, [row([1, -1], "==", 0)], {0: 1}), Solution("unbounded", (0, 0), ray=(1, 1))
INFEASIBLE = (
    Problem(1, [row([1], "<", 1), row([1], ">=", 1), row([1], "<=", 5)]),
    Solution("infeasible", multipliers=(1, -1, 0)),
)
NEGATIVE = Problem(1, [row([1], "<=", -1)]), Solution("infeasible", multipliers=(1,))
UNATTAINED = (
    Problem(2, [row([1, 0], "<", 1), row([1, 0], "<=", 1), row([0, 1], "<=", 1)], {0: 1}),
    Solution("optimal", (0, 0), 1, (1, 0, 0), attained=False, limit=(1, 0)),
)


@pytest.mark.parametrize(
    ("case", "change", "fault"),
    [
        (OPTIMAL, {"point": (0, F(3, 2))}, "breaks constraint 1"),
        (OPTIMAL, {"point": (1, -1)}, "negative variable"),
        (OPTIMAL, {"point": (1,)}, "one entry a variable"),
        (OPTIMAL, {"point": (1, 1)}, "does not reach"),
        (OPTIMAL, {"point": (1, 1), "value": 1}, "do not bound"),
        (OPTIMAL, {"value": None}, "do not bound"),
        (OPTIMAL, {"multipliers": (1, 1)}, "wrong sign"),
        (OPTIMAL, {"multipliers": (F(3, 4), 0)}, "do not dominate"),
        (OPTIMAL, {"multipliers": (1,)}, "one multiplier a constraint"),
        (OPTIMAL, {"status": "infeasible"}, "no contradiction"),
        (OPTIMAL, {"status": "unbounded", "ray": (0, 1)}, "leaves the region"),
        (UNBOUNDED, {"ray": (1, 2)}, "leaves the region"),
        (UNBOUNDED, {"ray": (0, 0)}, "does not raise"),
        (UNBOUNDED, {"ray": (-1, -1)}, "negative variable"),
        (UNBOUNDED, {"point": (0, 1)}, "breaks constraint 0"),
        (INFEASIBLE, {"multipliers": (0, 0, 0)}, "no contradiction"),
        (INFEASIBLE, {"multipliers": (2, -1, 0)}, "no contradiction"),
        (INFEASIBLE, {"multipliers": (1, -2, 0)}, "do not dominate"),
        (INFEASIBLE, {"multipliers": (1, 0, -1)}, "wrong sign"),
        (INFEASIBLE, {"status": "optimal", "point": (1,)}, "breaks constraint 0"),
        (UNATTAINED, {"attained": True}, "does not reach"),
        (UNATTAINED, {"multipliers": (0, 1, 0)}, "out of reach"),
        (UNATTAINED, {"limit": (1, 2)}, "breaks constraint 2"),
        (UNATTAINED, {"limit": (0, 0)}, "does not reach"),
    ],
)
def test_an_altered_proof_is_rejected(case, change, fault):
    problem, solution = case
    check_solution(problem, solution)
    with pytest.raises(ProofError, match=fault):
        check_solution(problem, replace(solution, **change))


@pytest.mark.parametrize(
    ("case", "change"),
    [
        (INFEASIBLE, {"constraints": [row([1], "<=", 1), row([1], ">=", 1), row([1], "<", 5)]}),
        (NEGATIVE, {"free": frozenset({0})}),
        (OPTIMAL, {"objective": None}),
    ],
)
def test_a_proof_does_not_carry_over_to_a_neighbouring_problem(case, change):
    problem, solution = case
    check_solution(problem, solution)
    with pytest.raises(ProofError):
        check_solution(replace(problem, **change), solution)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(problems(), st.lists(NUMBERS, min_size=5, max_size=5))
def test_a_point_is_accepted_exactly_when_plain_arithmetic_accepts_it(problem, entries):
    point = tuple(entries[: problem.variables])
    for constraint in problem.constraints:
        single = Problem(problem.variables, [constraint], None, frozenset(range(problem.variables)))
        if satisfies(single, point):
            check_solution(single, Solution("optimal", point))
        else:
            with pytest.raises(ProofError):
                check_solution(single, Solution("optimal", point))


def test_solve_does_not_return_a_wrong_answer():
    with patch.object(simplex, "maximise", return_value=None), pytest.raises(ProofError):
        simplex.solve(OPTIMAL[0])
