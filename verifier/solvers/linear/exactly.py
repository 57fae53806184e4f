"""From the proposals of floating point to exact Farkas vectors and points: round, or else solve anew."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import gcd, lcm

from verifier.errors import Undecided
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.linear.statements import Condition, Number, Terms, is_farkas_vector

_LARGEST_DENOMINATOR = 10**5


def rounded(value: float) -> Number:
    whole = round(value)
    return whole if abs(value - whole) < 1e-9 else Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)


def whole_numbers(values: Sequence[Number]) -> list[int]:
    """The smallest positive multiple that is whole."""
    scale = lcm(*(value.denominator for value in values))
    scaled = [int(value * scale) for value in values]
    common = gcd(*scaled) or 1
    return [value // common for value in scaled]


def farkas_vector(conditions: Sequence[Condition], proposal: Sequence[float]) -> list[int]:
    """Each way is slower and surer than the one before: rounding, elimination, and the exact simplex."""
    least = min(map(abs, proposal))
    weights = whole_numbers([rounded(weight / least) for weight in proposal])
    if is_farkas_vector(conditions, weights):
        return weights
    weights = _cancelling(conditions, proposal)
    if is_farkas_vector(conditions, weights):
        return weights
    column = {x: k for k, x in enumerate({x: None for condition in conditions for x, _ in condition.terms})}
    rows = [Constraint({column[x]: c for x, c in terms}, *rest) for terms, *rest in conditions]  # type: ignore[arg-type]
    solution = solve(Problem(len(column), rows))
    if solution.feasible:
        raise Undecided("exact arithmetic did not confirm a conflict that the floating-point search proposed")
    return whole_numbers([-weight for weight in solution.multipliers])


def _cancelling(conditions: Sequence[Condition], proposal: Sequence[float]) -> list[int]:
    """Weights under which the unknowns cancel that nearly do under the proposal."""
    columns: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for k, condition in enumerate(conditions):
        for x, c in condition.terms:
            columns[x].append((k, c))
    largest = max(proposal, key=abs)
    cancelled = (c for c in columns.values() if abs(sum(proposal[k] * a for k, a in c) / largest) < 1e-9)
    scale = ((proposal.index(largest), 1),), 1 if largest > 0 else -1
    solved = solve_equations([scale, *((tuple(column), 0) for column in cancelled)])
    return whole_numbers([solved.get(k, 0) for k in range(len(conditions))])


def solve_equations(equations: Iterable[tuple[Terms, Number]]) -> dict[int, Fraction]:
    """Gaussian elimination on sparse, consistent equations, shortest first. A free unknown is left out."""
    rows, bounds = [], []
    rows_with: dict[int, set[int]] = defaultdict(set)
    for number, (terms, bound) in enumerate(equations):
        rows.append({x: Fraction(c) for x, c in terms})
        bounds.append(Fraction(bound))
        for x, _ in terms:
            rows_with[x].add(number)
    queue = [(len(row), number) for number, row in enumerate(rows)]
    heapify(queue)
    pivots: dict[int, int] = {}
    while queue:
        size, number = heappop(queue)
        row = rows[number]
        if number in pivots or size != len(row) or not row:
            continue
        pivots[number] = pivot = min(row, key=lambda x: len(rows_with[x]))
        for x in row:
            rows_with[x].discard(number)
        for other in sorted(rows_with[pivot]):
            changed, factor = rows[other], rows[other][pivot] / row[pivot]
            bounds[other] -= factor * bounds[number]
            for x, c in row.items():
                changed[x] = changed.get(x, 0) - factor * c
                rows_with[x].add(other)
                if not changed[x]:
                    del changed[x]
                    rows_with[x].discard(other)
            heappush(queue, (len(changed), other))
    point: dict[int, Fraction] = {}
    for number, pivot in reversed(pivots.items()):
        rest = sum(c * point[x] for x, c in rows[number].items() if x in point)
        point[pivot] = (bounds[number] - rest) / rows[number][pivot]
    return point
