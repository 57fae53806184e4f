"""The whole ranking in one cell: `a > b = c`, or a list such as `a; b; c`."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import islice, pairwise

from verifier.formats.ballots import Ballot, Slot, is_marker, marker_in, tidied
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.ranking_text import parse_ranking, read_name, read_tier
from verifier.formats.tables.headers import SAMPLE
from verifier.formats.tables.table import Table, sound
from verifier.formats.tables.titles import RANKING_WORD, RANKINGS, is_known, is_place, key_of, position

_BETTER = ">"
_LIST_SIGNS = ("→", ";", "|", "\n", ",")
# These also stand inside names. The empty one makes each letter an option.
_DOUBTFUL_SIGNS = (" / ", "/", " - ", " then ", " ", "-", "")
_NUMBERED = re.compile(r"(?:^|[\s,;]+)#?(\d{1,3})(?:st|nd|rd|th)?[.):] +")


def fit(table: Table, asked: Asked) -> Answer:
    index = _column(table, asked)
    if index is None:
        return None
    title, texts = table.titles[index], _texts(table, index)
    sign = _sign(texts)
    seen = f"{table.shown([index])} as whole rankings"
    if sign is None:
        seen = f"each cell of {table.shown([index])} as one option's name"
    elif sign != _BETTER:
        seen += f", split at {sign!r}"
    if not asked.named and not _is_ranking(table, index, texts, sign):
        return seen
    found = Fit(table, [index], _ballot_reader(table.options, sign), seen, plain=key_of(title) in RANKINGS)
    if sign is None and not asked.named and any(" " in text for text in texts):
        found.notes.append(
            "each agent ranks just one option; if spaces separate options, give --layout spaces"
        )
    return found


def fit_spaces(table: Table, asked: Asked) -> Answer:
    """Never unasked, since names have spaces too."""
    index = _column(table, asked)
    texts = [] if index is None else _texts(table, index)
    sign = _doubtful_sign(texts) if _sign(texts) is None else None
    if index is None or (sign is None and not asked.named):
        return None
    sign = " " if sign is None else sign
    between = {" ": "spaces may separate options", "": "each letter may be an option"}
    seen = f"lists, as {between.get(sign, f'{sign!r} may separate options')} here"
    return Fit(table, [index], _ballot_reader(table.options, sign), seen) if asked.named else seen


def _texts(table: Table, index: int) -> list[str]:
    return [text for text in table.values(index) if text not in table.options and not is_marker(text)]


def _column(table: Table, asked: Asked) -> int | None:
    """The column of rankings: by its title, or else by its cells."""
    found: dict[int, tuple[bool, bool, bool]] = {}
    for index, title in enumerate(table.titles):
        plain = key_of(title) in RANKINGS
        if not asked.covers(title) or position(title) or (is_known(title) and not plain):
            continue
        texts = list(islice(table.values(index), SAMPLE))
        sign = _sign(texts)
        lists = sign is not None and (sign not in title or " " in title) and _share_names(texts, sign)
        titled = bool(RANKING_WORD.search(title)) and not re.search("why|reason|comment", title.lower())
        if plain or lists or asked.question or (titled and (sign or asked.named or _doubtful_sign(texts))):
            found[index] = (
                plain and sign is not None,
                lists and _is_ranking(table, index, texts, sign),
                plain,
            )
    best = [index for index, evidence in found.items() if evidence == max(found.values())]
    if best and (asked.named or any(found[best[0]])):
        return asked.only({table.titles[index] + " " * at: index for at, index in enumerate(best)})
    unknown = [index for index in table.columns if not is_known(table.titles[index])]
    return (
        best[0] if best else unknown[0] if asked.named and len(unknown) == 1 and not asked.question else None
    )


def _sign(texts: Collection[str]) -> str | None:
    """What stands between options. A name in quotes may hold any sign."""
    bare = "\0".join(text for text in texts if read_name(text) == text)
    if re.search("[>≻]", bare):
        return _BETTER
    if any(_numbered_items(text) for text in islice(texts, SAMPLE)):
        return "1."
    return next(
        (sign for sign in _LIST_SIGNS if sign in bare), _BETTER if re.search("[=~∼<]", bare) else None
    )


def _doubtful_sign(texts: Sequence[str]) -> str | None:
    """A sign at which cells fall into the same words in different places."""
    for sign in _DOUBTFUL_SIGNS:
        lists = [_items(text, sign) for text in texts[:SAMPLE]]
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


def _items(text: str, sign: str) -> list[str]:
    if sign == _BETTER:
        return [part.strip() for part in re.split("[>≻=~]", text)]
    if sign == "1.":
        return _numbered_items(text) or [re.sub(r"^#?1(?:st)?[.):] +", "", text)]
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
    while items and not items[-1]:
        items.pop()
    return items


def _share_names(texts: Sequence[str], sign: str) -> bool:
    lists = [_items(text, sign) for text in texts]
    names = [item for items in lists for item in items]
    several = sum(len(items) > 1 for items in lists)
    return 2 * several >= len(lists) and (4 * len(set(names)) <= 3 * len(names) or sign == _BETTER)


def _is_ranking(table: Table, index: int, texts: Sequence[str], sign: str | None) -> bool:
    title = table.titles[index]
    if sign is None:
        others = [table.titles[i] for i in table.columns if i != index and not is_known(table.titles[i])]
        ranks = bool(texts) and all(text.isdigit() or is_place(text) for text in texts)
        rivalled = any(map(position, others)) or (ranks and bool(others))
        return key_of(title) in RANKINGS and not rivalled and _doubtful_sign(texts) is None
    if sign in (_BETTER, "1."):
        return key_of(title) in RANKINGS or 2 * sum(len(_items(text, sign)) > 1 for text in texts) >= len(
            texts
        )
    lists = [_items(text, sign) for text in texts[:SAMPLE]]
    if sign == "," and _are_surnames(lists):
        return False
    if key_of(title) in RANKINGS or re.search(r"rank|\border", title, re.IGNORECASE):
        return True
    # Ticked boxes are exported as such lists too, but always in the form's order.
    steps = {pair for items in lists for pair in pairwise(items)}
    reordered = any(b in items[: items.index(a)] for a, b in steps for items in lists if a in items)
    complete = len({frozenset(items) for items in lists}) == 1
    return reordered and (complete or bool(RANKING_WORD.search(title)))


def _are_surnames(lists: Sequence[Sequence[str]]) -> bool:
    """As in `Smith, Ann`: the items come in pairs, and no first of a pair is ever a second."""
    firsts, seconds = ({item for items in lists for item in items[start::2]} for start in (0, 1))
    pairs = {pair for items in lists for pair in zip(items[::2], items[1::2], strict=False)}
    paired = all(len(items) % 2 == 0 for items in lists) and firsts.isdisjoint(seconds)
    return paired and len(pairs) == max(len(firsts), len(seconds))


def _ballot_reader(options: Collection[str], sign: str | None) -> Callable[[tuple[str, ...]], Ballot]:
    def slot(item: str) -> Slot:
        return item if item in options else (marker_in(item) or read_tier(sound(item))) if item else None

    def ballot(cells: tuple[str, ...]) -> Ballot:
        (text,) = cells
        if not text or is_marker(text) or (text in options and text[0] != '"'):
            return tidied([slot(text)])
        if sign is None:
            return tidied([read_name(sound(text))])
        if sign != _BETTER:
            return tidied([slot(item) for item in _items(text, sign)])
        entries = parse_ranking(sound(text))
        return tidied([_marked(entry, text, options) for entry in entries])

    return ballot


def _marked(entry: str | list[str], text: str, options: Collection[str]) -> Slot:
    """Between signs, people write `None` for an option, so only an election office's words are markers."""
    if isinstance(entry, str) and entry not in options and f'"{entry}"' not in text:
        official = re.search("vote|skip|no pref|n/a", entry, re.IGNORECASE)
        return (marker_in(entry) if official else None) or entry
    return entry
