"""The quantile vectors of a sweep, simplest first. Each is found from its number, so none is stored."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, partial
from math import comb, factorial, perm, prod

from verifier.model import ZERO
from verifier.results.quantiles import Box, Grid, OneEach, Vector, simplicity
from verifier.search.question import Question

_SIMPLE_DENOMINATOR = 24


class Vectors:
    """`count` vectors that stand for all `labelled` ones. A box counts as one, given by a simple member.

    unordered: one vector stands for its reorderings. first_only: the first stands for all.
    """

    def __init__(
        self, question: Question, agents: int, unordered: bool = False, first_only: bool = False
    ) -> None:
        self._agents, self._distinct = agents, question.distinct
        self._unordered, self._first_only = unordered, first_only
        self._only = _only_vector(question, agents)
        self._values = [] if self._only else simple_values(question)
        self.labelled = self.count = 1
        if not self._only:
            size = len(self._values)
            self.labelled = perm(size, agents) if question.distinct else size**agents
            multisets = comb(size if question.distinct else size + agents - 1, agents)
            self.count = 1 if first_only else multisets if unordered else self.labelled

    def at(self, number: int) -> Vector:
        """All vectors over the k simplest values come before any that uses the next."""
        return self._only or tuple(self._values[digit] for digit in self._digits(number))

    def weight(self, vector: Vector) -> int:
        """How many labelled vectors this one stands for."""
        if self._only or self._first_only:
            return self.labelled
        return arrangements(vector) if self._unordered else 1

    def _digits(self, number: int) -> list[int]:
        agents, size = self._agents, len(self._values)
        if self._distinct:
            chosen, order = (number, 0) if self._unordered else divmod(number, factorial(agents))
            return _permutation(_combination(chosen, agents, size), order)
        if self._unordered:
            return [digit - i for i, digit in enumerate(_combination(number, agents, size + agents))]
        return _by_largest_digit(number, agents, size)


def arrangements(entries: Iterable[object]) -> int:
    """The number of different orders of these entries."""
    repeats = Counter(entries).values()
    return factorial(sum(repeats)) // prod(map(factorial, repeats))


def simple_values(question: Question) -> tuple[Fraction, ...]:
    """The values of a grid, or the small fractions and the ends in a box, simplest first."""
    return _simple_values(question.quantiles or Grid((ZERO,)))


@lru_cache(maxsize=16)
def _simple_values(quantiles: Box | Grid | OneEach) -> tuple[Fraction, ...]:
    if not isinstance(quantiles, Box):
        return tuple(sorted(set(quantiles.values), key=simplicity))
    small = {Fraction(k, d) for d in range(1, _SIMPLE_DENOMINATOR + 1) for k in range(d)}
    values = {*small, quantiles.low, quantiles.high, (quantiles.low + quantiles.high) / 2}
    return tuple(sorted((h for h in values if h in quantiles), key=simplicity))


def _only_vector(question: Question, agents: int) -> Vector:
    """Empty for a grid."""
    box = question.box
    if box is None:
        return question.quantiles.values if isinstance(question.quantiles, OneEach) else ()
    values = simple_values(question)
    if not question.distinct:
        return values[:1] * agents
    if len(values) >= agents:
        return values[:agents]
    return tuple(box.low + (box.high - box.low) * Fraction(k + 1, agents + 1) for k in range(agents))


def _combination(number: int, length: int, bound: int) -> list[int]:
    """The rising digits with this number, when combinations are ordered by their largest digit."""
    digits = []
    for place in range(length, 0, -1):
        digits.append(bisect_right(range(bound), number, key=partial(_choose, place)) - 1)
        number -= comb(digits[-1], place)
    return digits[::-1]


def _choose(length: int, among: int) -> int:
    return comb(among, length)


def _permutation(digits: list[int], number: int) -> list[int]:
    ordered = []
    while digits:
        place, number = divmod(number, factorial(len(digits) - 1))
        ordered.append(digits.pop(place))
    return ordered


def _by_largest_digit(number: int, length: int, bound: int) -> list[int]:
    largest = bisect_right(range(bound), number, key=lambda digit: digit**length) - 1
    number -= largest**length
    # Within one largest digit, by where it first stands: smaller digits before it, any after.
    for before in reversed(range(length)):
        bases = [largest] * before + [1] + [largest + 1] * (length - before - 1)
        if number < prod(bases):
            break
        number -= prod(bases)
    digits = [0] * length
    for place in reversed(range(length)):
        number, digits[place] = divmod(number, bases[place])
    digits[before] = largest
    return digits
