"""The ways in which one voter can report something else."""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations
from math import comb

from verifier.errors import Undecided
from verifier.model import Agent, Instance, Ranking
from verifier.model.agent import as_entry
from verifier.model.contents import UNACCEPTABLE
from verifier.model.domains import STRICT, RankingDomain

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


def misreports(instance: Instance, agent: Agent, rankings: RankingDomain) -> Iterable[Ranking]:
    """Every ranking of the domain; where unranked items are unacceptable, of every set of items.

    When those are too many: a few that lift one option to the top, or cut her list short.
    """
    if has_too_many_misreports(instance, rankings):
        ranked, tried = agent.ranked, range(min(_TRIED_BEYOND_LIMIT, len(agent.ranking)))
        lifts = [(top, *(o for o in ranked if o != top)) for top in ranked[:_TRIED_BEYOND_LIMIT]]
        return [*lifts, *(agent.ranking[:length] for length in tried if agent.offered)]
    listed = (part for size in _lengths(instance) for part in combinations(instance.options, size))
    return chain.from_iterable(map(rankings.over, listed))


def has_too_many_misreports(instance: Instance, rankings: RankingDomain) -> bool:
    options = len(instance.options)
    return (
        options > 20 or sum(comb(options, k) * rankings.count(k) for k in _lengths(instance)) > MAX_MISREPORTS
    )


def require_all_misreports_tried(instance: Instance, rankings: RankingDomain) -> None:
    if has_too_many_misreports(instance, rankings):
        raise Undecided(
            f"{len(instance.options)} options have over {MAX_MISREPORTS:,} rankings; "
            "lifting one option to the top gained nothing, and other misreports were not tried"
        )


def promotions(instance: Instance, agent: Agent, rankings: RankingDomain) -> Iterator[tuple[str, Ranking]]:
    """Each option, with the rankings that move it up by one step.

    It leaves its own tie, joins a tie above it, or passes a lone option above it; with weak orders it may
    also join that one. An unacceptable item joins the end of her list.
    """
    tiers = agent.tiers
    for position, tier in enumerate(tiers):
        before, above = tiers[: max(position - 1, 0)], tiers[position - 1] if position else ()
        for option in tier:
            changes = []
            if len(tier) > 1:
                changes.append((*tiers[:position], (option,), tuple(o for o in tier if o != option)))
            if len(tier) == len(above) == 1:
                changes.append((*before, tier, above))
            if len(tier) == 1 and above and (len(above) > 1 or rankings != STRICT):
                changes.append((*before, tuple(sorted((*above, option), key=instance.positions.__getitem__))))
            for changed in changes:
                yield option, tuple(map(as_entry, (*changed, *tiers[position + 1 :])))
    yield from ((item, (*agent.ranking, item)) for item in agent.unacceptable)


def same_quantile(first: Agent, second: Agent) -> bool:
    """Two agents who both have none count as equal."""
    neither = first.given_quantile is None and second.given_quantile is None
    return neither or first.quantile == second.quantile


def _lengths(instance: Instance) -> range:
    options = len(instance.options)
    return range(options, -1 if instance.unranked == UNACCEPTABLE else options - 1, -1)


def _unused_name(name: str, instance: Instance) -> str:
    while any(agent.name == name for agent in instance.agents):
        name += "'"
    return name
