"""What results are shown as."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from verifier.display import html, latex, text
from verifier.display.table import Block, Table

__all__ = ["Block", "Displayable", "Table"]


class Displayable(ABC):
    """A value that reads well when printed, in Jupyter, and in a paper."""

    @abstractmethod
    def blocks(self) -> Sequence[Block]: ...

    def __str__(self) -> str:
        return text.to_text(self.blocks())

    def _repr_html_(self) -> str:
        return html.to_notebook(self.blocks())

    def to_latex(self) -> str:
        return latex.to_latex(self.blocks())
