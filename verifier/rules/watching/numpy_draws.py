"""The draws of `numpy.random`, as branches of a trial. Imported only once a rule has numpy."""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from operator import index
from typing import Any

import numpy

from verifier.model import ZERO
from verifier.rules.watching import draws
from verifier.rules.watching.trial import Trial
from verifier.rules.watching.uniform import Uniform

# How far from 1 numpy lets probabilities sum.
_SLACK = Fraction(1, 10**7)


def choice(trial: Trial, a: Any, size: Any = None, replace: bool = True, p: Any = None) -> Any:
    pool = numpy.asarray(a)
    if pool.ndim > 1:
        raise ValueError("a must be 1-dimensional")
    among, count = len(pool) if pool.ndim else index(a), 1 if size is None else int(numpy.prod(size))
    weights = None if p is None else [trial.number(share) for share in p]
    if weights is not None and (len(weights) != among or abs(sum(weights, ZERO) - 1) > _SLACK):
        raise ValueError("p must have one probability an entry, and sum to 1")
    if replace:
        places = draws.repeated(trial, among, count, weights)
    elif weights is None:
        places = draws.distinct(trial, among, count)
    else:
        places = []
        for _ in range(count):
            places.append(trial.weighted(weights))
            weights[places[-1]] = ZERO
    chosen = places[0] if size is None else numpy.array(places, dtype=int).reshape(size)
    return pool[chosen] if pool.ndim else chosen


def permutation(trial: Trial, x: Any) -> Any:
    pool = numpy.arange(x) if isinstance(x, int | numpy.integer) else numpy.asarray(x)
    return pool[draws.distinct(trial, len(pool), len(pool))]


def randint(trial: Trial, low: Any, high: Any = None, size: Any = None, dtype: Any = int) -> Any:
    def one(start: Any, stop: Any) -> int:
        return int(start) + draws.repeated(trial, int(stop) - int(start), 1, None)[0]

    return _each(one, (0, low) if high is None else (low, high), size, dtype)


def uniform(trial: Trial, low: Any = 0, high: Any = 1, size: Any = None) -> Any:
    def one(start: Any, stop: Any) -> Any:
        return Uniform.drawn(trial) * (trial.number(stop) - trial.number(start)) + start

    return _each(one, (low, high), size, object)


def random(trial: Trial, size: Any = None) -> Any:
    return uniform(trial, size=size)


def rand(trial: Trial, *shape: int) -> Any:
    return uniform(trial, size=shape or None)


def binomial(trial: Trial, n: Any, p: Any, size: Any = None) -> Any:
    def one(tosses: Any, chance: Any) -> int:
        total, yes = int(tosses), trial.number(chance)
        trial.expect(total + 1)
        if total == 1:  # Without powers, so that the chance may be a symbolic quantile.
            return trial.weighted([1 - yes, yes])
        return trial.weighted([comb(total, k) * yes**k * (1 - yes) ** (total - k) for k in range(total + 1)])

    return _each(one, (n, p), size, int)


def _each(draw: Callable[..., Any], arguments: tuple[Any, ...], size: Any, dtype: Any) -> Any:
    """One draw, or an array of independent ones with the arguments broadcast."""
    if size is None and all(numpy.isscalar(argument) for argument in arguments):
        return draw(*arguments)
    shape = numpy.broadcast(*arguments).shape if size is None else size
    columns = [numpy.broadcast_to(argument, shape).flat for argument in arguments]
    return numpy.array(list(map(draw, *columns)), dtype=dtype).reshape(shape)


FOLLOWED: dict[str, Callable[..., Any]] = {
    "choice": choice,
    "shuffle": draws.shuffle,
    "permutation": permutation,
    "randint": randint,
    "uniform": uniform,
    "rand": rand,
    "binomial": binomial,
    **dict.fromkeys(("random", "random_sample", "ranf", "sample"), random),
    **dict.fromkeys(("seed", "set_state"), draws.seed),
}
