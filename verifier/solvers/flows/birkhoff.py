"""The Birkhoff–von Neumann decomposition, in integers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

# Each row's column; None for a row left out.
Matching = tuple[int | None, ...]


def decompose(rows: Sequence[Mapping[int, int]], unit: int) -> Iterator[tuple[int, Matching]]:
    """Matchings with positive weights that sum to `unit`, and whose weighted sum is the matrix.

    `rows` map columns to positive amounts; no row or column may sum to more than `unit`.
    A matching can come more than once unless every row and column sums to `unit`.

    >>> list(decompose([{0: 2, 1: 1}, {0: 1, 1: 2}], 3))
    [(2, (0, 1)), (1, (1, 0))]
    """
    used = sorted({column for row in rows for column in row})
    index_of = {column: index for index, column in enumerate(used)}
    square = _squared([{index_of[c]: amount for c, amount in row.items()} for row in rows], len(used), unit)
    labels = [*used, *[None] * (len(square) - len(used))]
    for weight, columns in _Peeling(square).matchings(unit):
        yield weight, tuple(map(labels.__getitem__, columns[: len(rows)]))


def split_columns(rows: Sequence[Mapping[int, int]], unit: int) -> tuple[list[dict[int, int]], list[int]]:
    """The matrix with each column cut into parts of at most `unit`, and the column that each part is from.

    >>> split_columns([{7: 2}, {7: 3}], 3)
    ([{0: 2}, {0: 1, 1: 2}], [7, 7])
    """
    parts: list[dict[int, int]] = [{} for _ in rows]
    entries = defaultdict(list)
    for row, part in zip(rows, parts, strict=True):
        for column, amount in row.items():
            entries[column].append((part, amount))
    owners: list[int] = []
    room: list[int] = []
    for column in sorted(entries):
        first, count = len(owners), -(-sum(amount for _, amount in entries[column]) // unit)
        owners += [column] * count
        room += [unit] * count
        _pour(entries[column], room, first)
    return parts, owners


def _squared(rows: list[dict[int, int]], width: int, unit: int) -> list[dict[int, int]]:
    """Add columns that fill up the rows, then rows that fill up the columns."""
    row_room = [unit - sum(row.values()) for row in rows]
    size = width - (-sum(row_room) // unit)
    room = [unit] * size
    for row in rows:
        for column, amount in row.items():
            room[column] -= amount
    if min(row_room + room, default=0) < 0 or any(amount <= 0 for row in rows for amount in row.values()):
        raise ValueError("amounts must be positive, with no row or column above the unit")
    _pour(zip(rows, row_room, strict=True), room, width)
    added: list[dict[int, int]] = [{} for _ in range(size - len(rows))]
    _pour(((row, unit) for row in added), room, 0)
    return rows + added


def _pour(amounts: Iterable[tuple[dict[int, int], int]], room: list[int], column: int) -> None:
    """Put each row's amount into the first columns, from this one on, that have room."""
    for row, amount in amounts:
        while amount:
            if part := min(amount, room[column]):
                row[column] = part
                room[column] -= part
                amount -= part
            if not room[column]:
                column += 1


class _Peeling:
    """Keeps one perfect matching while its entries run down, and repairs it where one reaches zero.

    A matched entry is stored as the time at which it runs out, so a step touches only the rows it repairs.
    """

    def __init__(self, rows: list[dict[int, int]]) -> None:
        self.left = rows
        self.support = [sum(1 << column for column in row) for row in rows]
        self.column_of = [-1] * len(rows)
        self.row_of = [-1] * len(rows)
        self.free_columns = (1 << len(rows)) - 1
        self.now = 0
        self.end_of = [0] * len(rows)
        self.ends: list[tuple[int, int]] = []

    def matchings(self, unit: int) -> Iterator[tuple[int, list[int]]]:
        free_rows = list(range(len(self.left)))
        while self.now < unit:
            for row in free_rows:
                self._augment(row)
            # Rows that moved leave outdated ends behind.
            while self.ends and self.ends[0][0] != self.end_of[self.ends[0][1]]:
                heappop(self.ends)
            end = self.ends[0][0] if self.ends else unit
            yield end - self.now, self.column_of
            self.now = end
            free_rows = list(self._release())

    def _release(self) -> Iterator[int]:
        while self.ends and self.ends[0][0] == self.now:
            _, row = heappop(self.ends)
            if self.end_of[row] == self.now and (column := self.column_of[row]) >= 0:
                self.support[row] ^= 1 << column
                self.free_columns |= 1 << column
                self.column_of[row] = -1
                yield row

    def _augment(self, start: int) -> None:
        """Match this row by a shortest alternating path; one exists since all line sums are equal."""
        came_from = {start: -1}
        queue, seen = [start], 0
        last = start if self.support[start] & self.free_columns else -1
        for row in queue:
            fresh = self.support[row] & ~seen
            seen |= fresh
            while fresh and last < 0:
                other = self.row_of[_lowest(fresh)]
                fresh &= fresh - 1
                came_from[other] = row
                queue.append(other)
                if self.support[other] & self.free_columns:
                    last = other
            if last >= 0:
                break
        column = _lowest(self.support[last] & self.free_columns)
        self.free_columns ^= 1 << column
        while last >= 0:
            column, last = self._move(last, column), came_from[last]

    def _move(self, row: int, column: int) -> int:
        """Give the row this column, and return the one it had."""
        former = self.column_of[row]
        if former >= 0:
            self.left[row][former] = self.end_of[row] - self.now
        self.column_of[row], self.row_of[column] = column, row
        self.end_of[row] = self.now + self.left[row][column]
        heappush(self.ends, (self.end_of[row], row))
        return former


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1
