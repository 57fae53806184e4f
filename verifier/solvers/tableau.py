"""A fraction-free simplex tableau: whole numbers over one common denominator."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpz_mat

Row = Mapping[int, int]
Integers = list[Any]  # flint's fmpz, which mixes freely with int


class Tableau:
    """The system `rows[i]·x + slack[i] = bounds[i]`, solved for one basic variable a row.

    Variables below `width` are the x, and `width + i` is the slack of row i. With d the positive
    `denominator`, row i reads `d * basic[i] + sum(row(i)[j] * nonbasic[j]) = row(i)[width]`.
    The last row, number `height`, says the same of the objective.
    """

    def __init__(self, rows: Sequence[Row], bounds: Sequence[int], objective: Row, width: int):
        self.height = len(rows)
        self.width = width
        self.nonbasic = list(range(width))
        self.basic = list(range(width, width + self.height))
        self.denominator: Any = 1
        costs = {j: -gain for j, gain in objective.items()}
        self._matrix: Any = fmpz_mat(self.height + 1, width + 1)
        for i, (row, bound) in enumerate(zip([*rows, costs], [*bounds, 0], strict=True)):
            for j, entry in row.items():
                self._matrix[i, j] = entry
            self._matrix[i, width] = bound

    def row(self, i: int) -> Integers:
        matrix = self._matrix
        return [matrix[i, j] for j in range(self.width + 1)]

    def column(self, j: int) -> Integers:
        matrix = self._matrix
        return [matrix[i, j] for i in range(self.height + 1)]

    def values(self) -> Integers:
        """The basic variables and then the objective, times the denominator."""
        return self.column(self.width)

    def costs(self) -> Integers:
        """What raising each nonbasic variable takes from the objective."""
        return self.row(self.height)

    def pivot(self, i: int, j: int) -> None:
        """Exchange `basic[i]` and `nonbasic[j]`."""
        row, column, old = self.row(i), self.column(j), self.denominator
        pivot = row[j]
        # These two shifts make one rank-one update right for the pivot's own row and column too.
        row[j] += old
        column[i] -= old
        update = fmpz_mat(len(column), 1, column) * fmpz_mat(1, len(row), row)
        self._matrix = (self._matrix * pivot - update) / (old if pivot > 0 else -old)
        self.denominator = abs(pivot)
        self.basic[i], self.nonbasic[j] = self.nonbasic[j], self.basic[i]
