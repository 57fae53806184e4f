"""Exact numbers: the one place where text and Python values become `Fraction`s."""

import re
import reprlib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import isfinite, lcm
from numbers import Rational, Real
from typing import Any

from verifier.errors import FloatError, InputError

Exact = Fraction | int | str | Decimal
ZERO = Fraction(0)
ONE = Fraction(1)
MAX_DIGITS = 2000
_TOO_LARGE = 10**MAX_DIGITS
# Largest denominators with their tolerances. Each pair takes in under one arbitrary number in a thousand.
_ROUNDING = (10**6, Fraction(1, 10**15))
_SOLVER_NOISE = (10**3, Fraction(1, 10**9))
SNAP_TOLERANCE = (
    "within 1e-9 of a fraction with a denominator up to 1,000, or within 1e-15 of one up to 1,000,000"
)
SNAPPED = f"each float stands for the simple fraction near it (--snap: {SNAP_TOLERANCE})"

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?"
_NUMBER = re.compile(rf"(?P<value>[+-]?(?:\d+/\d+|{_DECIMAL}))\s*(?P<percent>%)?", re.ASCII)


def exact(value: object) -> Fraction:
    """Read `0.3`, `3/10` or `30%` as 3/10, and refuse a float.

    >>> exact("30%")
    Fraction(3, 10)
    """
    if type(value) is Fraction:
        # A Fraction keeps numpy's fixed-width integers, which overflow later.
        top, bottom = value.as_integer_ratio()
        return value if type(top) is type(bottom) is int else Fraction(int(top), int(bottom))
    if isinstance(value, Fraction):
        return value
    if isinstance(value, str | Decimal):
        return _parse(str(value))
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if is_float(value):
        raise FloatError(
            f'{value} is a float, which is not exact; write a Fraction such as Fraction(1, 3), or text: "1/3"'
        )
    raise InputError(f"{reprlib.repr(value)} is not a number; write it like 3/10, 0.3 or 30%")


def is_float(value: object) -> bool:
    """Python's, or another library's."""
    return isinstance(value, Real) and not isinstance(value, Rational)


def snapped(value: object) -> Fraction:
    """The simple fraction that a float, or a long decimal, stands for. Whoever uses it lists `SNAPPED`.

    >>> snapped(0.1 + 0.2), snapped("0.3333333333")
    (Fraction(3, 10), Fraction(1, 3))
    """
    number = _binary_value(value) if is_float(value) else exact(value)
    for limits in (_SOLVER_NOISE, _ROUNDING):
        if (simple := _simple_near(number, *limits)) is not None:
            return simple
    raise FloatError(f"{value} is near no simple fraction: --snap needs it {SNAP_TOLERANCE}")


def unrounded(value: object) -> Fraction | None:
    """The fraction or short decimal from which a float differs by rounding alone, if there is one.

    >>> unrounded(1 / 500), unrounded(1e-20) * 10**20, unrounded(2**0.5)
    (Fraction(1, 500), Fraction(1, 1), None)
    """
    number = _binary_value(value)
    if simple := _simple_near(number, *_ROUNDING):
        return simple
    short = f"{float(number):.9g}"
    return Fraction(short) if float(short) == number else None


def _binary_value(value: Any) -> Fraction:
    if not isfinite(value):
        raise FloatError(f"{value} is not a finite number")
    return Fraction(float(value))


def _simple_near(number: Fraction, denominator: int, tolerance: Fraction) -> Fraction | None:
    simple = number.limit_denominator(denominator)
    return simple if abs(simple - number) <= tolerance else None


def _parse(text: str) -> Fraction:
    shown = reprlib.repr(text)
    too_long = f"{shown} has more than {MAX_DIGITS} digits"
    if any(len(part) > MAX_DIGITS for part in text.split("/", 1)):
        raise InputError(too_long)
    match = _NUMBER.fullmatch("/".join(part.strip() for part in text.replace("−", "-").split("/")))
    if not match:
        raise InputError(f"{shown} is not a number; write it like 3/10, 0.3 or 30%")
    if abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise InputError(too_long)
    try:
        number = Fraction(match["value"])
    except ZeroDivisionError:
        raise InputError(f"{shown} divides by zero") from None
    number = number / 100 if match["percent"] else number
    # Whatever is read must read again once it is written as a fraction.
    if max(abs(number.numerator), number.denominator) >= _TOO_LARGE:
        raise InputError(too_long)
    return number


def quantile(value: object) -> Fraction:
    """An exact number in [0, 1)."""
    number = exact(value)
    if not 0 <= number < 1:
        raise InputError(f"quantile {number} is outside [0, 1)")
    return number


def is_plain(number: object) -> bool:
    """False for the symbolic numbers of the all-quantile search, which must not be hashed or taken apart."""
    return type(number) is Fraction or type(number) is int


def scaled(numbers: Sequence[Fraction]) -> tuple[int, list[Fraction | int]]:
    """A unit and the numbers times it: integers, which add far faster, unless a number is symbolic."""
    if not all(map(is_plain, numbers)):
        return 1, list(numbers)
    unit = lcm(*{number.denominator for number in numbers})
    return unit, [number.numerator * (unit // number.denominator) for number in numbers]
