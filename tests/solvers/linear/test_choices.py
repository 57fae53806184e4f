from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import Undecided
from verifier.solvers.linear.choices import Budget, OutOfWork, Search
from verifier.solvers.linear.exactly import farkas_vector, solve_equations
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.linear.statements import Condition, Statement, is_farkas_vector, steps_to

terms = st.tuples(*[st.integers(-2, 2)] * 3).map(lambda row: tuple((x, c) for x, c in enumerate(row) if c))
inequalities = st.builds(Condition, terms, st.sampled_from([">=", ">"]), st.integers(-2, 3))
equations = st.builds(Condition, terms, st.just("=="), st.integers(0, 3))
cases = st.lists(inequalities, min_size=1, max_size=2, unique=True).map(tuple) | st.tuples(equations)


def feasible(conditions):
    return solve(Problem(3, [Constraint(dict(terms), *rest) for terms, *rest in conditions])).feasible


@settings(max_examples=200)
@given(st.lists(cases, min_size=2, max_size=7))
def test_the_search_agrees_with_trying_every_case(listed):
    search = Search(Statement(each, "given") for each in listed)
    expected = any(map(feasible, product(*listed)))
    assert search.possible() == expected
    if expected:
        point = search.point(3)
        assert all(any(case.holds(point) for case in each) for each in listed)
        return
    steps = steps_to(search.proof())
    assert steps[-1].cases == ()
    for step in steps:
        if step.weights is not None:
            assert is_farkas_vector(step.summands(), step.weights)
        elif not step.source:
            denied = [case.negated() for case in step.cases]
            assert not any(feasible([*denied, *picks]) for picks in product(*(s.cases for s in step.uses)))


def between(low, high):
    return Search(
        Statement((c,), "given") for c in (Condition(((0, 1),), ">", low), Condition(((0, -1),), ">", -high))
    )


def test_a_narrow_gap_is_found_or_undecided_but_never_denied():
    search = between(0, Fraction(1, 1000))
    assert search.possible() and 0 < search.point(1)[0] < Fraction(1, 1000)
    for gap in (Fraction(1, 10**7), Fraction(1, 10**12)):
        with pytest.raises(Undecided):
            search = between(0, gap)
            search.point(1) if search.possible() else search.proof()


def test_a_point_that_does_not_round_is_solved_for():
    rows = [Condition(((0, 1_000_003), (1, 1)), "==", 7), Condition(((0, 1), (1, -1)), "==", 0)]
    search = Search(Statement((row,), "given") for row in rows)
    assert search.possible() and search.point(2) == [Fraction(7, 1_000_004)] * 2


def test_a_poor_farkas_proposal_is_replaced():
    rows = [Condition(((0, 3), (1, -1)), "==", 1), Condition(((0, -7),), ">=", -2)]
    assert is_farkas_vector(rows, farkas_vector(rows, [50.0, 1.0]))
    rows = [Condition(((0, 1_000_003), (1, -1_000_003)), ">=", 1), Condition(((0, -999_983), (1, 999_983)))]
    assert farkas_vector(rows, [1.0, 1_000_003 / 999_983]) == [999_983, 1_000_003]


@given(st.lists(terms, max_size=5), st.tuples(*[st.fractions(0, 5, max_denominator=9)] * 3))
def test_elimination_solves_consistent_equations(rows, hidden):
    system = [(row, sum(c * hidden[x] for x, c in row)) for row in rows]
    point = solve_equations(system)
    assert all(sum(c * point.get(x, 0) for x, c in row) == bound for row, bound in system)


def test_the_budget_ends_a_search():
    with pytest.raises(OutOfWork):
        Search([Statement((Condition(((0, 1),)),), "given")], budget=Budget(1)).possible()
