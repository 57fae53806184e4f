"""Theorem 9 speaks of deterministic dictatorships. That is true of representatives, not of lotteries."""

from collections.abc import Callable
from fractions import Fraction

from verifier import (
    AXIOMS,
    Checks,
    Effort,
    Instance,
    Lottery,
    Outcome,
    Result,
    Witness,
    axiom,
    claim,
    with_rule_table,
)

from .._voting import BOTH, on_three_options

CAVEAT = (
    "The rule that refutes this puts 9/10 on agent 1's top option and 1/10 on her second. The certificate is "
    "its table. It gives every agent the same representative as a dictatorship: see {}."
)


@claim(
    "three-alternatives-a-literal",
    title="Below 1/3, every such rule is deterministic",
    finding="Theorem 9a holds only up to representatives: 9/10 on one agent's top and 1/10 on her second "
    "is efficient and strategyproof at h = 1/4, yet not deterministic.",
    reference="Theorem 9a",
    part="careful readings",
    expected="refuted",
    caveat=CAVEAT.format("three-alternatives-a"),
)
def three_alternatives_a_literal(effort: Effort) -> Checks:
    """With three options and quantiles in [0, 1/3), every efficient and strategyproof rule puts probability 1
    on a dictator's top option."""
    yield tried_on_nearly_dictatorship(3, "1/4")


@claim(
    "three-alternatives-b-two-agents-literal",
    title="For two agents, every such rule is deterministic",
    finding="Theorem 9b for two agents holds only up to representatives: a rule that randomises is "
    "efficient and strategyproof at h = 2/5.",
    reference="Theorem 9b (two agents)",
    part="careful readings",
    expected="refuted",
    caveat=CAVEAT.format("three-alternatives-b-two-agents"),
)
def three_alternatives_b_two_agents_literal(effort: Effort) -> Checks:
    """With three options, two agents and a common quantile in [1/3, 1/2), every efficient and strategyproof
    rule puts probability 1 on a dictator's top option."""
    yield tried_on_nearly_dictatorship(2, "2/5")


def nearly_dictatorship(instance: Instance) -> Lottery:
    top, second, _ = instance.agents[0].ranking
    return Lottery({top: Fraction(9, 10), second: Fraction(1, 10)})


@axiom(scope="domain", covers="all profiles of strict rankings at these quantiles")
def deterministic_if_efficient_and_strategyproof(
    instance: Instance, rule: Callable[[Instance], Outcome]
) -> Witness | None:
    profiles = list(instance.all_profiles())
    if any(AXIOMS[name].violation(profile, rule) for name in BOTH for profile in profiles):
        return None
    for profile in profiles:
        lottery = rule(profile)
        if isinstance(lottery, Lottery) and max(lottery.values()) < 1:
            note = (
                f"The rule is efficient and strategyproof at all {len(profiles)} profiles, yet it randomises."
            )
            return Witness(profile.replace(lottery=lottery), note=note)
    return None


def tried_on_nearly_dictatorship(agents: int, h: str) -> Result:
    (result,) = on_three_options(
        nearly_dictatorship, h, agents, axioms=deterministic_if_efficient_and_strategyproof
    )
    return with_rule_table(result, nearly_dictatorship, BOTH)
