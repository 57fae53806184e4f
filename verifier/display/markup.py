"""Blocks as HTML and LaTeX."""

from collections.abc import Iterable
from html import escape

from verifier.display.table import Block, Table

_LATEX = {c: "\\" + c for c in "%&#$_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
}


def to_html(blocks: Iterable[Block]) -> str:
    def row(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    return "".join(
        f"<table>{row('th', block.header)}{''.join(row('td', cells) for cells in block.rows)}</table>"
        if isinstance(block, Table)
        else f"<p>{escape(block)}</p>"
        for block in blocks
    )


def to_latex(blocks: Iterable[Block]) -> str:
    def text(value: object) -> str:
        return "".join(_LATEX.get(c, c) for c in str(value))

    def table(block: Table) -> str:
        rows = "".join(" & ".join(map(text, row)) + " \\\\\n" for row in (block.header, *block.rows))
        return f"\\begin{{tabular}}{{{'l' * len(block.header)}}}\n{rows}\\end{{tabular}}"

    return "\n\n".join(table(block) if isinstance(block, Table) else text(block) for block in blocks)
