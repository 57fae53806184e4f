"""The simplex against z3 and against problems that broke other solvers."""

import operator
from fractions import Fraction

import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.solvers.linear import Constraint, Problem
from verifier.solvers.simplex import solve

RELATIONS = {
    "<=": operator.le,
    "<": operator.lt,
    "==": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
# Few distinct numbers, many of them zero, make most problems degenerate.
NUMBERS = st.sampled_from([0, 0, 1, 1, -1, 2, -3, Fraction(1, 2), Fraction(-2, 3), Fraction(5)])


@st.composite
def problems(draw):
    variables = draw(st.integers(0, 5))
    terms = st.fixed_dictionaries({}, optional=dict.fromkeys(range(variables), NUMBERS))
    rows = st.builds(Constraint, terms, st.sampled_from(list(RELATIONS)), NUMBERS)
    free = frozenset(j for j in range(variables) if draw(st.integers(0, 3)) == 3)
    return Problem(variables, draw(st.lists(rows, max_size=6)), draw(st.none() | terms), free)


def z3_sum(coefficients):
    return z3.Sum(
        [z3.RealVal(0), *(z3.Q(*a.as_integer_ratio()) * z3.Real(j) for j, a in coefficients.items())]
    )


def z3_feasible(problem, *extra):
    solver = z3.SimpleSolver()
    solver.add([z3.Real(j) >= 0 for j in range(problem.variables) if j not in problem.free])
    for row in [*problem.constraints, *extra]:
        solver.add(RELATIONS[row.relation](z3_sum(row.coefficients), z3.RealVal(str(row.bound))))
    return solver.check() == z3.sat


@settings(max_examples=400, derandomize=True, deadline=None)
@given(problems())
def test_agrees_with_z3(problem):
    solution = solve(problem)
    assert solution.feasible == z3_feasible(problem)
    objective, value = problem.objective, solution.value
    if solution.status == "unbounded":
        assert z3_feasible(problem, Constraint(objective, ">", 10**12))
    elif solution.feasible and objective is not None:
        assert not z3_feasible(problem, Constraint(objective, ">", value))
        assert z3_feasible(problem, Constraint(objective, ">", value - Fraction(1, 10**12)))
        assert z3_feasible(problem, Constraint(objective, "==", value)) == solution.attained
