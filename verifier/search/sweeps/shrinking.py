"""Making a sampled counterexample small: fewer agents and options, then smaller denominators."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from random import Random

from verifier.axioms import Axiom
from verifier.errors import InputError, Undecided
from verifier.model import Instance, option_names
from verifier.results.quantiles import OneEach, Vector, simplicity
from verifier.search.question import Size
from verifier.search.sweeps.sampling import Sampler
from verifier.search.sweeps.vectors import Vectors, simple_values

# Effort is counted in cells (agents times options) and not in time, so that equal seeds give equal witnesses.
_BUDGET = 150_000
_SMALLEST_SIZES = 8
_RESTRICTIONS = 30
_FRESH_DRAWS = 200
_SIMPLE_VECTORS = 100
_SIMPLE_VALUES = 50


class Shrinker:
    """Every candidate lies in the domain that was asked for."""

    def __init__(self, sampler: Sampler, axiom: Axiom) -> None:
        self._sampler, self._question, self._axiom = sampler, sampler.question, axiom
        self._random = Random(f"{sampler.seed} shrink")
        self._budget = _BUDGET
        self._drawn_at: set[Size] = set()

    def shrink(self, instance: Instance) -> Instance:
        while smaller := self._first_violating(self._smaller(instance)):
            instance = smaller
        self._budget = _BUDGET
        while simpler := self._first_violating(self._simpler(instance)):
            instance = simpler
        return instance

    def _first_violating(self, candidates: Iterable[Instance]) -> Instance | None:
        try:
            for candidate in candidates:
                self._budget -= len(candidate.agents) * len(candidate.options)
                if self._budget < 0:
                    break
                if self._sampler.violation(self._axiom, candidate):
                    return candidate
        except (InputError, Undecided):
            # The rule or the axiom failed at some other instance, which takes nothing from this one.
            pass
        return None

    def _smaller(self, instance: Instance) -> Iterator[Instance]:
        agents, options = len(instance.agents), len(instance.options)
        within = [(n, m) for n, m in self._question.sizes if n <= agents and m <= options][:-1]
        for size in within[:_SMALLEST_SIZES]:
            yield from (self._restricted(instance, size) for _ in range(_RESTRICTIONS))
            if size not in self._drawn_at:
                self._drawn_at.add(size)
                yield from (self._sampler.draw(self._random, size) for _ in range(_FRESH_DRAWS))
        larger = within[_SMALLEST_SIZES:]
        for size in [larger[-(1 << k)] for k in reversed(range(len(larger).bit_length()))]:
            yield from (self._restricted(instance, size) for _ in range(_RESTRICTIONS))

    def _restricted(self, instance: Instance, size: Size) -> Instance:
        """Some of the agents, ranking some of the options."""
        agents = [instance.agents[index] for index in self._subset(len(instance.agents), size[0])]
        kept = [instance.options[index] for index in self._subset(len(instance.options), size[1])]
        names = dict(zip(kept, option_names(size[1]), strict=True))
        rankings = [tuple([names[o] for o in tier if o in names] for tier in agent.tiers) for agent in agents]
        return self._question.instance(size[1], tuple(agent.quantile for agent in agents), rankings)

    def _subset(self, among: int, size: int) -> list[int]:
        return sorted(self._random.sample(range(among), size))

    def _simpler(self, instance: Instance) -> Iterator[Instance]:
        if isinstance(self._question.quantiles, OneEach):
            return
        vector, agents = instance.quantiles, len(instance.agents)
        values, listed = simple_values(self._question)[:_SIMPLE_VALUES], Vectors(self._question, agents)
        fresh = {(h,) * agents for h in values} | set(
            map(listed.at, range(min(listed.count, _SIMPLE_VECTORS)))
        )
        limit = _cost(vector)
        simpler = sorted((new for new in fresh if _cost(new) < limit), key=lambda new: (_cost(new), new))
        for candidate in chain(simpler, self._one_value_simpler(vector, values)):
            if self._question.admits(candidate):
                yield instance.with_quantiles(candidate)

    def _one_value_simpler(self, vector: Vector, values: Iterable[Fraction]) -> Iterator[Vector]:
        """The most awkward value first: for all who have it, then for one of them."""
        taken = set(vector) if self._question.distinct else set()
        for old in sorted(set(vector), key=simplicity, reverse=True):
            places = [index for index, h in enumerate(vector) if h == old]
            for new in sorted({*values, *_roundings(old)} - taken, key=simplicity):
                if simplicity(new) >= simplicity(old):
                    break
                yield tuple(new if h == old else h for h in vector)
                if len(places) > 1:
                    yield from ((*vector[:index], new, *vector[index + 1 :]) for index in places)


def _cost(vector: Iterable[Fraction]) -> list[tuple[int, int]]:
    return sorted(map(simplicity, vector), reverse=True)


def _roundings(h: Fraction) -> Iterator[Fraction]:
    """Fractions near `h`, from both sides, with ever larger denominators."""
    for power in range(1, h.denominator.bit_length()):
        near = h.limit_denominator(1 << power)
        yield near
        if near != h:
            yield (2 * h - near).limit_denominator(2 << power)
