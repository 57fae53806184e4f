"""Reading exact values, and rejecting."""

import re
import reprlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

Json = Any
# For each kind of certificate: what checks it, and the fields of its evidence.
KINDS: dict[str, tuple[Callable[[Json], str], str]] = {}
# For each kind: what holds a result to such a certificate, and lists what else the result says.
HOLDERS: dict[str, Callable[[Json, Json], list[str]]] = {}
# A result's place, the result, and the file that must certify it, if any.
Owed = tuple[str, Json, str | None]
# For each method of `synthesize`: the results that its `result.json` amounts to.
RESULT_READERS: dict[str, Callable[[Json], Iterator[Owed]]] = {}
NEWEST_FORMAT = 2


class Rejected(Exception):
    """The evidence does not establish the statement."""


def need(holds: object, fault: str) -> None:
    if not holds:
        raise Rejected(fault)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name the place of any fault inside. Data of the wrong shape is a fault like any other."""
    try:
        yield
    except Rejected as fault:
        raise Rejected(f"{place}: {fault}") from None
    except KeyError as fault:
        raise Rejected(f"{place}: {reprlib.repr(fault.args[0])} is missing or unknown") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError, RecursionError) as fault:
        raise Rejected(f"{place}: malformed ({fault})") from None


def number(value: Json) -> Fraction:
    plain = type(value) is int or (type(value) is str and re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", value))
    if not plain:
        raise Rejected(f'{reprlib.repr(value)} is not an exact number such as "3/10"')
    return Fraction(value)


def quantile(value: Json) -> Fraction:
    need(0 <= number(value) < 1, f"quantile {value} is outside [0, 1)")
    return number(value)


def integer(value: Json, low: int, high: float) -> int:
    if type(value) is not int or not low <= value <= high:
        raise Rejected(f"{reprlib.repr(value)} is not a whole number from {low} to {high}")
    return value


def listed(value: Json) -> list[Any]:
    if type(value) is not list:
        raise Rejected(f"{reprlib.repr(value)} is not a list")
    return value


def only(data: Json, *fields: str) -> None:
    """A field that nothing reads could tell a reader what was never checked."""
    unread = sorted(data.keys() - " ".join(fields).split())
    need(not unread, f"{reprlib.repr(unread)} has no meaning here")


def pick(values: Sequence[Any], index: Json) -> Any:
    return values[integer(index, 0, len(values) - 1)]
