"""A table on its side: a column a voter or a group of voters, and a row a choice or an option."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from verifier.formats.layouts.fit import Answer, Asked, Fit, Reader
from verifier.formats.limits import MAX_CELLS, require_at_most
from verifier.formats.tables.margins import TOTAL, without_margins
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import Table, trimmed
from verifier.formats.tables.titles import PERSON, QUANTILES, counts_voters, is_plain, is_record, names_agents
from verifier.formats.tables.words import english_key, key_of, words_of

# A longer table has a row a voter.
_MOST_ROWS = 2000
_PLACES = re.compile(r"(?:rank|ranking|position|place|choice|preference|priority|order)s?(?:order)?")
_GROUP = re.compile(
    r"(?:n ?= ?|[x×] ?)?\(?([0-9]+(?:,[0-9]{3})*)\)? ?(?:voters?|votes?|ballots?|people|students?|[x×])?",
    re.IGNORECASE,
)


def fit(upright: Reader, table: Table, asked: Asked) -> Answer:
    """`upright` reads the table once it is turned."""
    if not asked.named and (
        len(table.body) > _MOST_ROWS or any(len(cells) >= len(table.titles) for _, cells in table.above)
    ):
        return None
    turned = _turned(table)
    if not asked.named and _is_upright(table, turned):
        return None
    answer = upright(turned, asked)
    seen = "each column as a voter or a group of voters, and the rows "
    if isinstance(answer, Fit):
        if not asked.named and len(answer.columns) < 2:
            return None
        answer = replace(answer, seen=seen + answer.seen, plain=False)
        return answer if asked.named or not _may_be_upright(table) else answer.seen
    return (
        answer and seen + answer if any(map(is_place, turned.titles)) or _has_voters_on_top(table) else None
    )


def _turned(table: Table) -> Table:
    rows = [table.titles, *(cells for _, cells in table.body)]
    require_at_most(len(rows) * max(map(len, rows)), MAX_CELLS, "cells")
    # Below the choices, a row of totals counts each column's voters, unless it just counts its cells.
    if any(map(is_place, table.values(0))) and not all(map(_GROUP.fullmatch, table.titles[1:])):
        totals = [cells for _, cells in table.margins if TOTAL.fullmatch(english_key(cells[0]))]
        places = str(sum(is_place(cells[0]) for cells in rows))
        rows += [["count", *cells[1:]] for cells in totals[:1] if set(cells[1:]) != {places}]
    rows += [cells for _, cells in table.margins if counts_voters(cells[0])]
    titles, *columns = map(list, zip_longest(*rows, fillvalue=""))
    titles[0] = _corner(titles[0], [cells[0] for cells in columns], any(map(counts_voters, titles[1:])))
    body = [
        (f"column {number}", cells)
        for number, column in enumerate(columns, table.number(1))
        if (cells := trimmed(column))
    ]
    return without_margins(Table(table.place, titles, body, table.above, options=table.options))


def _corner(corner: str, top: Sequence[str], counted_below: bool) -> str:
    """The title for the top row, which the corner cell seldom gives."""
    if (
        is_place(corner)
        or counts_voters(corner)
        or (is_plain(corner) and not _PLACES.fullmatch(english_key(corner)))
    ):
        return corner
    groups = [
        _GROUP.fullmatch(text)
        for text in top
        if text and not english_key(text).startswith(("total", "sum", "capacit"))
    ]
    if not counted_below and top and all(re.match(r"[0-9.,]+ ?%", text) for text in top):
        return "percent"
    if counted_below or names_agents(corner) or not all(groups):
        return "agent"
    numbers = [match[0] for match in groups if match]
    if not all(map(str.isdecimal, numbers)):
        return "count"
    if numbers in ([str(start + at) for at in range(len(numbers))] for start in (0, 1)):
        return "agent"
    # Long numbers of one length may be ids, and under no title they are asked about.
    return "top row" if min(map(len, numbers)) == max(map(len, numbers)) > 2 else "count"


def _is_upright(table: Table, turned: Table) -> bool:
    """By the titles on top, or by the ids and times down the side."""
    first, *others = table.titles
    if not others or not turned.body or any(is_place(title) or title.endswith("]") for title in others):
        return True
    if sum(map(is_place, turned.titles)) > 1 and max(table.values(0).values(), default=1) == 1:
        return False
    if (is_record(first) and not names_agents(first)) or key_of(first) in QUANTILES:
        return True
    if any(map(is_plain, others)):
        return True
    numbered = any(title.isdigit() and position(title) for title in turned.titles[1:])
    corner = table.titles[0]
    tallied = counts_voters(corner) and all(map(_GROUP.fullmatch, table.titles[1:]))
    return numbered and not (_PLACES.fullmatch(english_key(corner)) or tallied or _has_voters_on_top(table))


def _has_voters_on_top(table: Table) -> bool:
    return len(table.titles) > 2 and all(
        any(map(PERSON.fullmatch, words_of(title))) for title in table.titles[1:]
    )


def _may_be_upright(table: Table) -> bool:
    """Names under a title such as `student` are agents."""
    return (
        names_agents(table.titles[0])
        and not any(map(is_place, table.values(0)))
        and not _has_voters_on_top(table)
    )
