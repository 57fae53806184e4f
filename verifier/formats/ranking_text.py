"""Rankings as text: `a > b = c`. A name in double quotes, as in JSON, may hold any character."""

import json
import re
import reprlib
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress

from verifier.errors import InputError

Entry = str | list[str]

_BETTER = ">≻"
_SIGNS = _BETTER + "=~∼"
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_PART = re.compile(rf"\s*+({_QUOTED}(?=\s*+(?:[{_SIGNS}]|\Z))|[^{_SIGNS}]*+)\s*+([{_SIGNS}]|\Z)")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def parse_ranking(text: str) -> list[Entry]:
    """
    >>> parse_ranking('a > b = "c > d"')
    ['a', ['b', 'c > d']]
    """
    if not text.strip():
        return []
    if re.fullmatch(rf'[^"{_SIGNS}]*', text) and re.search("[,;<]", text):
        raise InputError(
            f"the ranking {reprlib.repr(text)} has no '>'; write it like a > b = c, or put one name in quotes"
        )
    tiers: list[list[str]] = [[]]
    for written, sign in _PART.findall(text):
        if not written.strip():
            raise InputError(f"the ranking {reprlib.repr(text)} lacks a name beside a '>' or '='")
        tiers[-1].append(read_name(written.removesuffix(" -") if sign == ">" else written))
        if not sign:
            break
        if sign in _BETTER:
            tiers.append([])
    return [tier[0] if len(tier) == 1 else tier for tier in tiers]


def options_in(ranking: Iterable[str | Sequence[str]]) -> list[str]:
    return [option for entry in ranking for option in ([entry] if isinstance(entry, str) else entry)]


def read_tier(text: str) -> Entry:
    """A cell of one choice: a name, or tied names like `b = c`."""
    if "=" in text:
        with suppress(InputError):
            entries = parse_ranking(text)
            if len(entries) == 1:
                return entries[0]
    return read_name(text)


def read_name(written: str) -> str:
    """A name as typed, without its quotes or whatever the eye cannot see."""
    name = tidy(written)
    if name.startswith('"') and re.fullmatch(_QUOTED, name):
        with suppress(ValueError):
            return str(json.loads(name))
    return name


def write_name(name: str) -> str:
    """The name, quoted if it would read back changed or a spreadsheet would take it for a formula."""
    if (
        name == tidy(name)
        and name.isprintable()
        and re.fullmatch(rf"""[^-+@#"'{_SIGNS}][^{_SIGNS}]*""", name)
    ):
        return name
    return json.dumps(name, ensure_ascii=name != tidy(name) or not name.isprintable())


def tidy(text: str) -> str:
    """Without outer spaces and invisible marks, and with accents and inner spaces in one form."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE)).replace("\xa0", " ")
    return text.strip()
