"""No other lottery is better for one agent and worse for none."""

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.model import Instance, Outcome, ranks, shares, top_masses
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
    changes = zip(instance.agents, current, ranks(better, instance.agents), strict=True)
    gainer = next(agent for agent, old, new in changes if new < old)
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
    size = len(instance.agents)
    changes = zip(instance.agents, shares(lottery, size), shares(better, size), strict=True)
    gainer = next(agent for agent, old, new in changes if top_masses(old, agent) != top_masses(new, agent))
    return Witness(
        instance.replace(lottery=lottery),
        agent=gainer.name,
        better_lottery=better,
        note="However it is drawn, the lottery sometimes gives a Pareto-dominated outcome."
        if ex_post
        else "",
        explain=explain.sd_dominated,
    )
