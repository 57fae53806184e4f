"""The paper's voting rules. Ties go to the first option; the special agent is the first."""

from verifier.model import ONE, VOTING, Instance, Lottery
from verifier.rules.rule import rule


def first_choices(instance: Instance) -> dict[str, int]:
    """Each option's plurality score under strict rankings, in option order."""
    scores = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        scores[agent.ranking[0]] += agent.count
    return scores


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
    scores = first_choices(instance)
    winner, loser = sorted(scores, key=lambda option: -scores[option])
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
    for option, score in first_choices(instance).items():
        if 2 * score > voters or (2 * score == voters and option == special_top):
            return Lottery({option: ONE})
    ranked_last = {agent.ranking[-1] for agent in instance.agents}
    never_last = [option for option in instance.options if option not in ranked_last]
    return Lottery.even(never_last[:1] or instance.options)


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
    scores = first_choices(instance)
    return Lottery.even(sorted(scores, key=lambda option: -scores[option])[:2])


@rule(setting=VOTING, source="Theorem 9d", counts=True, anonymous=True, neutral=True, ignores_quantiles=True)
def uniform(instance: Instance) -> Lottery:
    """Equal probability on every option."""
    return Lottery.even(instance.options)


@rule(setting=VOTING, source="Theorem 9a", counts=True, neutral=True, ignores_quantiles=True)
def dictatorship(instance: Instance) -> Lottery:
    """The first agent's top option."""
    return Lottery.even(instance.agents[0].top(1))
