"""Affine forms as integer vectors.

The tuple `(a1, …, an, c, d)` stands for `(a1*x1 + … + an*xn + c) / d`, in lowest terms with `d > 0`.
Operations are memoised, as a sweep repeats a few thousand of them millions of times. One whose
result mentions no unknown returns a plain `Fraction`.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from operator import mul

Form = tuple[int, ...]

_REMEMBERED = 1 << 15


def unknown(index: int, dimension: int) -> Form:
    return (*(int(j == index) for j in range(dimension)), 0, 1)


def from_fractions(coefficients: Sequence[Fraction | int], constant: Fraction | int) -> Form | Fraction:
    entries = [*coefficients, constant]
    denominator = lcm(*(entry.denominator for entry in entries))
    return _reduced([int(entry * denominator) for entry in entries], denominator)


def _reduced(entries: list[int], denominator: int) -> Form | Fraction:
    if not any(entries[:-1]):
        return Fraction(entries[-1], denominator)
    divisor = gcd(*entries, denominator) * (1 if denominator > 0 else -1)
    return (*(entry // divisor for entry in entries), denominator // divisor)


@lru_cache(_REMEMBERED)
def add(left: Form, right: Form, sign: int) -> Form | Fraction:
    """`left + sign * right`."""
    a, b = right[-1], sign * left[-1]
    return _reduced([a * x + b * y for x, y in zip(left[:-1], right[:-1], strict=True)], a * left[-1])


@lru_cache(_REMEMBERED)
def shift(form: Form, sign: int, numerator: int, denominator: int) -> Form | Fraction:
    """`sign * form + numerator / denominator`."""
    entries = [sign * denominator * entry for entry in form[:-1]]
    entries[-1] += numerator * form[-1]
    return _reduced(entries, denominator * form[-1])


@lru_cache(_REMEMBERED)
def scale(form: Form, numerator: int, denominator: int) -> Form | Fraction:
    """`form * numerator / denominator`."""
    return _reduced([numerator * entry for entry in form[:-1]], denominator * form[-1])


def value(form: Form, integers: Sequence[int]) -> Fraction:
    """The value at a point, given as numerators followed by their common denominator."""
    return Fraction(sum(map(mul, form, integers)), form[-1] * integers[-1])


def normal(form: Form) -> tuple[tuple[int, ...], int]:
    """The hyperplane `form = 0` as coprime `(a1, …, an, c)` that start positive, and the sign dropped."""
    entries = form[:-1]
    sign = 1 if next(entry for entry in entries if entry) > 0 else -1
    divisor = sign * gcd(*entries)
    return tuple(entry // divisor for entry in entries), sign
