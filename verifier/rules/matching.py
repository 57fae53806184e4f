"""The paper's matching mechanisms."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from verifier.model import MATCHING, Instance, Outcome
from verifier.requirements import Engine, matching, program
from verifier.requirements.questions import meeting
from verifier.rules.rule import rule


def by_falling_quantile(instance: Instance) -> list[int]:
    """The order of SDP. Equal quantiles go by agent number."""
    return sorted(range(len(instance.agents)), key=lambda index: -instance.agents[index].quantile)


@rule(name="max-top", setting=MATCHING, source="Theorem 10", strict=True, has_engines=True)
def max_top(instance: Instance, engine: Engine = "fast") -> Outcome | None:
    """As many agents as possible get their top item as representative."""
    spare = {item: Fraction(seats) for item, seats in instance.capacities.items()}
    required = [program.worst_rank(instance, index) for index in range(len(instance.agents))]
    for index in by_falling_quantile(instance):
        agent = instance.agents[index]
        if agent.ranking and 1 - agent.quantile <= spare[agent.ranking[0]]:
            spare[agent.ranking[0]] -= 1 - agent.quantile
            required[index] = 1
    return meeting(instance, required, engine)


@rule(setting=MATCHING, source="Theorem 14", has_engines=True)
def sd(instance: Instance, engine: Engine = "fast") -> Outcome | None:
    """Serial dictatorship: each agent in turn secures the best representative still possible."""
    return _serial(instance, range(len(instance.agents)), engine)


serial_dictatorship = replace(sd, name="serial-dictatorship")


@rule(setting=MATCHING, source="Theorem 17", has_engines=True)
def sdp(instance: Instance, engine: Engine = "fast") -> Outcome | None:
    """Serial dictatorship from the highest quantile to the lowest."""
    return _serial(instance, by_falling_quantile(instance), engine)


@rule(setting=MATCHING, source="Theorem 20", neutral=True, has_engines=True)
def sdef(instance: Instance, engine: Engine = "fast") -> Outcome:
    """SDP's ranks; then, in reverse order, each agent's whole row is maximised lexicographically."""
    order = by_falling_quantile(instance)
    if engine == "simplex":
        return program.lexicographic(instance, program.serial_ranks(instance, order), reversed(order))
    _, flow = matching.serial(instance, order)
    rows = {agent: flow.as_lottery(flow.take_best(agent)) for agent in reversed(order)}
    return tuple(rows[agent] for agent in sorted(rows))


@rule(
    name="uniform-matching",
    setting=MATCHING,
    source="Definition 16",
    anonymous=True,
    neutral=True,
    ignores_quantiles=True,
)
def uniform_matching(instance: Instance) -> Outcome:
    """Every matching is equally likely."""
    return instance.uniform()


def _serial(instance: Instance, order: Sequence[int], engine: Engine) -> Outcome | None:
    if engine == "simplex":
        return program.meeting(instance, program.serial_ranks(instance, order))
    return matching.serial(instance, order)[1].lottery()
