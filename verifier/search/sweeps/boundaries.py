"""Random quantiles, drawn to lie on and beside the boundaries at which verdicts change."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from verifier.model import ZERO, Instance, Outcome, shares, top_masses
from verifier.results.quantiles import Box, Grid, OneEach, Vector
from verifier.search.question import Question, Size

_ATTEMPTS = 8
_FINE = 10**6


def draw_vector(random: Random, question: Question, size: Size) -> Vector:
    allowed, agents = question.quantiles, size[0]
    if not isinstance(allowed, Box | Grid):
        return allowed.values if allowed else (ZERO,) * agents
    if isinstance(allowed, Grid) and (question.distinct and len(allowed.values) < 2 * agents):
        return tuple(random.sample(allowed.values, agents))
    if not question.distinct and not random.randrange(4):
        return (draw_quantile(random, allowed, size, ()),) * agents
    vector: list[Fraction] = []
    while len(vector) < agents:
        h = draw_quantile(random, allowed, size, vector)
        if not question.distinct or h not in vector:
            vector.append(h)
    random.shuffle(vector)
    return tuple(vector)


def draw_quantile(random: Random, allowed: Box | Grid, size: Size, others: Sequence[Fraction]) -> Fraction:
    """A boundary that the set allows; now and then, or failing that, any of its members."""
    if isinstance(allowed, Grid) and (len(allowed.values) == 1 or random.randrange(2)):
        return random.choice(allowed.values)
    for _ in range(_ATTEMPTS if random.randrange(10) else 0):
        h = _nudged(random, _boundary(random, allowed, size, others))
        if h in (allowed if isinstance(allowed, Box) else allowed.values):
            return h
    if isinstance(allowed, Grid):
        return random.choice(allowed.values)
    steps = random.choice((12, 100, _FINE))
    return allowed.low + (allowed.high - allowed.low) * Fraction(random.randrange(1, steps), steps)


def at_own_masses(random: Random, question: Question, instance: Instance, outcome: Outcome) -> Instance:
    """Move some quantiles to where the rule's lottery only just reaches, or misses, a representative."""
    if question.quantiles is None or isinstance(question.quantiles, OneEach):
        return instance
    vector, lotteries = instance.quantiles, shares(outcome, len(instance.agents))
    for index in random.sample(range(len(vector)), random.randint(1, min(len(vector), _ATTEMPTS))):
        h = _nudged(random, 1 - random.choice(top_masses(lotteries[index], instance.agents[index])))
        moved = (*vector[:index], h, *vector[index + 1 :])
        if question.admits(moved):
            vector = moved
    return instance.with_quantiles(vector)


def _boundary(random: Random, allowed: Box | Grid, size: Size, others: Sequence[Fraction]) -> Fraction:
    kind = random.choice(("agents", "options", "small", "end", *(("equal", "sum") if others else ())))
    if kind == "equal":
        return random.choice(others)
    if kind == "sum":
        # With these others, her demand 1 − h adds up to whole items.
        return -sum(random.sample(others, random.randint(1, min(len(others), _ATTEMPTS))), ZERO) % 1
    if kind == "end":
        ends = (allowed.low, allowed.high) if isinstance(allowed, Box) else allowed.values
        return random.choice((ends[0], ends[-1]))
    denominator = {"agents": size[0], "options": size[1]}.get(kind) or random.randint(2, 12)
    return Fraction(random.randrange(denominator), denominator)


def _nudged(random: Random, h: Fraction) -> Fraction:
    if random.randrange(4):
        return h
    return h + Fraction(random.choice((-1, 1)), random.choice((100, _FINE)))
