"""Classical voting rules, to set beside the paper's."""

from collections.abc import Mapping
from fractions import Fraction

from verifier.model import ONE, VOTING, Instance, Lottery
from verifier.rules.rule import rule

classical = rule(setting=VOTING, counts=True, anonymous=True, ignores_quantiles=True)


@rule(
    name="random-dictatorship",
    setting=VOTING,
    source="Gibbard 1977",
    counts=True,
    anonymous=True,
    neutral=True,
    ignores_quantiles=True,
)
def random_dictatorship(instance: Instance) -> Lottery:
    """The top option of a uniformly random voter."""
    voters = instance.voters
    return Lottery((option, Fraction(score, voters)) for option, score in _plurality_scores(instance).items())


@classical
def plurality(instance: Instance) -> Lottery:
    """The option with most first places; ties go to the first option."""
    return _highest(_plurality_scores(instance))


@classical
def borda(instance: Instance) -> Lottery:
    """The option with the highest Borda score; ties go to the first option."""
    scores = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        # Scores are doubled, so that tied options can share their points.
        below = len(instance.options)
        for tier in agent.tiers:
            below -= len(tier)
            points = agent.count * (2 * below + len(tier) - 1)
            for option in tier:
                scores[option] += points
    return _highest(scores)


def _plurality_scores(instance: Instance) -> dict[str, Fraction | int]:
    """A voter with several top options splits her vote evenly."""
    scores: dict[str, Fraction | int] = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        top = agent.top(1)
        for option in top:
            scores[option] += agent.count if len(top) == 1 else Fraction(agent.count, len(top))
    return scores


def _highest(scores: Mapping[str, Fraction | int]) -> Lottery:
    return Lottery({max(scores, key=scores.__getitem__): ONE})
