"""Each agent likes her lottery no less than a benchmark, or than anyone else's."""

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.model import MATCHING, Instance, Lottery, Outcome, ranks
from verifier.model.matrix import Matrix


@axiom(symmetric=True)
def proportional(instance: Instance, lottery: Outcome) -> Witness | None:
    """Each agent weakly prefers her lottery to the uniform one."""
    return _worse_than(instance.uniform(), instance, lottery)


@axiom(needs_endowment=True)
def individually_rational(instance: Instance, lottery: Outcome) -> Witness | None:
    """Each agent weakly prefers her lottery to her endowment."""
    assert instance.endowment is not None
    return _worse_than(instance.endowment, instance, lottery)


@axiom(setting=MATCHING, symmetric=True)
def envy_free(instance: Instance, lottery: tuple[Lottery, ...]) -> Witness | None:
    """No agent would get a better representative from another agent's lottery."""
    matrix = Matrix(lottery, instance.options)
    for agent, own_rank in zip(instance.agents, ranks(lottery, instance.agents), strict=True):
        envied = matrix.first_reaching(agent.top(own_rank - 1), 1 - agent.quantile)
        if envied is not None:
            judged = instance.replace(lottery=lottery)
            return Witness(
                judged, agent=agent.name, envied=instance.agents[envied].name, explain=explain.envy
            )
    return None


@axiom(setting=MATCHING, symmetric=True, ignores_quantiles=True)
def sd_envy_free(instance: Instance, lottery: tuple[Lottery, ...]) -> Witness | None:
    """Each agent's lottery stochastically dominates every other agent's, in her ranking."""
    matrix = Matrix(lottery, instance.options)
    for index, agent in enumerate(instance.agents):
        for masses in matrix.top_masses(agent.tiers):
            envied = next((other for other, mass in enumerate(masses) if mass > masses[index]), None)
            if envied is not None:
                judged, name = instance.replace(lottery=lottery), instance.agents[envied].name
                return Witness(judged, agent=agent.name, envied=name, explain=explain.sd_envy)
    return None


def _worse_than(benchmark: Outcome, instance: Instance, lottery: Outcome) -> Witness | None:
    agents = instance.agents
    for agent, given, owed in zip(agents, ranks(lottery, agents), ranks(benchmark, agents), strict=True):
        if given > owed:
            return Witness(
                instance.replace(lottery=lottery), agent=agent.name, explain=explain.below_benchmark
            )
    return None
