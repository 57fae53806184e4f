"""Blocks as plain text for a terminal."""

import unicodedata
from collections.abc import Iterable, Sequence

from verifier.display.table import Block, Table


def printable(value: object) -> str:
    """The value's text with control characters spelled out, so that a name cannot steer the terminal."""
    shown = str(value)
    if shown.isprintable():
        return shown
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in shown)


def to_text(blocks: Iterable[Block]) -> str:
    lines = [f"\n{_table(block)}\n" if isinstance(block, Table) else printable(block) for block in blocks]
    return "\n".join(lines).replace("\n\n\n", "\n\n").strip("\n")


def _table(table: Table) -> str:
    header, *rows = [[printable(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(_width, column)) for column in zip(header, *rows, strict=True)]
    lines = [_line(row, widths) for row in (header, ["-" * width for width in widths], *rows)]
    return "\n".join([f"  {printable(table.caption)}", *lines] if table.caption else lines)


def _line(cells: Sequence[str], widths: Sequence[int]) -> str:
    padded = (cell + " " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
    return ("  " + "  ".join(padded)).rstrip()


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in cell)
