"""No agent always gets her way. These axioms judge a rule over all profiles at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations, product
from typing import TypeVar

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.errors import Undecided
from verifier.model import VOTING, ZERO, Instance, ranks
from verifier.model.domains import STRICT, RankingDomain
from verifier.requirements.questions import serial_ranks
from verifier.rules import RuleFunction

MAX_PROFILES = 10_000_000
Suspect = TypeVar("Suspect")
_COVERS = "all profiles of strict rankings at these quantiles"
_WHOLE_DOMAIN = {"scope": "domain", "covers": _COVERS, "needs_rankings": True}


def dictatorships(instance: Instance) -> Iterator[tuple[int, ...]]:
    """In voting each agent alone; in matching each order of the agents."""
    return permutations(range(len(instance.agents)), 1 if instance.setting == VOTING else None)


def dictated_ranks(instance: Instance, order: Sequence[int]) -> tuple[int, ...]:
    """Each agent's rank under a deterministic dictatorship, on strict rankings."""
    agents = instance.agents
    if instance.setting == VOTING:
        return tuple(agent.rank_of[agents[order[0]].ranking[0]] for agent in agents)
    left, result = set(instance.options), [len(instance.options) + 1] * len(agents)
    for index in order[: len(left)]:
        item = next(item for item in agents[index].ranking if item in left)
        left.remove(item)
        result[index] = agents[index].rank_of[item]
    return tuple(result)


def _is_dictated(profile: Instance, given: tuple[int, ...], order: Sequence[int]) -> bool:
    """With ties, a voting dictator may take any top option, and a serial one leaves hers open for later."""
    agents = profile.agents
    if all(agent.is_strict for agent in agents) and not profile.has_capacities:
        return given == dictated_ranks(profile, order)
    if profile.setting == VOTING:
        return any(given == tuple(agent.rank_of[top] for agent in agents) for top in agents[order[0]].top(1))
    # At quantile 0 a rank is secured only with certainty.
    return given == tuple(serial_ranks(profile.with_quantiles([ZERO] * len(agents)), order))


@axiom(**_WHOLE_DOMAIN)
def non_dictatorial(
    instance: Instance, rule: RuleFunction, rankings: RankingDomain = STRICT
) -> Witness | None:
    """The representatives differ somewhere from those of each deterministic (serial) dictatorship."""
    found = _never_cleared(instance, rule, rankings, dictatorships, _is_dictated)
    if found is None:
        return None
    example, order = found
    names = tuple(example.agents[index].name for index in order)
    return Witness(
        example, agent=names[0], order=None if example.setting == VOTING else names, explain=explain.dictator
    )


@axiom(**_WHOLE_DOMAIN)
def no_top_guarantee(
    instance: Instance, rule: RuleFunction, rankings: RankingDomain = STRICT
) -> Witness | None:
    """Each agent misses her top option at some profile."""
    found = _never_cleared(
        instance, rule, rankings, lambda p: range(len(p.agents)), lambda _, given, index: given[index] == 1
    )
    if found is None:
        return None
    example, index = found
    return Witness(example, agent=example.agents[index].name, explain=explain.top_guarantee)


def _never_cleared(
    instance: Instance,
    rule: RuleFunction,
    rankings: RankingDomain,
    suspects_in: Callable[[Instance], Iterable[Suspect]],
    fits: Callable[[Instance, tuple[int, ...], Suspect], bool],
) -> tuple[Instance, Suspect] | None:
    """A suspect that fits every profile, with the given profile as an example."""
    options = len(instance.options)
    if instance.voters > 24 or options > 12 or rankings.count(options) ** instance.voters > MAX_PROFILES:
        raise Undecided(f"{instance.voters} agents and {options} options have over {MAX_PROFILES:,} profiles")
    instance = instance.expanded()
    suspects = list(suspects_in(instance))
    choices = [[a.replace(ranking=r) for r in rankings.over(instance.options)] for a in instance.agents]
    for agents in product(*choices):
        profile = instance.replace(agents=agents, lottery=None)
        given = ranks(rule(profile), profile.agents)
        suspects = [suspect for suspect in suspects if fits(profile, given, suspect)]
        if not suspects:
            return None
    return instance.replace(lottery=rule(instance)), suspects[0]
