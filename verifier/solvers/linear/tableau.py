"""Fraction-free simplex tableaux: whole numbers over one common denominator."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import fmpz_mat

Integer = Any  # an int or flint's fmpz, which mix freely
Row = Mapping[int, Integer]

# Narrower or fuller systems pivot faster as one flint matrix than entry by entry.
SPARSE_FROM_WIDTH = 30
SPARSE_BELOW_DENSITY = 5  # one entry in this many


class Tableau(ABC):
    """The system `rows[i]·x + slack[i] = bounds[i]`, solved for one basic variable a row.

    Variables below `width` are the x, and `width + i` is the slack of row i. With d the positive
    `denominator`, row i reads `d * basic[i] + sum(row(i)[v] * v for nonbasic v) = values()[i]`.
    The last row, number `height`, is for the objective, which is that row's slack.
    """

    def __init__(self, height: int, width: int):
        self.height = height
        self.width = width
        self.basic = list(range(width, width + height))
        self.denominator: Integer = 1

    @abstractmethod
    def values(self) -> list[Integer]:
        """The right-hand side of each row."""

    @abstractmethod
    def row(self, i: int) -> Row:
        """A row's nonzero entries, by nonbasic variable."""

    @abstractmethod
    def column(self, variable: int) -> list[Integer]:
        """A nonbasic variable's entry in each row."""

    @abstractmethod
    def weighted_sums(self, weights: Row, variables: Iterable[int]) -> list[Integer]:
        """These nonbasic variables' entries in a weighted sum of rows."""

    @abstractmethod
    def pivot(self, i: int, variable: int) -> None:
        """Make a variable the basic one of row i."""


def make_tableau(rows: Sequence[Row], bounds: Sequence[int], width: int) -> Tableau:
    """The faster kind of tableau for this system. Both kinds hold the same numbers."""
    if width >= SPARSE_FROM_WIDTH and sum(map(len, rows)) * SPARSE_BELOW_DENSITY < len(rows) * width:
        return SparseTableau(rows, bounds, width)
    return DenseTableau(rows, bounds, width)


class DenseTableau(Tableau):
    """One flint matrix: a column for each nonbasic variable, and the values last."""

    def __init__(self, rows: Sequence[Row], bounds: Sequence[int], width: int):
        super().__init__(len(rows) - 1, width)
        self._places = {variable: variable for variable in range(width)}
        matrix: Any = fmpz_mat(len(rows), width + 1)
        for i, row in enumerate(rows):
            for j, entry in row.items():
                matrix[i, j] = entry
            matrix[i, width] = bounds[i]
        self._matrix = matrix

    def values(self) -> list[Integer]:
        matrix, j = self._matrix, self.width
        return [matrix[i, j] for i in range(self.height + 1)]

    def row(self, i: int) -> Row:
        matrix = self._matrix
        return {variable: entry for variable, j in self._places.items() if (entry := matrix[i, j])}

    def column(self, variable: int) -> list[Integer]:
        matrix, j = self._matrix, self._places[variable]
        return [matrix[i, j] for i in range(self.height + 1)]

    def weighted_sums(self, weights: Row, variables: Iterable[int]) -> list[Integer]:
        sums = self._sum_rows(weights)
        return [sums[0, self._places[variable]] for variable in variables]

    def pivot(self, i: int, variable: int) -> None:
        j, old = self._places.pop(variable), self.denominator
        selector: Any = fmpz_mat(self.width + 1, 1)
        selector[j, 0] = 1
        row, column = self._sum_rows({i: 1}), self._matrix * selector
        pivot = row[0, j]
        # These two shifts make one rank-one update right for the pivot's own row and column too.
        row[0, j] = pivot + old
        column[i, 0] = pivot - old
        self._matrix = (self._matrix * pivot - column * row) / (old if pivot > 0 else -old)
        self.denominator = abs(pivot)
        self._places[self.basic[i]] = j
        self.basic[i] = variable

    def _sum_rows(self, weights: Row) -> Any:
        selector: Any = fmpz_mat(1, self.height + 1)
        for i, weight in weights.items():
            selector[0, i] = weight
        return selector * self._matrix


class SparseTableau(Tableau):
    """The revised simplex: only the basis's inverse is kept, and entries are worked out on demand."""

    def __init__(self, rows: Sequence[Row], bounds: Sequence[int], width: int):
        super().__init__(len(rows) - 1, width)
        self._rows = [{**row, width + i: 1} for i, row in enumerate(rows)]
        self._columns: list[list[tuple[int, int]]] = [[] for _ in range(width + len(rows))]
        for i, row in enumerate(self._rows):
            for variable, entry in row.items():
                self._columns[variable].append((i, entry))
        self._values = list(bounds)
        self._inverse = [{i: 1} for i in range(len(rows))]

    def values(self) -> list[Integer]:
        return self._values

    def row(self, i: int) -> Row:
        row: dict[int, int] = {}
        for k, weight in self._inverse[i].items():
            _add_multiple(row, self._rows[k], weight)
        del row[self.basic[i] if i < self.height else self.width + i]
        return row

    def column(self, variable: int) -> list[Integer]:
        column = [0] * len(self._inverse)
        for k, entry in self._columns[variable]:
            for i, weights in enumerate(self._inverse):
                if k in weights:
                    column[i] += weights[k] * entry
        return column

    def weighted_sums(self, weights: Row, variables: Iterable[int]) -> list[Integer]:
        prices = [0] * len(self._rows)
        for i, weight in weights.items():
            for k, entry in self._inverse[i].items():
                prices[k] += weight * entry
        sums = []
        for variable in variables:
            total = 0
            for k, entry in self._columns[variable]:
                total += prices[k] * entry
            sums.append(total)
        return sums

    def pivot(self, i: int, variable: int) -> None:
        column, old = self.column(variable), self.denominator
        inverse, values = self._inverse, self._values
        new = abs(column[i])
        if column[i] < 0:
            inverse[i], values[i] = {k: -entry for k, entry in inverse[i].items()}, -values[i]
        for other, factor in enumerate(column):
            if other == i or not (factor or new != old):
                continue
            values[other] = (values[other] * new - values[i] * factor) // old
            if new != 1:
                inverse[other] = {k: entry * new for k, entry in inverse[other].items()}
            if factor:
                _add_multiple(inverse[other], inverse[i], -factor)
            if old != 1:
                inverse[other] = {k: entry // old for k, entry in inverse[other].items()}
        self.denominator = new
        self.basic[i] = variable


def _add_multiple(target: dict[int, int], source: Row, factor: int) -> None:
    for k, entry in source.items():
        if total := target.get(k, 0) + entry * factor:
            target[k] = total
        else:
            target.pop(k, None)
