"""A shortcut for rules that never look at a quantile.

The axioms below fail only if they fail for one agent, judged by her own quantile alone. So if the rule's
lotteries are constant, a fault at some vector is also a fault where everyone has that agent's quantile,
and k stretches of one common quantile settle what would be k**n regions. The shortcut only ever clears a
profile: a fault, or a rule that does look, goes to the full search.
"""

from fractions import Fraction

from verifier.axioms import AXIOMS, Axiom
from verifier.errors import Undecided
from verifier.model import Instance, Outcome
from verifier.results.quantiles import Box
from verifier.search.real_quantiles.axiom_check import AxiomCheck, QuantileSpace
from verifier.search.real_quantiles.checks import confirmed, fails
from verifier.search.real_quantiles.remembered import Leaf
from verifier.solvers.regions.runs import running

_AGENT_BY_AGENT = ("strategyproof", "proportional", "envy-free", "individually-rational")


class _NotConstant(Exception):
    pass


def judges_agent_by_agent(axiom: Axiom) -> bool:
    return any(axiom.function is AXIOMS[name].function for name in _AGENT_BY_AGENT)


class Diagonal:
    def __init__(self, full: QuantileSpace, box: Box) -> None:
        self.full = full
        self.common = QuantileSpace(self._constant_outcome, full.axiom, box, 1, limits=full.explorer.limits)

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
