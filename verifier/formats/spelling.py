"""The options of a file that does not list them, where a slip of the pen would make a new one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches

from verifier.errors import InputError
from verifier.formats.draft import Row
from verifier.formats.limits import MAX_OPTIONS, require_at_most
from verifier.model import Agent

# Looking for slips compares names in pairs.
_MOST_COMPARED = 200
_LONGEST_COMPARED = 100


def inferred_options(agents: Sequence[Agent], rows: Sequence[Row], notes: list[str]) -> list[str]:
    """All ranked options, sorted. Two names that one agent ranks side by side are never doubted."""
    uses = Counter(option for agent in agents for option in agent.ranked)
    require_at_most(len(uses), MAX_OPTIONS, "options")
    if any(len(agent.ranked) == len(uses) for agent in agents):
        return sorted(uses)

    def doubt(rare: str, usual: str) -> str | None:
        users = [index for index, agent in enumerate(agents) if rare in agent.rank_of]
        if any(usual in agents[index].rank_of for index in users):
            return None
        return f"{rows[users[0]].place or f'agent {agents[users[0]].name!r}'}: option {rare!r}"

    spellings: dict[str, str] = {}
    for option, _ in uses.most_common():
        usual = spellings.setdefault(
            "".join(unicodedata.normalize("NFKC", option).casefold().split()), option
        )
        if usual != option and (place := doubt(option, usual)):
            raise InputError(
                f"{place} differs from {usual!r} only in case or spacing; "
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
