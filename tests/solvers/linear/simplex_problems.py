"""Small linear programs for the simplex's tests."""

import operator
from fractions import Fraction

from hypothesis import strategies as st

from verifier.solvers.linear.problem import Constraint, Problem

RELATIONS = {"<=": operator.le, "<": operator.lt, "==": operator.eq, ">=": operator.ge, ">": operator.gt}
# Few distinct numbers, many of them zero, make most problems degenerate.
NUMBERS = st.sampled_from([0, 0, 1, 1, -1, 2, -3, Fraction(1, 2), Fraction(-2, 3), Fraction(5)])


def row(coefficients, relation, bound):
    return Constraint(dict(enumerate(coefficients)), relation, bound)


def evaluate(coefficients, point):
    return sum(entry * point[j] for j, entry in coefficients.items())


def satisfies(problem, point):
    return all(x >= 0 for j, x in enumerate(point) if j not in problem.free) and all(
        RELATIONS[c.relation](evaluate(c.coefficients, point), c.bound) for c in problem.constraints
    )


@st.composite
def problems(draw):
    """Half of them have their bounds placed around one point, so that few of those are infeasible."""
    variables = draw(st.integers(0, 5))
    terms = st.lists(NUMBERS, min_size=variables, max_size=variables).map(lambda a: dict(enumerate(a)))
    centre = draw(st.none() | terms)
    constraints = []
    for _ in range(draw(st.integers(0, 8))):
        coefficients, relation = draw(terms), draw(st.sampled_from(list(RELATIONS)))
        bound = draw(NUMBERS)
        if centre is not None:
            side = {"<": 1, "=": 0, ">": -1}[relation[0]]
            bound = evaluate(coefficients, [abs(x) for x in centre.values()]) + side * abs(bound)
        constraints.append(Constraint(coefficients, relation, bound))
    free = frozenset(j for j in range(variables) if draw(st.integers(0, 3)) == 3)
    return Problem(variables, constraints, draw(terms | st.none()), free)
