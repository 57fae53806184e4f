"""The numbers of a lottery in a file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import lcm

from verifier.errors import InputError
from verifier.formats.limits import MAX_DENOMINATOR_DIGITS
from verifier.model import exact
from verifier.model.numbers import is_float, snapped

_LARGEST_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS
# Shorter decimals were typed, and mean what they say.
_COMPUTED = re.compile(r"\.[0-9]{8}|[0-9][eE]-")


class Probabilities:
    """Reads each spelling once, and stops before the common denominator grows out of hand."""

    def __init__(self, snap: bool) -> None:
        self._snap = snap
        self._read: dict[str, Fraction] = {}
        self._denominator = 1
        # Whether snapping changes a number, or would.
        self.snaps = False

    def __iter__(self) -> Iterator[str]:
        """The numbers that were read as written."""
        return (text for text, number in self._read.items() if not self._snap or number == exact(text))

    def read(self, value: object, depth: int = 2) -> object:
        """The lottery with its numbers parsed. Whatever is wrong stays for the model to name."""
        if depth and isinstance(value, Mapping):
            return {key: self.read(entry, depth - 1) for key, entry in value.items()}
        if isinstance(value, list) and depth:
            return [self.read(row, depth - 1) for row in value]
        if is_float(value) and depth < 2:
            self.snaps = True
            return snapped(value) if self._snap else value
        if type(value) not in (str, Decimal, int) or depth == 2:
            return value
        text = str(value)
        if text not in self._read:
            try:
                number = exact(text)
            except InputError:
                return value
            self._admit(text, number)
        return self._read[text]

    def _admit(self, text: str, number: Fraction) -> None:
        simple = number
        if _COMPUTED.search(text):
            with suppress(InputError):
                simple = snapped(number)
        self.snaps |= simple != number
        if simple > 1:
            raise InputError(f"probability {text[:30]} is above 1; a percentage needs its sign, as in 30%")
        number = simple if self._snap else number
        self._denominator = lcm(self._denominator, number.denominator)
        if self._denominator >= _LARGEST_DENOMINATOR:
            raise InputError(f"the common denominator has more than {MAX_DENOMINATOR_DIGITS} digits")
        self._read[text] = number
