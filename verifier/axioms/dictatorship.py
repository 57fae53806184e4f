"""No agent always gets her way. These axioms judge a rule over all profiles at once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations
from math import factorial
from typing import TypeVar

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.errors import Undecided
from verifier.model import VOTING, Instance, ranks
from verifier.rules import RuleFunction

MAX_PROFILES = 10_000_000
Suspect = TypeVar("Suspect")
_WHOLE_DOMAIN = {"scope": "domain", "covers": "all profiles of strict rankings at these quantiles"}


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


@axiom(**_WHOLE_DOMAIN)
def non_dictatorial(instance: Instance, rule: RuleFunction) -> Witness | None:
    """The representatives differ somewhere from those of each deterministic (serial) dictatorship."""
    found = _never_cleared(
        instance, rule, dictatorships, lambda p, given, order: given == dictated_ranks(p, order)
    )
    if found is None:
        return None
    example, order = found
    names = tuple(example.agents[index].name for index in order)
    return Witness(
        example, agent=names[0], order=None if example.setting == VOTING else names, explain=explain.dictator
    )


@axiom(**_WHOLE_DOMAIN)
def no_top_guarantee(instance: Instance, rule: RuleFunction) -> Witness | None:
    """Each agent misses her top option at some profile."""
    found = _never_cleared(
        instance, rule, lambda p: range(len(p.agents)), lambda _, given, index: given[index] == 1
    )
    if found is None:
        return None
    example, index = found
    return Witness(example, agent=example.agents[index].name, explain=explain.top_guarantee)


def _never_cleared(
    instance: Instance,
    rule: RuleFunction,
    suspects_in: Callable[[Instance], Iterable[Suspect]],
    fits: Callable[[Instance, tuple[int, ...], Suspect], bool],
) -> tuple[Instance, Suspect] | None:
    """A suspect that fits every profile, with the given profile as an example."""
    options = len(instance.options)
    if instance.voters > 24 or options > 12 or factorial(options) ** instance.voters > MAX_PROFILES:
        raise Undecided(f"{instance.voters} agents and {options} options have over {MAX_PROFILES:,} profiles")
    instance = instance.expanded()
    suspects = list(suspects_in(instance))
    for profile in instance.all_profiles():
        given = ranks(rule(profile), profile.agents)
        suspects = [suspect for suspect in suspects if fits(profile, given, suspect)]
        if not suspects:
            return None
    return instance.replace(lottery=rule(instance)), suspects[0]
