from verifier import Checks, Effort, Instance, Lottery, claim, control, hunt

from .._cases import up_to
from .._voting import BOTH

# Quick, standard, deep.
SIZES = {
    "agents": (4, 5, 6),
    "samples": (40, 400, 10_000),
}


@claim("q-plurality", reference="Theorem 8", part="paper", cost=4)
def q_plurality(effort: Effort) -> Checks:
    """With two options, give the plurality loser the smallest quantile among the winner's supporters as its
    probability. This rule is efficient and strategyproof."""
    size = effort.sizes(SIZES)
    yield hunt("q-plurality", BOTH, agents=up_to(size.agents), quantiles="all")
    yield hunt(
        "q-plurality", BOTH, agents=up_to(12, 6), quantiles="all", samples=size.samples, seed=effort.seed
    )
    yield control(
        "the loser gets the largest of those quantiles",
        hunt(spares_the_largest_quantile, "strategyproof", agents=up_to(4), options=2, quantiles="all"),
    )
    yield control(
        "the winner gets everything", hunt("plurality", "efficient", agents=2, options=2, quantiles="all")
    )


def spares_the_largest_quantile(instance: Instance) -> Lottery:
    tops = [agent.ranking[0] for agent in instance.agents]
    winner, loser = sorted(instance.options, key=lambda option: -tops.count(option))
    spared = max(agent.quantile for agent in instance.agents if agent.ranking[0] == winner)
    return Lottery({winner: 1 - spared, loser: spared})
