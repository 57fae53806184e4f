"""Lotteries whose probabilities are affine in the quantiles, so that one keeps its bits throughout a cell."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import Any

from verifier.errors import Undecided
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Exclusion, Lotteries, Point, Ties, members
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve

# For each entry of a lottery, c and a1, …, an of c + a1·h1 + … + an·hn.
Forms = tuple[tuple[Fraction, ...], ...]


class NotAffine(Undecided):
    """The lotteries of some class bend within the cell."""


class AffineLotteries:
    """`lotteries` are seen at `sample`, which lies in the cell with these corners.

    `known` keeps what was found, to be tried first on other cells.
    """

    def __init__(
        self,
        lotteries: Lotteries,
        sample: Vector,
        corners: Sequence[Vector],
        known: dict[object, list[Forms]] | None = None,
    ) -> None:
        self.lotteries, self.sample, self.corners = lotteries, sample, corners
        self.known = {} if known is None else known
        # Cells whose quantiles are in the same order number their bits alike.
        self.order = tuple(map(sorted(sample).index, sample))
        self.free = [0, *(1 + sample.index(h) for h in dict.fromkeys(sample))]

    def meeting(self, on: int) -> list[list[Any]]:
        """One with these bits on, as the checker reads it."""
        if len(self.corners) > 1:
            return self._written(self._solved(on, 0, (), [0]) or self._affine(on, 0, ()))
        point = self.lotteries.find(on, 0)
        if isinstance(point, Exclusion):
            raise NotAffine("a proof asks for a lottery that does not exist, which is a fault in qverify")
        return self._written(self._constant(point))

    def like(self, point: Point, ties: Ties) -> list[list[Any]]:
        """One with the same bits as this lottery has at the sample. If that will do, it is taken as it is."""
        on = self.lotteries.pattern(point)
        off, constant = self.lotteries.everything ^ on, self._constant(point)
        if len(self.corners) == 1 or self._fits(constant, on, off):
            return self._written(constant)
        known = self.known.setdefault((self.order, on, ties), [])
        found = next((forms for forms in reversed(known) if self._fits(forms, on, off)), None)
        if found is None:
            known.append(found := self._affine(on, off, ties))
        return self._written(found)

    def _constant(self, point: Point) -> Forms:
        return tuple((p, *[Fraction(0)] * len(self.sample)) for p in point)

    def _need(self, bit: int, corner: Vector) -> Fraction:
        return 1 - corner[self.sample.index(self.lotteries.bits[bit].quantile)]

    def _fits(self, forms: Forms, on: int, off: int) -> bool:
        m, short = self.lotteries.options, 0
        for corner in self.corners:
            point = [sum(map(mul, form[1:], corner), form[0]) if any(form[1:]) else form[0] for form in forms]
            sums = [sum(point[k : k + m]) for k in range(0, len(point), m)]
            sums += [sum(point[k::m]) for k in range(m)]
            if min(point) < 0 or max(sums) > 1 or (self.lotteries.rows <= m and min(sums[:-m]) < 1):
                return False
            for bit in members(on | off):
                mass, need = sum(map(point.__getitem__, self.lotteries.masses[bit])), self._need(bit, corner)
                if mass < need if on >> bit & 1 else mass > need:
                    return False
                short |= (mass < need) << bit
        return short == off

    def _affine(self, on: int, off: int, ties: Ties) -> Forms:
        forms = self._solved(on, off, ties, self.free)
        if forms is None:
            raise NotAffine("no lottery that is affine in the quantiles serves a whole cell")
        return forms

    def _solved(self, on: int, off: int, ties: Ties, used: Sequence[int]) -> Forms | None:
        """Only the `used` terms get a coefficient. A bit that is off may be tight at corners only."""
        lotteries, width = self.lotteries, len(used)
        always = lotteries.is_lottery(ties) + [Constraint({e: 1}, ">=", 0) for e in range(lotteries.entries)]
        rows = []
        for place in (*self.corners, self.sample):
            below: Any = "<" if place is self.sample else "<="
            bits = [
                Constraint(lotteries.masses[k], ">=" if on >> k & 1 else below, self._need(k, place))
                for k in members(off if place is self.sample else on | off)
            ]
            terms = [(Fraction(1), *place)[t] for t in used]
            for row in bits if place is self.sample else (*always, *bits):
                spread = {
                    e * width + t: a * x for e, a in row.coefficients.items() for t, x in enumerate(terms)
                }
                rows.append(Constraint(spread, row.relation, row.bound))
        size = lotteries.entries * width
        solution = solve(Problem(size, rows, free=frozenset(range(size))))
        if not solution.feasible:
            return None
        entries = (dict(zip(used, solution.point[k : k + width], strict=True)) for k in range(0, size, width))
        return tuple(tuple(e.get(t, Fraction(0)) for t in range(len(self.sample) + 1)) for e in entries)

    def _written(self, forms: Forms) -> list[list[Any]]:
        m = self.lotteries.options
        entries = [[_plain(a) for a in form] if any(form[1:]) else str(form[0]) for form in forms]
        return [list(entries[k : k + m]) for k in range(0, len(entries), m)]


def _plain(number: Fraction) -> int | str:
    return int(number) if number.denominator == 1 else str(number)
