"""The signs that separate options inside a cell, and splitting a cell at them."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import islice

from verifier.formats.ranking_text import read_name
from verifier.formats.tables.table import SAMPLE

BETTER = ">"
LIST_SIGNS = ("→", ";", "|", "\n", ",")
# These also stand inside names. The empty one makes each letter an option.
_DOUBTFUL_SIGNS = (" / ", "/", " - ", " then ", " and ", "+", " ", "-", "")
_NUMBERED = re.compile(
    r"(?:^|[\s,;]+)[#(]?(\d{1,3})(?:(?:st|nd|rd|th)(?: choice)?[.):]? +| - |[.):](?: +|(?=[^\W\d])))"
)
# Before an item of a list: a bullet, or a word that joins it to the last.
_JOINT = re.compile(r"^(?:[-•*]|and then|then|and) ")


def sign_between(texts: Collection[str]) -> str | None:
    """What stands between options. A name in quotes may hold any sign."""
    bare = "\0".join(text for text in texts if read_name(text) == text)
    if re.search("[>≻]", bare):
        # A form that ends each item with a semicolon may have '>' inside one.
        return ";" if all(text.endswith(";") for text in texts) else BETTER
    if "=" in bare and are_surnames([_parts(name) for text in texts for name in text.split("=")]):
        return BETTER
    numbered = [_numbered_items(text) for text in islice(texts, SAMPLE) if len(_NUMBERED.findall(text)) > 1]
    # `1st floor, 2nd floor` are names.
    if numbered and all(numbered) and any(len(set(items)) > 1 for items in numbered):
        return "1."
    return next((sign for sign in LIST_SIGNS if sign in bare), BETTER if re.search("[=~∼<]", bare) else None)


def _parts(name: str) -> list[str]:
    return [part.strip() for part in name.split(",")]


def doubtful_sign(texts: Sequence[str]) -> str | None:
    """A sign at which cells fall into the same words in different places."""
    for sign in _DOUBTFUL_SIGNS:
        lists = [items_of(text, sign) for text in texts[:SAMPLE]]
        places = defaultdict(set)
        for items in lists:
            for at, item in enumerate(items):
                places[item].add(at)
        if not sign:
            shuffled = len({"".join(sorted(text)) for text in texts}) < len(texts)
            return (
                sign if shuffled and not any(re.fullmatch(r"\D+\d+|\d\d", text) for text in texts) else None
            )
        firsts = {items[0] for items in lists if items}
        if any(len(places[item]) > 1 for item in firsts) or any(
            a == b[: len(a)] != b for a in lists for b in lists
        ):
            return sign
    return None


def _numbered_items(text: str) -> list[str]:
    """The items of `1. Park 2. Pool`."""
    before, *parts = _NUMBERED.split(text)
    numbers = [int(number) for number in parts[::2]]
    return (
        parts[1::2] if not before and len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)) else []
    )


def _without_first_number(text: str) -> str:
    match = _NUMBERED.match(text)
    return text[match.end() :] if match and match[1] == "1" else text


def items_of(text: str, sign: str) -> list[str]:
    if sign == BETTER:
        return [part.strip() for part in re.split("[>≻=~]", text)]
    if sign == "1.":
        return _numbered_items(text) or [_without_first_number(text)]
    if sign == " ":
        return text.split()
    if not sign:
        return list(text)
    if text[0] + text[-1] in ("[]", "()") and not re.search(r"[\[\]()]", text[1:-1]):
        text = re.sub(r"(^|,\s*)'([^']*)'(?=,|$)", r"\1\2", text[1:-1])
    # The sign may stand inside quotes or brackets, and braces hold a tie.
    item = rf'(?:"[^"]*+"|\([^()]*+\)|\{{[^{{}}]*+\}}|(?!{re.escape(sign)}).)*+'
    parts = re.findall(rf"({item})(?:{re.escape(sign)}|\Z)", text, re.DOTALL)
    items = [re.sub(r"^\{(.*)\}$", lambda tie: tie[1].replace(",", "="), part.strip()) for part in parts]
    items = [_JOINT.sub("", item) for item in items]
    while items and not items[-1]:
        items.pop()
    return items


def share_names(texts: Sequence[str], sign: str) -> bool:
    lists = [items_of(text, sign) for text in texts]
    names = [item for items in lists for item in items]
    several = sum(len(items) > 1 for items in lists)
    return 2 * several >= len(lists) and (4 * len(set(names)) <= 3 * len(names) or sign == BETTER)


def are_surnames(lists: Sequence[Sequence[str]]) -> bool:
    """As in `Smith, Ann`: the items come in pairs, and no first of a pair is ever a second."""
    firsts, seconds = ({item for items in lists for item in items[start::2]} for start in (0, 1))
    pairs = {pair for items in lists for pair in zip(items[::2], items[1::2], strict=False)}
    paired = all(len(items) % 2 == 0 for items in lists) and firsts.isdisjoint(seconds)
    return paired and len(pairs) == max(len(firsts), len(seconds))
