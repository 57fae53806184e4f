"""The ways in which one voter can report something else."""

from collections.abc import Iterable, Iterator
from itertools import permutations
from math import factorial

from verifier.errors import Undecided
from verifier.model import Agent, Instance, Ranking
from verifier.model.agent import as_entry

MAX_MISREPORTS = 40_320
# Past that many rankings not all can be tried, but one of the first may still refute.
_TRIED_BEYOND_LIMIT = 24


def single_voters(instance: Instance) -> Iterator[tuple[Instance, int]]:
    """Each voter who can deviate, as an instance in which she stands alone and her place in it.

    A rule that reads counts treats a group's voters alike, except perhaps the very first.
    """
    agents = instance.agents
    for index, agent in enumerate(agents):
        if agent.count == 1:
            yield instance, index
            continue
        alone = agent.replace(name=_unused_name(f"{agent.name}.1", instance), count=1)
        rest = agent.replace(count=agent.count - 1)
        yield instance.replace(agents=(*agents[:index], alone, rest, *agents[index + 1 :])), index
        if index == 0:
            yield instance.replace(agents=(rest, alone, *agents[1:])), 1


def strict_rankings(instance: Instance, agent: Agent) -> Iterable[Ranking]:
    """Every strict ranking; or, when there are too many, a few that lift one option to the top."""
    if _too_many_rankings(instance):
        ranked = agent.ranked
        return [(top, *(o for o in ranked if o != top)) for top in ranked[:_TRIED_BEYOND_LIMIT]]
    return permutations(instance.options)


def require_all_rankings_tried(instance: Instance) -> None:
    if _too_many_rankings(instance):
        raise Undecided(
            f"{len(instance.options)} options have over {MAX_MISREPORTS:,} rankings; "
            "lifting one option to the top gained nothing, and other misreports were not tried"
        )


def promotions(instance: Instance, agent: Agent) -> Iterator[tuple[str, Ranking]]:
    """Each option, with the ranking that moves it up by the smallest step.

    It passes a lone option above it, joins a tie above it, or leaves its own tie.
    """
    tiers = agent.tiers
    for position, tier in enumerate(tiers):
        for option in tier:
            if len(tier) > 1:
                changed = [*tiers[:position], (option,), tuple(o for o in tier if o != option)]
            elif position == 0:
                continue
            elif len(tiers[position - 1]) == 1:
                changed = [*tiers[: position - 1], tier, tiers[position - 1]]
            else:
                changed = [
                    *tiers[: position - 1],
                    tuple(sorted((*tiers[position - 1], option), key=instance.positions.__getitem__)),
                ]
            yield option, tuple(map(as_entry, (*changed, *tiers[position + 1 :])))


def _too_many_rankings(instance: Instance) -> bool:
    return factorial(min(len(instance.options), 20)) > MAX_MISREPORTS


def _unused_name(name: str, instance: Instance) -> str:
    while any(agent.name == name for agent in instance.agents):
        name += "'"
    return name
