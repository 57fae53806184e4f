"""The options of a file that does not list them, where a slip of the pen would make a new one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from verifier.errors import InputError
from verifier.formats.limits import require_size
from verifier.formats.ranking_text import options_in, tidy
from verifier.model import Agent

# Looking for slips compares names in pairs.
_MOST_COMPARED = 200
_LONGEST_COMPARED = 100


@dataclass(slots=True)
class Kind:
    """The rows that share a ranking: the first one's agent and place, and how many there are."""

    agent: Agent
    place: str
    rows: int = 1

    @property
    def ranked(self) -> Sequence[str]:
        """As the agent's, without filling the caches that her copies would carry."""
        ranking = self.agent.ranking
        return ranking if tuple not in map(type, ranking) else options_in(ranking)


def inferred_options(kinds: Sequence[Kind], notes: list[str], offered: Collection[str] = ()) -> list[str]:
    """All ranked options, sorted. Names that one agent ranks side by side are never doubted."""
    uses = Counter(option for kind in kinds for option in kind.ranked)
    for kind in kinds:
        if kind.rows > 1:
            uses.update(dict.fromkeys(kind.ranked, kind.rows - 1))
    require_size(sum(kind.rows for kind in kinds), len(uses))
    if not uses and not offered:
        raise InputError("nobody ranks an option")
    _refuse_unsplit(uses, kinds)
    if len(uses) == 1 and len(only := min(uses)) > 1 and len(offered) < 2:
        notes.append(f"the only option is {only!r}; write several like a > b = c")
    if any(len(kind.ranked) == len(uses) for kind in kinds):
        return sorted(uses)

    def doubt(rare: str, usual: str) -> str | None:
        if _ranked_together(kinds, rare, [usual]):
            return None
        return f"{next(kind.place for kind in kinds if rare in kind.ranked)}: option {rare!r}"

    spellings: dict[str, str] = {}
    for option, _ in uses.most_common():
        usual = spellings.setdefault(loosely(option), option)
        if usual != option and (place := doubt(option, usual)):
            raise InputError(
                f"{place} differs from {usual!r} only in case, spacing or punctuation; "
                "spell them alike, or list the options if both are meant"
            )
    if len(uses) <= _MOST_COMPARED:
        slips = (
            f"{place} is ranked by no one else and counts as an option of its own; is {usual!r} meant?"
            for rare, usual in _near_misses(uses)
            if (place := doubt(rare, usual))
        )
        notes.append(next(slips, ""))
    return sorted(uses)


def loosely(name: str) -> str:
    """The name without what a second typing may change: case, spacing and end punctuation."""
    return "".join(unicodedata.normalize("NFKC", tidy(name)).casefold().split()).strip(".,;:!'\"")


def _refuse_unsplit(uses: Counter[str], kinds: Sequence[Kind]) -> None:
    """Several options written in a way we do not read, such as `abc` or `{b, c}`, would pass as one."""
    anagrams: dict[str, str] = {}
    only_tops = all(len(kind.ranked) <= 1 for kind in kinds)
    for option in uses:
        parts = set(filter(None, map(str.strip, re.split(r"[,;<>~|{}\[\]]", option))))
        is_list = len(parts) > 1 and parts <= uses.keys()
        is_shuffle = only_tops and anagrams.setdefault("".join(sorted(option)), option) != option
        if (is_list and not _ranked_together(kinds, option, parts)) or (
            is_shuffle and not re.fullmatch(r"\D*\d+", option)
        ):
            raise InputError(
                f"option {option!r} looks like several; write rankings like a > b = c, "
                "or list the options if it is one"
            )


def _ranked_together(kinds: Sequence[Kind], option: str, others: Collection[str]) -> bool:
    return any(option in kind.ranked and any(o in kind.ranked for o in others) for kind in kinds)


def _near_misses(uses: Counter[str]) -> list[tuple[str, str]]:
    common = [option for option, times in uses.items() if times > 1 and len(option) <= _LONGEST_COMPARED]
    return [
        (rare, usual)
        for rare, times in uses.items()
        if times == 1
        for usual in get_close_matches(rare, common, n=1, cutoff=0.8)
        if _labels(rare) != _labels(usual) and _numbers(rare) == _numbers(usual)
    ]


def _labels(name: str) -> list[str]:
    """The words without single letters: "Room A" is no slip for "Room B"."""
    return [word for word in name.split() if len(word) > 1]


def _numbers(name: str) -> list[str]:
    return re.findall(r"\d+", name)
