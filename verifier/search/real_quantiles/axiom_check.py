"""One axiom at one profile, as a statement about unknown quantiles."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from verifier.axioms import Axiom, Witness
from verifier.model import Instance, Outcome
from verifier.results.quantiles import Box
from verifier.rules import RuleFunction
from verifier.search.real_quantiles.confirmation import Check, Examined, Trace
from verifier.search.real_quantiles.remembered_rule import Leaf, RememberedRule
from verifier.solvers.regions.halfspaces import Range, Vector, ties
from verifier.solvers.regions.runs import running
from verifier.solvers.regions.splitting import Explorer, Limits

_REMEMBERED_GEOMETRY = 200_000


class UnknownQuantiles:
    """Unknown quantiles: one an agent, one for all, or none; then one to report, unless those are listed."""

    def __init__(
        self,
        rule: RuleFunction,
        axiom: Axiom,
        box: Box | None,
        quantiles: int,
        distinct: bool = False,
        limits: Limits | None = None,
    ) -> None:
        self.axiom = axiom
        self.quantiles = quantiles
        ranges: list[Range] = [box] * quantiles if box else []
        self.names = [f"h{number}" for number in range(1, quantiles + 1)]
        if axiom.tries_every_quantile:
            ranges.append(Box())
            self.names.append("reported")
        self.explorer = Explorer(
            ranges, avoid=ties(quantiles, len(ranges)) if distinct else (), limits=limits
        )
        self.rule = RememberedRule(rule)

    @property
    def is_full(self) -> bool:
        return self.explorer.arrangement.size > _REMEMBERED_GEOMETRY

    def placed(self, instance: Instance, numbers: Sequence[Fraction]) -> Instance:
        """The instance with these values of the unknowns."""
        if self.quantiles == 0:
            return instance
        agents = len(instance.agents)
        return instance.with_quantiles([numbers[0]] * agents if self.quantiles == 1 else numbers[:agents])

    def violation(
        self, instance: Instance, numbers: Sequence[Fraction], rule: RuleFunction
    ) -> Witness | None:
        axiom = self.axiom.configured(reportable=numbers[-1:] if self.axiom.tries_every_quantile else None)
        return axiom.violation(self.placed(instance, numbers), rule)


@dataclass
class AxiomCheck(Check):
    space: UnknownQuantiles
    instance: Instance

    def symbolic(self, *unknowns: Fraction) -> Trace:
        run, remembered = running(), self.space.rule
        calls: list[Leaf] = []

        def rule(instance: Instance) -> Outcome:
            calls.append(remembered.leaf(instance, run))
            return calls[-1].outcome(run)

        return Trace(self.space.violation(self.instance, unknowns, rule) is not None, calls)

    def plain(self, point: Vector) -> Witness | None:
        return self.space.violation(self.instance, point, self.space.rule.rule)

    def agrees(self, region: Examined) -> bool:
        expected, integers = iter(region.value.calls), region.run.point.integers
        matched = []

        def rule(instance: Instance) -> Outcome:
            outcome, leaf = self.space.rule.plain(instance), next(expected, None)
            matched.append(isinstance(leaf, Leaf) and leaf.matches(outcome, integers))
            return outcome

        violated = self.space.violation(self.instance, region.sample, rule) is not None
        return violated == region.value.violated and all(matched) and next(expected, None) is None
