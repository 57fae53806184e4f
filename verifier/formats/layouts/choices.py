"""A column a choice: `1st`, `2nd`, …, with options' names in the cells."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Marker, Slot, is_marker, marker_in, tidied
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
from verifier.formats.ranking_text import read_tier
from verifier.formats.tables.margins import CAPACITY
from verifier.formats.tables.table import NUMBER, SAMPLE, Table, cell_at, sound, trimmed
from verifier.formats.tables.titles import (
    counts_voters,
    is_known,
    is_place,
    key_of,
    names_items,
    plain_position,
    question_and_label,
)

_UNWANTED = re.compile(r"(?i)^(?!.*(?:most|best|top)).*\b(?:worst|least|avoid|veto|dislike)", re.DOTALL)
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
        _refuse_summary(table, columns, texts)
    if titled and not worded:
        require_consecutive(table, columns)
    plain = not worded and all(plain_position(table.titles[index]) for index in columns)
    return Fit(table, columns, ballot_reader(table, columns), seen, plain=plain)


def ballot_reader(table: Table, columns: Sequence[int]) -> Callable[[tuple[str, ...]], Ballot]:
    options = {*table.options, *_ranked_abstentions(table, columns)}
    slots: dict[str, Slot] = {"": None}
    # Among names, 0 is what a spreadsheet shows for a reference to an empty cell.
    texts = {text for index in columns for text in table.values(index)} - {"0"}
    if texts and "0" not in options and not any(text[0].isdigit() and not is_marker(text) for text in texts):
        slots["0"] = Marker("0")
    if not options:
        slots |= _whole_numbers(table, columns, texts)
    ordinary: set[str] = set()

    def ballot(cells: tuple[str, ...]) -> Ballot:
        if ordinary.issuperset(cells) and len(set(cells)) == len(cells):
            return Ballot(cells)
        for text in cells:
            if text not in slots:
                listed = text in options and text[0] != '"'
                slots[text] = text if listed else marker_in(text) or read_tier(sound(text))
                if slots[text] == text:
                    ordinary.add(text)
        return tidied([slots[text] for text in cells])

    return ballot


def _whole_numbers(table: Table, columns: Sequence[int], texts: set[str]) -> dict[str, str]:
    """A data frame writes option 7 as 7.0 in the columns that have blanks."""
    whole = {text: text[:-2] for text in texts if re.fullmatch(r"[0-9]+\.0", text)}
    if texts.isdisjoint(whole.values()):
        return {}
    rivals = any(whole.get(text) in row for row in set(table.rows(columns)) for text in row)
    return {} if rivals else whole


def _ranked_abstentions(table: Table, columns: Sequence[int]) -> set[str]:
    """Abstaining is an option where ballots have one choice, or rank it with others and never twice."""
    words = {text for index in columns for text in table.values(index) if key_of(text).startswith("abst")}
    rows = set(table.rows(columns)) if words else set()
    mixed = [row for row in rows if any(text and not is_marker(text) for text in row)]
    return {
        word
        for word in words
        if len(columns) == 1
        or (any(word in row for row in mixed) and all(row.count(word) < 2 for row in rows))
    }


def _holds_places(table: Table, columns: Sequence[int], texts: set[str]) -> bool:
    """Places in the cells mean a grid; and down the first column, a table on its side."""
    if texts and all(map(is_place, texts)) and not all(is_place(table.titles[i]) for i in columns):
        return True
    labels = table.values(0)
    once = 0 < len(labels) == labels.total() <= _MOST_PLACES
    down = once and any(map(is_place, labels)) and all(is_place(text) or is_known(text) for text in labels)
    return down and (0 not in columns or not any(is_place(title) for title in table.titles[1:]))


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
    if min(len(rows), len(columns)) < 3 or len(table.body) > SAMPLE or 3 * len(set(cells)) <= 2 * len(cells):
        return False
    if key_of(table.titles[0]) == "answerchoices":
        return True
    sums = {sum(int(text[:9]) for text in _figures(row)) for row in rows}
    return all(len(_figures(row)) == len(row) for row in rows) and len(sums) == 1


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
    if not titled or all(key_of(question_and_label(title)[1]).isdigit() for title in labels):
        return True
    if _is_summary(table, columns):
        return True
    repeats = any(map(repeats_a_name, table.first_rows(columns)))
    if repeats and (names_items(table.titles[0]) or _have_equal_sums(table, columns)):
        return True
    small = all(text.isdigit() and int(text[:9]) <= len(columns) for text in numbers)
    if small and _follow_names(table, columns):
        return True
    vague = small and len(columns) > 1 and not all(map(_FIRM.search, labels))
    adjacent = max(columns) - min(columns) < len(columns)
    if vague and adjacent and all(map(plain_position, labels)) and _are_surely_choices(table, columns):
        return False
    return vague and ("0" not in numbers or look_like_ranks(Counter(table.rows(columns)), titled_so=True))
