"""Decide one axiom for one rule at profile after profile, for every real quantile vector in a box."""

from verifier.axioms import Axiom
from verifier.model import Instance
from verifier.results.quantiles import Box
from verifier.rules import RuleFunction
from verifier.search.real_quantiles.axiom_check import AxiomCheck, QuantileSpace
from verifier.search.real_quantiles.checks import Finding, decide
from verifier.search.real_quantiles.diagonal import Diagonal, judges_agent_by_agent
from verifier.solvers.regions.splitting import Limits


class RegionSearch:
    """With a box, each agent's quantile is an unknown in it; with None, the instance's own quantiles stand.

    A false quantile is one more unknown in [0, 1), unless the axiom lists them. A finding depends on its
    instance alone, though the search gets faster as it is reused.
    """

    def __init__(
        self,
        rule: RuleFunction,
        axiom: Axiom,
        box: Box | None,
        *,
        distinct: bool = False,
        limits: Limits | None = None,
    ) -> None:
        self.rule, self.axiom, self.box = rule, axiom, box
        self.distinct, self.limits = distinct, limits
        self._spaces: dict[int, tuple[QuantileSpace, Diagonal | None]] = {}

    def decide(self, instance: Instance) -> Finding:
        """Raises `Undecided` if the rule or the axiom cannot be followed, or a limit is reached."""
        self.axiom.require_domain(instance)
        if self.box:
            instance = instance.expanded()
        space, diagonal = self._space(len(instance.agents) if self.box else 0)
        if diagonal and (regions := diagonal.clears(instance)):
            return Finding(regions, None)
        return decide(space.explorer, AxiomCheck(space, instance), space.names)

    def _space(self, quantiles: int) -> tuple[QuantileSpace, Diagonal | None]:
        if quantiles not in self._spaces or self._spaces[quantiles][0].is_full:
            space = QuantileSpace(self.rule, self.axiom, self.box, quantiles, self.distinct, self.limits)
            shortcut = quantiles > 1 and judges_agent_by_agent(self.axiom)
            self._spaces[quantiles] = space, Diagonal(space, self.box) if self.box and shortcut else None
        return self._spaces[quantiles]
