from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import cycle, islice
from math import ceil
from random import Random

from verifier import (
    AXIOMS,
    Checks,
    Constraint,
    Effort,
    Instance,
    Lottery,
    Result,
    Witness,
    all_of,
    claim,
    control,
    for_all_cases,
    for_all_reals,
    rank,
)

from .._cases import (
    UNIT,
    at_most_one,
    completed,
    domain,
    random_lottery,
    random_matching_instance,
    unanimous,
    up_to,
)
from ._algebra import Values, at_least, below_one, inequality, slacks
from ._mixtures import marginals

LABEL = "no-envy-implies-proportional"

# Quick, standard, deep.
SIZES = {
    "agents": (3, 4, 5),
    "samples": (20, 300, 5000),
}


@claim(
    "envy-free-implies-proportional",
    title="Envy-freeness implies proportionality",
    reference="Theorem 19",
    part="paper",
    cost=4,
)
def envy_free_implies_proportional(effort: Effort) -> Checks:
    """Every envy-free lottery over matchings is proportional. Indeed each agent who envies nobody gets her
    proportional rank."""
    size = effort.sizes(SIZES)
    yield for_real_lotteries(up_to(size.agents))
    yield for_random_lotteries(up_to(8, 2), size.samples, effort.seed)
    yield items_overflow()
    stricter = "proportionality asks for one rank better"
    yield control(stricter, for_real_lotteries(up_to(3), stricter=1))
    yield control(stricter, items_overflow(stricter=1))


def content_yet_short(instance: Instance, stricter: int = 0) -> Witness | None:
    """An agent who envies nobody has rank ⌈n(1 − h)⌉ or better. It is asked of agent 1, by symmetry."""
    assert isinstance(instance.lottery, tuple)
    agent, (own, *others) = instance.agents[0], instance.lottery
    held, owed = rank(own, agent), max(1, ceil(len(instance.agents) * (1 - agent.quantile)) - stricter)
    if held <= owed or any(rank(row, agent) < held for row in others):
        return None
    return Witness(
        instance, agent=agent.name, note=f"Agent 1 envies nobody, yet has rank {held}, not {owed}."
    )


def doubly_stochastic(n: int, entries: Sequence[Fraction]) -> tuple[Lottery, ...]:
    """The last column and the last row take what the (n − 1)² entries leave."""
    rows = [entries[i * (n - 1) : (i + 1) * (n - 1)] for i in range(n - 1)]
    last = [1 - sum(column, Fraction()) for column in zip(*rows, strict=True)]
    return tuple(completed(*row) for row in (*rows, last))


def for_real_lotteries(agents: range, stricter: int = 0) -> Result:
    every = domain(
        "every real lottery, for one agent and one ranking by symmetry,", "matching", agents, None, "all"
    )

    def at_size(n: int) -> Result:
        def check(h: Fraction, *x: Fraction) -> Witness | None:
            instance = unanimous(n, n, "matching").with_quantiles([h] * n)
            return content_yet_short(instance.replace(lottery=doubly_stochastic(n, x)), stricter)

        cells = up_to((n - 1) ** 2)
        lines = [line for k in range(n - 1) for line in (cells[k :: n - 1], cells[k * (n - 1) :][: n - 1])]
        corner = [Constraint(dict.fromkeys(cells, 1), ">=", n - 2)] if cells else []
        lottery = [*(row for line in lines for row in at_most_one(line)), *corner]
        return for_all_reals(LABEL, check, ["all", *[UNIT] * len(cells)], domain=every, where=lottery)

    return all_of(map(at_size, agents), domain=every)


def envy_free_lotteries(chance: Random, agents: range) -> Iterator[Instance]:
    """Random mixtures of matchings with the uniform lottery, kept if nobody envies."""
    for n in cycle(agents):
        while True:
            instance = random_matching_instance(chance, n)
            items, blend = instance.options, Fraction(chance.randint(1, 6), 12)
            mixture = [
                (blend * p, tuple(chance.sample(items, n))) for p in random_lottery(chance, 3).values()
            ]
            rows = tuple(marginals(mixture + [((1 - blend) / n, items[k:] + items[:k]) for k in range(n)]))
            if AXIOMS["envy-free"].judge(instance, rows) is None:
                yield instance.with_lottery(rows)
                break


def disproportion(instance: Instance) -> Witness | None:
    assert instance.lottery is not None
    return AXIOMS["proportional"].judge(instance, instance.lottery)


def for_random_lotteries(agents: range, samples: int, seed: int) -> Result:
    lotteries = islice(envy_free_lotteries(Random(seed), agents), samples)
    sampled = domain("random envy-free lotteries", "matching", agents, samples=samples)
    return for_all_cases(LABEL, disproportion, lotteries, domain=sampled)


def items_overflow(stricter: int = 0) -> Result:
    """If every row had more than h below rank p, the n − p items there would be given out too often."""
    further_ranks, below = slacks("k b", whole=True)
    (rounding,), (excess,) = slacks("u"), slacks("e", positive=True)
    p = 1 + stricter + further_ranks
    n = p + below
    h = 1 - (p - below_one(rounding)) / n  # p = ⌈n(1 − h)⌉, solved for h

    def uniform(values: Values) -> Witness | None:
        size = int(values["n"])
        if not 0 <= values["h"] < 1:
            return None
        instance = unanimous(size, size, "matching").with_quantiles([values["h"]] * size)
        return content_yet_short(instance.replace(lottery=instance.uniform()), stricter)

    return inequality(
        "more than n·h does not fit below rank ⌈n(1 − h)⌉",
        at_least(n * h + excess, n - (p - stricter), strictly=True),
        scope="every number of agents, and all real quantiles",
        shown={"n": n, "p": p, "h": h, "mass of all rows below that rank": n * h + excess},
        example=uniform,
    )
