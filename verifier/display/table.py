"""The two things a result is made of: paragraphs and tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Table:
    """Cells are shown with `str`; a `Fraction` or `int` cell may be typeset as a number."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""


Block: TypeAlias = str | Table
