"""Saying where an error is, and noting what the user may not have meant."""

import re
import warnings
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from verifier.display.text import printable
from verifier.errors import InputError, Note
from verifier.model import exact

# The more places a decimal has, the larger the denominators it can point to without being a coincidence.
_LARGEST_DENOMINATOR = {2: 3, 3: 12, 4: 30, 5: 30}
_FLOAT_PLACES = 15


class LayoutNote(Note):
    """How a table was read. Every table gets one, so programs may filter it apart from the doubts."""


class located:
    """A context that puts the place in front of any input error. A class, as it is entered once a line."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if isinstance(error, InputError) and self._place:
            raise type(error)(f"{printable(self._place)}: {error}") from None


def note(message: str, kind: type[Note] = Note) -> None:
    warnings.warn(message, kind, stacklevel=2)


def note_near_fractions(values: object) -> None:
    """Note decimals such as 0.3333 in a number, a quantile specification or a sequence of numbers."""
    if isinstance(values, str):
        values = re.split(r"[,()\[\]{}]", values)
    if hint := near_fractions_hint(values if isinstance(values, list | tuple) else [values]):
        note(hint)


def near_fractions_hint(values: Iterable[object]) -> str:
    """One sentence on the first few decimals that look like rounded fractions; empty if there are none."""
    written = dict.fromkeys(str(value).strip() for value in values if isinstance(value, str | Decimal))
    found = list(islice(((text, near) for text in written if (near := near_fraction(text))), 3))
    if not found:
        return ""
    read = ", ".join(f"{text} is read as exactly {exact(text)}" for text, _ in found)
    meant = " or ".join(dict.fromkeys(str(near) for _, near in found))
    return f"{read}; if {meant} is meant, write that, since verdicts can flip at such points"


def near_fraction(text: str) -> Fraction | None:
    """The simple fraction of which this decimal is a rounding, if any.

    >>> near_fraction("0.3333"), near_fraction("0.3")
    (Fraction(1, 3), None)
    """
    match = re.fullmatch(r"\+?[0-9]{0,3}(?:\.([0-9]{0,40}))?\s*(%?)", text)
    places = len((match[1] or "").rstrip("0")) + 2 * len(match[2]) if match else 0
    if places < 2 or not any(map(str.isdigit, text)):
        return None
    number = exact(text)
    near = number.limit_denominator(_LARGEST_DENOMINATOR.get(places, 100))
    repeats = 10**7 % near.denominator != 0
    return near if repeats and abs(near - number) * 10 ** min(places, _FLOAT_PLACES) < 1 else None
