"""Each agent likes her lottery no less than a benchmark, or than anyone else's."""

from functools import partial

from verifier.axioms import explain
from verifier.axioms.axiom import Axiom, axiom, built
from verifier.axioms.witness import Witness
from verifier.model import MATCHING, Instance, Lottery, Outcome, ranks
from verifier.model.comparisons import DOMINANCE, REPRESENTATIVE, Comparison


@axiom(symmetric=True)
def proportional(instance: Instance, lottery: Outcome) -> Witness | None:
    """Each agent weakly prefers her lottery to the uniform one."""
    return _worse_than(instance.uniform(), instance, lottery)


@axiom(needs_endowment=True)
def individually_rational(instance: Instance, lottery: Outcome) -> Witness | None:
    """Each agent weakly prefers her lottery to her endowment."""
    assert instance.endowment is not None
    return _worse_than(instance.endowment, instance, lottery)


def _envy_freeness(name: str, comparison: Comparison, summary: str) -> Axiom:
    def no_row_tempts(instance: Instance, lottery: tuple[Lottery, ...]) -> Witness | None:
        assert comparison.envied
        for agent, row in zip(instance.agents, comparison.envied(instance, lottery), strict=True):
            if row is not None:
                judged, why = instance.replace(lottery=lottery), partial(explain.envy, comparison)
                return Witness(judged, agent=agent.name, envied=instance.agents[row].name, explain=why)
        return None

    blind = not comparison.reads_quantiles
    return built(no_row_tempts, name, summary, setting=MATCHING, ignores_quantiles=blind)


envy_free = _envy_freeness(
    "envy-free", REPRESENTATIVE, "No agent would get a better representative from another agent's lottery."
)
sd_envy_free = _envy_freeness(
    "sd-envy-free",
    DOMINANCE,
    "Each agent's lottery stochastically dominates every other agent's, in her ranking.",
)


def _worse_than(benchmark: Outcome, instance: Instance, lottery: Outcome) -> Witness | None:
    agents = instance.agents
    for agent, given, owed in zip(agents, ranks(lottery, agents), ranks(benchmark, agents), strict=True):
        if given > owed:
            return Witness(
                instance.replace(lottery=lottery), agent=agent.name, explain=explain.below_benchmark
            )
    return None
