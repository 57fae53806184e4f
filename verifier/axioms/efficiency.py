"""No other lottery is better for one agent and worse for none."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import compress, starmap
from operator import ge, gt, le, lt, not_

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.errors import Undecided
from verifier.model import (
    Agent,
    Instance,
    Lottery,
    Outcome,
    is_plain,
    ranks,
    shares,
    stochastically_dominates,
)
from verifier.model.comparisons import duel, win_chances
from verifier.requirements import Engine, dominance
from verifier.requirements.program import LotteryProgram
from verifier.requirements.questions import improvement
from verifier.solvers.linear.problem import Constraint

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


@axiom(**_CLASSICAL)
def pc_efficient(instance: Instance, lottery: Outcome) -> Witness | None:
    """No lottery is at least as likely to give each agent better as worse, and more likely for one."""
    better = _pairwise_improvement(instance, lottery)
    if better is None:
        return None
    agents = instance.agents
    new, old = (shares(outcome, len(agents)) for outcome in (instance.read_outcome(better), lottery))
    duels = list(map(duel, agents, new, old))
    gainer = _gainer(instance, starmap(ge, duels), starmap(gt, duels))
    judged = instance.replace(lottery=lottery)
    return Witness(judged, agent=gainer.name, better_lottery=better, explain=explain.pc_dominated)


def _pairwise_improvement(instance: Instance, lottery: Outcome) -> Outcome | None:
    """Against a given lottery, each agent's chance of better less that of worse is linear in the other."""
    faced = shares(lottery, len(instance.agents))
    if not all(is_plain(p) for row in shares(lottery, 1) for p in row.values()):
        if isinstance(lottery, Lottery) and len(instance.options) == 2:
            # With two options, only moving mass off a Pareto-dominated one can please all.
            return dominance.ex_post_improvement(instance, lottery)
        raise Undecided(
            "pc-efficient multiplies probabilities, and these vary with the quantiles; use a grid"
        )
    program, rows = LotteryProgram(instance), {}
    for index, (agent, own) in enumerate(zip(instance.agents, faced, strict=True)):
        worth = [worse - better for worse, better in win_chances(agent, own)]
        # What her row leaves over is "unassigned".
        rest = worth[len(agent.ranking)]
        gains = {
            entry: worth[agent.rank_of[option] - 1] - rest
            for option in instance.options
            for entry in program.mass(index, [option])
        }
        rows[frozenset(gains.items()), rest] = Constraint(gains, ">=", -rest)
    total: dict[int, Fraction] = defaultdict(Fraction)
    for row in rows.values():
        for entry, gain in row.coefficients.items():
            total[entry] += gain
    return program.find([*rows.values(), Constraint(total, ">", sum(row.bound for row in rows.values()))])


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
