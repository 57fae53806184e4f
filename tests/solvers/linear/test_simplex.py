"""The simplex against z3, against its own twins, and on problems that broke other solvers."""

import random
from fractions import Fraction as F
from unittest.mock import patch

import pytest
import z3
from hypothesis import given, settings

from tests.solvers.linear.simplex_problems import RELATIONS, problems, row, satisfies
from verifier.errors import FloatError, InputError
from verifier.solvers.linear import pivoting, simplex
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.linear.tableau import DenseTableau, SparseTableau


def z3_feasible(problem, *extra):
    solver = z3.SimpleSolver()
    solver.add([z3.Real(j) >= 0 for j in range(problem.variables) if j not in problem.free])
    for constraint in [*problem.constraints, *extra]:
        terms = [z3.RealVal(str(a)) * z3.Real(j) for j, a in constraint.coefficients.items()]
        total = z3.Sum([z3.RealVal(0), *terms])
        solver.add(RELATIONS[constraint.relation](total, z3.RealVal(str(constraint.bound))))
    return solver.check() == z3.sat


def solve_on(kind, problem):
    with patch.object(simplex, "make_tableau", kind):
        return solve(problem)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(problems())
def test_agrees_with_z3(problem):
    solution = solve(problem)
    assert solution.feasible == z3_feasible(problem)
    if not solution.feasible:
        return
    assert satisfies(problem, solution.point)
    assert all(type(x) is F and type(x.numerator) is int for x in solution.point + solution.multipliers)
    objective, value = problem.objective, solution.value
    if solution.status == "unbounded":
        assert z3_feasible(problem, Constraint(objective, ">", 10**12))
    elif objective is not None:
        assert not z3_feasible(problem, Constraint(objective, ">", value))
        assert z3_feasible(problem, Constraint(objective, ">", value - F(1, 10**12)))
        assert z3_feasible(problem, Constraint(objective, "==", value)) == solution.attained


@settings(max_examples=300, derandomize=True, deadline=None)
@given(problems())
def test_both_tableaux_and_both_pivoting_rules_agree(problem):
    greedy = solve_on(DenseTableau, problem)
    assert solve_on(SparseTableau, problem) == greedy
    with patch.object(pivoting, "GREEDY_PIVOTS_PER_DIMENSION", 0):
        bland = solve(problem)
    assert (bland.status, bland.value, bland.attained) == (greedy.status, greedy.value, greedy.attained)


def test_rank_programs_agree_with_z3():
    n, chance, verdicts = 7, random.Random(0), set()
    agents = [range(i * n, i * n + n) for i in range(n)]
    items = [range(j, n * n, n) for j in range(n)]
    lottery = [Constraint(dict.fromkeys(line, 1), "==", 1) for line in agents + items]
    for rank in [1, 2, 3, 4, 5] * 2:
        tops = [sorted(agent, key=lambda j: j + chance.gauss(0, 2))[:rank] for agent in agents]
        ranks = [Constraint(dict.fromkeys(top, 1), ">=", F(chance.randint(1, 100), 100)) for top in tops]
        problem = Problem(n * n, lottery + ranks)
        solution = solve(problem)
        assert solution.feasible == z3_feasible(problem)
        assert solution == solve_on(DenseTableau, problem)
        verdicts.add(solution.feasible)
    assert verdicts == {True, False}


def test_beales_cycling_example():
    rows = [
        row([F(1, 4), -60, F(-1, 25), 9], "<=", 0),
        row([F(1, 2), -90, F(-1, 50), 3], "<=", 0),
        row([0, 0, 1, 0], "<=", 1),
    ]
    solution = solve(Problem(4, rows, {0: F(3, 4), 1: -150, 2: F(1, 50), 3: -6}))
    assert (solution.point, solution.value) == ((F(1, 25), 0, 1, 0), F(1, 20))


def test_blands_rule_ends_a_cycle_of_greedy_pivots():
    """Beale's example with its slacks as variables, where scaling the rows cannot break the cycle."""
    rows = [
        {0: 1, 1: -32, 2: -4, 3: 36, 4: 4},
        {0: 1, 1: -24, 2: -1, 3: 6, 5: 2},
        {2: 1, 6: 1},
        {0: -3, 1: 80, 2: -2, 3: 24},
    ]
    tableau = DenseTableau(rows, [0, 0, 1, 0], 7)
    for i in range(3):
        tableau.pivot(i, 4 + i)
    bases, pivot = [], tableau.pivot

    def record(i, variable):
        bases.append(frozenset(tableau.basic))
        assert len(bases) < 1000
        pivot(i, variable)

    with patch.object(tableau, "pivot", record):
        assert pivoting.maximise(tableau, free=set(), fixed={7, 8, 9}) is None
    assert len(set(bases)) < len(bases)
    assert tableau.values()[-1] == 5 * tableau.denominator


@pytest.mark.parametrize(
    "rows",
    [
        [row([1, 0], "<=", 1), row([0, 1], "<=", 1), row([1, 1], "==", 1), row([1, 2], "==", 0)],
        [row([2], "<=", 4), row([5], "<=", 4), row([0], "==", 3), row([9], "==", 10)],
        [row([1, 1], "<=", 1), row([1, 0], ">=", F(1, 2)), row([0, 1], ">=", F(1, 2) + F(1, 10**9))],
        [row([1], "<", 1), row([1], ">=", 1)],
        [row([], "<", 0)],
    ],
)
def test_infeasible_problems(rows):
    assert solve(Problem(2, rows)).status == "infeasible"


def test_problems_without_rows():
    assert solve(Problem(1, [], {0: 1})).status == "unbounded"
    assert solve(Problem(1, [], {0: -1})).value == 0
    assert solve(Problem(1, [], {0: -1}, frozenset({0}))).ray == (-1,)
    assert solve(Problem(0, [])).status == "optimal"


def test_an_equality_written_as_two_inequalities():
    rows = [row([1, F(1, 10)], "<=", 10), row([1, F(1, 10)], ">=", 10), row([1, 1], "<=", 10)]
    assert solve(Problem(2, rows, {0: -4, 1: 13})).point == (10, 0)


def maximal_lottery(margins, objective=None):
    rows = [row(column, ">=", 0) for column in zip(*margins, strict=True)]
    return solve(Problem(len(margins), [*rows, row([1] * len(margins), "==", 1)], objective)).point


def test_a_unique_maximal_lottery():
    margins = [
        (0, -10, 14, 30, -2),
        (10, 0, -26, 42, -18),
        (-14, 26, 0, -22, 6),
        (-30, -42, 22, 0, -44),
        (2, 18, -6, 44, 0),
    ]
    assert maximal_lottery(margins) == (F(3, 11), 0, F(1, 11), 0, F(7, 11))


def test_both_ends_of_a_segment_of_maximal_lotteries():
    margins = [(0, 1, 0, -1), (-1, 0, 1, 1), (0, -1, 0, 1), (1, -1, -1, 0)]
    assert maximal_lottery(margins, {2: 1}) == (F(1, 2), 0, F(1, 2), 0)
    assert maximal_lottery(margins, {2: -1}) == (F(1, 3), F(1, 3), 0, F(1, 3))


def test_a_strict_row_may_keep_the_supremum_out_of_reach():
    rows = [row([1, 0], "<", 1), row([0, 1], "<=", 2)]
    missed, reached = solve(Problem(2, rows, {0: 1, 1: 1})), solve(Problem(2, rows, {1: 1}))
    assert (missed.value, missed.attained, missed.limit) == (3, False, (1, 2))
    assert (reached.value, reached.attained, reached.point[1]) == (2, True, 2)
    assert missed.point[0] < 1 and reached.point[0] < 1


def test_a_very_thin_open_interval_has_a_point():
    low, high = F(1, 3), F(1, 3) + F(1, 10**60)
    assert low < solve(Problem(1, [row([1], ">", low), row([1], "<", high)])).point[0] < high


@pytest.mark.parametrize(
    ("problem", "error", "message"),
    [
        (Problem(1, [row([0.5], "<=", 1)]), FloatError, "constraint 0: 0.5 is a float"),
        (Problem(1, [row([1], "<=", 1), row([1], "<=", 1.0)]), FloatError, "constraint 1: 1.0 is a float"),
        (Problem(1, [], {0: 2.0}), FloatError, "the objective"),
        (Problem(1, [row([1], "<=", "1")]), InputError, "not str"),
        (Problem(1, [row([1], "=", 1)]), InputError, "unknown relation '='"),
        (Problem(1, [row([1, 1], "<", 1)]), InputError, "no variable 1"),
        (Problem(1, [], {-1: 1}), InputError, "no variable -1"),
        (Problem(1, [], None, frozenset({1})), InputError, "the free variables"),
        (Problem(-1, []), InputError, "-1 variables"),
    ],
)
def test_bad_input_is_refused_with_its_place(problem, error, message):
    with pytest.raises(error, match=message):
        solve(problem)
