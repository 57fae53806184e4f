"""Finding the columns of choices: by the places in their titles, or by the names that they share."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from verifier.errors import InputError
from verifier.formats.ballots import is_marker
from verifier.formats.layouts.fit import Asked
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import Table
from verifier.formats.tables.titles import ITEM, PERSON, is_known, is_plain, speaks_of_ranking
from verifier.formats.tables.words import key_of, words_of

_ABOUT_A_CHOICE = re.compile(r"\b(?:why|reasons?|explain|comments?|motivation|justif\w+|text)\b")
_FAVOURITE = re.compile(
    r"(?:your )?(?:favou?rite|(?:most )?preferred|most wanted|best|main|primary|preference|choice)(?: \w+)?"
)
_BACKUP = re.compile(r"\b(?:back ?up|fallback|reserve|alternate|alternative|next)\b")
_LAST = re.compile(r"\b(?:(?:last|final) (?:choice|pref|place)|least (?:pref|fav|want))|^worst")
_ORDINAL_FIRST = {"first": "1st", "second": "2nd", "third": "3rd", "fourth": "4th", "fifth": "5th"}


def worded_columns(table: Table, asked: Asked) -> list[int]:
    """A run in which some title names no place: `Favourite, Backup 1` or `1st, 2nd, Last choice`."""
    titles = [" ".join(words_of(title)) if asked.covers(title) else "" for title in table.titles]

    def is_at(index: int, place: int) -> bool:
        return (position(titles[index]) or (0,))[0] == place and not _BACKUP.search(titles[index])

    start = next((i for i in table.columns if is_at(i, 1) or _FAVOURITE.fullmatch(titles[i])), len(titles))
    run = list(table.columns[start : start + 1])
    for index in table.columns[start + 1 :]:
        if is_at(index, len(run) + 1) or (_BACKUP.search(titles[index]) and _adds_options(table, run, index)):
            run.append(index)
            continue
        # The last choice comes next only if no option is left to stand between.
        if _LAST.search(titles[index]) and len({frozenset(row) for row in table.rows([*run, index])}) == 1:
            run.append(index)
        break
    placed = all(is_at(index, place) for place, index in enumerate(run, 1))
    rest = [index for index in table.columns if index not in run and is_place(titles[index])]
    return run if len(run) > 1 and not placed and not rest and _adds_options(table, run[1:], run[0]) else []


def _adds_options(table: Table, columns: Sequence[int], index: int) -> bool:
    """Whether a column has names that the others have too, but in other rows."""
    rows = table.first_rows([index, *columns])
    repeating = sum(bool(own) and own in others and not is_marker(own) for own, *others in rows)
    return _overlap(table, index, columns) and 2 * repeating < len(rows)


def titled_columns(table: Table, asked: Asked) -> list[int]:
    """The columns whose titles name a place, in the order of the places."""
    places = {
        index: found
        for index, title in enumerate(table.titles)
        if (found := position(title)) and asked.covers(title)
        if not _ABOUT_A_CHOICE.search(found[1]) or share_options(table, [index, index - 1, index + 1])
    }
    keys = list(map(key_of, table.titles))
    if "last" in keys and "second" not in keys:
        # These two hold the parts of a name.
        places = {index: found for index, found in places.items() if keys[index] != "first"}
    if len({number for number, _ in places.values()}) < len(places):
        questions = defaultdict(list)
        for index, (_, question) in places.items():
            questions[question].append(index)
        whole = {q: found for q, found in questions.items() if len({places[i][0] for i in found}) > 1}
        chosen = questions.get("") or (asked.only(whole) if whole else [])
        places = {index: places[index] for index in chosen}
    columns = sorted(places, key=lambda index: places[index][0])
    if all(keys[index].isdigit() and places[index][0] > 1 for index in columns):
        return []
    if len(columns) == 1 and not is_place(table.titles[columns[0]]):
        has_roles = any(map(is_plain, table.titles)) or not key_of(table.titles[columns[0]]).isdigit()
        return columns if places[columns[0]][0] == 1 and has_roles else []
    return columns


def require_consecutive(table: Table, columns: Sequence[int]) -> None:
    numbers = [found[0] for index in columns if (found := position(table.titles[index]))]
    for at, number in enumerate(numbers):
        if at and number == numbers[at - 1]:
            earlier, later = (table.shown([index]) for index in columns[at - 1 : at + 1])
            raise InputError(f"columns {earlier} and {later} mean the same")
        if number != (expected := at + min(numbers[0], 1)):
            raise InputError(
                f"there is no column for choice {expected}, though there is one for {numbers[-1]}"
            )


def numbered_columns(table: Table, asked: Asked) -> list[int]:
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
    runs = {stem: run for stem, run in runs.items() if asked.named or share_options(table, run)}
    likely = {stem: run for stem, run in runs.items() if speak_of_options(table, run)}
    if len(likely) > 1 and not asked.named and all(table.is_numeric(run[0]) for run in likely.values()):
        return next(iter(likely.values()))
    return asked.only(likely) if likely else next(iter(runs.values()), [])


def remaining_columns(table: Table, asked: Asked) -> list[int]:
    """Columns under titles of any kind, from left to right."""
    columns = [i for i in table.columns if not is_known(table.titles[i]) and asked.covers(table.titles[i])]
    sharing = [index for index in columns if _overlap(table, index, columns)]
    if not asked.named and all(map(table.is_numeric, sharing)):
        return []
    return [index for index in columns if index >= sharing[0]] if sharing else columns


def _overlap(table: Table, index: int, columns: Sequence[int]) -> bool:
    others = (table.values(other) for other in columns[:20] if other != index and other in table.columns)
    return any(not table.values(index).keys().isdisjoint(values) for values in others)


def share_options(table: Table, columns: Sequence[int]) -> bool:
    """Whether the columns draw on the same names, which most rows do not repeat."""
    rows = Counter(table.rows(columns))
    repeating = sum(times for row, times in rows.items() if repeats_a_name(row))
    return any(_overlap(table, index, columns) for index in columns[:2]) and 2 * repeating < len(table.body)


def repeats_a_name(row: Sequence[str]) -> bool:
    filled = [text for text in row if text]
    return len(set(filled)) < len(filled) and any(
        n > 1 and not is_marker(t) for t, n in Counter(filled).items()
    )


def speak_of_options(table: Table, columns: Sequence[int]) -> bool:
    """Whether numbered titles count options, and not voters, days or questions."""
    title = table.titles[columns[0]]
    words = re.findall(r"[^\W\d]+", " ".join(words_of(title)))
    if not all(re.search(r"\d|first|second|third|fourth|fifth", table.titles[i].lower()) for i in columns):
        return False
    if any(map(PERSON.fullmatch, words[-1:])):
        return False
    return bool(speaks_of_ranking(title) or any(map(ITEM.fullmatch, words)) or re.search(r"\[\d+\]$", title))
