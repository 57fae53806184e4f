"""An exact, deterministic simplex whose every answer is checked against the problem as given.

A bound may be symbolic: a subclass of Fraction with a `sample` that records its comparisons. The
search reads samples only, and the point is rebuilt from the final basis as a combination of the
bounds. So only the proof check compares, the answer holds wherever its comparisons come out the
same, and finitely many bases give finitely many answers.
"""

from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import Any

from verifier.errors import FloatError, InputError
from verifier.solvers.linear import (
    ORIENTATION,
    PLAIN_NUMBERS,
    STRICT,
    Coefficients,
    Constraint,
    Problem,
    Solution,
)
from verifier.solvers.linear_proof import check_solution
from verifier.solvers.pivoting import Move, make_feasible, maximise
from verifier.solvers.tableau import Integers, Tableau

ZERO = Fraction(0)


def solve(problem: Problem) -> Solution:
    """Maximise the objective, or find any point ("optimal") if there is none.

    With strict rows the value is a supremum, and `attained` says whether the point has it.
    """
    _validate(problem)
    if not any(row.relation in STRICT for row in problem.constraints):
        solution = _solve_closure(problem)
    elif problem.objective is None:
        solution = _solve_strictly(problem)
    else:
        solution = _find_supremum(problem, problem.objective)
    check_solution(problem, solution)
    return solution


def _solve_closure(problem: Problem) -> Solution:
    """Solve with every strict row read as a weak one."""
    program = _Program(problem, margin=False)
    tableau = program.tableau
    if violated := make_feasible(tableau, problem.free, program.fixed):
        return Solution("infeasible", multipliers=program.farkas_vector(violated))
    if problem.objective is None:
        return Solution("optimal", program.point(), None, (ZERO,) * tableau.height)
    if improving := maximise(tableau, problem.free, program.fixed):
        return Solution("unbounded", program.point(), ray=program.ray(improving))
    point = program.point()
    value = sum((point[j] * gain for j, gain in problem.objective.items()), ZERO)
    return Solution("optimal", point, value, program.dual())


def _solve_strictly(problem: Problem) -> Solution:
    """Find a point, ignoring the objective, by widening the strict rows' margin as far as 1."""
    program = _Program(problem, margin=True)
    tableau = program.tableau
    # The costs start out optimal, so the first feasible basis has the widest margin.
    if violated := make_feasible(tableau, problem.free, program.fixed):
        return Solution("infeasible", multipliers=program.farkas_vector(violated))
    if -tableau.costs()[-1] >= tableau.denominator * program.unit:
        return Solution("infeasible", multipliers=program.dual())
    return Solution("optimal", program.point(), None, (ZERO,) * tableau.height)


def _find_supremum(problem: Problem, objective: Coefficients) -> Solution:
    inside = _solve_strictly(problem)
    if not inside.feasible:
        return inside
    closure = _solve_closure(problem)
    if closure.value is None:
        return replace(closure, point=inside.point)
    reaches_value = Constraint(objective, ">=", closure.value)
    best = _solve_strictly(replace(problem, constraints=[*problem.constraints, reaches_value]))
    if best.feasible:
        return replace(closure, point=best.point)
    # Rescaled, the proof that no point reaches the value is a dual with weight on a strict row.
    *weights, last = best.multipliers
    dual = tuple(weight / -last for weight in weights)
    return replace(closure, point=inside.point, multipliers=dual, attained=False, limit=closure.point)


class _Program:
    """A problem scaled into a tableau of whole numbers, and the way back to Fractions.

    Row i is multiplied by `scales[i]` and every variable by `unit`, so that fractional bounds do not
    inflate the coefficients. With `margin`, a strict row `a·x < b` becomes `a·x + 1 - u <= b` and the
    objective is to minimise the new variable u: the strict system is feasible if u gets below 1.
    """

    def __init__(self, problem: Problem, margin: bool):
        self.problem = problem
        self.margin = margin
        self.symbolic = False
        self.scales: list[int] = []
        self.fixed: set[int] = set()
        width = problem.variables + margin
        rows, ratios = [], []
        for i, constraint in enumerate(problem.constraints):
            row, scale = _whole_numbers(constraint.coefficients, ORIENTATION[constraint.relation])
            bound: Any = constraint.bound
            if type(bound) not in PLAIN_NUMBERS:
                self.symbolic, bound = True, bound.sample
            numerator, denominator = bound.as_integer_ratio()
            numerator *= scale
            if constraint.relation == "==":
                self.fixed.add(width + i)
            elif margin and constraint.relation in STRICT:
                row[problem.variables] = -1
                numerator -= denominator
            rows.append(row)
            ratios.append((numerator, denominator))
            self.scales.append(scale)
        self.unit = lcm(*[denominator for _, denominator in ratios])
        bounds = [numerator * (self.unit // denominator) for numerator, denominator in ratios]
        gains = {problem.variables: -1} if margin else problem.objective or {}
        objective, self.objective_scale = _whole_numbers(gains, 1)
        self.tableau = Tableau(rows, bounds, objective, width)

    def point(self) -> tuple[Fraction, ...]:
        if not self.symbolic:
            return tuple(self._by_variable(self.tableau.values(), self.unit))
        point = [ZERO] * self.problem.variables
        for i, variable in enumerate(self.tableau.basic):
            if variable < len(point):
                point[variable] = self._combine_bounds(self.tableau.row(i))
        return tuple(point)

    def ray(self, improving: Move) -> tuple[Fraction, ...]:
        j, sign = improving
        ray = self._by_variable(self.tableau.column(j), -sign)
        if self.tableau.nonbasic[j] < len(ray):
            ray[self.tableau.nonbasic[j]] = Fraction(sign)
        return tuple(ray)

    def dual(self) -> tuple[Fraction, ...]:
        return tuple(self._by_constraint(self.tableau.costs(), self.objective_scale))

    def farkas_vector(self, violated: Move) -> tuple[Fraction, ...]:
        i, sign = violated
        weights = self._by_constraint(self.tableau.row(i), sign)
        own = self.tableau.basic[i] - self.tableau.width
        if own >= 0:
            weights[own] = Fraction(sign * self.scales[own])
        return tuple(weights)

    def _by_variable(self, column: Integers, divisor: int) -> list[Fraction]:
        denominator = int(self.tableau.denominator) * divisor
        entries = [ZERO] * self.problem.variables
        for variable, entry in zip(self.tableau.basic, column, strict=False):
            if variable < len(entries) and entry:
                entries[variable] = Fraction(int(entry), denominator)
        return entries

    def _by_constraint(self, row: Integers, divisor: int) -> list[Fraction]:
        """The weights with which a tableau row combines the tight constraints."""
        denominator = int(self.tableau.denominator) * divisor
        weights = [ZERO] * self.tableau.height
        for variable, entry in zip(self.tableau.nonbasic, row, strict=False):
            i = variable - self.tableau.width
            if i >= 0 and entry:
                weights[i] = Fraction(int(entry) * self.scales[i], denominator)
        return weights

    def _combine_bounds(self, row: Integers) -> Fraction:
        """A basic variable's value, worked out from the bounds themselves and not their samples."""
        total = ZERO
        weights = self._by_constraint(row, 1)
        for weight, constraint, scale in zip(weights, self.problem.constraints, self.scales, strict=True):
            if weight:
                bound = constraint.bound
                if self.margin and constraint.relation in STRICT:
                    bound = bound - Fraction(1, scale)
                total = bound * weight + total
        return total


def _whole_numbers(coefficients: Coefficients, sign: int) -> tuple[dict[int, int], int]:
    """The coefficients times the least scale of this sign that makes them whole, and that scale."""
    scale = sign * lcm(*[entry.denominator for entry in coefficients.values()])
    return {j: a.numerator * scale // a.denominator for j, a in coefficients.items()}, scale


def _validate(problem: Problem) -> None:
    if type(problem.variables) is not int or problem.variables < 0:
        raise InputError(f"a linear program cannot have {problem.variables!r} variables")
    _validate_terms(dict.fromkeys(problem.free, 0), problem.variables, "the free variables")
    _validate_terms(problem.objective or {}, problem.variables, "the objective")
    for i, row in enumerate(problem.constraints):
        place = f"constraint {i}"
        if row.relation not in ORIENTATION:
            raise InputError(f"{place}: unknown relation {row.relation!r}")
        if type(row.bound) is not int and not isinstance(row.bound, Fraction):
            raise _not_exact(row.bound, place)
        _validate_terms(row.coefficients, problem.variables, place)


def _validate_terms(coefficients: Coefficients, variables: int, place: str) -> None:
    for j, entry in coefficients.items():
        if type(j) is not int or not 0 <= j < variables:
            raise InputError(f"{place}: no variable {j!r} among the {variables}, numbered from 0")
        if type(entry) not in PLAIN_NUMBERS:
            raise _not_exact(entry, place)


def _not_exact(number: object, place: str) -> InputError:
    if isinstance(number, float):
        return FloatError(f"{place}: {number} is a float; use an int or a Fraction")
    return InputError(f"{place}: expected a plain int or Fraction, not {type(number).__name__}")
