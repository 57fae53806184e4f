"""Options that are called as a marker is, such as a candidate `Blank` or the region `NA`."""

import re
from collections.abc import Collection, Iterable, Sequence

from verifier.formats.ballots import is_marker

NAMESAKE = re.compile(r"NA|UNDER|OVER|XXX|None|Nothing|Blank|Empty|Missing|Void|Skip|Any|Leer")
# The texts on each ballot, best first.
Rows = Collection[Sequence[str]]


def namesakes(words: Iterable[str], rows: Rows) -> list[str]:
    """The words that are ranked as options are: never twice, and often above others.

    >>> namesakes(["Blank", "NA"], [("Blank", "Ott", "NA"), ("Blank", "NA", "Ott")])
    ['Blank']
    """
    found = []
    for word in sorted(words):
        having = [row for row in rows if word in row]
        above = times_above_a_name(word, having)
        # Programs write such codes for any skipped rank, so these must be on most ballots.
        is_common = not word.isupper() or 2 * len(having) > len(rows)
        if above > 1 and 3 * above >= len(having) and is_common and not is_repeated(word, having):
            found.append(word)
    return found


def notes_on(names: Iterable[str]) -> list[str]:
    return [f"{name!r} is ranked as an option, and counts as one; if it is none, remove it" for name in names]


def is_repeated(word: str, rows: Rows) -> bool:
    return any(row.count(word) > 1 for row in rows)


def times_above_a_name(word: str, rows: Rows) -> int:
    below = (row[row.index(word) :] for row in rows if word in row)
    return sum(any(text not in ("", word) and not is_marker(text) for text in rest) for rest in below)
