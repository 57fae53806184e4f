"""Boxes, rational points, and the sides of hyperplanes that regions are made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from operator import mul
from typing import NamedTuple, Protocol

from verifier.solvers.linear.problem import Constraint, Relation
from verifier.solvers.regions import forms

# A set of signs is a sum of these.
NEGATIVE, ZERO, POSITIVE = 1, 2, 4
ANY_SIGN = NEGATIVE | ZERO | POSITIVE

RELATIONS: dict[int, Relation] = {1: "<", 2: "==", 3: "<=", 4: ">", 6: ">="}
SIGNS = {relation: signs for signs, relation in RELATIONS.items()}

Plane = tuple[int, ...]
"""`(a1, …, an, c)`: the points where `a1*x1 + … + an*xn + c` is 0."""

Vector = tuple[Fraction, ...]


class Range(Protocol):
    """The values one unknown takes."""

    @property
    def low(self) -> Fraction: ...
    @property
    def high(self) -> Fraction: ...
    @property
    def low_closed(self) -> bool: ...
    @property
    def high_closed(self) -> bool: ...


@dataclass(frozen=True)
class Interval:
    """A bounded interval, closed unless told otherwise."""

    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)
    low_closed: bool = True
    high_closed: bool = True

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{{{self.low}}}"
        return f"{'[' if self.low_closed else '('}{self.low}, {self.high}{']' if self.high_closed else ')'}"


class Condition(NamedTuple):
    """The points at which a plane's expression has one of `signs`."""

    plane: Plane
    signs: int

    def holds(self, point: Sequence[Fraction]) -> bool:
        return bool(sign_at(self.plane, homogeneous(point)) & self.signs)

    def constraint(self) -> Constraint:
        coefficients = {j: a for j, a in enumerate(self.plane[:-1]) if a}
        return Constraint(coefficients, RELATIONS[self.signs], -self.plane[-1])


def mirrored(signs: int) -> int:
    """The signs of `-x`, given those of `x`."""
    return (signs & ZERO) | (signs & NEGATIVE) << 2 | (signs & POSITIVE) >> 2


def sign_of(value: Fraction | int) -> int:
    return POSITIVE if value > 0 else NEGATIVE if value < 0 else ZERO


def homogeneous(point: Sequence[Fraction]) -> tuple[int, ...]:
    """A point's numerators over their common denominator, then that denominator."""
    common = lcm(*(x.denominator for x in point))
    return (*(x.numerator * (common // x.denominator) for x in point), common)


def sign_at(plane: Plane, integers: Sequence[int]) -> int:
    return sign_of(sum(map(mul, plane, integers)))


def condition(constraint: Constraint, dimension: int) -> Condition | bool:
    """A constraint in normal form, or its truth if it mentions no unknown."""
    if not all(0 <= j < dimension for j in constraint.coefficients):
        raise ValueError(f"a constraint mentions an unknown outside 0..{dimension - 1}")
    coefficients = [constraint.coefficients.get(j, 0) for j in range(dimension)]
    form = forms.from_fractions(coefficients, -constraint.bound)
    signs = SIGNS[constraint.relation]
    if isinstance(form, Fraction):
        return bool(sign_of(form) & signs)
    plane, direction = forms.normal(form)
    return Condition(plane, signs if direction > 0 else mirrored(signs))


def axis_condition(index: int, dimension: int, signs: int, value: Fraction) -> Condition:
    """`x[index] - value` has one of `signs`."""
    return Condition((*(value.denominator * (j == index) for j in range(dimension)), -value.numerator), signs)


def walls(box: Sequence[Range]) -> list[Condition]:
    return [
        axis_condition(index, len(box), signs, end)
        for index, span in enumerate(box)
        for signs, end in (
            (POSITIVE | ZERO * span.low_closed, span.low),
            (NEGATIVE | ZERO * span.high_closed, span.high),
        )
    ]


def extent(plane: Plane, box: Sequence[Range]) -> Interval:
    """The values a plane's expression takes over a box."""
    low = high = Fraction(plane[-1])
    low_closed = high_closed = True
    for a, span in zip(plane, box, strict=False):
        if a:
            ends = (span.low, span.low_closed), (span.high, span.high_closed)
            (least, least_closed), (most, most_closed) = ends if a > 0 else ends[::-1]
            low, high = low + a * least, high + a * most
            low_closed, high_closed = low_closed and least_closed, high_closed and most_closed
    return Interval(low, high, low_closed, high_closed)


def possible_signs(plane: Plane, box: Sequence[Range]) -> int:
    span = extent(plane, box)
    zero = (
        span.low < 0 < span.high
        or (span.low == 0 and span.low_closed)
        or (span.high == 0 and span.high_closed)
    )
    return NEGATIVE * (span.low < 0) | ZERO * zero | POSITIVE * (span.high > 0)


def ties(count: int, dimension: int) -> list[Plane]:
    """The planes on which two of the first `count` unknowns are equal."""
    return [(*((k == i) - (k == j) for k in range(dimension)), 0) for j in range(count) for i in range(j)]
