"""Finding the columns that stand for options: under a question, or under their names alone."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from verifier.formats.layouts.fit import Asked
from verifier.formats.layouts.option_titles import question_and_option
from verifier.formats.layouts.rank_cells import (
    counts_through,
    holds_ranks,
    ranks_in,
)
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.table import NUMBER, SAMPLE, Table
from verifier.formats.tables.titles import (
    is_by_product,
    is_known,
    is_record,
    speaks_of_ranking,
    speaks_of_scores,
)

# `No` without its point may be an option.
_ROW_NUMBER = re.compile(r"#?|(?:s\.? ?)?no\.|(?:lfd\. ?)?nr\.?|n[°º]|number", re.IGNORECASE)
_SHUNNED = re.compile(r"x|99+|(?:last|least)\b.*", re.IGNORECASE)


def grids_in(table: Table, asked: Asked, bare: Sequence[int]) -> dict[str, dict[int, str]]:
    """Each question with columns of ranks, and the option that each of them stands for."""
    questions: dict[str, dict[int, str]] = defaultdict(dict)
    for index, title in enumerate(table.titles):
        question, label = question_and_option(title)
        if is_by_product(title):
            continue
        if question and asked.covers(title) and (_is_open(table, index) or not label.endswith("Text")):
            questions[question][index] = label
    return {
        question: options
        for question, options in questions.items()
        if len(options) > 1 and 2 * sum(_is_open(table, index) for index in options) > len(options)
        if any(holds_ranks(table.values(index)) for index in options)
        if asked.question or not _starts_names(table, question, list(options), bare)
    }


def _starts_names(table: Table, question: str, columns: Sequence[int], bare: Sequence[int]) -> bool:
    """`Lab - North` and `Lab - South` beside `Field` are options' whole names."""
    if not {*bare} > {*columns} or table.titles[columns[0]].endswith("]"):
        return False
    if speaks_of_ranking(question) or speaks_of_scores([question]):
        return False
    return len(question.split()) <= 2 or _tidy_rows(table, bare) >= max(_tidy_rows(table, columns), 2)


def _tidy_rows(table: Table, columns: Sequence[int]) -> int:
    return sum(map(counts_through, table.first_rows(columns)))


def _is_open(table: Table, index: int) -> bool:
    """Whether a column holds ranks, or nothing."""
    return holds_ranks(table.values(index)) or all(ranks_in(text) == () for text in table.values(index))


def bare_columns(table: Table, asked: Asked, scores: bool) -> list[int]:
    """The columns of ranks, where the titles are just the options' names."""
    titles = table.titles
    if table.options:
        listed = [index for index in table.columns if read_name(titles[index]) in table.options]
        if len(listed) == len(table.options) and all(_is_open(table, index) for index in listed):
            return listed
    unknown = [i for i in table.columns if not is_known(titles[i]) and asked.covers(titles[i])]
    unknown = [index for index in unknown if index or not _ROW_NUMBER.fullmatch(titles[index])]
    unknown = [index for index in unknown if not is_by_product(titles[index])]
    columns = [index for index in unknown if holds_ranks(table.values(index))]
    if not scores:
        small = [index for index in columns if _mostly_within(table, index, len(titles))]
        columns = small if len(small) > 1 or not asked.named else columns
    columns = _with_namesakes(table, columns)
    if not columns:
        return []
    # Between options, even a column of slips is one; beside them, so is one that nobody filled in.
    inner = [i for i in unknown if columns[0] < i < columns[-1] and any(map(ranks_in, table.values(i)))]
    blank = [i for i in unknown if titles[i] and not titles[i].endswith("?") and i > 0 and _is_open(table, i)]
    blank = [index for index in blank if not holds_ranks(table.values(index))]
    shunned = [
        i
        for i in unknown
        if i > columns[0] and table.values(i) and all(map(_SHUNNED.fullmatch, table.values(i)))
    ]
    return sorted({*columns, *inner, *blank, *shunned})


def _mostly_within(table: Table, index: int, most: int) -> bool:
    values = table.values(index)
    # A decimal or a long number, such as a random seed, is no rank at all.
    beyond = sum(
        times
        for text, times in values.items()
        if (ranks[0] > most if (ranks := ranks_in(text)) else ranks is None and NUMBER.fullmatch(text))
    )
    return 2 * beyond <= values.total()


def _with_namesakes(table: Table, columns: list[int]) -> list[int]:
    """An option may be called `Weight`, `Location` or `H`: its column fills the gaps in the others' ranks."""
    others = [
        index
        for index in table.columns
        if is_known(table.titles[index]) and table.values(index)
        if all(
            max(ranks_in(text) or (0,)) <= len(table.titles) and ranks_in(text)
            for text in table.values(index)
        )
    ]
    if not others:
        return columns

    # An option that everyone ranks last fills no gap, but continues each row.
    records = [index for index in others if is_record(table.titles[index])]
    choices = [*([*columns, index] for index in records), columns, *([*columns, index] for index in others)]
    best = max(
        [columns + records, columns + records[1:], *choices, columns + others[1:], columns + others],
        key=partial(_tidy_rows, table),
    )
    is_tidy = 10 * _tidy_rows(table, best) >= 9 * len(table.body[:SAMPLE])
    return sorted(best) if len(best) > 1 and is_tidy else columns
