"""HiGHS, asked again and again which linear conditions can hold together. Its answers are only proposals."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import accumulate
from math import inf
from typing import Any

import highspy

from verifier.errors import Undecided
from verifier.solvers.linear.statements import Condition, Number, Terms, opposite

_NOISE = 1e-9
# A strict condition is asked to hold by a margin, which narrows when it alone causes a conflict.
_MARGINS = (Fraction(1, 100), Fraction(1, 3000), Fraction(1, 100_000))
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",  # It would lose the basis between calls, and the ray.
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,  # Devex, which restarts cheaply.
    "simplex_iteration_limit": 2000,  # Python hears Ctrl-C only between calls.
}
_STATUS = highspy.HighsModelStatus
# One end of a row: a value, and the number of the condition that sets it. An upper end is negated.
_End = tuple[float, int]
_OPEN: _End = (-inf, -1)


class FloatProgram:
    """Conditions are numbered as they are added. Those on the same terms, up to sign, share a row."""

    def __init__(self) -> None:
        self.conditions: list[Condition] = []
        self.pivots = 0
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._margins = list(_MARGINS)
        self._columns: dict[int, int] = {}
        self._rows: dict[Terms, int] = {}
        self._unsent: list[Terms] = []
        # Row r has the ends 2r and 2r + 1. For each condition: the ends that it sets, and to what.
        self._sets: list[list[tuple[int, _End]]] = []
        self._ends: list[_End] = []
        self._setters: list[set[int]] = []
        self._stale: set[int] = set()

    def add(self, condition: Condition) -> int:
        terms = condition.terms
        flipped = bool(terms) and terms[0][1] < 0
        form = opposite(terms) if flipped else terms
        if form not in self._rows:
            self._rows[form] = len(self._rows)
            self._unsent.append(form)
            self._ends += [_OPEN, _OPEN]
            self._setters += [set(), set()]
        number, end = len(self.conditions), 2 * self._rows[form] + flipped
        self.conditions.append(condition)
        value = float(self._bound(number))
        self._sets.append([(end, (value, number))])
        if condition.relation == "==":
            self._sets[-1].append((end ^ 1, (-value, number)))
        return number

    def demand(self, numbers: Collection[int]) -> None:
        for number in numbers:
            for end, _ in self._sets[number]:
                self._setters[end].add(number)
                self._stale.add(end)

    def release(self, numbers: Collection[int]) -> None:
        for number in numbers:
            for end, _ in self._sets[number]:
                self._setters[end].discard(number)
                self._stale.add(end)

    def conflict(self) -> dict[int, float] | None:
        """A Farkas vector on the demanded conditions, or None if they seem to hold together."""
        while (weights := self._send() or self._run()) is not None:
            reached = sum(w * float(self.conditions[k].bound) for k, w in weights.items())
            if reached > -_NOISE * sum(map(abs, weights.values())):
                return weights
            self._narrow_margin()
        return None

    def point(self) -> dict[int, float]:
        return dict(zip(self._columns, self._highs.getSolution().col_value, strict=False))

    def tight(self) -> Iterator[tuple[Terms, Number]]:
        """The equations that define the last point, with exact bounds."""
        basis, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        values = self._highs.getSolution().row_value
        for unknown, status in zip(self._columns, basis.col_status, strict=True):
            if status != basic:
                yield ((unknown, 1),), 0
        for row, (form, status, value) in enumerate(zip(self._rows, basis.row_status, values, strict=True)):
            if status != basic:
                low, high = self._ends[2 * row : 2 * row + 2]
                _, number = low if abs(value - low[0]) <= abs(value + high[0]) else high
                yield (form, 0) if number < 0 else (self.conditions[number].terms, self._bound(number))

    def _bound(self, number: int) -> Number:
        condition = self.conditions[number]
        return condition.bound + self._margins[0] if condition.relation == ">" else condition.bound

    def _narrow_margin(self) -> None:
        del self._margins[0]
        if not self._margins:
            raise Undecided("a strict inequality is too close to call for the floating-point search")
        for number, condition in enumerate(self.conditions):
            if condition.relation == ">":
                end = self._sets[number][0][0]
                self._sets[number] = [(end, (float(self._bound(number)), number))]
                self._stale.add(end)

    def _send(self) -> dict[int, float] | None:
        """Bring HiGHS up to date, unless one row alone shows a conflict."""
        if self._unsent:
            self._send_rows()
        for end in self._stale:
            wishes = (wish for k in self._setters[end] for place, wish in self._sets[k] if place == end)
            self._ends[end] = max(wishes, default=_OPEN)
        rows = sorted({end // 2 for end in self._stale})
        lows, highs = [self._ends[2 * r][0] for r in rows], [-self._ends[2 * r + 1][0] for r in rows]
        empty = self._rows.get(())
        for row, low, high in zip(rows, lows, highs, strict=True):
            if low > high:
                return dict([self._weight(2 * row, 1.0), self._weight(2 * row + 1, 1.0)])
            if row == empty and not low <= 0 <= high:
                return dict([self._weight(2 * row + (high < 0), 1.0)])
        for row, low, high in zip(rows, lows, highs, strict=True):
            self._highs.changeRowBounds(row, low, high)
        self._stale.clear()
        return None

    def _send_rows(self) -> None:
        forms, columns, known = self._unsent, self._columns, len(self._columns)
        indices = [columns.setdefault(x, len(columns)) for form in forms for x, _ in form]
        values = [float(c) for form in forms for _, c in form]
        starts = [0, *accumulate(map(len, forms))][:-1]
        new, size = len(columns) - known, len(forms)
        self._highs.addVars(new, [0.0] * new, [inf] * new)
        self._highs.addRows(size, [-inf] * size, [inf] * size, len(values), starts, indices, values)
        self._unsent = []

    def _run(self) -> dict[int, float] | None:
        for _ in range(2):
            status = _STATUS.kIterationLimit
            while status == _STATUS.kIterationLimit:
                self._highs.run()
                self.pivots += self._highs.getInfoValue("simplex_iteration_count")[1]
                status = self._highs.getModelStatus()
            if status in (_STATUS.kOptimal, _STATUS.kModelEmpty):
                return None
            if status == _STATUS.kInfeasible and (found := self._highs.getDualRay())[1]:
                ray = found[2]
                rows = (abs(ray) > _NOISE * abs(ray).max()).nonzero()[0]
                ends = [
                    (2 * r + (y < 0), abs(y)) for r, y in zip(rows.tolist(), ray[rows].tolist(), strict=True)
                ]
                return dict(self._weight(end, y) for end, y in ends if self._ends[end] != _OPEN)
            self._highs.clearSolver()  # A worn basis is the usual cause.
        raise Undecided(f"the floating-point search failed ({self._highs.modelStatusToString(status)})")

    def _weight(self, end: int, weight: float) -> tuple[int, float]:
        """An equation that is used the other way round has a negative weight."""
        number = self._ends[end][1]
        return number, weight if self._sets[number][0][0] == end else -weight
