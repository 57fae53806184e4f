"""No agent gains by reporting something else."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.deviations import promotions, require_all_rankings_tried, single_voters, strict_rankings
from verifier.axioms.witness import Witness
from verifier.display import Block
from verifier.model import Agent, Instance, Lottery, Ranking, rank, shares, stochastically_dominates
from verifier.rules import RuleFunction

# Given an agent and her lottery under the truth: the test for a gain, or None if she has nothing to gain.
Gain = Callable[[Agent, Lottery], Callable[[Lottery], bool] | None]
# A reported ranking, and a reported quantile unless she tells the true one.
Lie = tuple[Ranking, Fraction | None]
_INCENTIVE = {"scope": "rule", "symmetric": True, "covers": "every strict ranking as a misreport"}


def better_representative(agent: Agent, truth: Lottery) -> Callable[[Lottery], bool] | None:
    honest = rank(truth, agent)
    return None if honest == 1 else lambda lie: rank(lie, agent) < honest


def not_dominated(agent: Agent, truth: Lottery) -> Callable[[Lottery], bool]:
    return lambda lie: not stochastically_dominates(truth, lie, agent)


def strictly_dominating(agent: Agent, truth: Lottery) -> Callable[[Lottery], bool]:
    return lambda lie: stochastically_dominates(lie, truth, agent) and not_dominated(agent, truth)(lie)


@axiom(**_INCENTIVE)
def strategyproof(instance: Instance, rule: RuleFunction) -> Witness | None:
    """No agent gets a better representative by reporting another ranking."""
    return _any_manipulation(instance, rule, better_representative, explain.manipulation)


@axiom(needs_reportable=True, **_INCENTIVE)
def quantile_strategyproof(
    instance: Instance, rule: RuleFunction, reportable: Sequence[Fraction]
) -> Witness | None:
    """No agent gets a better representative by reporting another ranking, another quantile, or both."""
    return _any_manipulation(instance, rule, better_representative, explain.manipulation, reportable)


@axiom(ignores_quantiles=True, **_INCENTIVE)
def sd_strategyproof(instance: Instance, rule: RuleFunction) -> Witness | None:
    """The truth's lottery stochastically dominates that of every other ranking."""
    return _any_manipulation(instance, rule, not_dominated, explain.sd_manipulation)


@axiom(ignores_quantiles=True, **_INCENTIVE)
def weak_sd_strategyproof(instance: Instance, rule: RuleFunction) -> Witness | None:
    """No other ranking's lottery strictly stochastically dominates the truth's."""
    return _any_manipulation(instance, rule, strictly_dominating, explain.sd_manipulation)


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
    instance: Instance,
    rule: RuleFunction,
    gain: Gain,
    explanation: Callable[[Witness], Sequence[Block]],
    lies: Callable[[Agent], Iterable[Lie]],
) -> Witness | None:
    """The first of these lies that brings its teller a gain."""
    outcome = rule(instance)
    for split, index in single_voters(instance):
        agent, size = split.agents[index], len(split.agents)
        gains = gain(agent, shares(outcome, size)[index])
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
                    explain=explanation,
                )
    return None


def _any_manipulation(
    instance: Instance,
    rule: RuleFunction,
    gain: Gain,
    explanation: Callable[[Witness], Sequence[Block]],
    reportable: Sequence[Fraction] = (),
) -> Witness | None:
    tempted = []

    def lies(agent: Agent) -> Iterator[Lie]:
        tempted.append(agent)
        others = [ranking for ranking in strict_rankings(instance, agent) if ranking != agent.ranking]
        yield from ((ranking, None) for ranking in others)
        yield from ((ranking, quantile) for quantile in reportable for ranking in (agent.ranking, *others))

    witness = manipulation(instance, rule, gain, explanation, lies)
    if tempted and witness is None:
        require_all_rankings_tried(instance)
    return witness
