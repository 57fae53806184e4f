"""Exact numbers: the one place where text and Python values become `Fraction`s."""

import re
import reprlib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Rational, Real

from verifier.errors import FloatError, InputError

Exact = Fraction | int | str | Decimal
ZERO = Fraction(0)
ONE = Fraction(1)
MAX_DIGITS = 2000
_TOO_LARGE = 10**MAX_DIGITS

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?"
_NUMBER = re.compile(rf"(?P<value>[+-]?(?:\d+/\d+|{_DECIMAL}))\s*(?P<percent>%)?", re.ASCII)


def exact(value: object) -> Fraction:
    """Read `0.3`, `3/10` or `30%` as 3/10, and refuse a float.

    >>> exact("30%")
    Fraction(3, 10)
    """
    if isinstance(value, Fraction):
        return value
    if isinstance(value, str | Decimal):
        return _parse(str(value))
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Real) and not isinstance(value, bool):
        raise FloatError(
            f'{value} is a float, which is not exact; write a Fraction such as Fraction(1, 3), or text: "1/3"'
        )
    raise InputError(f"{reprlib.repr(value)} is not a number; write it like 3/10, 0.3 or 30%")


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
