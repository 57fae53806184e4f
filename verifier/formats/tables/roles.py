"""The columns beside the ballots: names, quantiles, counts and requirements, and those that are left out."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import islice

from verifier.errors import InputError
from verifier.formats.ballots import is_marker
from verifier.formats.draft import Row
from verifier.formats.ranking_text import options_in
from verifier.formats.tables.margins import CAPACITY
from verifier.formats.tables.places import position
from verifier.formats.tables.table import SAMPLE, Table, is_broken
from verifier.formats.tables.titles import (
    COUNTS,
    LOOSE_COUNT,
    NAMES,
    QUANTILES,
    counts_voters,
    is_by_product,
    is_known,
    is_record,
    names_agents,
    speaks_of_ranking,
    speaks_of_scores,
)
from verifier.formats.tables.words import english_key, in_english, key_of, words_of

_OUTCOME = re.compile(r"assign|allocat|current|previous|result|winner|match|avoid|veto|not\b", re.IGNORECASE)
_GROUPS = re.compile(
    r"(?:voter)?(?:group|type|class|faction|party|bloc|block|segment|profile)(?:name|label|id)?"
)
_SIZE = re.compile(
    r"(?:group|class|bloc)?size|(?:(?:number|no)of)?(?:members|people|persons|delegates|seats)|number|population|headcount"
)
# A number under such a word says where an agent is.
_WHEREABOUTS = re.compile("floor|room|cabin|table|desk|seat|level|section|building|house|unit|zone|bus")


def find_roles(table: Table, taken: Collection[int], plain: bool) -> dict[str, int]:
    """The columns of `agent`, `quantile`, `count` and `requirement`, where there are any."""
    keys = {index: key_of(table.titles[index]) for index in table.columns if index not in taken}
    name = next((name for name in NAMES if name in keys.values()), None)
    meanings = {"agent": (name,), "quantile": QUANTILES, "count": COUNTS, "requirement": ("requirement",)}
    roles = {}
    for role, titles in meanings.items():
        if found := [index for index, key in keys.items() if key in titles]:
            if found[1:]:
                raise InputError(
                    f"columns {table.shown(found[:1])} and {table.shown(found[1:2])} mean the same"
                )
            roles[role] = found[0]
    others = [index for index in keys if index not in roles.values() and table.values(index)]
    people = [index for index in others if _has_names(table, index)]
    counts = [index for index in others if counts_voters(table.titles[index])]
    if not counts and not people and "agent" not in roles:
        loose = [index for index in others if LOOSE_COUNT.fullmatch(keys[index]) and table.is_numeric(index)]
        counts = [index for index in loose if not _is_serial(table, index) and not _sums(table, index, taken)]
    if "count" not in roles and counts:
        roles["count"] = counts[0]
    if not plain and not ("agent" in roles and table.values(roles["agent"])):
        distinct = [index for index in people if len(table.values(index)) == len(table.body)]
        roles |= (
            {"agent": min(distinct, key=lambda i: ("name" not in keys[i], table.is_numeric(i)))}
            if distinct
            else {}
        )
    for index in keys.keys() - roles.values():
        _refuse_slip(table.titles[index], keys[index], roles)
    return roles


def refuse_overflow(table: Table, cells: Sequence[str]) -> None:
    if len(cells) > len(table.titles):
        raise InputError(
            f"the cell {cells[-1][:30]!r} has no column in the header; "
            "a name or number with the separator in it needs double quotes"
        )


def notes_on_the_rest(
    table: Table, taken: Collection[int], roles: dict[str, int], rows: Sequence[Row], layout: str
) -> list[str]:
    """Notes on the columns left out. One that seems to belong to the ballots is refused.

    `layout` is the name that overrules the refusal, or empty if the user has given it.
    """
    rest = [i for i in table.columns if i not in taken and i not in roles.values() and table.values(i)]
    rankings = {id(row.ranking): row.ranking for row in rows}.values() if rest else ()
    options = {option for ranking in rankings for option in options_in(ranking)}
    numbers = [index for index in rest if "count" not in roles and _may_count(table, index, taken)]
    labels = [index for index in rest if index not in numbers and len(table.values(index)) == len(rows)]
    named = "agent" in roles or any(_has_names(table, i) or _is_about_the_ballot(table, i) for i in labels)
    is_tally = bool(numbers) and not named and len(set(rankings)) == len(rows) > 1
    notes, routine = [], []
    for index in rest:
        title = table.titles[index]
        if _holds_rankings(table, index, options):
            # Beside several choices, a title with a place belongs to another contest.
            apart = len(taken) > 1 and position(title)
            grave = not apart and _adds_choices(table, index, rows) and not _OUTCOME.search(title)
            held, cure = "options", "if it belongs to the rankings, title it as the others are"
        elif CAPACITY.fullmatch(english_key(title)) and table.is_numeric(index) and named:
            grave, held, cure = False, "numbers", "if they are the items' capacities, give --capacities"
        elif index in numbers and not (named and len(table.values(index)) == 1 < len(rows)):
            grave, held, cure = (
                (is_tally and _could_be_counts(table, index)) or _sizes_groups(table, index, labels),
                "numbers",
                "if it counts voters, title it 'count'",
            )
        elif any(map(is_broken, table.values(index))) and not is_known(title):
            grave, held, cure = False, "formulas without a result", "if it matters, compute them"
        else:
            routine.append(index)
            continue
        if grave and layout:
            raise InputError(
                f"column {table.shown([index])} holds {held}; {cure}, "
                f"or give --layout {layout} to leave it out"
            )
        notes.append(f"column {table.shown([index])} holds {held}, but is left out; {cure}")
    for index in routine:
        if "mail" in key_of(table.titles[index]):
            address, times = table.values(index).most_common(1)[0]
            if times > 1 and "@" in address:
                notes.append(f"{address!r} answered {times} times, and each answer counts as an agent")
    return [*notes, f"ignored columns: {table.shown(routine, 8)}" if routine else ""]


def _has_names(table: Table, index: int) -> bool:
    return names_agents(table.titles[index]) and not _is_french_number(table, index)


def _is_about_the_ballot(table: Table, index: int) -> bool:
    return is_record(table.titles[index]) and not _is_french_number(table, index)


def _is_french_number(table: Table, index: int) -> bool:
    """Over words, `Nombre` is Spanish for a name."""
    return key_of(table.titles[index]) == "nombre" and table.is_numeric(index)


def _holds_rankings(table: Table, index: int, options: Collection[str]) -> bool:
    title = table.titles[index]
    texts = [text for text in islice(table.values(index), SAMPLE) if not is_marker(text)]
    if is_by_product(title) or (is_known(title) and not speaks_of_ranking(title)):
        return False
    if table.is_numeric(index) and not re.search("choice|pref|wish", title, re.IGNORECASE):
        return False
    lists = Counter(
        all(part.strip() in options for part in re.split("[>;,|]", text) if part) for text in texts
    )
    ordered = sum(">" in text for text in texts)
    another_choice = re.search(r"\b(?:last|final|backup|reserve|next) (?:choice|pref)", title.lower())
    return bool(texts) and (2 * max(lists[True], ordered) >= len(texts) or bool(another_choice))


def _adds_choices(table: Table, index: int, rows: Sequence[Row]) -> bool:
    """Whether the column has lists, or mostly options that their rows do not rank already."""
    pairs = [(text, row) for text, row in zip(table.column(index), rows, strict=True) if text][:SAMPLE]
    return 4 * sum(text not in options_in(row.ranking) for text, row in pairs) > 3 * len(pairs)


def _may_count(table: Table, index: int, taken: Collection[int]) -> bool:
    title, values = table.titles[index], table.values(index)
    if (
        not table.is_numeric(index)
        or _has_names(table, index)
        or is_by_product(title)
        or _sums(table, index, taken)
    ):
        return False
    if _is_about_the_ballot(table, index) or not key_of(title):
        # Shares stand for counts where there are none.
        shares = all(text.endswith("%") for text in values) or re.search("percent|share|%", title.lower())
        if shares or key_of(title):
            return bool(shares) and "progress" not in title.lower()
    like_ids = (
        len(values) == len(table.body) and len({len(text) for text in values}) == 1 and len(min(values)) > 3
    )
    return bool(LOOSE_COUNT.fullmatch(key_of(title))) or not (like_ids or _is_serial(table, index))


def _could_be_counts(table: Table, index: int) -> bool:
    title = table.titles[index]
    other_meaning = speaks_of_scores([title]) or speaks_of_ranking(title) or re.search(r"\d$", title)
    words = words_of(in_english(title))
    is_address = bool(words) and _WHEREABOUTS.fullmatch(words[0]) and set(words[1:]) <= {"no", "number"}
    return not (other_meaning or is_address) and table.values(index).total() == len(table.body)


def _sizes_groups(table: Table, index: int, labels: Sequence[int]) -> bool:
    """Beside groups, a size may count voters, or describe a group that is one agent."""
    keys = list(map(english_key, table.titles))
    groups = [i for i in table.columns if _GROUPS.fullmatch(keys[i]) and table.values(i)]
    people = [i for i in table.columns if i not in groups and _has_names(table, i)]
    # A `Number` with nothing else to tell the rows apart is their id.
    unlabelled = not labels and keys[index] != "number"
    return bool(_SIZE.fullmatch(keys[index]) and (groups or unlabelled) and not people)


def _is_serial(table: Table, index: int) -> bool:
    cells = table.column(index)
    start = int(cells[0]) if cells[0].isdecimal() and len(cells[0]) < 19 else -1
    return start in (0, 1) and all(text == str(number) for number, text in enumerate(cells, start))


def _sums(table: Table, index: int, columns: Collection[int]) -> bool:
    """Whether a column adds up the ranks beside it."""
    rows = table.first_rows([index, *columns])
    return all(
        total == str(sum(int(c) for c in cells if c.isdecimal() and len(c) < 9)) for total, *cells in rows
    )


def _refuse_slip(title: str, key: str, roles: Collection[str]) -> None:
    """Ignoring a mistyped column would change the result."""
    for near in get_close_matches(key, ("quantile", "ranking", "count", "requirement"), n=1, cutoff=0.8):
        if (
            key not in ("country", "county", "account", "quantity", "ranking", "rankings")
            and near not in roles
        ):
            raise InputError(f"unknown column {title!r}; did you mean {near!r}?")
