"""The two things a result is made of: paragraphs and tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


class Preference(str):
    """A ranking's text, with the `tiers` it shows, for typesetting. `cut` says that more follow."""

    tiers: Sequence[Sequence[str]] = ()
    cut = False


@dataclass(frozen=True)
class Table:
    """Cells are shown with `str`; a `Fraction` or `int` cell may be typeset as a number."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""


Block: TypeAlias = str | Table
