"""A header and the rows below it, whether they came from CSV or a spreadsheet."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from verifier.errors import InputError
from verifier.formats.tables.titles import quoted

# A row that is not blank: its place, such as "line 3", and its cells up to the last that is filled.
Record = tuple[str, Sequence[str]]
# Enough rows to tell a header from a ballot.
SAMPLE = 100
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+) ?%?")
# What stands in a cell whose formula has no result, followed by the cell's name.
UNCOMPUTED = "#UNCOMPUTED!"
_SPREADSHEET_ERROR = re.compile(rf"#(?:REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|{UNCOMPUTED[1:]}\w+)")


@dataclass
class Table:
    """`above` are the rows before the header, and `margins` those among the body that are no agents."""

    place: str
    titles: Sequence[str]
    body: Sequence[Record]
    above: Sequence[Record] = ()
    margins: Sequence[Record] = ()
    options: Collection[str] = ()
    # The empty columns to the left of the table, which it does not hold.
    indent: int = 0
    _columns: dict[int, list[str]] = field(default_factory=dict, init=False)
    _values: dict[int, Counter[str]] = field(default_factory=dict, init=False)

    @property
    def columns(self) -> range:
        return range(len(self.titles))

    def column(self, index: int) -> list[str]:
        if index not in self._columns:
            self._columns[index] = [cells[index] if index < len(cells) else "" for _, cells in self.body]
        return self._columns[index]

    def values(self, index: int) -> Counter[str]:
        """How often each text stands in a column."""
        if index not in self._values:
            self._values[index] = Counter(filter(None, self.column(index)))
        return self._values[index]

    def rows(self, columns: Iterable[int]) -> list[tuple[str, ...]]:
        return list(zip(*map(self.column, columns), strict=True))

    def first_rows(self, columns: Iterable[int]) -> list[tuple[str, ...]]:
        """Enough rows to see what the columns hold."""
        return Table(self.place, self.titles, self.body[:SAMPLE]).rows(columns)

    def is_numeric(self, index: int) -> bool:
        return bool(self.values(index)) and all(map(NUMBER.fullmatch, self.values(index)))

    def number(self, index: int) -> int:
        """A column's number in the file."""
        return self.indent + index + 1

    def shown(self, columns: Iterable[int], most: int = 3) -> str:
        return quoted((self.titles[index] or f"number {self.number(index)}" for index in columns), most)


def cell_at(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def trimmed(cells: Iterable[str]) -> list[str]:
    """Without the empty cells at the end."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def is_broken(text: str) -> bool:
    return text.startswith("#") and bool(_SPREADSHEET_ERROR.fullmatch(text))


def sound(text: str) -> str:
    """The text of a cell that is about to be used."""
    if "\n" in text:
        raise InputError(f"the cell {text[:30]!r} runs over several lines; is a quote left open?")
    if text.startswith(UNCOMPUTED):
        raise InputError(
            f"cell {text.removeprefix(UNCOMPUTED)} holds a formula without a stored result; "
            "open the workbook in a spreadsheet program and save it"
        )
    if is_broken(text):
        raise InputError(f"a cell holds the spreadsheet error {text}")
    return text
