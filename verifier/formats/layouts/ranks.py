"""A column an option, with its rank or score in the cells."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial

from verifier.errors import InputError
from verifier.formats.ballots import Ballot
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.option_columns import bare_columns, grids_in
from verifier.formats.layouts.option_titles import option_names
from verifier.formats.layouts.rank_cells import (
    CROSSES,
    ballot_of_ranks,
    ballot_of_scores,
    counts_through,
    first_ranks,
    holds_ranks,
    look_like_ranks,
    ranks_in,
    skips_a_rank,
)
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import NUMBER, Table, cell_at, sound, trimmed
from verifier.formats.tables.titles import (
    PERSON,
    RANKINGS,
    names_agents,
    names_items,
    says_high_is_good,
    speaks_of_scores,
)
from verifier.formats.tables.words import key_of, words_of

_DESCRIBES = re.compile(
    r"(?:project|course)?(?:supervisors?|advis[oe]r|lecturer|tutor|teacher|title|description|department|party)"
)


def fit_ranks(table: Table, asked: Asked) -> Answer:
    question, options = _option_columns(table, asked, scores=False)
    if not options:
        return None
    table = _without_sums(_without_descriptions(table, options), options)
    seen = f"{table.shown(options)} as options, with their ranks in the cells"
    if not asked.named and not _are_ranks(table, question, options):
        if not question and (stray := _stray_column(table, list(options))) is not None:
            seen += f" (remove {table.shown([stray])} if it is no option)"
        ranks = first_ranks(text for index in options for text in table.values(index))
        if ranks and ranks[-1] > 2 * len(options):
            orderly = look_like_ranks(Counter(table.rows(options)), titled_so=False)
            return (
                f"{seen}, though one is {ranks[-1]} (a row of sums needs the label 'Total')"
                if orderly
                else None
            )
        return seen + " (0 for none)" * (ranks[0] == 0) if ranks else None
    return _fit(table, options, partial(ballot_of_ranks, blanks=_crosses(table, options)), seen)


def _crosses(table: Table, columns: Collection[int]) -> Collection[str]:
    """An x is no rank if it shares a column with ranks and a row with a 1. Else it may be a tick."""
    crossed = [index for index in columns if any(cross in table.values(index) for cross in CROSSES)]
    if not any(first_ranks(table.values(index)) for index in crossed):
        return ()
    rows = (row for row in set(table.rows(columns)) if not CROSSES.isdisjoint(row))
    return CROSSES if all(1 in first_ranks(row) for row in rows) else ()


def fit_ranks_from_zero(table: Table, asked: Asked) -> Answer:
    _, options = _option_columns(table, asked, scores=False)
    seen = "0 as the best rank"
    if not asked.named:
        rows = table.first_rows(options)
        return seen if rows and all(first_ranks(row)[:2] in ([0], [0, 1]) for row in rows) else None
    return _fit(table, options, partial(ballot_of_ranks, first=0), seen) if options else None


def fit_scores(table: Table, asked: Asked) -> Answer:
    """Never unasked: the numbers may as well be costs."""
    _, options = _option_columns(table, asked, scores=True)
    seen = "the numbers as scores, the highest first"
    if not options or not asked.named:
        return seen if any(text[:1].isdigit() for i in options for text in table.values(i)) else None
    return _fit(_without_descriptions(table, options), options, ballot_of_scores, seen)


def _without_descriptions(table: Table, options: dict[int, str]) -> Table:
    """Rows under the header may say more of each option, such as who supervises it."""
    top = [
        record
        for record in table.body[:5]
        if _DESCRIBES.fullmatch(key_of(record[1][0]))
        and not holds_ranks(Counter(cell_at(record[1], index) for index in options))
    ]
    if not top:
        return table
    return replace(table, body=[r for r in table.body if r not in top], margins=[*top, *table.margins])


def _without_sums(table: Table, columns: Collection[int]) -> Table:
    """A last row that is no ranking and adds up each column is a total, whatever its label."""
    last = [cell_at(cells, index) for _, cells in table.body[-1:] for index in columns]
    if len(table.body) < 3 or not all(map(ranks_in, last)) or not skips_a_rank(first_ranks(last)):
        return table
    # Two voters who swap two options and rank a third last would pass as their sums.
    if last == ["3", "3"]:
        return table
    for index, text in zip(columns, last, strict=True):
        total = sum(sum(ranks_in(cell) or ()) * times for cell, times in table.values(index).items())
        if total != 2 * first_ranks([text])[0]:
            return table
    return replace(table, body=table.body[:-1], margins=[*table.margins, table.body[-1]])


def _fit(
    table: Table, options: dict[int, str], ballot: Callable[[Iterable[tuple[str, str]]], Ballot], seen: str
) -> Fit:
    if not set(options.values()) <= set(table.options):
        options = option_names(options, table.titles)
    names = {index: read_name(sound(" ".join(label.split("\n")))) for index, label in options.items()}
    for index, name in names.items():
        if not name:
            raise InputError(f"column {table.number(index)} holds ranks, but has no title")
    if len(set(names.values())) < len(names):
        raise InputError(f"two columns stand for the option {Counter(names.values()).most_common(1)[0][0]!r}")
    return Fit(table, list(names), lambda cells: ballot(zip(names.values(), cells, strict=True)), seen, names)


def _option_columns(table: Table, asked: Asked, scores: bool) -> tuple[str, dict[int, str]]:
    """The question, and the option that each of its columns stands for."""
    bare = bare_columns(table, asked, scores)
    grids = grids_in(table, asked, bare)
    if not grids:
        return "", {index: table.titles[index] for index in bare} if len(bare) > 1 else {}
    ranked = {q: found for q, found in grids.items() if scores or _are_ranks(table, q, found)}
    if not asked.named and (scores or not ranked):
        return next(iter(grids.items()))
    return asked.only({q: (q, found) for q, found in (ranked or grids).items()})


def _stray_column(table: Table, columns: Sequence[int]) -> int | None:
    """A column at either end without which untidy rows all count 1, 2, 3: it answers another question."""
    rows = table.first_rows(columns)
    if len(columns) > 2 and 2 * sum(not counts_through(row) for row in rows) >= min(len(rows), 4):
        for at, rest in ((0, slice(1, None)), (-1, slice(-1))):
            if all(row[at] and counts_through(row[rest]) for row in rows):
                return columns[at]
    return None


def _counts_downwards(table: Table, columns: Sequence[int]) -> bool:
    """Whether the columns count 1, 2, 3 where the rows do not, as in a table on its side."""
    rows = table.first_rows(columns)
    return (
        len(rows) == len(table.body)
        and not all(map(counts_through, rows))
        and all(map(counts_through, zip(*rows, strict=True)))
    )


def _are_ranks(table: Table, question: str, options: dict[int, str]) -> bool:
    """Whether the titles and cells leave no doubt that the columns are options and the cells their ranks."""
    texts = {text for index in options for text in table.values(index) if ranks_in(text) != ()}
    in_words = not any(map(NUMBER.fullmatch, texts)) and any(map(is_place, texts))
    if in_words and all(map(position, options.values())) and not _differ_in_style(options.values(), texts):
        return False
    shared = set.intersection(*(set(words_of(label)) for label in options.values()))
    context = [question or " ".join([*shared, *(cell for _, cells in table.above for cell in cells)])]
    scored = speaks_of_scores(context) and not _are_ranked_bids(table, context[0], options)
    if not in_words and (scored or not _name_options(table, question, options)):
        return False
    # The key to the scale may stand above or below the table.
    if not in_words and any(says_high_is_good(cells[0]) for _, cells in (*table.above, *table.margins)):
        return False
    if not question and not in_words and max(first_ranks(texts), default=0) > 2 * len(options):
        return False
    if not question and (
        _stray_column(table, list(options)) is not None or _counts_downwards(table, list(options))
    ):
        return False
    titled_so = (in_words and bool(question)) or bool(re.search("rank|order", context[0], re.IGNORECASE))
    return look_like_ranks(Counter(table.rows(options)), titled_so)


def _are_ranked_bids(table: Table, context: str, columns: Iterable[int]) -> bool:
    """`Bids` may be wishes or points. Points would not start at 1 in short and long lists alike."""
    if speaks_of_scores([re.sub(r"(?i)\bbids?\b", "", context)]):
        return False
    lists = {tuple(ranks) for row in table.first_rows(columns) if (ranks := first_ranks(row))}
    return len(lists) > 1 and all(ranks == tuple(range(1, len(ranks) + 1)) for ranks in lists)


def _differ_in_style(labels: Iterable[str], texts: Iterable[str]) -> bool:
    """Options called `Choice 1` and `Choice 2`, ranked `1st` and `2nd`."""
    return all(label[-1].isdigit() for label in labels) and not any(text[-1].isdigit() for text in texts)


def _name_options(table: Table, question: str, options: dict[int, str]) -> bool:
    labels = list(options.values())
    if all(map(position, labels)):
        # Numbers that do not count from 0 or 1 are no places, but may be the sizes of groups of voters.
        numbers = sorted(int(label) for label in labels if label.isdecimal() and len(label) < 9)
        return len(numbers) == len(labels) and numbers[0] > 1 and names_agents(table.titles[0])
    if question:
        return True
    others = [title for index, title in enumerate(table.titles) if index not in options]
    stems = {re.sub(r"\d+", "", key_of(label)) for label in labels}
    return not (
        (len(stems) == 1 and not _is_code_list(labels) and not _is_sparse(table, options))
        or any(
            is_place(key_of(title)) or is_place(title) or key_of(title) in RANKINGS[:4]
            for title in table.titles
        )
        or any(key_of(label) in ("rank", "position", "priority", "order", "choice") for label in labels)
        or all(any(map(PERSON.fullmatch, words_of(label)[:1])) for label in labels)
        or (0 not in options and names_items(table.titles[0]) and not any(map(names_agents, others)))
    )


def _is_sparse(table: Table, columns: Iterable[int]) -> bool:
    """Choices are filled in from the left, and ranks wherever the options stand."""
    rows = table.first_rows(columns)
    return 2 * sum(not all(trimmed(row)) for row in rows) > len(rows)


def _is_code_list(labels: Sequence[str]) -> bool:
    """`CS101, CS205` are names, where `Project 1, Project 2` may be places."""
    return all(int(re.findall(r"\d{1,9}", f"0 {label}")[-1]) > 1 for label in labels)
