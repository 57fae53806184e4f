"""Decide one axiom for one rule at profile after profile, for every real quantile vector in a box."""

from fractions import Fraction

from verifier.axioms import AXIOMS, Axiom
from verifier.errors import Undecided
from verifier.model import Instance, Outcome
from verifier.results.quantiles import Box
from verifier.rules import RuleFunction
from verifier.search.real_quantiles.axiom_check import AxiomCheck, UnknownQuantiles
from verifier.search.real_quantiles.confirmation import Finding, confirmed, decide, fails
from verifier.search.real_quantiles.remembered_rule import Leaf
from verifier.solvers.regions.runs import running
from verifier.solvers.regions.splitting import Limits

_AGENT_BY_AGENT = ("strategyproof", "participation", "proportional", "envy-free", "individually-rational")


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
        self._spaces: dict[int, tuple[UnknownQuantiles, Diagonal | None]] = {}

    def decide(self, instance: Instance) -> Finding:
        """Raises `Undecided` if the rule or the axiom cannot be followed, or a limit is reached."""
        self.axiom.require_domain(instance)
        if self.box:
            instance = instance.expanded()
        space, diagonal = self._space(len(instance.agents) if self.box else 0)
        if diagonal and (regions := diagonal.clears(instance)):
            return Finding(regions, None)
        return decide(space.explorer, AxiomCheck(space, instance), space.names)

    def _space(self, quantiles: int) -> tuple[UnknownQuantiles, "Diagonal | None"]:
        if quantiles not in self._spaces or self._spaces[quantiles][0].is_full:
            space = UnknownQuantiles(self.rule, self.axiom, self.box, quantiles, self.distinct, self.limits)
            shortcut = quantiles > 1 and any(
                self.axiom.function is AXIOMS[n].function for n in _AGENT_BY_AGENT
            )
            self._spaces[quantiles] = space, Diagonal(space, self.box) if self.box and shortcut else None
        return self._spaces[quantiles]


class _NotConstant(Exception):
    pass


class Diagonal:
    """A shortcut for rules that never look at a quantile, and axioms that judge agent by agent.

    Those fail only if they fail for one agent, judged by her own quantile alone. So if the rule's lotteries
    are constant, a fault at some vector is also one where everyone has that agent's quantile, and k stretches
    of one common quantile settle what would be k**n regions. It only ever clears a profile.
    """

    def __init__(self, full: UnknownQuantiles, box: Box) -> None:
        self.full = full
        self.common = UnknownQuantiles(
            self._constant_outcome, full.axiom, box, 1, limits=full.explorer.limits
        )

    def clears(self, instance: Instance) -> int | None:
        """The number of regions, if they show that the axiom holds in the whole box."""
        regions = 0
        try:
            for region in confirmed(self.common.explorer, AxiomCheck(self.common, instance)):
                if fails(region):
                    return None
                regions += 1
        except _NotConstant:
            return None
        return regions

    def _constant_outcome(self, instance: Instance) -> Outcome:
        """The rule's outcome, once a run with an unknown for each agent shows it to be constant."""
        full = self.full

        def leaf(*unknowns: Fraction) -> Leaf:
            return full.rule.leaf(full.placed(instance, unknowns), running())

        region = next(full.explorer.attempts(leaf))
        if isinstance(region.error, Undecided) and not region.fault:
            raise region.error
        if region.fault or region.error or region.bounds or not region.value.constant:
            raise _NotConstant
        outcome = full.rule.plain(full.placed(instance, region.sample))
        if not region.value.matches(outcome, region.run.point.integers):
            raise _NotConstant
        return outcome
