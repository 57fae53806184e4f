"""The options of a file that does not list them, where a slip of the pen would make a new one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from verifier.errors import InputError
from verifier.formats.draft import Row
from verifier.formats.limits import require_size
from verifier.formats.ranking_text import tidy
from verifier.model import Agent

# Looking for slips compares names in pairs.
_MOST_COMPARED = 200
_LONGEST_COMPARED = 100


def inferred_options(agents: Sequence[Agent], rows: Sequence[Row], notes: list[str]) -> list[str]:
    """All ranked options, sorted. Two names that one agent ranks side by side are never doubted."""
    uses = Counter(option for agent in agents for option in agent.ranked)
    require_size(len(agents), len(uses))
    _refuse_unsplit(uses, agents)
    if len(uses) == 1 and len(only := min(uses)) > 1:
        notes.append(f"the only option is {only!r}; write several like a > b = c")
    if any(len(agent.ranked) == len(uses) for agent in agents):
        return sorted(uses)

    def doubt(rare: str, usual: str) -> str | None:
        if _ranked_together(agents, rare, [usual]):
            return None
        row = next(row for row, agent in zip(rows, agents, strict=True) if rare in agent.rank_of)
        return f"{row.place or f'agent {row.name!r}'}: option {rare!r}"

    spellings: dict[str, str] = {}
    for option, _ in uses.most_common():
        usual = spellings.setdefault(_loosely(option), option)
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


def _loosely(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", tidy(name)).casefold().split()).strip(".,;:!'\"")


def _refuse_unsplit(uses: Counter[str], agents: Sequence[Agent]) -> None:
    """Several options written in a way we do not read, such as `abc` or `{b, c}`, would pass as one."""
    anagrams: dict[str, str] = {}
    only_tops = all(len(agent.ranked) == 1 for agent in agents)
    for option in uses:
        parts = set(filter(None, map(str.strip, re.split(r"[,;<>~|{}\[\]]", option))))
        is_list = len(parts) > 1 and parts <= uses.keys()
        is_shuffle = only_tops and anagrams.setdefault("".join(sorted(option)), option) != option
        if (is_list and not _ranked_together(agents, option, parts)) or (
            is_shuffle and not re.fullmatch(r"\D*\d+", option)
        ):
            raise InputError(
                f"option {option!r} looks like several; write rankings like a > b = c, "
                "or list the options if it is one"
            )


def _ranked_together(agents: Sequence[Agent], option: str, others: Collection[str]) -> bool:
    return any(option in agent.rank_of and any(o in agent.rank_of for o in others) for agent in agents)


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
