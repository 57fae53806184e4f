"""The draws of the `random` module, as branches of a trial. Each takes the arguments of its namesake."""

from collections.abc import Callable, Iterable, MutableSequence, Sequence
from itertools import pairwise
from math import perm
from operator import index
from typing import Any

from verifier.model import ZERO
from verifier.rules.watching.trial import MAX_BRANCHES, Trial
from verifier.rules.watching.uniform import Uniform

# So many draws from two or more already pass the limit; counting further only costs time.
_ENOUGH = MAX_BRANCHES.bit_length()


def distinct(trial: Trial, among: int, count: int) -> list[int]:
    """So many different indices, in a uniform order."""
    if not 0 <= count <= among:
        raise ValueError("the sample is larger than the population, or negative")
    trial.expect(perm(among, min(count, _ENOUGH)))
    left = list(range(among)) if count else []
    return [left.pop(trial.below(len(left))) for _ in range(count)]


def repeated(trial: Trial, among: int, count: int, weights: Iterable[object] | None) -> list[int]:
    """So many independent indices."""
    if weights is None:
        if among < 1 <= count:
            raise ValueError("there is nothing to choose from")
        trial.expect(among ** min(count, _ENOUGH))
        return [trial.below(among) for _ in range(count)]
    exact = [trial.number(weight) for weight in weights]
    if len(exact) != among:
        raise ValueError("the number of weights does not match the population")
    return [trial.weighted(exact) for _ in range(count)]


def shuffle(trial: Trial, x: MutableSequence[Any]) -> None:
    before = x.copy() if hasattr(x, "ndim") else list(x)  # type: ignore[attr-defined]
    for place, source in enumerate(distinct(trial, len(x), len(x))):
        x[place] = before[source]
    trial.shuffled.append((x, before))


def sample(trial: Trial, population: Any, k: int, *, counts: Iterable[int] | None = None) -> list[Any]:
    if not isinstance(population, Sequence):
        raise TypeError("the population must be a sequence; for a dict or a set, use sorted(…)")
    if counts is not None:
        population = [each for each, times in zip(population, counts, strict=True) for _ in range(times)]
    return [population[place] for place in distinct(trial, len(population), index(k))]


def choices(
    trial: Trial, population: Any, weights: Any = None, *, cum_weights: Any = None, k: int = 1
) -> Any:
    if cum_weights is not None:
        if weights is not None:
            raise TypeError("give weights or cumulative weights, not both")
        weights = [high - low for low, high in pairwise([ZERO, *map(trial.number, cum_weights)])]
    return [population[place] for place in repeated(trial, len(population), index(k), weights)]


def getrandbits(trial: Trial, k: int) -> int:
    return trial.below(1 << k)


def seed(trial: Trial, *arguments: object, **keywords: object) -> None:
    if any(value is not None for value in (*arguments, *keywords.values())):
        trial.refuse("seeds the generator", "its draws are then no chance; leave that out")


# choice, randrange, randint and uniform are written in terms of `random` and the generator's `_randbelow`.
FOLLOWED: dict[str, Callable[..., Any]] = {
    "random": Uniform.drawn,
    "getrandbits": getrandbits,
    "shuffle": shuffle,
    "sample": sample,
    "choices": choices,
    "seed": seed,
    "setstate": seed,
}
