"""Each agent likes her lottery no less than a benchmark or anyone else's, and equals fare alike."""

from collections import defaultdict
from functools import partial

from verifier.axioms import explain
from verifier.axioms.axiom import Axiom, axiom, built
from verifier.axioms.deviations import same_quantile
from verifier.axioms.witness import Witness
from verifier.model import MATCHING, Agent, Instance, Lottery, Outcome, Ranking, ranks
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
                judged, why = instance.replace(lottery=lottery), partial(explain.envy_by, comparison)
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


@axiom(setting=MATCHING, symmetric=True, compares_quantiles=True)
def equal_treatment(instance: Instance, lottery: tuple[Lottery, ...]) -> Witness | None:
    """Agents with the same ranking and the same quantile get the same lottery."""
    earlier: dict[Ranking, list[tuple[Agent, Lottery]]] = defaultdict(list)
    for agent, row in zip(instance.agents, lottery, strict=True):
        twin = next((pair for pair in earlier[agent.ranking] if same_quantile(pair[0], agent)), None)
        if twin is None:
            earlier[agent.ranking].append((agent, row))
        elif not row.same_as(twin[1]):
            judged = instance.replace(lottery=lottery)
            return Witness(judged, agent=twin[0].name, twin=agent.name, explain=explain.unequal_treatment)
    return None


def _worse_than(benchmark: Outcome, instance: Instance, lottery: Outcome) -> Witness | None:
    agents = instance.agents
    for agent, given, owed in zip(agents, ranks(lottery, agents), ranks(benchmark, agents), strict=True):
        if given > owed:
            return Witness(
                instance.replace(lottery=lottery), agent=agent.name, explain=explain.below_benchmark
            )
    return None
