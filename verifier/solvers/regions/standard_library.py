"""Teaching `Fraction(h)` and `statistics.mean` to keep an unknown whole, where they would take it apart.

Neither can be overridden from a subclass, so each is wrapped. A wrapper changes nothing for plain numbers,
but costs them time, so it is put in place only once a run has stumbled over the original.
"""

import statistics
from collections.abc import Callable, Iterable
from fractions import Fraction
from numbers import Rational
from types import FrameType
from typing import Any

# An explorer repeats a run during which this list has grown.
taught: list[str] = []
# Entered once an unknown has been hashed. Whoever calls a user's function then avoids that where it can.
HASHING = "hashing"


def teach(reader: FrameType | None, unknown: type) -> None:
    """`reader` has asked for the numerator or denominator of a number of type `unknown`."""
    if reader is not None:
        name = f"{reader.f_globals.get('__name__')}.{reader.f_code.co_qualname}"
        if name in _LESSONS and name not in taught:
            _LESSONS[name](unknown)
            taught.append(name)


def _teach_constructor(unknown: Any) -> None:
    original = Fraction.__new__

    def __new__(cls: type[Fraction], numerator: Any = 0, denominator: Any = None, **keywords: Any) -> Any:
        if type(numerator) is unknown and cls is Fraction:
            if denominator is None:
                return numerator
            if isinstance(denominator, Rational):
                return numerator / original(cls, denominator)
        return original(cls, numerator, denominator, **keywords)

    Fraction.__new__ = staticmethod(__new__)  # type: ignore[method-assign]


def _teach_mean(unknown: type) -> None:
    original = vars(statistics)["_sum"]

    def _sum(data: Iterable[Any]) -> Any:
        numbers = list(data)
        kinds = set(map(type, numbers))
        if unknown in kinds and kinds <= {unknown, Fraction, int}:
            return Fraction, sum(numbers, Fraction(0)), len(numbers)
        return original(numbers)

    vars(statistics)["_sum"] = _sum


_LESSONS: dict[str, Callable[[type], None]] = {
    "fractions.Fraction.__new__": _teach_constructor,
    "statistics._exact_ratio": _teach_mean,
}
