"""A column a choice: `1st`, `2nd`, …, with options' names in the cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Slot, is_marker, marker_in, tidied
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.ranking_text import read_tier
from verifier.formats.tables.table import NUMBER, Table, sound
from verifier.formats.tables.titles import (
    ITEM,
    PERSON,
    RANKING_WORD,
    is_known,
    is_place,
    key_of,
    plain_position,
    position,
    question_and_label,
    words_of,
)

_ABOUT_A_CHOICE = re.compile(r"\b(?:why|reasons?|explain|comments?|motivation|justif\w+|text)\b")
_MOST_PLACES = 2000
_ORDINAL_FIRST = {"first": "1st", "second": "2nd", "third": "3rd", "fourth": "4th", "fifth": "5th"}
# Titles that leave no doubt that a number below them is an option's name.
_FIRM = re.compile(
    r"\d(?:st|nd|rd|th)|^\D*$|(?:choice|pref\w*|pick|wish|wahl|wunsch|choix)[ #]*\d", re.IGNORECASE
)


def fit(table: Table, asked: Asked) -> Answer:
    titled = _titled(table, asked)
    columns = titled or _numbered(table, asked) or _remaining(table, asked)
    if not columns:
        return None
    texts = {text for index in columns for text in table.values(index) if not is_marker(text)}
    seen = f"{table.shown(columns)} as the choices in order"
    if not asked.named:
        if _holds_places(table, columns, texts) or (not titled and not _share_options(table, columns)):
            return None
        if texts and all(map(NUMBER.fullmatch, texts)) and not texts <= set(table.options):
            if len(columns) > 2 and texts <= {"0", "1"}:
                return None
            if _may_be_ranks(table, columns, texts, bool(titled)):
                return f"{seen}, with numbers for the options' names"
        if not titled and not _speak_of_options(table, columns):
            return seen
    if titled:
        _require_consecutive(table, columns)
    plain = all(plain_position(table.titles[index]) for index in columns)
    return Fit(table, columns, ballot_reader(table, columns), seen, plain=plain)


def ballot_reader(table: Table, columns: Sequence[int]) -> Callable[[tuple[str, ...]], Ballot]:
    options = {*table.options, *_ranked_abstentions(table, columns)}
    slots: dict[str, Slot] = {"": None}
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


def _ranked_abstentions(table: Table, columns: Sequence[int]) -> set[str]:
    """Abstaining is an option where someone ranks it above another."""
    words = {text for index in columns for text in table.values(index) if key_of(text).startswith("abst")}
    return {
        text
        for row in (set(table.rows(columns)) if words else ())
        for at, text in enumerate(row)
        if text in words and any(later and not is_marker(later) for later in row[at + 1 :])
    }


def _titled(table: Table, asked: Asked) -> list[int]:
    """The columns whose titles name a place, in the order of the places."""
    places = {
        index: found
        for index, title in enumerate(table.titles)
        if (found := position(title)) and asked.covers(title)
        if not _ABOUT_A_CHOICE.search(found[1]) or _share_options(table, [index, index - 1, index + 1])
    }
    if len({number for number, _ in places.values()}) < len(places):
        questions = defaultdict(list)
        for index, (_, question) in places.items():
            questions[question].append(index)
        whole = {q: found for q, found in questions.items() if len({places[i][0] for i in found}) > 1}
        chosen = questions.get("") or (asked.only(whole) if whole else [])
        places = {index: places[index] for index in chosen}
    columns = sorted(places, key=lambda index: places[index][0])
    if len(columns) == 1 and (places[columns[0]][0] != 1 or key_of(table.titles[columns[0]]).isdigit()):
        return columns if is_place(table.titles[columns[0]]) else []
    return columns


def _require_consecutive(table: Table, columns: Sequence[int]) -> None:
    numbers = [found[0] for index in columns if (found := position(table.titles[index]))]
    for at, number in enumerate(numbers):
        if at and number == numbers[at - 1]:
            earlier, later = (table.shown([index]) for index in columns[at - 1 : at + 1])
            raise InputError(f"columns {earlier} and {later} mean the same")
        if number != (expected := at + min(numbers[0], 1)):
            raise InputError(
                f"there is no column for choice {expected}, though there is one for {numbers[-1]}"
            )


def _numbered(table: Table, asked: Asked) -> list[int]:
    """Columns whose titles differ in a running number alone: `Project 1`, `Project 2`, or `Q[1]`, `Q[2]`."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for index, title in enumerate(table.titles):
        text = " ".join(_ORDINAL_FIRST.get(word, word) for word in words_of(title))
        for match in re.finditer(r"(\d{1,4})(?:st|nd|rd|th)?", text) if asked.covers(title) else ():
            series[f"{text[: match.start()]}…{text[match.end() :]}"][int(match[1])] = index
    runs = {
        stem: [found[number] for number in sorted(found)]
        for stem, found in series.items()
        if len(found) > 1 and min(found) <= 1 and max(found) - min(found) == len(found) - 1
    }
    runs = {stem: run for stem, run in runs.items() if asked.named or _share_options(table, run)}
    likely = {stem: run for stem, run in runs.items() if _speak_of_options(table, run)}
    if len(likely) > 1 and not asked.named and all(table.is_numeric(run[0]) for run in likely.values()):
        return next(iter(likely.values()))
    return asked.only(likely) if likely else next(iter(runs.values()), [])


def _remaining(table: Table, asked: Asked) -> list[int]:
    """Columns under titles of any kind, from left to right."""
    columns = [i for i in table.columns if not is_known(table.titles[i]) and asked.covers(table.titles[i])]
    sharing = [index for index in columns if _overlap(table, index, columns)]
    if not asked.named and all(map(table.is_numeric, sharing)):
        return []
    return sharing or columns


def _overlap(table: Table, index: int, columns: Sequence[int]) -> bool:
    others = (table.values(other) for other in columns[:20] if other != index and other in table.columns)
    return any(not table.values(index).keys().isdisjoint(values) for values in others)


def _share_options(table: Table, columns: Sequence[int]) -> bool:
    """Whether the columns draw on the same names, which most rows do not repeat."""
    rows = Counter(table.rows(columns))
    repeating = sum(times for row, times in rows.items() if _repeats(row))
    return any(_overlap(table, index, columns) for index in columns[:2]) and 2 * repeating < len(table.body)


def _repeats(row: Sequence[str]) -> bool:
    filled = [text for text in row if text]
    return len(set(filled)) < len(filled) and any(
        n > 1 and not is_marker(t) for t, n in Counter(filled).items()
    )


def _speak_of_options(table: Table, columns: Sequence[int]) -> bool:
    """Whether numbered titles count options, and not voters, days or questions."""
    title = table.titles[columns[0]]
    words = re.findall(r"[^\W\d]+", " ".join(words_of(title)))
    if not all(re.search(r"\d|first|second|third|fourth|fifth", table.titles[i].lower()) for i in columns):
        return False
    if any(map(PERSON.fullmatch, words[-1:])):
        return False
    return bool(
        RANKING_WORD.search(title) or any(map(ITEM.fullmatch, words)) or re.search(r"\[\d+\]$", title)
    )


def _holds_places(table: Table, columns: Sequence[int], texts: set[str]) -> bool:
    """Places in the cells mean a grid; and down the first column, a table on its side."""
    if texts and all(map(is_place, texts)) and not all(is_place(table.titles[i]) for i in columns):
        return True
    labels = table.values(0)
    once = 0 < len(labels) == labels.total() <= _MOST_PLACES
    down = once and any(map(is_place, labels)) and all(is_place(text) or is_known(text) for text in labels)
    return down and (0 not in columns or not any(is_place(title) for title in table.titles[1:]))


def _may_be_ranks(table: Table, columns: Sequence[int], numbers: set[str], titled: bool) -> bool:
    labels = [table.titles[index] for index in columns]
    if not titled or all(key_of(question_and_label(title)[1]).isdigit() for title in labels):
        return True
    small = all(text.isdigit() and int(text[:9]) <= len(columns) for text in numbers)
    return small and len(columns) > 1 and not all(map(_FIRM.search, labels))
