"""What the paper prints: its formula for a representative, and figures to set beside our own."""

from collections.abc import Sequence
from fractions import Fraction

from verifier import Agent, Domain, Instance, Lottery, Result, Table, Witness

# What is compared, the paper's value, and the computed one.
Fact = tuple[str, object, object]


def by_the_formula(lottery: Lottery, agent: Agent) -> list[str]:
    """The options with at most h strictly below them, and more than h on them or below."""
    return [
        option
        for place, option in enumerate(agent.ranking)
        if mass_below(lottery, agent, place + 1) <= agent.quantile < mass_below(lottery, agent, place)
    ]


def mass_below(lottery: Lottery, agent: Agent, rank: int) -> Fraction:
    return lottery.mass(agent.ranking[rank:])


def recomputed(label: str, scope: str, instance: Instance, facts: Sequence[Fact]) -> Result:
    """Verified if each computed value is the printed one. `instance` is what a witness shows."""
    domain = Domain(scope, instance.setting, ((len(instance.agents), len(instance.options)),))
    table = Table(["", "paper", "computed"], facts)
    for what, printed, computed in facts:
        if printed != computed:
            witness = Witness(
                instance, label, note=f"{what}: the paper has {printed}, but this gives {computed}."
            )
            return Result(label, "refuted", "instance", domain, len(facts), witness)
    return Result(label, "verified", "instance", domain, len(facts), details=(table,))
