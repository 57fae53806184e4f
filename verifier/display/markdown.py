"""Blocks as Markdown."""

import re
from collections.abc import Iterable, Sequence

from verifier.display.table import Block, Table
from verifier.display.text import printable

# Signs that act anywhere in a line, and the starts of addresses that a renderer would turn into links.
_INLINE = re.compile(r"[\\`*_\[\]<|~&$#@]|:(?=//)|(?<=www)\.", re.IGNORECASE)
# Signs that act at the start of a line: quotes, lists, rules and underlined headings.
_OPENING = re.compile(r"^(\d+(?=[.)])|(?=[-+=>]))")


def escape(value: object) -> str:
    """The value as text on one line, with nothing left that Markdown or HTML would act on."""
    return _INLINE.sub(r"\\\g<0>", printable(value).strip())


def paragraph(value: object) -> str:
    return _OPENING.sub(r"\1\\", escape(value))


def code(value: object) -> str:
    """An inline code span. Not for table cells, where a bar would end it."""
    text = printable(value)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text else f"{fence}{text}{fence}"


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of cells that are Markdown already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def to_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(_table(b) if isinstance(b, Table) else paragraph(b) for b in blocks if b != "")


def _table(table: Table) -> str:
    cells = grid(list(map(escape, table.header)), (list(map(escape, row)) for row in table.rows))
    return f"{paragraph(table.caption)}:\n\n{cells}" if table.caption else cells
