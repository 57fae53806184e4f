"""What every reader produces: a file's content before the caller's choices apply."""

import re
import reprlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from verifier.errors import InputError
from verifier.formats.ballots import Treatments
from verifier.formats.limits import MAX_COUNT

# One number for all items, those of some items, or equal numbers that must be as many as the items.
Capacities: TypeAlias = int | dict[str, int] | list[int]


@dataclass(slots=True)
class Row:
    """One agent as written. The quantile stays unread until it is needed, as the caller may override it."""

    place: str
    name: str
    ranking: Sequence[Any]
    quantile: object = None
    count: int = 1
    requirement: int | None = None


@dataclass
class Draft:
    rows: list[Row]
    options: Sequence[str] | None = None
    setting: str | None = None
    lottery: object = None
    endowment: object = None
    # Ballots have no names: equal ones merge in voting, and agents are numbered afterwards.
    ballots: bool = False
    notes: list[str] = field(default_factory=list)
    capacities: Capacities | None = None
    unranked: str | None = None
    assumptions: Sequence[str] = ()
    # Options that a table names apart from the rankings, as its columns' titles do.
    offered: Sequence[str] = ()
    # How a table was read, in words.
    layout: str = ""
    treatments: Treatments = field(default_factory=Treatments)


def whole_number(value: object, what: str, least: int = 1) -> int:
    """A count or a rank, written as 3, 3.0 or "3"."""
    if isinstance(value, str | Decimal) and (
        digits := re.fullmatch(r"\+?([0-9]+)(?:[.,]00?)?", str(value).strip())
    ):
        value = int(digits[1].lstrip("0")[:30] or 0)
    if type(value) is not int or value < least:
        shown = str(value) if isinstance(value, Decimal) else reprlib.repr(value)
        advice = "; write it without separators" if re.search(r"\d[.,' ]\d{3}\b", shown) else ""
        raise InputError(f"{what} {shown} is not a {'positive ' if least else ''}whole number{advice}")
    if value > MAX_COUNT:
        raise InputError(f"{what} is above {MAX_COUNT:,}, which is the limit")
    return value


def distinct_names(names: dict[str, str]) -> dict[str, str]:
    """Names by id, where a blank or repeated one is told apart by its id."""
    uses = Counter(names.values())
    taken = {name for name, times in uses.items() if name and times == 1}
    distinct = {}
    for key, name in names.items():
        if not name or uses[name] > 1:
            name = f"{name} ({key})" if name else key
            while name in taken:
                name += f" ({key})"
            taken.add(name)
        distinct[key] = name
    return distinct
