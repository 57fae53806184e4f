"""A row for each agent, option and rank."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Marker, marker_in, tidied
from verifier.formats.draft import whole_number
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.namesakes import NAMESAKE, namesakes, notes_on
from verifier.formats.layouts.rank_cells import (
    ballot_of_ranks,
    ballot_of_scores,
    counts_through,
    first_ranks,
    holds_ranks,
    look_like_ranks,
    ranks_in,
)
from verifier.formats.messages import located
from verifier.formats.ranking_text import read_name
from verifier.formats.spelling import loosely
from verifier.formats.tables.margins import CAPACITY
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.roles import refuse_overflow
from verifier.formats.tables.table import Record, Table, cell_at, sound
from verifier.formats.tables.titles import (
    QUANTILES,
    counts_voters,
    is_known,
    names_agents,
    names_items,
    speaks_of_ranking,
    speaks_of_scores,
)
from verifier.formats.tables.words import english_key, key_of

_CONTEST = re.compile(r"(?:contest|race|question|election|office|poll|round|category|term)(?:id|name|title)?")
# Ballots may be numbered afresh in each of these.
_SCOPE = re.compile(r"(?:batch|precinct|tabulator)(?:id|no|num|number)?")
_FLAG = re.compile(r"(?:is)?((?:over|under)vote)")
Wishes = dict[str, list[Record]]


def fit(table: Table, asked: Asked, scores: bool = False) -> Answer:
    found = _columns(table, asked, scores)
    if found is None:
        return None
    agent, option, rank, titled = found
    seen = (
        f"a row as the {'score' if scores else 'rank'} in {table.shown([rank])} "
        f"that {table.shown([agent])} gives to {table.shown([option])}"
    )
    if not asked.named and (scores or not titled or speaks_of_scores([table.titles[rank]])):
        return seen
    table = _with_flags_as_markers(table, option)
    wishes = _by_agent(_one_contest(table, asked, found[:3]), agent)
    ranks = Counter(tuple(cell_at(cells, rank) for _, cells in records) for records in wishes.values())
    first = 0 if all(first_ranks(row)[:2] in ([0], [0, 1]) for row in ranks) else 1
    if first and not asked.named and not look_like_ranks(ranks, "rank" in table.titles[rank].lower()):
        return seen
    names = [] if table.options or scores else _namesakes(table, wishes, option, rank)
    table = replace(table, options=names) if names else table
    ballots = {
        name: _ballot(table, records, option, rank, None if scores else first)
        for name, records in wishes.items()
    }
    capacity = next((i for i in table.columns if CAPACITY.fullmatch(english_key(table.titles[i]))), None)
    kept = [index for index in table.columns if index not in (agent, option, rank, capacity)]
    kept = [
        index
        for index in kept
        if not names_agents(table.titles[index]) and not _CONTEST.fullmatch(key_of(table.titles[index]))
    ]
    body = [
        (rows[0][0], [name, name, *(_common(table, rows, i) for i in kept)]) for name, rows in wishes.items()
    ]
    agents = replace(table, titles=["agent", "wishes", *(table.titles[index] for index in kept)], body=body)
    named = [text for rows in wishes.values() for _, cells in rows if (text := cell_at(cells, option))]
    options = [read_name(text) for text in dict.fromkeys(named) if not _marker(table, text)]
    capacities = None if capacity is None else _capacities(table, option, capacity)
    return Fit(
        agents,
        [1],
        lambda cells: ballots[cells[0]],
        seen,
        dict(enumerate(options, len(kept) + 2)),
        capacities,
        notes=notes_on(names),
    )


def fit_scores(table: Table, asked: Asked) -> Answer:
    return fit(table, asked, scores=True)


def _columns(table: Table, asked: Asked, scores: bool) -> tuple[int, int, int, bool] | None:
    """The columns of agent, option and rank, and whether the titles tell them apart."""
    titles = table.titles
    if len(titles) < 3 or (not asked.named and any(map(is_place, titles))):
        return None

    def among(test: Callable[[str], object], *taken: int) -> list[int]:
        return [i for i in table.columns if i not in taken and test(titles[i]) and table.values(i)]

    def is_rank(title: str) -> object:
        return not position(title) and (speaks_of_ranking(title) or key_of(title) in ("position", "place"))

    def is_score(title: str) -> bool:
        return speaks_of_scores([title])

    by_title = among(is_score) + among(is_rank) if scores else among(is_rank) + among(is_score)
    ranks = [index for index in by_title if holds_ranks(table.values(index))]
    ranks.sort(key=lambda index: not scores and "rank" not in titles[index].lower())
    if not ranks:
        ranks = [i for i in among(lambda title: not is_known(title)) if holds_ranks(table.values(i))]
        if len(ranks) != 1:
            return None
    rank = ranks[0]
    unknown = among(lambda title: not is_known(title) and not _CONTEST.fullmatch(key_of(title)), rank)
    people = among(names_agents, rank)
    # Namesakes make a name column coarser than one of ids, and a row number is finer than any.
    people = [i for i in people if _has_several_rows(table, i) or len(people) == 1]
    people.sort(key=lambda index: -len(table.values(index)))
    items = among(names_items, rank, *people) or among(lambda title: key_of(title) == "choice", rank)
    items.sort(key=lambda index: (-len(table.values(index)), table.is_numeric(index)))
    option = next(iter(items or [index for index in unknown if index not in people][-1:]), None)
    counts = [index for index in among(counts_voters) if table.is_numeric(index)]
    agent = next((i for i in [*people, *unknown, *table.columns] if i not in (option, rank, *counts)), None)
    if (
        agent is None
        or option is None
        or not (asked.named or _has_several_rows(table, agent) or (people and items and len(titles) == 3))
    ):
        return None
    spare = [index for index in unknown if index not in (agent, option) and not table.is_numeric(index)]
    return (
        agent,
        option,
        rank,
        rank in by_title and bool((people and items) or ((people or items) and not spare)),
    )


def _with_flags_as_markers(table: Table, option: int) -> Table:
    """Election offices flag an overvote in a column of its own, beside a placeholder such as candidate 0."""
    flags = {i: match[1] for i in table.columns if (match := _FLAG.fullmatch(key_of(table.titles[i])))}
    if not flags:
        return table
    body = []
    for place, cells in table.body:
        raised = [word for i, word in flags.items() if cell_at(cells, i).lower() in ("1", "true", "yes", "y")]
        padded = [*cells, *[""] * (option - len(cells))]
        body.append((place, [*padded[:option], min(raised), *cells[option + 1 :]] if raised else cells))
    return replace(table, body=body)


def _has_several_rows(table: Table, agent: int) -> bool:
    return len(table.values(agent)) < len(table.body)


def _one_contest(table: Table, asked: Asked, taken: Sequence[int]) -> Sequence[Record]:
    for index, title in enumerate(table.titles):
        if index not in taken and _CONTEST.fullmatch(key_of(title)) and table.values(index):
            contests = {name: name for name in table.values(index) if asked.covers(name)}
            chosen = asked.only(contests or {name: name for name in table.values(index)})
            return [record for record in table.body if cell_at(record[1], index) in (chosen, "")]
    return table.body


def _by_agent(body: Sequence[Record], agent: int) -> Wishes:
    """A name left out is that of the row above, as under a merged cell."""
    wishes: Wishes = {}
    name = ""
    for place, cells in body:
        if not (name := cell_at(cells, agent) or name):
            raise InputError(f"{place} names no agent")
        wishes.setdefault(name, []).append((place, cells))
    spellings: dict[str, str] = {}
    for name, records in wishes.items():
        if (usual := spellings.setdefault(loosely(name), name)) != name:
            raise InputError(
                f"{records[0][0]}: agent {name!r} differs from {usual!r} only in case, spacing or "
                "punctuation; spell them alike, or tell them apart"
            )
    return wishes


def _namesakes(table: Table, wishes: Wishes, option: int, rank: int) -> list[str]:
    def in_order(records: Sequence[Record]) -> list[str]:
        rows = sorted((cells for _, cells in records), key=lambda cells: ranks_in(cell_at(cells, rank)) or ())
        return [cell_at(cells, option) for cells in rows]

    words = list(filter(NAMESAKE.fullmatch, table.values(option)))
    return namesakes(words, list(map(in_order, wishes.values()))) if words else []


def _marker(table: Table, text: str) -> Marker | None:
    return None if text in table.options else marker_in(text)


def _ballot(table: Table, records: Sequence[Record], option: int, rank: int, first: int | None) -> Ballot:
    """`first` is the best rank, or None for scores."""
    pairs, markers, end = [], [], None
    for place, cells in records:
        with located(place):
            refuse_overflow(table, cells)
            name, text = sound(cell_at(cells, option)), sound(cell_at(cells, rank))
            ranks = ranks_in(text)
            if marker := _marker(table, name):
                markers.append(("overvote", "") if marker.is_overvote else ("marker", name))
                if marker.is_overvote and ranks:
                    end = min(ranks[0], end or ranks[0])
            elif name:
                pairs.append((read_name(name), text))
                if first is None or ranks is None:
                    # For the error, at this row's place.
                    (ballot_of_scores if first is None else ballot_of_ranks)(pairs[-1:])
    if first is not None:
        _refuse_second_answer(pairs, records[-1][0])
    cut_off: tuple[str, ...] = ()
    if end is not None:
        cut_off = tuple(name for name, text in pairs if min(ranks_in(text) or (end,)) >= end)
        pairs = [(name, text) for name, text in pairs if min(ranks_in(text) or (end,)) < end]
    ballot = ballot_of_scores(pairs) if first is None else ballot_of_ranks(pairs, first)
    slots = [entry if isinstance(entry, str) else list(entry) for entry in ballot.ranking]
    return tidied(slots, [*markers, *ballot.faults])._replace(cut_off=cut_off) if markers else ballot


def _refuse_second_answer(pairs: Sequence[tuple[str, str]], place: str) -> None:
    """Merged, two different answers of one agent would tie options that she never tied."""
    one, other = dict(pairs[: len(pairs) // 2]), dict(pairs[len(pairs) // 2 :])
    whole = len(one) + len(other) == len(pairs) > 3 and all(counts_through(d.values()) for d in (one, other))
    if whole and one != other and one.keys() & other.keys():
        raise InputError(f"{place}: the agent has two different rankings; remove one")


def _common(table: Table, records: Sequence[Record], index: int) -> str:
    """An agent's cell in a column that is about her, whichever of her rows has it."""
    title = table.titles[index]
    filled = {text: place for place, cells in records if (text := cell_at(cells, index))}
    one_each = key_of(title) in (*QUANTILES, "requirement") or _SCOPE.fullmatch(key_of(title))
    if len(filled) > 1 and (one_each or counts_voters(title)):
        one, other = list(filled)[:2]
        raise InputError(
            f"{filled[other]} has {other[:30]!r} as {title!r}, but the same agent has {one[:30]!r} too"
        )
    return next(iter(filled), "")


def _capacities(table: Table, option: int, capacity: int) -> dict[str, int]:
    seats: dict[str, int] = {}
    for place, cells in table.body:
        if (name := read_name(cell_at(cells, option))) and (text := cell_at(cells, capacity)):
            with located(place):
                number = whole_number(sound(text), "capacity")
                if seats.setdefault(name, number) != number:
                    raise InputError(f"{name!r} has capacity {number} here, and {seats[name]} above")
    return seats
