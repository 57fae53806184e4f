"""Names do not matter. A renaming is a chain of trades of two names, so over all profiles trades suffice."""

from collections.abc import Mapping
from itertools import combinations

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.deviations import same_quantile
from verifier.axioms.witness import Witness
from verifier.model import Agent, Instance, Lottery, Outcome, shares
from verifier.model.agent import as_entry
from verifier.model.readonly import ReadOnly
from verifier.rules import RuleFunction

_SYMMETRY = {"scope": "rule", "symmetric": True}


@axiom(covers="every two agents of equal quantile trading places", compares_quantiles=True, **_SYMMETRY)
def anonymous(instance: Instance, rule: RuleFunction) -> Witness | None:
    """When two agents of equal quantile trade places, so do their lotteries."""
    instance = instance.expanded()
    outcome = rule(instance)
    for (i, first), (j, second) in combinations(enumerate(instance.agents), 2):
        if not same_quantile(first, second):
            continue
        traded = instance.with_agent(i, second.replace(name=first.name))
        traded = traded.with_agent(j, first.replace(name=second.name))
        if instance.endowment is not None:
            traded = traded.replace(endowment=_rows_swapped(instance.endowment, i, j))
        changed = rule(traded)
        if not _same(changed, _rows_swapped(outcome, i, j)):
            judged, names = instance.replace(lottery=outcome), (first.name, second.name)
            return Witness(judged, swapped=names, changed_lottery=changed, explain=explain.asymmetry)
    return None


@axiom(ignores_quantiles=True, covers="every two options trading names", **_SYMMETRY)
def neutral(instance: Instance, rule: RuleFunction) -> Witness | None:
    """When two options trade names, so do their probabilities."""
    outcome = rule(instance)
    for first, second in combinations(instance.options, 2):
        names = {option: option for option in instance.options} | {first: second, second: first}
        traded = instance.replace(
            agents=tuple(_renamed_agent(agent, names, instance) for agent in instance.agents),
            endowment=None if instance.endowment is None else _renamed(instance.endowment, names),
            capacities=ReadOnly({option: instance.capacities[names[option]] for option in instance.options}),
        )
        changed = rule(traded)
        if not _same(changed, _renamed(outcome, names)):
            judged = instance.replace(lottery=outcome)
            return Witness(
                judged, renamed=(first, second), changed_lottery=changed, explain=explain.asymmetry
            )
    return None


def _rows_swapped(outcome: Outcome, i: int, j: int) -> Outcome:
    if isinstance(outcome, Lottery):
        return outcome
    rows = list(outcome)
    rows[i], rows[j] = rows[j], rows[i]
    return tuple(rows)


def _renamed(outcome: Outcome, names: Mapping[str, str]) -> Outcome:
    def renamed(lottery: Lottery) -> Lottery:
        return Lottery((new, lottery[old]) for new, old in names.items() if old in lottery)

    return renamed(outcome) if isinstance(outcome, Lottery) else tuple(map(renamed, outcome))


def _renamed_agent(agent: Agent, names: Mapping[str, str], instance: Instance) -> Agent:
    tiers = (sorted(map(names.__getitem__, tier), key=instance.positions.__getitem__) for tier in agent.tiers)
    return agent.replace(ranking=tuple(map(as_entry, tiers)))


def _same(first: Outcome, second: Outcome) -> bool:
    return all(map(Lottery.same_as, shares(first, 1), shares(second, 1)))
