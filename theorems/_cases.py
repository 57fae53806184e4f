"""Lotteries, profiles and domains for claims that make their own cases."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise
from random import Random
from typing import Any

from verifier import Constraint, Domain, Instance, Lottery, exact, option_names, parse_quantiles

UNIT = "[0,1]"


def up_to(largest: int, smallest: int = 1) -> range:
    return range(smallest, largest + 1)


def matching_domains(grid: str) -> tuple[list[dict[str, Any]], ...]:
    """A row of sizes for `hunt`: all real quantiles up to three agents. At quick depth, three get a grid."""
    real = [{"agents": up_to(3), "quantiles": "all"}]
    return [{"agents": up_to(2), "quantiles": "all"}, {"agents": 3, "quantiles": grid}], real, real


def domain(
    scope: str,
    setting: str,
    agents: Sequence[int],
    options: Sequence[int] | None = None,
    quantiles: str | None = None,
    samples: int | None = None,
) -> Domain:
    """Without `options`, there are as many as agents."""
    sizes = tuple((n, m) for n in agents for m in ([n] if options is None else options))
    return Domain(scope, setting, sizes, parse_quantiles(quantiles) if quantiles else None, samples=samples)


@cache
def unanimous(agents: int, options: int, setting: str = "voting") -> Instance:
    """Everyone ranks a > b > …, at quantile 0."""
    names = option_names(options)
    return Instance.of([names] * agents, 0, setting, options=names)


def lottery_of(*probabilities: Fraction | int | str) -> Lottery:
    """The lottery with these probabilities on a, b, …"""
    return Lottery.sparse(zip(option_names(len(probabilities)), map(exact, probabilities), strict=True))


def completed(*entries: Fraction) -> Lottery:
    """The lottery whose last option takes what these entries leave."""
    return lottery_of(*entries, 1 - sum(entries))


def at_most_one(unknowns: Sequence[int]) -> list[Constraint]:
    """The unknowns with these numbers can be completed to a lottery."""
    return [Constraint(dict.fromkeys(unknowns, 1), "<=", 1)] if unknowns else []


def grid_lotteries(options: int, denominator: int) -> Iterator[Lottery]:
    for cuts in combinations_with_replacement(range(denominator + 1), options - 1):
        yield _between(cuts, denominator)


def random_lottery(chance: Random, options: int) -> Lottery:
    """Small denominators make zeros and equal masses common."""
    denominator = chance.randint(1, 24)
    return _between(sorted(chance.randint(0, denominator) for _ in range(options - 1)), denominator)


def random_matching_instance(chance: Random, agents: int) -> Instance:
    """Rankings are a few swaps from one order, so that agents compete. Quantiles often hit boundaries."""
    denominator = chance.choice([2, 3, 4, 6, 12, agents, 2 * agents])
    rankings = [list(option_names(agents)) for _ in range(agents)]
    for ranking in rankings:
        for _ in range(chance.randint(0, agents)):
            i, j = chance.randrange(agents), chance.randrange(agents)
            ranking[i], ranking[j] = ranking[j], ranking[i]
    return Instance.of(
        rankings, [Fraction(chance.randrange(denominator), denominator) for _ in rankings], "matching"
    )


def _between(cuts: Sequence[int], denominator: int) -> Lottery:
    return lottery_of(*(Fraction(high - low, denominator) for low, high in pairwise((0, *cuts, denominator))))
