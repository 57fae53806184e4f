"""No agent gains by reporting something else."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from verifier.axioms import explain
from verifier.axioms.axiom import Axiom, axiom, built
from verifier.axioms.deviations import promotions, require_all_rankings_tried, single_voters, strict_rankings
from verifier.axioms.witness import Witness
from verifier.model import Agent, Instance, Ranking, shares
from verifier.model.comparisons import DOMINANCE, REPRESENTATIVE, WEAK_DOMINANCE, Comparison
from verifier.rules import RuleFunction

# A reported ranking, and a reported quantile unless she tells the true one.
Lie = tuple[Ranking, Fraction | None]


def _strategyproofness(name: str, comparison: Comparison, summary: str, quantiles: bool = False) -> Axiom:
    def no_lie_gains(
        instance: Instance, rule: RuleFunction, reportable: Sequence[Fraction] = ()
    ) -> Witness | None:
        tempted = []

        def lies(agent: Agent) -> Iterator[Lie]:
            tempted.append(agent)
            others = [ranking for ranking in strict_rankings(instance, agent) if ranking != agent.ranking]
            yield from ((ranking, None) for ranking in others)
            yield from ((ranking, h) for h in reportable for ranking in (agent.ranking, *others))

        witness = manipulation(instance, rule, comparison, lies)
        if tempted and witness is None:
            require_all_rankings_tried(instance)
        return witness

    return built(
        no_lie_gains,
        name,
        summary,
        scope="rule",
        covers="every strict ranking as a misreport",
        ignores_quantiles=not comparison.reads_quantiles,
        needs_reportable=quantiles,
        lies_judged_by=comparison,
    )


strategyproof = _strategyproofness(
    "strategyproof", REPRESENTATIVE, "No agent gets a better representative by reporting another ranking."
)
quantile_strategyproof = _strategyproofness(
    "quantile-strategyproof",
    REPRESENTATIVE,
    "No agent gets a better representative by reporting another ranking, another quantile, or both.",
    quantiles=True,
)
sd_strategyproof = _strategyproofness(
    "sd-strategyproof", DOMINANCE, "The truth's lottery stochastically dominates that of every other ranking."
)
weak_sd_strategyproof = _strategyproofness(
    "weak-sd-strategyproof",
    WEAK_DOMINANCE,
    "No other ranking's lottery strictly stochastically dominates the truth's.",
)


@axiom(ignores_quantiles=True, scope="rule", symmetric=True, covers="every move of one option up one place")
def monotonic(instance: Instance, rule: RuleFunction) -> Witness | None:
    """Moving an option up one place never lowers its probability (in matching: for that agent)."""
    outcome = rule(instance)
    for split, index in single_voters(instance):
        agent, size = split.agents[index], len(split.agents)
        for option, ranking in promotions(instance, agent):
            changed = rule(split.with_agent(index, agent.replace(ranking=ranking)))
            if shares(changed, size)[index][option] < shares(outcome, size)[index][option]:
                return Witness(
                    split.replace(lottery=outcome),
                    agent=agent.name,
                    misreport=ranking,
                    promoted=option,
                    changed_lottery=changed,
                    explain=explain.promotion_hurts,
                )
    return None


def manipulation(
    instance: Instance, rule: RuleFunction, comparison: Comparison, lies: Callable[[Agent], Iterable[Lie]]
) -> Witness | None:
    """The first of these lies that brings its teller a gain."""
    outcome = rule(instance)
    for split, index in single_voters(instance):
        agent, size = split.agents[index], len(split.agents)
        gains = comparison.gain(agent, shares(outcome, size)[index])
        if gains is None:
            continue
        for ranking, quantile in lies(agent):
            liar = agent.replace(ranking=ranking, quantile=agent.quantile if quantile is None else quantile)
            changed = rule(split.with_agent(index, liar))
            if gains(shares(changed, size)[index]):
                return Witness(
                    split.replace(lottery=outcome),
                    agent=agent.name,
                    misreport=ranking,
                    misreported_quantile=quantile,
                    changed_lottery=changed,
                    explain=partial(explain.manipulation, comparison),
                )
    return None
