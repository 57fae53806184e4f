"""What voting rules count."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import permutations

from verifier.errors import InputError
from verifier.model.agent import Agent, Ranking
from verifier.model.readonly import ReadOnly

MAX_BALLOT_OPTIONS = 9


def ballots(agents: Sequence[Agent], options: Sequence[str]) -> Mapping[Ranking, int]:
    if len(options) > MAX_BALLOT_OPTIONS:
        raise InputError(
            f"`ballots` lists every ranking, so it takes at most {MAX_BALLOT_OPTIONS} options, "
            f"not {len(options)}; read `agents`, `first_places` or `margin` instead"
        )
    voters = dict.fromkeys(permutations(options), 0)
    for agent in agents:
        if agent.ranking not in voters:
            raise InputError(
                f"`ballots` counts strict rankings, but agent {agent.name!r} has tied or unranked options"
            )
        voters[agent.ranking] += agent.count
    return ReadOnly(voters)


def first_places(agents: Sequence[Agent], options: Sequence[str]) -> Mapping[str, Fraction | int]:
    votes: dict[str, Fraction | int] = dict.fromkeys(options, 0)
    for agent in agents:
        top = agent.top(1)
        for option in top:
            votes[option] += agent.count if len(top) == 1 else Fraction(agent.count, len(top))
    return ReadOnly(votes)


def net_margins(agents: Sequence[Agent], options: Sequence[str]) -> Mapping[str, int]:
    totals = dict.fromkeys(options, 0)
    for agent in agents:
        lead = len(options)
        for tier in (*agent.tiers, agent.unacceptable) if agent.offered else agent.tiers:
            for option in tier:
                totals[option] += agent.count * (lead - len(tier))
            lead -= 2 * len(tier)
    return ReadOnly(totals)


def margin(agents: Sequence[Agent], first: str, second: str) -> int:
    lead = 0
    for agent in agents:
        gap = agent.rank_of[second] - agent.rank_of[first]
        if gap:
            lead += agent.count if gap > 0 else -agent.count
    return lead
