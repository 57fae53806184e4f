"""A column an option, with its rank or score in the cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from verifier.errors import InputError
from verifier.formats.ballots import Ballot
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.option_titles import question_and_option, without_shared_wording
from verifier.formats.layouts.rank_cells import (
    ballot_of_ranks,
    ballot_of_scores,
    counts_through,
    first_ranks,
    holds_ranks,
    look_like_ranks,
    ranks_in,
)
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.table import NUMBER, SAMPLE, Table, cell_at, sound, trimmed
from verifier.formats.tables.titles import (
    PERSON,
    RANKING_WORD,
    RANKINGS,
    is_by_product,
    is_known,
    is_place,
    is_record,
    key_of,
    names_agents,
    names_items,
    position,
    says_high_is_good,
    speaks_of_scores,
    words_of,
)

_SHUNNED = re.compile(r"x|99+|(?:last|least)\b.*", re.IGNORECASE)
_DESCRIBES = re.compile(
    r"(?:project|course)?(?:supervisors?|advis[oe]r|lecturer|tutor|teacher|title|description|department|party)"
)


def fit_ranks(table: Table, asked: Asked) -> Answer:
    question, options = _option_columns(table, asked, scores=False)
    if not options:
        return None
    table = _without_descriptions(table, options)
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
    return _fit(table, options, ballot_of_ranks, seen)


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


def _fit(
    table: Table, options: dict[int, str], ballot: Callable[[Iterable[tuple[str, str]]], Ballot], seen: str
) -> Fit:
    if not set(options.values()) <= set(table.options):
        options = without_shared_wording(options)
    names = {index: read_name(sound(" ".join(label.split("\n")))) for index, label in options.items()}
    for index, name in names.items():
        if not name:
            raise InputError(f"column {table.number(index)} holds ranks, but has no title")
    if len(set(names.values())) < len(names):
        raise InputError(f"two columns stand for the option {Counter(names.values()).most_common(1)[0][0]!r}")
    return Fit(table, list(names), lambda cells: ballot(zip(names.values(), cells, strict=True)), seen, names)


def _option_columns(table: Table, asked: Asked, scores: bool) -> tuple[str, dict[int, str]]:
    """The question, and the option that each of its columns stands for."""
    questions: dict[str, dict[int, str]] = defaultdict(dict)
    for index, title in enumerate(table.titles):
        question, label = question_and_option(title)
        if is_by_product(title):
            continue
        if question and asked.covers(title) and (_is_open(table, index) or not label.endswith("Text")):
            questions[question][index] = label
    grids = {
        question: options
        for question, options in questions.items()
        if len(options) > 1 and 2 * sum(_is_open(table, index) for index in options) > len(options)
        if any(holds_ranks(table.values(index)) for index in options)
    }
    bare = _bare_columns(table, asked, scores)
    for question, options in list(grids.items()):
        # "Lab - North" and "Lab - South" beside "Field" are options' whole names.
        is_asked = RANKING_WORD.search(question) or speaks_of_scores([question]) or len(question.split()) > 2
        if not (is_asked or asked.question or table.titles[min(options)].endswith("]")) and {*bare} > {
            *options
        }:
            del grids[question]
    if not grids:
        return "", {index: table.titles[index] for index in bare} if len(bare) > 1 else {}
    ranked = {q: found for q, found in grids.items() if scores or _are_ranks(table, q, found)}
    if not asked.named and (scores or not ranked):
        return next(iter(grids.items()))
    return asked.only({q: (q, found) for q, found in (ranked or grids).items()})


def _is_open(table: Table, index: int) -> bool:
    """Whether a column holds ranks, or nothing."""
    return holds_ranks(table.values(index)) or all(ranks_in(text) == () for text in table.values(index))


def _bare_columns(table: Table, asked: Asked, scores: bool) -> list[int]:
    """The columns of ranks, where the titles are just the options' names."""
    titles = table.titles
    if table.options:
        listed = [index for index in table.columns if read_name(titles[index]) in table.options]
        if len(listed) == len(table.options) and all(_is_open(table, index) for index in listed):
            return listed
    unknown = [i for i in table.columns if not is_known(titles[i]) and asked.covers(titles[i])]
    unknown = [index for index in unknown if index or titles[index] not in ("", "#")]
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
    # A long number, such as a random seed, is no rank at all.
    beyond = (n for text, n in values.items() if (ranks_in(text) or (most * text.isdigit() + 1,))[0] > most)
    return 2 * sum(beyond) <= values.total()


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

    def tidy_rows(chosen: Sequence[int]) -> int:
        return sum(map(counts_through, table.first_rows(chosen)))

    # An option that everyone ranks last fills no gap, but continues each row.
    records = [index for index in others if is_record(table.titles[index])]
    choices = [*([*columns, index] for index in records), columns, *([*columns, index] for index in others)]
    best = max(
        [columns + records, columns + records[1:], *choices, columns + others[1:], columns + others],
        key=tidy_rows,
    )
    return sorted(best) if len(best) > 1 and 10 * tidy_rows(best) >= 9 * len(table.body[:SAMPLE]) else columns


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
    if not in_words and (speaks_of_scores(context) or not _name_options(table, question, options)):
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
