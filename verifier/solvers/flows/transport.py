"""An incremental transportation problem, solved by augmenting paths over bitmasks.

Amounts need only add and compare, so they may be integers, fractions or symbolic numbers.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

Amount = Fraction | int


def bits(mask: int) -> Iterator[int]:
    """The positions set in a mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Transport:
    """Rows draw on columns of limited capacity; row r may use the columns in the mask `allowed[r]`."""

    def __init__(self, rows: int, capacities: Sequence[Amount]) -> None:
        self.allowed = [0] * rows
        self.drawn: list[dict[int, Amount]] = [{} for _ in range(rows)]
        self.spare = list(capacities)
        self._open = (1 << len(capacities)) - 1
        # Dicts as ordered sets keep the choice of paths reproducible.
        self._holders: list[dict[int, None]] = [{} for _ in capacities]
        self.blocked = 0

    def draw(self, row: int, columns: int, wanted: Amount, skip: int = 0) -> Amount | None:
        """Give `row` up to `wanted` more from `columns`, moving other flow aside; return the shortfall.

        After a shortfall, `blocked` holds `skip` and the full columns that the search could not get out of:
        a Hall violator. `skip` must be columns already known to be blocked.
        """
        while True:
            found = self._path(columns & ~skip, skip)
            if found is None:
                return wanted
            first, moves, last = found
            step = min(self.spare[last], *(self.drawn[r][source] for r, source, _ in moves), wanted)
            done = wanted <= step
            for mover, source, target in moves:
                self._add(mover, target, step)
                self._remove(mover, source, step)
            self._add(row, first, step)
            self._use(last, step)
            if done:
                return None
            wanted -= step

    def release(self, row: int) -> None:
        """Hand back all that `row` draws."""
        for column, amount in self.detach(row).items():
            self.spare[column] += amount
            self._open |= 1 << column

    def detach(self, row: int) -> dict[int, Amount]:
        """Take the row's flow out of the problem together with the capacity it uses."""
        taken, self.drawn[row] = self.drawn[row], {}
        for column in taken:
            del self._holders[column][row]
        return taken

    def _path(self, start: int, skip: int) -> tuple[int, list[tuple[int, int, int]], int] | None:
        """A shortest chain of (row, from column, to column) moves from `start` to spare capacity."""
        if start & self._open:
            column = next(bits(start & self._open))
            return column, [], column
        seen = start | skip
        # Each entry: newly reached columns, the row that reaches them, the column she would leave, its entry.
        queue = [(start, -1, -1, -1)]
        for index, (columns, _, _, _) in enumerate(queue):
            for column in bits(columns):
                for row in self._holders[column]:
                    fresh = self.allowed[row] & ~seen
                    if not fresh:
                        continue
                    queue.append((fresh, row, column, index))
                    if fresh & self._open:
                        return _trace(queue, next(bits(fresh & self._open)))
                    seen |= fresh
        self.blocked = seen
        return None

    def _add(self, row: int, column: int, amount: Amount) -> None:
        self.drawn[row][column] = self.drawn[row].get(column, 0) + amount
        self._holders[column][row] = None

    def _remove(self, row: int, column: int, amount: Amount) -> None:
        self.drawn[row][column] -= amount
        if self.drawn[row][column] <= 0:
            del self.drawn[row][column], self._holders[column][row]

    def _use(self, column: int, amount: Amount) -> None:
        self.spare[column] -= amount
        if self.spare[column] <= 0:
            self._open &= ~(1 << column)


def _trace(
    queue: Sequence[tuple[int, int, int, int]], last: int
) -> tuple[int, list[tuple[int, int, int]], int]:
    moves = []
    target, entry = last, queue[-1]
    while entry[1] >= 0:
        _, row, source, parent = entry
        moves.append((row, source, target))
        target, entry = source, queue[parent]
    return target, moves, last
