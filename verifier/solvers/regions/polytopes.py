"""Exact questions about one bounded convex region, given as conditions that may be strict."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice
from math import ceil, floor
from operator import mul

from verifier.solvers.linear.problem import Problem, Solution
from verifier.solvers.linear.simplex import solve
from verifier.solvers.regions.halfspaces import (
    ANY_SIGN,
    NEGATIVE,
    POSITIVE,
    ZERO,
    Condition,
    Plane,
    Vector,
    axis_condition,
    homogeneous,
    sign_at,
)

Conflict = frozenset[Condition]
Ends = tuple[Fraction, Fraction]

_LATTICE_DENOMINATORS = 120
_LATTICE_STEPS = 4000


def _solve(conditions: Sequence[Condition], dimension: int, goal: dict[int, int] | None = None) -> Solution:
    rows = [condition.constraint() for condition in conditions]
    return solve(Problem(dimension, rows, goal, frozenset(range(dimension))))


def find_point(
    conditions: Sequence[Condition], dimension: int, avoid: Sequence[Plane] = ()
) -> Vector | Conflict:
    """A point of the region on none of the planes `avoid`, or some conditions that already allow none."""
    solution = _solve(conditions, dimension)
    if not solution.feasible:
        return frozenset(c for c, weight in zip(conditions, solution.multipliers, strict=True) if weight)
    point = solution.point
    for done, plane in enumerate(avoid):
        if sign_at(plane, homogeneous(point)) == ZERO:
            other = _point_off(plane, conditions, dimension)
            if isinstance(other, frozenset):
                return other
            point = _step_towards(point, other, avoid[: done + 1])
    return point


def inner_point(conditions: Sequence[Condition], dimension: int, avoid: Sequence[Plane] = ()) -> Vector:
    """A point of a non-empty region that is on its boundary only where the whole region is."""
    strict = [Condition(plane, signs & ~ZERO or ZERO) for plane, signs in conditions]
    while isinstance(found := find_point(strict, dimension), frozenset):
        # The region is not empty, so the conditions of a conflict can only all be tight.
        strict = [Condition(c.plane, ZERO) if c in found else c for c in strict]
    point = find_point(strict, dimension, avoid) if avoid else found
    assert not isinstance(point, frozenset)
    return point


def _point_off(plane: Plane, conditions: Sequence[Condition], dimension: int) -> Vector | Conflict:
    conflict: set[Condition] = set()
    for signs in (NEGATIVE, POSITIVE):
        found = find_point([*conditions, Condition(plane, signs)], dimension)
        if not isinstance(found, frozenset):
            return found
        conflict |= found.intersection(conditions)
    return frozenset(conflict)


def _step_towards(start: Vector, end: Vector, avoid: Sequence[Plane]) -> Vector:
    # No plane holds both ends, so each rules out one step at most.
    steps = (tuple(a + (b - a) / k for a, b in zip(start, end, strict=True)) for k in count(1))
    return next(point for point in steps if _misses(avoid, homogeneous(point)))


def _misses(planes: Sequence[Plane], integers: Sequence[int]) -> bool:
    return all(sign_at(plane, integers) != ZERO for plane in planes)


def is_empty(conditions: Sequence[Condition], dimension: int, avoid: Sequence[Plane] = ()) -> bool:
    return isinstance(find_point(conditions, dimension, avoid), frozenset)


def _ends(conditions: Sequence[Condition], dimension: int, index: int) -> Ends:
    closure = [Condition(plane, signs | ZERO) for plane, signs in conditions]
    low, high = (_solve(closure, dimension, {index: sign}).point[index] for sign in (-1, 1))
    return low, high


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator strictly between two numbers."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def complexity(point: Vector) -> tuple[int, Vector]:
    """Orders points from the simplest: by common denominator, then by coordinates."""
    return homogeneous(point)[-1], point


@lru_cache(4096)
def simplest_point(
    conditions: tuple[Condition, ...], dimension: int, avoid: tuple[Plane, ...] = ()
) -> Vector:
    """The point of least `complexity`, or a simple one where that is too far to search.

    The region must have a point off `avoid`. The answer depends on the conditions alone.
    """
    ends = [_walls(conditions, index) or _ends(conditions, dimension, index) for index in range(dimension)]
    if (point := _first_on_lattice(conditions, ends, avoid, _LATTICE_STEPS // 10)) is not None:
        return point
    # Exact ends cost two linear programs an unknown, but skip the empty part of the box.
    ends = [_ends(conditions, dimension, index) for index in range(dimension)]
    point = _first_on_lattice(conditions, ends, avoid, _LATTICE_STEPS)
    return point or _coordinate_by_coordinate(list(conditions), dimension, avoid)


def _walls(conditions: Sequence[Condition], index: int) -> Ends | None:
    """The bounds that conditions on this unknown alone give it, if they give both."""
    alone = [
        (Fraction(-p[-1], p[index]), s) for p, s in conditions if p[index] and sum(map(bool, p[:-1])) == 1
    ]
    lows = [value for value, signs in alone if not signs & NEGATIVE]
    highs = [value for value, signs in alone if not signs & POSITIVE]
    return (max(lows), min(highs)) if lows and highs else None


def _first_on_lattice(
    conditions: Sequence[Condition], ends: Sequence[Ends], avoid: Sequence[Plane], steps: int
) -> Vector | None:
    for integers in islice(_lattice(conditions, ends), steps):
        if integers and _misses(avoid, integers):
            return tuple(Fraction(x, integers[-1]) for x in integers[:-1])
    return None


def _lattice(conditions: Sequence[Condition], ends: Sequence[Ends]) -> Iterator[tuple[int, ...]]:
    """The region's points by rising denominator, with `()` for each step that finds none."""
    by_last_unknown: list[list[Condition]] = [[] for _ in ends]
    for condition in conditions:
        by_last_unknown[max(j for j in range(len(ends)) if condition.plane[j])].append(condition)

    def extend(start: tuple[int, ...], denominator: int) -> Iterator[tuple[int, ...]]:
        index = len(start)
        if index == len(ends):
            yield (*start, denominator)
            return
        low, high = ceil(ends[index][0] * denominator), floor(ends[index][1] * denominator)
        for plane, signs in by_last_unknown[index]:
            rest = sum(map(mul, plane, start)) + plane[-1] * denominator
            a, strict = plane[index], not signs & ZERO
            for direction, bounded in ((1, not signs & POSITIVE), (-1, not signs & NEGATIVE)):
                room = -direction * rest - strict  # direction * a * x is at most this
                if bounded and direction * a > 0:
                    high = min(high, room // abs(a))
                elif bounded:
                    low = max(low, -(room // abs(a)))
        yield ()
        for numerator in range(low, high + 1):
            yield from extend((*start, numerator), denominator)

    for denominator in range(1, _LATTICE_DENOMINATORS + 1):
        yield from extend((), denominator)


def _coordinate_by_coordinate(conditions: list[Condition], dimension: int, avoid: Sequence[Plane]) -> Vector:
    point = []
    for index in range(dimension):
        low, high = _ends(conditions, dimension, index)
        while True:
            inner = simplest_between(low, high) if low < high else low
            allowed = (
                value
                for value in sorted({low, inner, high}, key=lambda x: (x.denominator, x))
                if not is_empty(
                    [*conditions, axis_condition(index, dimension, ZERO, value)], dimension, avoid
                )
            )
            if (value := next(allowed, None)) is not None:
                break
            high = inner  # only `avoid` can refuse an inner value, and it refuses finitely many
        point.append(value)
        conditions.append(axis_condition(index, dimension, ZERO, value))
    return tuple(point)


def opposites(condition: Condition) -> list[Condition]:
    """The complement, as disjoint conditions."""
    answers = (NEGATIVE, POSITIVE) if condition.signs == ZERO else (ANY_SIGN ^ condition.signs,)
    return [Condition(condition.plane, signs) for signs in answers]


@lru_cache(4096)
def essential(conditions: tuple[Condition, ...], dimension: int) -> tuple[Condition, ...]:
    """The same non-empty region with hidden equations made plain and no condition that the rest imply."""
    kept = list(dict.fromkeys(conditions))
    for index, (plane, signs) in enumerate(kept):
        if signs & ZERO and signs != ZERO and is_empty([*kept, Condition(plane, signs ^ ZERO)], dimension):
            kept[index] = Condition(plane, ZERO)
    kept = list(dict.fromkeys(kept))
    # Long conditions are offered for removal first, so that short ones remain.
    for candidate in sorted(kept, key=lambda c: (-sum(map(bool, c.plane[:-1])), c)):
        rest = [c for c in kept if c != candidate]
        if all(is_empty([*rest, other], dimension) for other in opposites(candidate)):
            kept = rest
    return tuple(kept)
