"""No agent gains by reporting something else."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from verifier.axioms import explain
from verifier.axioms.axiom import Axiom, axiom, built
from verifier.axioms.deviations import misreports, promotions, require_all_misreports_tried, single_voters
from verifier.axioms.witness import Witness
from verifier.model import Agent, Instance, Ranking, shares
from verifier.model.comparisons import DOMINANCE, PAIRWISE, REPRESENTATIVE, WEAK_DOMINANCE, Comparison
from verifier.model.domains import STRICT, RankingDomain
from verifier.rules import RuleFunction

# A reported ranking, and a reported quantile unless she tells the true one.
Lie = tuple[Ranking, Fraction | None]


def _strategyproofness(name: str, comparison: Comparison, summary: str, quantiles: bool = False) -> Axiom:
    def no_lie_gains(
        instance: Instance,
        rule: RuleFunction,
        reportable: Sequence[Fraction] = (),
        rankings: RankingDomain = STRICT,
    ) -> Witness | None:
        tempted = []

        def lies(agent: Agent) -> Iterator[Lie]:
            tempted.append(agent)
            others = [lie for lie in misreports(instance, agent, rankings) if lie != agent.ranking]
            yield from ((ranking, None) for ranking in others)
            yield from ((ranking, h) for h in reportable for ranking in (agent.ranking, *others))

        witness = manipulation(instance, rule, comparison, lies)
        if tempted and witness is None:
            require_all_misreports_tried(instance, rankings)
        return witness

    return built(
        no_lie_gains,
        name,
        summary,
        scope="rule",
        covers="every strict ranking as a misreport",
        ignores_quantiles=not comparison.reads_quantiles,
        needs_reportable=quantiles,
        needs_rankings=True,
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
pc_strategyproof = _strategyproofness(
    "pc-strategyproof", PAIRWISE, "No other ranking's lottery is more likely to give better than worse."
)


@axiom(
    scope="rule",
    covers="every move of one option up one place",
    symmetric=True,
    ignores_quantiles=True,
    needs_rankings=True,
)
def monotonic(instance: Instance, rule: RuleFunction, rankings: RankingDomain = STRICT) -> Witness | None:
    """Moving an option up one place never lowers its probability (in matching: for that agent)."""
    outcome = rule(instance)
    for split, index in single_voters(instance):
        agent, size = split.agents[index], len(split.agents)
        for option, ranking in promotions(instance, agent, rankings):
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
            liar = agent.replace(ranking=ranking)
            if quantile is not None:
                liar = liar.replace(quantile=quantile)
            changed = rule(split.with_agent(index, liar))
            if gains(shares(changed, size)[index]):
                return Witness(
                    split.replace(lottery=outcome),
                    agent=agent.name,
                    misreport=ranking,
                    misreported_quantile=quantile,
                    changed_lottery=changed,
                    explain=partial(explain.deviation, comparison),
                )
    return None
