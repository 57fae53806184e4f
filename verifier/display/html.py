"""Blocks as HTML, for a page or a notebook."""

from collections.abc import Iterable
from html import escape

from verifier.display.table import Block, Table
from verifier.display.text import printable


def to_html(blocks: Iterable[Block]) -> str:
    return "".join(_table(b) if isinstance(b, Table) else f"<p>{_text(b)}</p>" for b in blocks if b != "")


def to_notebook(blocks: Iterable[Block]) -> str:
    """Jupyter runs MathJax over all output. Versions 2 and 3 each have a class that turns it away, and
    front ends that heed neither look for a pair of dollar signs within one text node."""
    body = to_html(blocks).replace("$", "<span>$</span>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def _text(value: object) -> str:
    return escape(printable(value))


def _table(table: Table) -> str:
    caption = f"<caption>{_text(table.caption)}</caption>" if table.caption else ""
    header = "".join(f"<th>{_text(cell)}</th>" for cell in table.header)
    rows = "".join(
        "<tr>" + "".join(f"<td>{_text(cell)}</td>" for cell in row) + "</tr>" for row in table.rows
    )
    body = f"<table>{caption}<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>"
    return f'<div class="table">{body}</div>'
