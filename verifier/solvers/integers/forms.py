"""Affine forms with whole coefficients over named variables, and quotients of two of them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import NamedTuple

# Pairs of a variable and its coefficient, which is never 0. The constant is the coefficient of CONSTANT.
Form = frozenset[tuple[str, int]]
# Variables that are left out are 0.
Point = Mapping[str, int]
CONSTANT = "1"
remembered = lru_cache(1 << 16)


def total(names: Iterable[str]) -> Form:
    return frozenset(Counter(names).items())


NOTHING, UNIT = total([]), total([CONSTANT])


def combine(*parts: tuple[int, Form]) -> Form:
    """The sum of these forms, each times its weight."""
    sums: dict[str, int] = {}
    for weight, form in parts:
        for name, coefficient in form:
            sums[name] = sums.get(name, 0) + weight * coefficient
    return frozenset(item for item in sums.items() if item[1])


@remembered
def negated(form: Form) -> Form:
    return combine((-1, form))


@remembered
def parted(form: Form) -> tuple[Form, int]:
    """The terms with a variable, and the constant."""
    constant = dict(form).get(CONSTANT, 0)
    return form - {(CONSTANT, constant)}, constant


@remembered
def primitive(form: Form) -> tuple[int, Form]:
    """The greatest common divisor of the coefficients, and the form divided by it."""
    divisor = gcd(*(coefficient for _, coefficient in form))
    return divisor, frozenset((name, coefficient // divisor) for name, coefficient in form)


def value(form: Form, point: Point) -> int:
    return sum(c if name == CONSTANT else c * point.get(name, 0) for name, c in form)


def products(*parts: tuple[int, Form, Form]) -> Form | None:
    """A weighted sum of products of two forms, or None unless it is affine."""
    sums: Counter[tuple[str, ...]] = Counter()
    for weight, left, right in parts:
        for first, a in left:
            for second, b in right:
                sums[tuple(sorted(name for name in (first, second) if name != CONSTANT))] += weight * a * b
    terms = {names or (CONSTANT,): coefficient for names, coefficient in sums.items() if coefficient}
    if any(len(names) > 1 for names in terms):
        return None
    return frozenset((name, coefficient) for (name,), coefficient in terms.items())


class Quotient(NamedTuple):
    """`top / bottom`, where the bottom is positive."""

    top: Form
    bottom: Form = UNIT

    @classmethod
    def of(cls, number: Fraction | int) -> "Quotient":
        return cls(combine((number.numerator, UNIT)), combine((number.denominator, UNIT)))

    def at(self, point: Point) -> Fraction:
        return Fraction(value(self.top, point), value(self.bottom, point))


@remembered
def added(left: Quotient, right: Quotient, sign: int) -> Quotient | None:
    """`left + sign * right`, or None unless that is a quotient of affine forms."""
    (a, base), (b, other) = primitive(left.bottom), primitive(right.bottom)
    if base == other:
        common = gcd(a, b)
        top = combine((b // common, left.top), (sign * a // common, right.top))
        return Quotient(top, combine((b // common, left.bottom)))
    crossed = products((1, left.top, right.bottom), (sign, right.top, left.bottom))
    bottom = products((1, left.bottom, right.bottom))
    return None if crossed is None or bottom is None else Quotient(crossed, bottom)


@remembered
def multiplied(left: Quotient, right: Quotient) -> Quotient | None:
    """The product, or None unless that is a quotient of affine forms."""
    for one, other in ((left, right), (right, left)):
        (a, top), (b, bottom) = primitive(one.top), primitive(other.bottom)
        if bottom in (top, negated(top)):
            return Quotient(combine((a if top == bottom else -a, other.top)), combine((b, one.bottom)))
    above, below = products((1, left.top, right.top)), products((1, left.bottom, right.bottom))
    return None if above is None or below is None else Quotient(above, below)


def excess(left: Quotient, right: Quotient) -> Form | None:
    """An affine form with the sign of `left - right`, or None if none is found."""
    (a, base), (b, other) = primitive(left.bottom), primitive(right.bottom)
    if base == other:
        return combine((b, left.top), (-a, right.top))
    return products((1, left.top, right.bottom), (-1, right.top, left.bottom))
