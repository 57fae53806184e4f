"""The counts of a tally, and the totals that they must reach."""

import re
from collections.abc import Sequence

from verifier.errors import InputError
from verifier.formats.draft import Draft, whole_number
from verifier.formats.ranking_text import options_in
from verifier.formats.tables.table import Table, sound
from verifier.formats.tables.words import in_english, key_of

_COUNTED = re.compile(
    r"^(?:n ?= ?|[x×] ?|\()(?=\d)|(?<=\d)\)? ?(?:voters?|votes?|ballots?|people|students?|[x×]|\))$", re.I
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,.'’ \u202f])[0-9]{3}(?:\1[0-9]{3})*")


def read_count(text: str, title: str) -> int:
    """A tally may list a ranking that nobody holds."""
    number = _ungrouped(_COUNTED.sub("", sound(text)), title)
    return 0 if number in ("0", "0.0") else whole_number(number, "count")


def _ungrouped(text: str, title: str) -> str:
    """Without the signs between thousands. The title's language tells which sign would be a decimal one.

    >>> _ungrouped("1,204", "Votes"), _ungrouped("1.204", "Stimmen"), _ungrouped("1.204", "Votes")
    ('1204', '1204', '1.204')
    """
    if not (match := _GROUPED.fullmatch(text)):
        return text
    decimal = ",." if "weight" in key_of(title) else "." if in_english(title) == title else ","
    return text if match[1] in decimal and text.count(match[1]) == 1 else text.replace(match[1], "")


def blank_count_note(table: Table, count: int | None) -> str:
    """In a tally, a blank may as well mean nobody."""
    if count is None or table.values(count).total() in (0, len(table.body)):
        return ""
    place = table.body[table.column(count).index("")][0]
    return f"{place} has no count; such a row is one voter, so write 0 for none"


def drop_unlabelled_total(roles: dict[str, int], draft: Draft) -> None:
    """A tally's last row may have the sum of the counts beside nothing, or beside a word such as `All`."""
    if "count" in roles and len(draft.rows) > 2:
        *others, last = draft.rows
        words = options_in(last.ranking)
        labelled = len(words) == 1 and re.match(r"(?i)(?:all|total|sum|overall|every\w+)\b", words[0])
        alone = not words or (labelled and not any(words[0] in options_in(row.ranking) for row in others))
        if alone and last.count == sum(row.count for row in others):
            draft.rows.pop()
            draft.notes.append(f"{last.place} has the sum of the counts above it, and is read as a total")


def check_totals(totals: Sequence[tuple[str, str]], voters: int, title: str) -> None:
    """A total that the rows do not reach shows a file cut or misread."""
    plain = [(place, _ungrouped(text, title)) for place, text in totals]
    stated = [(place, int(text)) for place, text in plain if text.isdecimal() and len(text) < 19]
    if stated and voters not in (stated[-1][1], sum(total for _, total in stated)):
        place, total = stated[-1]
        raise InputError(f"{place}: the total is {total}, but the counts add up to {voters}")
