"""Cells that hold a choice: an option's name, or what the table as a whole shows to be a marker."""

import re
from collections.abc import Callable, Collection, Sequence

from verifier.formats.ballots import Ballot, Marker, Slot, is_marker, marker_in, tidied
from verifier.formats.layouts.namesakes import NAMESAKE, is_repeated, namesakes, notes_on, times_above_a_name
from verifier.formats.ranking_text import read_tier
from verifier.formats.tables.table import Table, sound

# Names that people also type to fill a cell.
_FILLERS = ("0", "x", "X", "xx", "XX", "NR", "/")


def ballot_reader(table: Table, columns: Sequence[int]) -> Callable[[tuple[str, ...]], Ballot]:
    texts = {text for index in columns for text in table.values(index)}
    options = {
        *table.options,
        *_ranked_abstentions(table, columns, texts),
        *_namesakes(table, columns, texts),
    }
    slots: dict[str, Slot] = {"": None}
    slots |= {text: Marker(text) for text in _fillers(table, columns, texts) if text not in options}
    slots |= {text: Marker(text, True) for text in _overvotes(texts, options)}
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


def doubtful_names(table: Table, columns: Sequence[int]) -> list[str]:
    """Notes on words that count as options, but may be markers."""
    texts = {text for index in columns for text in table.values(index)}
    notes = notes_on(_namesakes(table, columns, texts))
    if "X" in texts and not table.options and min(map(len, texts - {"X"}), default=0) > 2:
        rows = set(table.rows(columns))
        if len(columns) > 1 and not times_above_a_name("X", rows) and not is_repeated("X", rows):
            notes.append("'X' only ends ballots, but counts as an option; if it is none, empty its cells")
    return notes


def _namesakes(table: Table, columns: Sequence[int], texts: set[str]) -> list[str]:
    words = list(filter(NAMESAKE.fullmatch, texts))
    return namesakes(words, table.rows(columns)) if words and not table.options else []


def _fillers(table: Table, columns: Sequence[int], texts: set[str]) -> list[str]:
    """Signs that only end ballots, and either stand twice in one or look like none of the names."""
    signs = [sign for sign in _FILLERS if sign in texts]
    names = [text for text in texts if not is_marker(text) and text not in signs] if signs else []
    if not names:
        return []
    rows, found = set(table.rows(columns)), []
    for sign in signs:
        if sign == "0" and not any(name[0].isdigit() for name in names):
            # What a spreadsheet shows for a reference to an empty cell, wherever it stands.
            found.append(sign)
        elif not times_above_a_name(sign, rows):
            among_words = sign != "0" and any(len(name) > 2 for name in names)
            # X is a name as well, and 0 the first of numbered options.
            unlike = among_words and sign != "X" and all(len(name) > 2 for name in names)
            if unlike or ((among_words or not sign.isalpha()) and is_repeated(sign, rows)):
                found.append(sign)
    return found


def _overvotes(texts: set[str], options: Collection[str]) -> list[str]:
    """RCTab writes two marks at one rank as `Ash|Birch`."""
    return [
        text
        for text in texts
        if "|" in text and text not in options
        if all(part and (part in texts or part in options) for part in text.split("|"))
    ]


def _whole_numbers(table: Table, columns: Sequence[int], texts: set[str]) -> dict[str, str]:
    """A data frame writes option 7 as 7.0 in the columns that have blanks."""
    whole = {text: text[:-2] for text in texts if re.fullmatch(r"[0-9]+\.0", text)}
    if (texts - {"0"}).isdisjoint(whole.values()):
        return {}
    rivals = any(whole.get(text) in row for row in set(table.rows(columns)) for text in row)
    return {} if rivals else whole


def _ranked_abstentions(table: Table, columns: Sequence[int], texts: set[str]) -> set[str]:
    """Abstaining is an option where ballots have one choice, or rank it with others and never twice."""
    words = {text for text in texts if re.match(r"(?i)\W*abst", text)}
    rows = set(table.rows(columns)) if words else set()
    mixed = [row for row in rows if any(text and not is_marker(text) for text in row)]
    return {
        word
        for word in words
        if len(columns) == 1 or (any(word in row for row in mixed) and not is_repeated(word, rows))
    }
