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
from verifier.solvers.linear.pivoting import Move, make_feasible, maximise
from verifier.solvers.linear.problem import (
    ORIENTATION,
    PLAIN_NUMBERS,
    STRICT,
    Coefficients,
    Constraint,
    Problem,
    Solution,
)
from verifier.solvers.linear.proof import check_solution
from verifier.solvers.linear.tableau import Integer, make_tableau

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
    """Find a point, ignoring the objective, by opening a positive margin on the strict rows."""
    program = _Program(problem, margin=True)
    tableau = program.tableau
    if violated := make_feasible(tableau, problem.free, program.fixed):
        return Solution("infeasible", multipliers=program.farkas_vector(violated))
    maximise(tableau, problem.free, program.fixed, until_positive=True)
    if tableau.values()[-1] > 0:
        return Solution("optimal", program.point(), None, (ZERO,) * len(problem.constraints))
    return Solution("infeasible", multipliers=program.dual())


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
    inflate the coefficients. With `margin`, a strict row `a·x < b` becomes `a·x + t <= b`, and the
    objective is the new variable t, which one more row keeps at most 1.
    """

    def __init__(self, problem: Problem, margin: bool):
        self.problem = problem
        self.constraints = problem.constraints
        gains = problem.objective or {}
        if margin:
            gains = {problem.variables: 1}
            self.constraints = [*problem.constraints, Constraint(gains, "<=", 1)]
        width = problem.variables + margin
        self.symbolic = False
        self.scales: list[int] = []
        self.fixed: set[int] = set()
        rows, ratios = [], []
        for i, constraint in enumerate(self.constraints):
            row, scale = _whole_numbers(constraint.coefficients, ORIENTATION[constraint.relation])
            if constraint.relation == "==":
                self.fixed.add(width + i)
            elif margin and constraint.relation in STRICT:
                row[problem.variables] = 1
            bound: Any = constraint.bound
            if type(bound) not in PLAIN_NUMBERS:
                self.symbolic, bound = True, bound.sample
            rows.append(row)
            ratios.append(bound.as_integer_ratio())
            self.scales.append(scale)
        self.unit = unit = lcm(*[below for _, below in ratios])
        bounds = [
            above * scale * unit // below for (above, below), scale in zip(ratios, self.scales, strict=True)
        ]
        costs, self.cost_scale = _whole_numbers(gains, -1)
        self.tableau = make_tableau([*rows, costs], [*bounds, 0], width)

    def point(self) -> tuple[Fraction, ...]:
        if not self.symbolic:
            return tuple(self._by_variable(self.tableau.values(), self.unit))
        # Each basic variable is worked out from the bounds themselves, and not their samples.
        point = [ZERO] * self.problem.variables
        for i, variable in enumerate(self.tableau.basic):
            if variable < len(point):
                for k, weight in self._tight_weights(i, 1).items():
                    point[variable] = self.constraints[k].bound * weight + point[variable]
        return tuple(point)

    def ray(self, improving: Move) -> tuple[Fraction, ...]:
        variable, sign = improving
        ray = self._by_variable(self.tableau.column(variable), -sign)
        if variable < len(ray):
            ray[variable] = Fraction(sign)
        return tuple(ray)

    def dual(self) -> tuple[Fraction, ...]:
        return self._by_constraint(self._tight_weights(self.tableau.height, -self.cost_scale))

    def farkas_vector(self, violated: Move) -> tuple[Fraction, ...]:
        i, sign = violated
        weights = self._tight_weights(i, sign)
        own = self.tableau.basic[i] - self.tableau.width
        if own >= 0:
            weights[own] = Fraction(sign * self.scales[own])
        return self._by_constraint(weights)

    def _by_variable(self, column: list[Integer], divisor: int) -> list[Fraction]:
        denominator = int(self.tableau.denominator) * divisor
        entries = [ZERO] * self.problem.variables
        for variable, entry in zip(self.tableau.basic, column, strict=False):
            if variable < len(entries) and entry:
                entries[variable] = Fraction(int(entry), denominator)
        return entries

    def _by_constraint(self, weights: dict[int, Fraction]) -> tuple[Fraction, ...]:
        return tuple([weights.get(k, ZERO) for k in range(len(self.problem.constraints))])

    def _tight_weights(self, i: int, divisor: int) -> dict[int, Fraction]:
        """The weights with which row i of the tableau combines the tight constraints."""
        denominator, width = int(self.tableau.denominator) * divisor, self.tableau.width
        return {
            variable - width: Fraction(int(entry) * self.scales[variable - width], denominator)
            for variable, entry in self.tableau.row(i).items()
            if variable >= width
        }


def _whole_numbers(coefficients: Coefficients, sign: int) -> tuple[dict[int, int], int]:
    """The coefficients times the least scale of this sign that makes them whole, and that scale."""
    whole = {j: entry * sign for j, entry in coefficients.items() if type(entry) is int}
    if len(whole) == len(coefficients):
        return whole, sign
    ratios = {j: entry.as_integer_ratio() for j, entry in coefficients.items()}
    scale = sign * lcm(*[below for _, below in ratios.values()])
    return {j: above * scale // below for j, (above, below) in ratios.items()}, scale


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
