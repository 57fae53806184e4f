"""Finding a table's header, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from verifier.errors import InputError

# A row with its place, such as "line 3".
Record = tuple[str, list[str]]
MAX_TITLE_ROWS = 50
HEADER_ADVICE = "expected a header like 'agent,quantile,1st,2nd,…' or 'agent,quantile,ranking'"

_NAMES = ("agent", "agentname", "name", "voter", "student", "agentid", "voterid", "studentid", "id")
_ROLES = {
    **dict.fromkeys(_NAMES, "agent"),
    **dict.fromkeys(("quantile", "quantiles", "h"), "quantile"),
    **dict.fromkeys(("ranking", "rankings", "preference", "preferences", "ballot"), "ranking"),
    **dict.fromkeys(("count", "counts", "voters", "votes", "weight"), "count"),
    "requirement": "requirement",
}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_WORD = "(?:choice|rank|preference|pref|place|pick)"
_POSITION = re.compile(rf"{_WORD}?(?:([0-9]{{1,6}})(?:st|nd|rd|th)?|({'|'.join(_ORDINALS)})){_WORD}?")


@dataclass
class Columns:
    """Column indices. `places` are those of the first choice, the second, and so on."""

    titles: Sequence[str]
    roles: dict[str, int] = field(default_factory=dict)
    places: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)


def key_of(title: str) -> str:
    """A title without case, spaces, punctuation or a remark in brackets."""
    return re.sub(r"\([^()]*\)|[\W_]", "", title[:100].casefold())


def header_index(records: Sequence[Record]) -> int | None:
    """The first row that names the rankings and one more column; else the last that names only them."""
    alone = None
    for index, (_, cells) in enumerate(records[:MAX_TITLE_ROWS]):
        keys = [key_of(cell) for cell in cells if cell]
        known = [key for key in keys if key in _ROLES or _position(key)]
        if all(map(str.isdigit, known)) or not any(_ROLES.get(k) == "ranking" or _position(k) for k in known):
            continue
        if len(known) > 1:
            return index
        if any(_ROLES.get(key) == "ranking" or _position(key) == 1 for key in known):
            alone = index
    return alone


def read_columns(titles: Sequence[str]) -> Columns:
    columns = Columns(titles)
    keys = list(map(key_of, titles))
    places: dict[int, int] = {}
    best_name = next((name for name in _NAMES if name in keys), None)
    for index, key in enumerate(keys):
        if position := _position(key):
            earlier = places.setdefault(position, index)
        elif key in _ROLES and (key not in _NAMES or key == best_name):
            earlier = columns.roles.setdefault(_ROLES[key], index)
        else:
            _refuse_slip(titles[index], key)
            columns.ignored.append(index)
            continue
        if earlier != index:
            raise InputError(f"columns {titles[earlier]!r} and {titles[index]!r} mean the same")
    if places and "ranking" in columns.roles:
        raise InputError("there are both a ranking column and columns of choices; keep one kind")
    if missing := next((position for position in range(1, len(places) + 1) if position not in places), None):
        raise InputError(f"there is no column for choice {missing}, though there is one for {max(places)}")
    columns.places = [places[position] for position in sorted(places)]
    return columns


def _position(key: str) -> int | None:
    match = _POSITION.fullmatch(key)
    if not match:
        return None
    return int(match[1]) if match[1] else _ORDINALS.index(match[2]) + 1


def _refuse_slip(title: str, key: str) -> None:
    """Ignoring a mistyped column would change the result."""
    for near in get_close_matches(key, ("quantile", "ranking", "count", "requirement"), n=1, cutoff=0.8):
        if key not in ("country", "county", "account", "quantity"):
            raise InputError(f"unknown column {title!r}; did you mean {near!r}?")
