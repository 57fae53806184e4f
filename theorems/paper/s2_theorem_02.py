from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import cycle, islice, product
from random import Random

from verifier import (
    Checks,
    Effort,
    Lottery,
    Result,
    Witness,
    all_of,
    claim,
    control,
    cross_check,
    for_all_cases,
    for_all_reals,
    rank,
    stochastically_dominates,
)

from .._cases import UNIT, at_most_one, completed, domain, grid_lotteries, random_lottery, unanimous, up_to
from ._printed import mass_below

# A number of options, and two lotteries on them. The ranking is a > b > …, which loses nothing.
Pair = tuple[int, Lottery, Lottery]
Statement = Callable[[Pair, Fraction], Witness | None]

# Quick, standard, deep.
SIZES = {
    "options": (3, 4, 5),
    "samples": (100, 1000, 10_000),
}


@claim(
    "stringency",
    title="Dominance is preference at every quantile",
    reference="Theorem 2",
    part="paper",
    cost=4,
)
def stringency(effort: Effort) -> Checks:
    """Lottery x stochastically dominates y if and only if, at every quantile, x has a representative at least
    as good as y's."""
    size = effort.sizes(SIZES)
    options = up_to(size.options)
    yield for_real_pairs("dominance-implies-preference", only_if, options)
    yield for_real_pairs("preference-implies-dominance", lambda pair, _: conversely(pair), options)
    yield cross_check(for_pairs_in_sixths(options[:4]))
    yield for_random_pairs(up_to(10, 5), size.samples, effort.seed)
    yield control(
        "x need only give the top option as much as y does",
        for_real_pairs("dominance-implies-preference", partial(only_if, given=top_is_as_likely), options),
    )
    on_quarters = partial(conversely, tried=lambda _: (Fraction(k, 4) for k in range(4)))
    yield control(
        "only the quantiles 0, 1/4, 1/2 and 3/4 are compared",
        for_real_pairs("preference-implies-dominance", lambda pair, _: on_quarters(pair), options),
    )


def dominates(pair: Pair) -> bool:
    options, x, y = pair
    return stochastically_dominates(x, y, unanimous(1, options).agents[0])


def prefers_second(pair: Pair, h: Fraction) -> bool:
    options, x, y = pair
    agent = unanimous(1, options).agents[0].replace(quantile=h)
    return rank(y, agent) < rank(x, agent)


def breakpoints(pair: Pair) -> Iterator[Fraction]:
    """A representative changes only where h passes the mass below some rank."""
    options, x, y = pair
    agent = unanimous(1, options).agents[0]
    return (h for z in (x, y) for r in up_to(options) if (h := mass_below(z, agent, r)) < 1)


def witness(pair: Pair, h: Fraction, note: str) -> Witness:
    options, x, y = pair
    instance = unanimous(1, options).with_quantiles([h]).replace(lottery=x)
    return Witness(instance, explain=lambda _: [f"This is x, and y is {y}. {note}"])


def top_is_as_likely(pair: Pair) -> bool:
    _, x, y = pair
    return x["a"] >= y["a"]


def only_if(pair: Pair, h: Fraction, given: Callable[[Pair], bool] = dominates) -> Witness | None:
    if given(pair) and prefers_second(pair, h):
        return witness(pair, h, "x meets the hypothesis, yet the agent prefers y.")
    return None


def conversely(pair: Pair, tried: Callable[[Pair], Iterable[Fraction]] = breakpoints) -> Witness | None:
    if dominates(pair) or any(prefers_second(pair, h) for h in tried(pair)):
        return None
    return witness(pair, Fraction(0), "x does not dominate y, yet no quantile tried prefers y.")


def both_directions(pair: Pair) -> Witness | None:
    return next(filter(None, (only_if(pair, h) for h in breakpoints(pair))), None) or conversely(pair)


def for_real_pairs(label: str, statement: Statement, options: range) -> Result:
    every = domain(
        "every pair of real lotteries, for one ranking by symmetry,", "voting", [1], options, "all"
    )

    def at_size(m: int) -> Result:
        def check(h: Fraction, *entries: Fraction) -> Witness | None:
            return statement((m, completed(*entries[: m - 1]), completed(*entries[m - 1 :])), h)

        names = ["h", *(f"{z}{k}" for z in "xy" for k in range(1, m))]
        lotteries = at_most_one(range(1, m)) + at_most_one(range(m, 2 * m - 1))
        ranges = ["all", *[UNIT] * (2 * m - 2)]
        return for_all_reals(label, check, ranges, domain=every, where=lotteries, names=names)

    return all_of(map(at_size, options), domain=every)


def for_pairs_in_sixths(options: range) -> Result:
    pairs = ((m, x, y) for m in options for x, y in product(grid_lotteries(m, 6), repeat=2))
    sixths = domain("every pair of lotteries in sixths, at each breakpoint,", "voting", [1], options)
    return for_all_cases("both-directions", both_directions, pairs, domain=sixths)


def for_random_pairs(options: range, samples: int, seed: int) -> Result:
    chance, sizes = Random(seed), islice(cycle(options), samples)
    pairs = ((m, random_lottery(chance, m), random_lottery(chance, m)) for m in sizes)
    sampled = domain(
        "random pairs of lotteries, at each breakpoint,", "voting", [1], options, samples=samples
    )
    return for_all_cases("both-directions", both_directions, pairs, domain=sampled)
