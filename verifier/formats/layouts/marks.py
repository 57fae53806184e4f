"""A column for each option and rank, with 1 where the voter marked it, as ballot scanners export."""

import re
from collections import defaultdict

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Marker, Slot, tidied
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.rank_cells import ranks_in
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import Table, sound
from verifier.formats.tables.titles import question_and_label

_MARKED = {"1", "1.0", "x", "yes", "true", "✓", "✔"}
_UNMARKED = {"", "0", "0.0", "no", "false"}
_SCANNERS = (
    re.compile(r"(?:(?P<contest>.*) \[)?(?P<option>.+?) ?\((?P<rank>\d{1,3})\)\]?"),
    re.compile(
        r"Choice_\d+_\d+:(?P<contest>.+):(?P<rank>\d{1,3}):Number of Winners \d+:(?P<option>[^:]+)(?::.*)?"
    ),
)


def fit(table: Table, asked: Asked) -> Answer:
    contests: dict[str, dict[int, tuple[str, int]]] = defaultdict(dict)
    for index, title in enumerate(table.titles):
        if asked.covers(title) and (found := _contest_option_rank(title)):
            contests[found[0]][index] = found[1:]
    full = {contest: marks for contest, marks in contests.items() if _is_full(table, marks)}
    if not full:
        return None
    marks = asked.only(full)
    depth = max(rank for _, rank in marks.values())

    def ballot(cells: tuple[str, ...]) -> Ballot:
        at_rank: list[list[str]] = [[] for _ in range(depth)]
        for (option, rank), text in zip(marks.values(), cells, strict=True):
            if _is_mark(text, rank):
                at_rank[rank - 1].append(option)
            elif sound(text).casefold() not in _UNMARKED:
                raise InputError(f"the mark for {option!r} at rank {rank} is {text[:30]!r}; write 1 or 0")
        slots: list[Slot] = [Marker("", True) if tier[1:] else tier[0] if tier else None for tier in at_rank]
        return tidied(slots)

    seen = f"{table.shown(marks)} as marks for an option at a rank"
    return Fit(table, list(marks), ballot, seen, {index: option for index, (option, _) in marks.items()})


def _is_mark(text: str, rank: int) -> bool:
    """Survey tools repeat the rank in the cell."""
    return text.casefold() in _MARKED or ranks_in(text) == (rank,)


def _contest_option_rank(title: str) -> tuple[str, str, int] | None:
    for pattern in _SCANNERS:
        if len(title) < 500 and (match := pattern.fullmatch(title)):
            return match["contest"] or "", match["option"], int(match["rank"])
    one, other = question_and_label(title)
    contest = ""
    if title.endswith("]") and all(inner := question_and_label(other)):
        contest, (one, other) = one, inner
    for option, place in ((one, other), (other, one)):
        if option and (found := position(place)) and (is_place(place) or place.isdigit()):
            return contest, option, found[0]
    return None


def _is_full(table: Table, marks: dict[int, tuple[str, int]]) -> bool:
    """Whether every option has a column for every rank, and most of these hold nothing but marks."""
    options, ranks = (set(each) for each in zip(*marks.values(), strict=True))
    if min(len(options), len(ranks)) < 2 or ranks != set(range(1, len(ranks) + 1)):
        return False
    clean = sum(
        all(text.casefold() in _UNMARKED or _is_mark(text, rank) for text in table.values(index))
        for index, (_, rank) in marks.items()
    )
    redacted = all("0" in table.values(index) or "1" in table.values(index) for index in marks)
    complete = len(set(marks.values())) == len(marks) == len(options) * len(ranks)
    return complete and (2 * clean > len(marks) or (redacted and any("0" in table.values(i) for i in marks)))
