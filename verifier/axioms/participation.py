"""No voter gains by staying away. She counts among the voters, and leaves at least one behind."""

from functools import partial

from verifier.axioms import explain
from verifier.axioms.axiom import Axiom, built
from verifier.axioms.deviations import single_voters
from verifier.axioms.witness import Witness
from verifier.model import VOTING, Instance, Lottery
from verifier.model.comparisons import DOMINANCE, REPRESENTATIVE, WEAK_DOMINANCE, Comparison
from verifier.rules import RuleFunction


def without(instance: Instance, index: int) -> Instance:
    """The other agents keep their names, quantiles and order."""
    return instance.replace(agents=(*instance.agents[:index], *instance.agents[index + 1 :]))


def _participation(name: str, comparison: Comparison, summary: str) -> Axiom:
    def no_abstainer_gains(instance: Instance, rule: RuleFunction) -> Witness | None:
        outcome = rule(instance)
        assert isinstance(outcome, Lottery)
        for split, index in single_voters(instance) if instance.voters > 1 else ():
            tempts = comparison.gain(split.agents[index], outcome)
            if tempts is None:
                continue
            changed = rule(without(split, index))
            assert isinstance(changed, Lottery)
            if tempts(changed):
                return Witness(
                    split.replace(lottery=outcome),
                    agent=split.agents[index].name,
                    abstains=True,
                    changed_lottery=changed,
                    explain=partial(explain.deviation, comparison),
                )
        return None

    return built(
        no_abstainer_gains,
        name,
        summary,
        scope="rule",
        setting=VOTING,
        covers="every abstention of one voter that leaves another",
        ignores_quantiles=not comparison.reads_quantiles,
        abstention_judged_by=comparison,
    )


participation = _participation(
    "participation", REPRESENTATIVE, "No voter gets a better representative by abstaining."
)
sd_participation = _participation(
    "sd-participation", DOMINANCE, "The lottery with her vote stochastically dominates the one without it."
)
weak_sd_participation = _participation(
    "weak-sd-participation", WEAK_DOMINANCE, "Abstaining never brings a strictly dominating lottery."
)
