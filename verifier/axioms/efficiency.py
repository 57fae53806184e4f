"""No other lottery is better for one agent and worse for none."""

from collections.abc import Iterable
from itertools import compress
from operator import le, lt, not_

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.model import Agent, Instance, Outcome, ranks, shares, stochastically_dominates
from verifier.requirements import Engine, dominance
from verifier.requirements.questions import improvement

_CLASSICAL = {"symmetric": True, "ignores_quantiles": True}


@axiom(symmetric=True, has_engines=True)
def efficient(instance: Instance, lottery: Outcome, engine: Engine = "fast") -> Witness | None:
    """No lottery gives some agent a better representative and none a worse one."""
    current = ranks(lottery, instance.agents)
    better = improvement(instance, current, engine)
    if better is None:
        return None
    improved = ranks(instance.read_outcome(better), instance.agents)
    gainer = _gainer(instance, map(le, improved, current), map(lt, improved, current))
    judged = instance.replace(lottery=lottery)
    return Witness(judged, agent=gainer.name, better_lottery=better, explain=explain.dominated)


@axiom(has_engines=True, **_CLASSICAL)
def sd_efficient(instance: Instance, lottery: Outcome, engine: Engine = "fast") -> Witness | None:
    """No lottery stochastically dominates this one for every agent, and strictly for one."""
    return _sd_witness(instance, lottery, dominance.sd_improvement(instance, lottery, engine))


@axiom(**_CLASSICAL)
def ex_post_efficient(instance: Instance, lottery: Outcome) -> Witness | None:
    """The lottery is a mixture of Pareto-optimal options, or of Pareto-optimal matchings."""
    return _sd_witness(instance, lottery, dominance.ex_post_improvement(instance, lottery), ex_post=True)


def _sd_witness(
    instance: Instance, lottery: Outcome, better: Outcome | None, ex_post: bool = False
) -> Witness | None:
    if better is None:
        return None
    agents = instance.agents
    old, new = shares(lottery, len(agents)), shares(better, len(agents))
    indifferent = map(stochastically_dominates, old, new, agents)
    gainer = _gainer(instance, map(stochastically_dominates, new, old, agents), map(not_, indifferent))
    return Witness(
        instance.replace(lottery=lottery),
        agent=gainer.name,
        better_lottery=better,
        note="However it is drawn, the lottery sometimes gives a Pareto-dominated outcome."
        if ex_post
        else "",
        explain=explain.sd_dominated,
    )


def _gainer(instance: Instance, no_worse: Iterable[bool], better_off: Iterable[bool]) -> Agent:
    """The first agent who gains, once the engine's lottery has been held to the definition."""
    gainer = next(compress(instance.agents, better_off), None)
    if gainer is None or not all(no_worse):
        raise AssertionError("the engine returned a lottery that does not dominate")
    return gainer
