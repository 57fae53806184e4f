"""What a layout's reader is asked, and what it answers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from verifier.errors import InputError
from verifier.formats.ballots import Ballot
from verifier.formats.tables.table import Table
from verifier.formats.tables.titles import quoted
from verifier.formats.tables.words import key_of

Found = TypeVar("Found")


@dataclass(frozen=True)
class Asked:
    """A layout that the user `named` needs no evidence. `question` are words of the titles to read."""

    layout: str
    named: bool = False
    question: str = ""

    def covers(self, title: str) -> bool:
        return self.question.casefold() in title.casefold()

    def only(self, questions: Mapping[str, Found]) -> Found:
        """The one ranking question or contest of a table."""
        exact = [found for title, found in questions.items() if key_of(title) == key_of(self.question) != ""]
        if len(questions) > 1 and len(exact) != 1:
            raise InputError(
                f"the table holds {len(questions)} rankings: {quoted(questions, 6)}; "
                f"choose one by words of its title, as in --layout '{self.layout}:WORDS'"
            )
        return (exact or list(questions.values()))[0]


@dataclass
class Fit:
    """A table with a row an agent, whose cells in `columns` give her ballot."""

    table: Table
    columns: Sequence[int]
    ballot: Callable[[tuple[str, ...]], Ballot]
    # How the table is read, to follow "reads".
    seen: str
    # The option that each column stands for, in the layouts where it stands for one.
    options: Mapping[int, str] = field(default_factory=dict)
    capacities: dict[str, int] | None = None
    # Under the plain titles, only a plain title such as `name` names the agents.
    plain: bool = False
    notes: list[str] = field(default_factory=list)


# A reader gives a fit; or how it would read the table, if that is too doubtful to do unasked; or None.
Answer = Fit | str | None
Reader = Callable[[Table, Asked], Answer]
