from verifier import (
    RULES,
    Checks,
    Effort,
    Instance,
    Lottery,
    Outcome,
    claim,
    control,
    cross_check,
    hunt,
    rule,
)

from .._cases import up_to
from .._voting import BOTH, misses_the_hurdle

# Quick, standard, deep.
SIZES = {
    "swept": (2, 5, 6),
    "samples": (10, 400, 10_000),
}


@claim(
    "q-plurality",
    title="Q-plurality for two options",
    reference="Theorem 8",
    part="paper",
    caveat="The rule reads quantiles, and the certificates cover profiles with at most four distinct ones: "
    "any two for each ranking. That these suffice is an argument, which no program checks. The lottery "
    "depends only on the counts and on each ranking's least quantile. In a violation, set aside the agent "
    "who gains, and within each ranking give all the rest the least of their quantiles. No lottery changes, "
    "with or without her lie. Each agent is a copy of one who was there, so a lottery that dominated still "
    "does. The violation remains, with at most three distinct quantiles.",
    cost=8,
)
def q_plurality(effort: Effort) -> Checks:
    """With two options, give the plurality loser the smallest quantile among the winner's supporters as its
    probability. This rule is efficient and strategyproof."""
    size = effort.sizes(SIZES)
    yield hunt("q-plurality", BOTH, agents="all", quantiles="all")
    yield cross_check(hunt("q-plurality", BOTH, agents=up_to(size.swept), quantiles="all"))
    yield hunt(
        "q-plurality", BOTH, agents=up_to(12, 6), quantiles="all", samples=size.samples, seed=effort.seed
    )
    yield control(
        "the loser gets the largest of those quantiles",
        hunt(spares_the_largest_quantile, "strategyproof", agents=up_to(4), options=2, quantiles="all"),
    )
    yield control(
        "the winner gets everything", hunt("plurality", "efficient", agents="all", options=2, quantiles="all")
    )
    yield control(
        "a loser with under 5% of the votes gets nothing",
        hunt(with_a_hurdle, "efficient", agents="all", options=2, quantiles="{1/4,3/4}"),
    )


def spares_the_largest_quantile(instance: Instance) -> Lottery:
    tops = [agent.ranking[0] for agent in instance.agents]
    winner, loser = sorted(instance.options, key=lambda option: -tops.count(option))
    spared = max(agent.quantile for agent in instance.agents if agent.ranking[0] == winner)
    return Lottery({winner: 1 - spared, loser: spared})


@rule(counts=True)
def with_a_hurdle(instance: Instance) -> Outcome:
    kept = [option for option in instance.options if not misses_the_hurdle(instance, option)]
    return Lottery.even(kept) if len(kept) == 1 else RULES["q-plurality"](instance)
