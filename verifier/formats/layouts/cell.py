"""The whole ranking in one cell: `a > b = c`, or a list such as `a; b; c`."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import islice, pairwise

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Slot, is_marker, marker_in, tidied
from verifier.formats.layouts.cell_lists import (
    BETTER,
    LIST_SIGNS,
    are_surnames,
    doubtful_sign,
    items_of,
    share_names,
    sign_between,
)
from verifier.formats.layouts.fit import Answer, Asked, Fit
from verifier.formats.layouts.namesakes import NAMESAKE, namesakes, notes_on
from verifier.formats.ranking_text import parse_ranking, read_name, read_tier
from verifier.formats.tables.places import is_place, position
from verifier.formats.tables.table import SAMPLE, Table, sound
from verifier.formats.tables.titles import (
    QUANTILES,
    RANKINGS,
    asks_for_order,
    is_by_product,
    is_known,
    names_agents,
    names_items,
    puts_worst_first,
    speaks_of_ranking,
)
from verifier.formats.tables.words import key_of

_NUMBER_BESIDE = re.compile(r"^\d+[.):] +|^\w+ choice: | ?(?:[=:] ?\d+|\(\d+\)| - \d+)$")
# But not a time of day.
_COUNT_BEFORE = re.compile(r"\d+ ?(?::(?![0-5]\d(?:\D|$))|[*×]|x )")
_TICKED = re.compile(r"(?i)all that apply|(?:tick|check|select) (?:all|any)\b")


def fit(table: Table, asked: Asked) -> Answer:
    index = _column(table, asked)
    if index is None:
        return None
    title, texts = table.titles[index], _texts(table, index)
    sign = sign_between(texts)
    seen = f"{table.shown([index])} as whole rankings"
    if sign is None:
        seen = f"each cell of {table.shown([index])} as one option's name"
    elif sign != BETTER:
        seen += f", split at {sign!r}"
    if not asked.named and not _is_ranking(table, index, texts, sign):
        return seen
    if not asked.named and puts_worst_first(title):
        return f"{seen}, the best first, though the title puts the worst first"
    if not asked.named and sign in LIST_SIGNS and _may_be_ranks(texts, sign):
        return f"{seen}, with numbers for the options' names, though the gaps suggest a rank for each option"
    if sign is not None:
        _refuse_numbers_inside(table, index, texts, sign)
    if sign in LIST_SIGNS and not table.options:
        _refuse_unsplit_lists(table, index, texts[:SAMPLE], sign)
    names = _namesakes(table, index, sign) if sign in LIST_SIGNS and not table.options else []
    ballot = _ballot_reader(table, index, sign, names)
    found = Fit(table, [index], ballot, seen, plain=key_of(title) in RANKINGS, notes=notes_on(names))
    if sign is None and not asked.named and any(" " in text for text in texts):
        found.notes.append(
            "each agent ranks just one option; if spaces separate options, give --layout spaces"
        )
    return found


def fit_spaces(table: Table, asked: Asked) -> Answer:
    """Never unasked, since names have spaces too."""
    index = _column(table, asked)
    texts = [] if index is None else _texts(table, index)
    sign = doubtful_sign(texts) if sign_between(texts) is None else None
    if index is None or (sign is None and not asked.named):
        return None
    sign = " " if sign is None else sign
    between = {" ": "spaces may separate options", "": "each letter may be an option"}
    seen = f"lists, as {between.get(sign, f'{sign!r} may separate options')} here"
    return Fit(table, [index], _ballot_reader(table, index, sign), seen) if asked.named else seen


def _texts(table: Table, index: int) -> list[str]:
    return [text for text in table.values(index) if text not in table.options and not is_marker(text)]


def _column(table: Table, asked: Asked) -> int | None:
    """The column of rankings: by its title, or else by its cells."""
    found: dict[int, tuple[bool, bool, bool]] = {}
    for index, title in enumerate(table.titles):
        plain = key_of(title) in RANKINGS
        if not asked.covers(title) or position(title) or _is_ballot(title) or (is_known(title) and not plain):
            continue
        if is_by_product(title):
            continue
        texts = list(islice(table.values(index), SAMPLE))
        sign = sign_between(texts)
        lists = sign is not None and (sign not in title or " " in title) and share_names(texts, sign)
        titled = speaks_of_ranking(title) and not re.search("why|reason|comment", title.lower())
        if plain or lists or asked.question or (titled and (sign or asked.named or doubtful_sign(texts))):
            found[index] = (
                plain and sign is not None,
                lists and _is_ranking(table, index, texts, sign),
                plain,
            )
    best = [index for index, evidence in found.items() if evidence == max(found.values())]
    if best and (asked.named or any(found[best[0]])):
        return asked.only({_label(table, index): index for index in best})
    unknown = [index for index in table.columns if not is_known(table.titles[index])]
    return (
        best[0] if best else unknown[0] if asked.named and len(unknown) == 1 and not asked.question else None
    )


def _label(table: Table, index: int) -> str:
    title = table.titles[index]
    return title if table.titles.count(title) == 1 else f"{title} (column {table.number(index)})"


def _is_ballot(title: str) -> bool:
    """A first row that is a ranking itself is no header."""
    return ">" in title and not speaks_of_ranking(title)


def _refuse_numbers_inside(table: Table, index: int, texts: Sequence[str], sign: str) -> None:
    """A count before a ranking, or a rank beside each name, would pass as part of a name."""
    if sign == BETTER and all(map(_COUNT_BEFORE.match, texts)) and not table.options:
        raise InputError(
            f"the cells of {table.shown([index])} start with numbers; give counts a column 'count'"
        )
    items = {item for text in texts[:SAMPLE] for item in items_of(text, sign)}
    names = [_NUMBER_BESIDE.sub("", item) for item in items]
    # `Room - 1` and `Room - 2` have their one word in common.
    if sign in LIST_SIGNS and items.isdisjoint(names) and 1 < len(set(names)) < len(names):
        raise InputError(
            f"the cells of {table.shown([index])} have numbers beside the names; write a > b = c"
        )


def _refuse_unsplit_lists(table: Table, index: int, texts: Sequence[str], sign: str) -> None:
    """`a, b and c` would make one option of two, and a database's `{a,b,c}` a tie."""
    lists = [items_of(text, sign) for text in texts]
    inner = {item for items in lists for item in items[:-1]}
    for items in lists:
        parts = re.split(" and | & ", items[-1]) if len(items) > 1 and items[-1] not in inner else []
        if parts[1:] and any(part in inner for part in parts) and set(parts).isdisjoint(items):
            raise InputError(
                f"{items[-1]!r} looks like two options; put {sign!r} between them, or list the options"
            )
    if len(texts) > 1 and all(re.fullmatch(r"\{[^{}]*\}", text) for text in texts):
        raise InputError(
            f"each cell of {table.shown([index])} is in braces, which mean a tie; remove them if it is a list"
        )


def _may_be_ranks(texts: Sequence[str], sign: str) -> bool:
    """In `2,,1`, as election offices write it, each option has a position and the numbers are ranks."""
    lists = [items_of(text, sign) for text in texts[:SAMPLE]]
    numeric = all(item.isdecimal() for items in lists for item in items if item)
    return numeric and any("" in items for items in lists)


def _is_ranking(table: Table, index: int, texts: Sequence[str], sign: str | None) -> bool:
    title = table.titles[index]
    if sign is None:
        unknown = [i for i in table.columns if i != index and not is_known(table.titles[i])]
        ranks = bool(texts) and all(text.isdigit() or is_place(text) for text in texts)
        # Ranks are small, and a table with quantiles was written with a row an agent.
        ranks &= any(is_place(text) or (len(text) < 3) for text in texts)
        ranks &= not any(key_of(other) in QUANTILES for other in table.titles)
        people = [table.values(i) for i in table.columns if i != index and names_agents(table.titles[i])]
        # One agent in several rows has a row for each wish.
        repeated = any(people) and all(3 * len(names) <= 2 * names.total() for names in people)
        # Ranks are a league table's, or belong to options that another column names.
        worded = [table.titles[i] for i in unknown if not table.is_numeric(i)]
        items = [title for title in worded if names_items(title) or not people]
        ranked = len(texts) == len(table.body) or items
        rivalled = (
            repeated or any(is_place(table.titles[i]) for i in unknown) or (ranks and unknown and ranked)
        )
        return key_of(title) in RANKINGS and not rivalled and doubtful_sign(texts) is None
    if sign in (BETTER, "1."):
        return key_of(title) in RANKINGS or 2 * sum(len(items_of(text, sign)) > 1 for text in texts) >= len(
            texts
        )
    lists = [items_of(text, sign) for text in texts[:SAMPLE]]
    if (sign == "," and are_surnames(lists)) or _TICKED.search(title):
        return False
    if key_of(title) in RANKINGS or asks_for_order(title):
        return True
    # Ticked boxes are exported as such lists too, but always in the form's order.
    steps = {pair for items in lists for pair in pairwise(items)}
    reordered = any(b in items[: items.index(a)] for a, b in steps for items in lists if a in items)
    complete = len({frozenset(items) for items in lists}) == 1
    return reordered and (complete or speaks_of_ranking(title))


def _namesakes(table: Table, index: int, sign: str) -> list[str]:
    words = set(NAMESAKE.findall("\0".join(table.values(index))))
    return namesakes(words, [items_of(text, sign) for text in table.column(index) if text]) if words else []


def _ballot_reader(
    table: Table, index: int, sign: str | None, names: Collection[str] = ()
) -> Callable[[tuple[str, ...]], Ballot]:
    # Abstaining is an option where ballots have one choice, or rank it with others.
    lists = "\0".join(_texts(table, index))
    words = re.findall(r"(?i)\babst\w+", lists if sign else "\0".join(table.values(index)))
    options = {*table.options, *words, *names}

    def slot(item: str) -> Slot:
        return item if item in options else (marker_in(item) or read_tier(sound(item))) if item else None

    def ballot(cells: tuple[str, ...]) -> Ballot:
        (text,) = cells
        if not text or is_marker(text) or (text in options and text[0] != '"'):
            return tidied([slot(text)])
        if sign is None:
            return tidied([read_name(sound(text))])
        if sign != BETTER:
            return tidied([slot(item) for item in items_of(text, sign)])
        entries = parse_ranking(sound(text))
        return tidied([_marked(entry, text, options) for entry in entries])

    return ballot


def _marked(entry: str | list[str], text: str, options: Collection[str]) -> Slot:
    """Between signs, people write `None` for an option, so only an election office's words are markers."""
    if isinstance(entry, str) and entry not in options and f'"{entry}"' not in text:
        official = re.search("vote|skip|no pref|n/a", entry, re.IGNORECASE)
        return (marker_in(entry) if official else None) or entry
    return entry
