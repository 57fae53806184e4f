"""A matching lottery by columns, for judging all rows by one agent's ranking at once."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil

from verifier.model.agent import UNASSIGNED, Tiers
from verifier.model.lottery import Lottery
from verifier.model.numbers import is_plain, scaled

Amount = Fraction | int


class Matrix:
    """Entries are scaled by `unit`, which makes them integers unless one is symbolic."""

    def __init__(self, rows: Sequence[Lottery], items: Iterable[str]) -> None:
        self.unit, amounts = scaled([probability for row in rows for probability in row.values()])
        self._rows = len(rows)
        self._is_whole = all(type(amount) is int for amount in amounts)
        self._columns: dict[str, list[tuple[int, Amount]]] = {item: [] for item in items}
        places = ((index, item) for index, row in enumerate(rows) for item in row)
        for (index, item), amount in zip(places, amounts, strict=True):
            self._columns[item].append((index, amount))

    def first_reaching(self, items: Iterable[str], mass: Fraction) -> int | None:
        """The first row that puts at least this positive mass on these items."""
        needed: Amount = mass * self.unit
        if self._is_whole and is_plain(needed):
            needed = ceil(needed)  # Integers compare far faster.
        totals = self._add(items, [0] * self._rows)
        return next((index for index, total in enumerate(totals) if total >= needed), None)

    def top_masses(self, tiers: Tiers) -> Iterator[list[Amount]]:
        """Each row's scaled mass on the first tier, on the first two, and so on."""
        totals: list[Amount] = [0] * self._rows
        return (self._add(tier, totals) for tier in tiers)

    def _add(self, items: Iterable[str], totals: list[Amount]) -> list[Amount]:
        for item in items:
            if item == UNASSIGNED and item not in self._columns:
                held = self._add(list(self._columns), [0] * self._rows)
                self._columns[item] = [(index, self.unit - amount) for index, amount in enumerate(held)]
            for index, amount in self._columns[item]:
                totals[index] += amount
        return totals
