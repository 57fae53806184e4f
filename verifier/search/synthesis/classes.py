"""Classes of lotteries that no ranking tells apart.

An agent learns of a lottery only which sets of options get at least 1 − h. Each such fact is a `Bit`, and a
class is a pattern of bits that some lottery has. Patterns are integers, one binary digit a bit.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd
from typing import NamedTuple

from verifier.model import Exact, quantile, scaled
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve

_MOST_BITS_LISTED = 18
Point = tuple[Fraction, ...]
# Pairs of lottery entries that a symmetry of the profile forces to be equal.
Ties = tuple[tuple[int, int], ...]


class Bit(NamedTuple):
    """This row of the lottery gives the set `options` (binary digits) at least 1 − `quantile`."""

    row: int
    quantile: Fraction
    options: int


class Exclusion(NamedTuple):
    """No lottery has all bits of `on` and none of `off`. `weights`, in bit order, are the Farkas vector."""

    on: int
    off: int
    weights: tuple[int, ...]

    def covers(self, on: int, off: int) -> bool:
        return self.on & on == self.on and self.off & off == self.off


class Lotteries:
    """The lotteries of one shape, seen through the quantiles `levels[row]`. Entries are listed row by row."""

    def __init__(self, options: int, levels: tuple[tuple[Fraction, ...], ...]) -> None:
        self.options, self.rows = options, len(levels)
        self.entries = self.rows * options
        sets = sorted(range(1, 2**options - (self.rows <= options)), key=int.bit_count)
        self.bits = [Bit(row, h, s) for row in range(self.rows) for s in sets for h in levels[row]]
        self.index = {bit: position for position, bit in enumerate(self.bits)}
        self.everything = 2 ** len(self.bits) - 1
        self.masses = [{bit.row * options + o: 1 for o in members(bit.options)} for bit in self.bits]
        self._needs = [(1 - bit.quantile).as_integer_ratio() for bit in self.bits]
        self._holds = [Constraint(self.masses[k], ">=", 1 - b.quantile) for k, b in enumerate(self.bits)]
        self._fails = [Constraint(self.masses[k], "<", 1 - b.quantile) for k, b in enumerate(self.bits)]

    @property
    def is_listed(self) -> bool:
        """Whether the classes are few enough to list before solving."""
        return self.rows == 1 and len(self.bits) <= _MOST_BITS_LISTED

    def is_lottery(self, ties: Ties = ()) -> list[Constraint]:
        """Even a scarce item may be left over: only efficiency forbids that."""
        m, n = self.options, self.rows
        rows = [dict.fromkeys(range(row * m, row * m + m), 1) for row in range(n)]
        columns = [dict.fromkeys(range(o, self.entries, m), 1) for o in range(m if n > 1 else 0)]
        return [
            *(Constraint(row, "<=" if m < n else "==", 1) for row in rows),
            *(Constraint(column, "<=", 1) for column in columns),
            *(Constraint({first: 1, second: -1}, "==", 0) for first, second in ties),
        ]

    def pattern(self, point: Point) -> int:
        unit, amounts = scaled(point)
        return sum(
            1 << position
            for position, (mass, (above, below)) in enumerate(zip(self.masses, self._needs, strict=True))
            if sum(map(amounts.__getitem__, mass)) * below >= above * unit
        )

    def find(self, on: int, off: int, ties: Ties = ()) -> Point | Exclusion:
        """A lottery with all bits of `on` and none of `off`, or the reason why there is none."""
        used = list(members(on | off))
        rows = [self._holds[k] if on >> k & 1 else self._fails[k] for k in used]
        solution = solve(Problem(self.entries, [*rows, *self.is_lottery(ties)]))
        if solution.feasible:
            return solution.point
        weights = {k: abs(w) for k, w in zip(used, solution.multipliers, strict=False) if w}
        support = sum(1 << k for k in weights)
        return Exclusion(on & support, off & support, whole(list(weights.values())))

    @cached_property
    def implications(self) -> list[Exclusion]:
        """A larger set, or a larger quantile, keeps a bit on."""
        return [
            Exclusion(1 << j, 1 << k, (1, 1))
            for j, low in enumerate(self.bits)
            for k, high in enumerate(self.bits)
            if j != k and low.row == high.row and low.quantile <= high.quantile
            if low.options & high.options == low.options
        ]

    @cached_property
    def classes(self) -> tuple[dict[int, Point], list[Exclusion]]:
        return self.list_classes()

    def list_classes(self, ties: Ties = ()) -> tuple[dict[int, Point], list[Exclusion]]:
        """Each class with a lottery in it, and exclusions that rule out every other pattern."""
        steps = {(e.on, e.off) for e in self.implications}
        exclusions = [
            e
            for e in self.implications
            if not any((e.on, 1 << k) in steps and (1 << k, e.off) in steps for k in range(len(self.bits)))
        ]
        start = (Fraction(1, max(self.rows, self.options)),) * self.entries
        found = {self.pattern(start): start}
        for position in range(len(self.bits)):
            known = (2 << position) - 1
            relevant = [e for e in exclusions if (e.on | e.off) >> position & 1]
            for pattern in list(found):
                on = (pattern ^ 1 << position) & known
                if any(e.covers(on, known ^ on) for e in relevant):
                    continue
                other = self.find(on, known ^ on, ties)
                if isinstance(other, Exclusion):
                    exclusions.append(other)
                    relevant.append(other)
                else:
                    found[self.pattern(other)] = other
        return found, exclusions


@lru_cache(maxsize=64)
def lotteries_seen(options: int, levels: tuple[tuple[Fraction, ...], ...]) -> Lotteries:
    return Lotteries(options, levels)


def lottery_classes(options: int, quantiles: Sequence[Exact]) -> list[Point]:
    """One voting lottery from each class that agents with these quantiles can tell apart.

    >>> len(lottery_classes(3, ["1/4"]))
    10
    """
    return list(lotteries_seen(options, (tuple(sorted(set(map(quantile, quantiles)))),)).classes[0].values())


def members(digits: int) -> Iterator[int]:
    """The positions of the binary ones, lowest first."""
    while digits:
        lowest = digits & -digits
        yield lowest.bit_length() - 1
        digits ^= lowest


def signed(on: int, off: int) -> list[int]:
    """The bits in order, counted from 1, and negative if off."""
    return [k + 1 if on >> k & 1 else -k - 1 for k in members(on | off)]


def whole(numbers: Sequence[Fraction]) -> tuple[int, ...]:
    """The smallest whole numbers in the same proportion."""
    amounts = [int(amount) for amount in scaled(numbers)[1]]
    divisor = gcd(*amounts) or 1
    return tuple(amount // divisor for amount in amounts)
