"""Classical voting rules, to set beside the paper's."""

from collections.abc import Mapping
from fractions import Fraction

from verifier.model import ONE, VOTING, Instance, Lottery
from verifier.rules.rule import rule
from verifier.rules.voting import by_first_places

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
    return Lottery((option, Fraction(score, voters)) for option, score in instance.first_places.items())


@classical
def plurality(instance: Instance) -> Lottery:
    """The option with most first places; ties go to the first option."""
    return _highest(instance.first_places)


@classical
def borda(instance: Instance) -> Lottery:
    """The option with the highest Borda score; ties go to the first option."""
    return _highest(instance.net_margins)


@classical
def maximin(instance: Instance) -> Lottery:
    """The option whose worst majority margin is best; ties go to the first option."""
    return _highest({option: min(_margins(instance, option), default=0) for option in instance.options})


@classical
def copeland(instance: Instance) -> Lottery:
    """The option with most majority wins less losses; ties go to the first option."""
    return _highest(
        {
            option: sum((margin > 0) - (margin < 0) for margin in _margins(instance, option))
            for option in instance.options
        }
    )


@rule(name="plurality-runoff", setting=VOTING, counts=True, anonymous=True, ignores_quantiles=True)
def plurality_runoff(instance: Instance) -> Lottery:
    """The majority's choice between the two options with most first places; ties go to the first option."""
    finalists = sorted(by_first_places(instance)[:2], key=instance.positions.__getitem__)
    first, second = finalists[0], finalists[-1]
    return Lottery({first if instance.margin(first, second) >= 0 else second: ONE})


def _margins(instance: Instance, option: str) -> list[int]:
    return [instance.margin(option, rival) for rival in instance.options if rival != option]


def _highest(scores: Mapping[str, Fraction | int]) -> Lottery:
    return Lottery({max(scores, key=scores.__getitem__): ONE})
