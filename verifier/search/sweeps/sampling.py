"""Random instances and their judgement. Each sample depends on the seed and its own number alone."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from random import Random

from verifier.axioms import Axiom, Witness
from verifier.execution import Json
from verifier.model import Instance, copied, option_names
from verifier.results.quantiles import Box, Grid, simplicity
from verifier.results.result import Domain, counted
from verifier.rules import RuleFunction
from verifier.rules.repeats import Repeats
from verifier.search.question import Question, Size
from verifier.search.sweeps.boundaries import at_own_masses, draw_quantile, draw_vector
from verifier.search.sweeps.distributions import DISTRIBUTIONS, with_ties
from verifier.search.sweeps.misreports import MAX_OPTIONS_IN_FULL, SAMPLED_MISREPORTS, on_sampled_misreports
from verifier.search.sweeps.tally import Tally, report, until_undecided

_FALSE_QUANTILES = 4


class Sampler:
    def __init__(self, question: Question) -> None:
        assert question.samples
        self.question = replace(question, sizes=question.sizes[: question.samples])
        self.rule, self.seed, self.samples = question.rule, question.seed, question.samples

    def sample(self, number: int) -> Instance:
        """Sizes take turns, from the smallest."""
        sizes = self.question.sizes
        return self.draw(Random(f"{self.seed} {number}"), sizes[number % len(sizes)])

    def draw(self, random: Random, size: Size) -> Instance:
        agents, options = size
        names, distribution = option_names(options), DISTRIBUTIONS[random.choice(self.question.distributions)]
        strict = distribution(random, agents, names)
        rankings = [with_ties(random, ranking, names, self.question.rankings) for ranking in strict]
        instance = self.question.instance(options, draw_vector(random, self.question, size), rankings)
        asked = self.question.quantiles
        has_choice = isinstance(asked, Box) or (isinstance(asked, Grid) and len(asked.values) > 1)
        if has_choice and not random.randrange(3):
            return at_own_masses(random, self.question, instance, self.rule(instance))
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
        if axiom.lies_judged_by and any(options > MAX_OPTIONS_IN_FULL for _, options in self.question.sizes):
            covers = f"{SAMPLED_MISREPORTS} random misreports an agent"
            if any(options <= MAX_OPTIONS_IN_FULL for _, options in self.question.sizes):
                covers += f" (all of them up to {MAX_OPTIONS_IN_FULL} options)"
        kinds = ", ".join(self.question.distributions)
        drawn = f"{counted(self.samples, 'sample')} ({kinds}; seed {self.seed})"
        false = axiom.describe_reportable(f"each of {_FALSE_QUANTILES} random draws")
        return self.question.domain(
            [covers, false, f"{drawn} drawn from the following: {self.question.rankings.name} profiles"]
        )

    def shard(self, axioms: Sequence[Axiom], step: int, repeats: Repeats, start: int) -> Json:
        """A violation is named by its sample's number. A shard ends at the first one, or at a limit."""
        tallies = [Tally(axiom) for axiom in axioms]
        for number in range(start, min(start + step, self.samples)):
            instance = self.sample(number)
            rule = _called_once_at(instance, repeats)
            for tally in tallies:
                with until_undecided([tally]):
                    if self.violation(tally.axiom, instance, rule):
                        tally.first = [number]
                    tally.cases += 1
                if not tally.is_open:
                    return report(tallies)
        return report(tallies)


def _called_once_at(sample: Instance, rule: RuleFunction) -> RuleFunction:
    outcome = cache(partial(rule, sample))
    return lambda instance: copied(outcome()) if instance is sample else rule(instance)
