"""The paper's voting rules, and all-but-one. Ties go to the first option; the special agent is the first."""

from verifier.model import ONE, VOTING, Instance, Lottery
from verifier.rules.rule import rule


def by_first_places(instance: Instance) -> list[str]:
    """The options from most first places to fewest."""
    scores = instance.first_places
    return sorted(scores, key=lambda option: -scores[option])


@rule(
    name="q-plurality",
    setting=VOTING,
    source="Theorem 8",
    options=2,
    strict=True,
    counts=True,
    anonymous=True,
)
def q_plurality(instance: Instance) -> Lottery:
    """The plurality winner gets just enough probability to represent all her supporters."""
    winner, loser = by_first_places(instance)
    spared = min(agent.quantile for agent in instance.agents if agent.ranking[0] == winner)
    return Lottery({winner: 1 - spared, loser: spared})


@rule(
    name="majority-compromise",
    setting=VOTING,
    source="Theorem 9b",
    options=3,
    strict=True,
    counts=True,
    neutral=True,
    ignores_quantiles=True,
)
def majority_compromise(instance: Instance) -> Lottery:
    """A majority winner (agent 1 decides at exactly half), else an option nobody ranks last, else uniform."""
    special_top, voters = instance.agents[0].ranking[0], instance.voters
    for option, score in instance.first_places.items():
        if 2 * score > voters or (2 * score == voters and option == special_top):
            return Lottery({option: ONE})
    for option in instance.options:
        if not sum(count for ranking, count in instance.ballots.items() if ranking[-1] == option):
            return Lottery({option: ONE})
    return Lottery.even(instance.options)


@rule(
    name="top-two",
    setting=VOTING,
    source="Theorem 9c",
    strict=True,
    counts=True,
    anonymous=True,
    ignores_quantiles=True,
)
def top_two(instance: Instance) -> Lottery:
    """One half each on the two options with most first places."""
    return Lottery.even(by_first_places(instance)[:2])


@rule(name="all-but-one", setting=VOTING, strict=True, counts=True, anonymous=True, ignores_quantiles=True)
def all_but_one(instance: Instance) -> Lottery:
    """Equal probability on all options but the one with fewest first places; of several, the last."""
    return Lottery.even(by_first_places(instance)[:-1] or instance.options)


@rule(setting=VOTING, source="Theorem 9d", counts=True, anonymous=True, neutral=True, ignores_quantiles=True)
def uniform(instance: Instance) -> Lottery:
    """Equal probability on every option."""
    return Lottery.even(instance.options)


@rule(setting=VOTING, source="Theorem 9a", counts=True, neutral=True, ignores_quantiles=True)
def dictatorship(instance: Instance) -> Lottery:
    """The first agent's top option."""
    return Lottery.even(instance.agents[0].top(1))
