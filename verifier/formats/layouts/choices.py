"""A column a choice: `1st`, `2nd`, …, with options' names in the cells."""

import re
from collections import Counter
from collections.abc import Sequence

from verifier.errors import InputError
from verifier.formats.ballots import is_marker
from verifier.formats.layouts.choice_cells import ballot_reader, doubtful_names
from verifier.formats.layouts.choice_columns import (
    numbered_columns,
    remaining_columns,
    repeats_a_name,
    require_consecutive,
    share_options,
    speak_of_options,
    titled_columns,
    worded_columns,
)
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.rank_cells import counts_through, look_like_ranks
from verifier.formats.tables.margins import CAPACITY
from verifier.formats.tables.places import is_place, plain_position, position
from verifier.formats.tables.table import NUMBER, SAMPLE, Table, cell_at, trimmed
from verifier.formats.tables.titles import (
    QUANTILES,
    counts_voters,
    is_known,
    names_agents,
    names_items,
    question_and_label,
)
from verifier.formats.tables.words import english_key, key_of

_UNWANTED = re.compile(r"(?i)^(?!.*(?:most|best|top)).*\b(?:worst|least|avoid|veto|dislike)", re.DOTALL)
# Things that are chosen and, unlike a candidate or a school, seldom choose.
_CHOSEN = re.compile(r"(?:option|alternative|project|topic|workshop|activity|elective|item)s?(?:name|title)?")
_MOST_PLACES = 2000
# Titles that leave no doubt that a number below them is an option's name.
_FIRM = re.compile(
    r"\d(?:st|nd|rd|th)|^\D*$|(?:choice|pref\w*|pick|place|wish|wahl|wunsch|choix)[ #]*\d", re.IGNORECASE
)


def fit(table: Table, asked: Asked) -> Answer:
    worded = worded_columns(table, asked)
    titled = worded or titled_columns(table, asked)
    # A lone title such as `Supervisor of 1st choice` yields to `Project 1, Project 2`.
    stray = len(titled) == 1 and not is_place(table.titles[titled[0]])
    numbered = [] if titled and not stray else numbered_columns(table, asked)
    if stray and numbered and speak_of_options(table, numbered) and not table.is_numeric(numbered[0]):
        titled = []
    columns = titled or numbered or remaining_columns(table, asked)
    if not columns:
        return None
    texts = {text for index in columns for text in table.values(index) if not is_marker(text)}
    seen = f"{table.shown(columns)} as the choices in order"
    if not asked.named:
        if _holds_places(table, columns, texts) or (not titled and not share_options(table, columns)):
            return None
        if texts and all(map(NUMBER.fullmatch, texts)) and not texts <= set(table.options):
            if len(columns) > 2 and texts == {"0", "1"} and not share_options(table, columns):
                return None
            if _may_be_no_names(table, columns, texts, bool(titled)):
                return f"{seen}, with numbers for the options' names"
        if not titled and (
            not (numbered and speak_of_options(table, columns)) or _have_scores_beside(table, columns)
        ):
            return seen
        if _UNWANTED.search(table.titles[columns[0]]):
            return f"{seen}, the best first"
        if _has_a_row_an_option(table, columns):
            cure = "if the cells say who or how many chose it, make a table with a row an agent"
            return f"{seen} of each {table.shown([0])}; {cure}"
        _refuse_summary(table, columns, texts)
    if titled and not worded:
        require_consecutive(table, columns)
    plain = not worded and all(plain_position(table.titles[index]) for index in columns)
    return Fit(
        table, columns, ballot_reader(table, columns), seen, plain=plain, notes=doubtful_names(table, columns)
    )


def _has_a_row_an_option(table: Table, columns: Sequence[int]) -> bool:
    """As in an overview of who chose each project first and second."""
    if 0 in columns or not _CHOSEN.fullmatch(english_key(table.titles[0])) or table.is_numeric(0):
        return False
    has_agents = any(names_agents(title) or key_of(title) in QUANTILES for title in table.titles)
    return not has_agents and len(table.values(0)) == len(table.body) > 1


def _holds_places(table: Table, columns: Sequence[int], texts: set[str]) -> bool:
    """Places in the cells mean a grid; and down the first column, a table on its side."""
    if texts and all(map(is_place, texts)) and not all(is_place(table.titles[i]) for i in columns):
        return True
    labels = table.values(0)
    once = 0 < len(labels) == labels.total() <= _MOST_PLACES
    down = once and any(map(is_place, labels)) and all(is_place(text) or is_known(text) for text in labels)
    down = down and any(map(_is_first_place, (table.titles[0], *labels)))
    return down and (0 not in columns or not any(is_place(title) for title in table.titles[1:]))


def _is_first_place(text: str) -> bool:
    """Without one, `3rd` and `4th` are years or classes."""
    return is_place(text) and position(text) in ((0, ""), (1, ""))


def _have_scores_beside(table: Table, columns: Sequence[int]) -> bool:
    """In `Course 1, Bid 1, Course 2, Bid 2`, the bids give the order."""
    beside = [index + 1 for index in columns if index + 1 in table.columns and index + 1 not in columns]
    return len(beside) > 1 and all(map(table.is_numeric, beside))


def _refuse_summary(table: Table, columns: Sequence[int], texts: set[str]) -> None:
    """Figures below the ballots would pass as options' names."""
    last = [text for text in (cell_at(table.body[-1][1], i) for i in columns) if text] if table.body else []
    numbers = set(filter(NUMBER.fullmatch, texts))
    for title in (text for text in texts - numbers if numbers and text not in table.options):
        if CAPACITY.fullmatch(key_of(title)) or counts_voters(title):
            at = next(at for at, (_, cells) in enumerate(table.body) if title in cells)
            (place, cells), *below = table.body[at:]
            if below and all(cell_at(other, cells.index(title)) in numbers for _, other in below):
                raise InputError(
                    f"{place} starts another table, with the column {title!r}; "
                    "remove it, and give any capacities with --capacities"
                )
    if len(last) > 1 and numbers.issuperset(last) and numbers != texts and not table.options:
        rows = (set(row) - {""} for row in set(table.rows(columns)))
        if all(row <= numbers or row.isdisjoint(numbers) for row in rows):
            raise InputError(
                f"{table.body[-1][0]} has numbers where other rows have names; "
                "remove the summary, or list the options if these are some"
            )


def _have_equal_sums(table: Table, columns: Sequence[int]) -> bool:
    """As when a row an option counts how often it came first, second, and so on."""
    sums = {
        sum(int(text[:9]) * n for text, n in table.values(i).items() if text.isdecimal()) for i in columns
    }
    return len(sums) == 1


def _is_summary(table: Table, columns: Sequence[int]) -> bool:
    """Results, with a row an option: its figures seldom recur as names do, and they add up alike."""
    rows = table.first_rows(columns)
    cells = [text for row in rows for text in row]
    if min(len(rows), len(columns)) < 3 or len(table.body) > SAMPLE:
        return False
    varied = 3 * len(set(cells)) > 2 * len(cells)
    if varied and key_of(table.titles[0]) == "answerchoices":
        return True
    sums = {sum(int(text[:9]) for text in _figures(row)) for row in rows}
    # Rankings of the same options add up alike too, but have no more numbers than columns.
    square = len(set(cells)) > len(columns) and _have_equal_sums(table, columns)
    return (varied or square) and all(len(_figures(row)) == len(row) for row in rows) and len(sums) == 1


def _figures(row: Sequence[str]) -> list[str]:
    return [figure for text in row if (figure := text.rstrip("% ")).isdecimal()]


def _follow_names(table: Table, columns: Sequence[int]) -> bool:
    """In `Project 1, Rank 1, Project 2, Rank 2`, the numbers rank the projects."""
    before = [index - 1 for index in columns if index and index - 1 not in columns]
    named = all(names_items(table.titles[i].rstrip("0123456789")) and not table.is_numeric(i) for i in before)
    return len(before) == len(columns) > 1 and named


def _are_surely_choices(table: Table, columns: Sequence[int]) -> bool:
    """Of numbers up to n under `Rank 1` to `Rank n`, which may also be the ranks of options 1 to n."""
    rows = [trimmed("" if is_marker(text) else text for text in row) for row in set(table.rows(columns))]
    names = [str(number) for number in range(1, len(columns) + 1)]
    if not all(len(set(row)) == len(row) and set(row) <= set(names) for row in rows):
        return False
    # Ranks start at 1 and stand anywhere; short lists stand on the left and name any option.
    if sum(not counts_through(row) for row in rows) > 1:
        return True
    # Where each row is its own inverse, as 3, 2, 1 is, both readings agree.
    return names in map(sorted, rows) and all(
        cell_at(row, int(text) - 1) == name for row in rows for name, text in zip(names, row, strict=False)
    )


def _may_be_no_names(table: Table, columns: Sequence[int], numbers: set[str], titled: bool) -> bool:
    labels = [table.titles[index] for index in columns]
    if titled and len(columns) == 1 and plain_position(labels[0]) and not names_items(table.titles[0]):
        return False
    if not titled or all(key_of(question_and_label(title)[1]).isdigit() for title in labels):
        return True
    if _is_summary(table, columns):
        return True
    repeats = any(map(repeats_a_name, table.first_rows(columns)))
    if repeats and (names_items(table.titles[0]) or _have_equal_sums(table, columns)):
        return True
    # Beside candidates, numbers that hardly recur count their votes.
    filled = sum(table.values(index).total() for index in columns)
    beside_items = names_items(table.titles[0]) and 0 not in columns and not table.is_numeric(0)
    if beside_items and 4 * len(numbers) > 3 * filled and not any(map(names_agents, table.titles)):
        return True
    small = all(text.isdigit() and int(text[:9]) <= len(columns) for text in numbers)
    if small and _follow_names(table, columns):
        return True
    vague = small and len(columns) > 1 and not all(map(_FIRM.search, labels))
    adjacent = max(columns) - min(columns) < len(columns)
    if vague and adjacent and all(map(plain_position, labels)) and _are_surely_choices(table, columns):
        return False
    return vague and ("0" not in numbers or look_like_ranks(Counter(table.rows(columns)), titled_so=True))
