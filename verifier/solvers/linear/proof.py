"""Check a linear program's answer against the problem, sharing no arithmetic with the simplex."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from verifier.solvers.linear.problem import (
    ORIENTATION,
    PLAIN_NUMBERS,
    STRICT,
    Coefficients,
    Problem,
    Solution,
)

Number = Fraction | int


class ProofError(RuntimeError):
    """An answer does not follow from its proof: a fault in the solver, never in the input."""


def check_solution(problem: Problem, solution: Solution) -> None:
    """Raise ProofError unless the solution's proof establishes all that it says."""
    if solution.status == "infeasible":
        bound, strict = _implied_bound(problem, solution.multipliers, {})
        _require(bound <= 0 if strict else bound < 0, "the multipliers give no contradiction")
        return
    _check_point(problem, solution.point, strictly=True)
    if solution.status == "unbounded":
        _check_ray(problem, solution.ray)
    elif problem.objective is None:
        _require(solution.value is None, "a value without an objective")
    else:
        _check_optimum(problem, problem.objective, solution)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ProofError(fault)


def _check_optimum(problem: Problem, objective: Coefficients, solution: Solution) -> None:
    bound, strict = _implied_bound(problem, solution.multipliers, objective)
    _require(bound == solution.value, "the multipliers do not bound the objective by the value")
    best = solution.point
    if not solution.attained:
        # Points between `point` and `limit` are feasible and come as near the value as one likes.
        _require(strict, "the multipliers do not show that the value is out of reach")
        best = solution.limit
        _check_point(problem, best, strictly=False)
    _require(_dot(objective, best) == solution.value, "the objective does not reach the value")


def _check_point(problem: Problem, point: Sequence[Number], strictly: bool) -> None:
    plain = all(type(x) in PLAIN_NUMBERS for x in point)
    scaled, unit = _clear_denominators(point) if plain else (point, 1)
    _check_signs(problem, scaled)
    for i, row in enumerate(problem.constraints):
        if plain and type(row.bound) in PLAIN_NUMBERS:
            excess = _scaled_excess(row.coefficients, scaled, row.bound, unit)
        else:
            excess = _dot(row.coefficients, point) - row.bound
        if not _holds(excess, row.relation, strictly):
            raise ProofError(f"the point breaks constraint {i}")


def _check_ray(problem: Problem, ray: Sequence[Number]) -> None:
    _check_signs(problem, ray)
    for row in problem.constraints:
        _require(_holds(_dot(row.coefficients, ray), row.relation, False), "the ray leaves the region")
    _require(_dot(problem.objective or {}, ray) > 0, "the ray does not raise the objective")


def _check_signs(problem: Problem, vector: Sequence[Number]) -> None:
    _require(len(vector) == problem.variables, "not one entry a variable")
    _require(all(j in problem.free or x >= 0 for j, x in enumerate(vector)), "a negative variable")


def _implied_bound(
    problem: Problem, multipliers: Sequence[Fraction], objective: Coefficients
) -> tuple[Number, bool]:
    """The upper bound on the objective that the weighted rows add up to, and whether it is strict."""
    _require(len(multipliers) == len(problem.constraints), "not one multiplier a constraint")
    weights, unit = _clear_denominators(multipliers)
    surplus: list[Number] = [0] * problem.variables
    for j, gain in objective.items():
        surplus[j] = -gain * unit
    bound: Number = 0
    strict = False
    for row, weight in zip(problem.constraints, weights, strict=True):
        if weight:
            signed = weight * ORIENTATION[row.relation]
            _require(signed > 0 or row.relation == "==", "a multiplier has the wrong sign")
            strict = strict or row.relation in STRICT
            bound = row.bound * weight + bound
            for j, entry in row.coefficients.items():
                surplus[j] += entry * weight
    covered = all(x == 0 if j in problem.free else x >= 0 for j, x in enumerate(surplus))
    _require(covered, "the weighted rows do not dominate the objective")
    return bound * Fraction(1, unit), strict


def _holds(excess: Number, relation: str, strictly: bool) -> bool:
    """Whether `excess relation 0`, by one comparison, as each is a branch on symbolic numbers."""
    if relation == "==":
        return excess == 0
    if strictly and relation in STRICT:
        return excess < 0 if relation == "<" else excess > 0
    return excess <= 0 if ORIENTATION[relation] > 0 else excess >= 0


def _dot(coefficients: Coefficients, vector: Sequence[Number]) -> Number:
    return sum(vector[j] * entry for j, entry in coefficients.items())


def _clear_denominators(vector: Sequence[Number]) -> tuple[Sequence[Number], int]:
    """The vector times the common denominator, and that denominator."""
    ratios = [x.as_integer_ratio() for x in vector]
    unit = lcm(*[denominator for _, denominator in ratios])
    return [numerator * (unit // denominator) for numerator, denominator in ratios], unit


def _scaled_excess(coefficients: Coefficients, scaled: Sequence[Number], bound: Number, unit: int) -> Number:
    """A positive multiple of `coefficients·scaled / unit - bound`, without Fraction's slow sums."""
    numerator, denominator = bound.as_integer_ratio()
    total: Number = -numerator * unit
    for j, entry in coefficients.items():
        if x := scaled[j]:
            above, below = entry.as_integer_ratio()
            if denominator % below:
                total *= below
                denominator *= below
            total += x * above * (denominator // below)
    return total
