"""Random instances and their judgement. Each sample depends on the seed and its own number alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.execution import Json
from verifier.model import Instance, Outcome, copied, option_names
from verifier.results.quantiles import Box, Grid, simplicity
from verifier.results.result import Domain, counted
from verifier.rules import Rule, RuleFunction
from verifier.rules.repeats import Repeats
from verifier.search.question import Size, Space
from verifier.search.sweeps.boundaries import at_own_masses, draw_quantile, draw_vector
from verifier.search.sweeps.distributions import DISTRIBUTIONS
from verifier.search.sweeps.misreports import (
    MAX_OPTIONS_IN_FULL,
    SAMPLED_MISREPORTS,
    incentive_of,
    on_sampled_misreports,
)
from verifier.search.sweeps.tally import fresh_tallies, report

_FALSE_QUANTILES = 4


@dataclass(frozen=True)
class Sampler:
    rule: Rule
    space: Space
    distributions: tuple[str, ...]
    seed: int
    samples: int

    def sample(self, number: int) -> Instance:
        """Sizes take turns, from the smallest."""
        sizes = self.space.sizes
        return self.draw(Random(f"{self.seed} {number}"), sizes[number % len(sizes)])

    def draw(self, random: Random, size: Size) -> Instance:
        agents, options = size
        rankings = DISTRIBUTIONS[random.choice(self.distributions)](random, agents, option_names(options))
        instance = self.space.instance(options, draw_vector(random, self.space, size), rankings)
        asked = self.space.quantiles
        has_choice = isinstance(asked, Box) or (isinstance(asked, Grid) and len(asked.values) > 1)
        if has_choice and not random.randrange(3):
            return at_own_masses(random, self.space, instance, self.rule(instance))
        return instance

    def tried(self, axiom: Axiom, instance: Instance) -> Axiom:
        """The axiom as it is tried at this instance: on drawn false quantiles and misreports, if need be."""
        size = len(instance.agents), len(instance.options)
        draws_quantiles = axiom.tries_every_quantile
        draws_rankings = size[1] > MAX_OPTIONS_IN_FULL
        if not draws_quantiles and not draws_rankings:
            return axiom
        seed = f"{self.seed} {[agent.ranking for agent in instance.agents]}"
        if draws_quantiles:
            draw = partial(draw_quantile, Random(seed), Box(), size, instance.quantiles)
            axiom = axiom.configured(
                reportable=sorted({draw() for _ in range(_FALSE_QUANTILES)}, key=simplicity)
            )
        return on_sampled_misreports(axiom, seed) if draws_rankings else axiom

    def violation(self, axiom: Axiom, instance: Instance, rule: RuleFunction | None = None) -> Witness | None:
        return self.tried(axiom, instance).violation(instance, rule or self.rule)

    def domain(self, axiom: Axiom) -> Domain:
        covers = axiom.covers
        if incentive_of(axiom) and any(options > MAX_OPTIONS_IN_FULL for _, options in self.space.sizes):
            covers = f"{SAMPLED_MISREPORTS} random misreports an agent"
            if any(options <= MAX_OPTIONS_IN_FULL for _, options in self.space.sizes):
                covers += f" (all of them up to {MAX_OPTIONS_IN_FULL} options)"
        drawn = f"{counted(self.samples, 'sample')} ({', '.join(self.distributions)}; seed {self.seed})"
        false = self.space.describe_reportable(axiom, f"each of {_FALSE_QUANTILES} random draws")
        return self.space.domain(
            [covers, false, f"{drawn} drawn from the following: strict profiles"], self.samples
        )


class SampleShards:
    """A violation is named by its sample's number. A shard ends at the first one, or at a limit."""

    def __init__(self, sampler: Sampler, axioms: Sequence[Axiom], step: int) -> None:
        self._sampler, self._axioms, self._step = sampler, axioms, step
        self._rule = Repeats(sampler.rule)

    def __call__(self, start: int) -> Json:
        tallies = fresh_tallies(range(len(self._axioms)))
        for number in range(start, min(start + self._step, self._sampler.samples)):
            instance = self._sampler.sample(number)
            rule = self._remembering(instance)
            for axiom, tally in zip(self._axioms, tallies.values(), strict=True):
                try:
                    if self._sampler.violation(axiom, instance, rule):
                        tally.first = [number]
                    tally.cases += 1
                except Undecided as limit:
                    tally.reason = str(limit)
                if not tally.is_open(count=False):
                    return report(tallies)
        return report(tallies)

    def _remembering(self, sample: Instance) -> RuleFunction:
        """The rule, called once at the sample for all axioms."""
        known: list[Outcome] = []

        def rule(instance: Instance) -> Outcome:
            if instance is not sample:
                return self._rule(instance)
            if not known:
                known.append(self._rule(instance))
            return copied(known[0])

        return rule
