from verifier import Checks, Effort, claim, control

from .._cases import up_to
from ._dictatorships import UP_TO_REPRESENTATIVES, only_dictatorships

# Quick, standard, deep.
SIZES = {
    "agents": (2, 3, 3),
}


@claim(
    "three-alternatives-a",
    title="Only dictatorships, for quantiles below 1/3",
    reference="Theorem 9a",
    part="paper",
    caveat=UP_TO_REPRESENTATIVES.format("three-alternatives-a-literal"),
    cost=7,
)
def three_alternatives_a(effort: Effort) -> Checks:
    """With three options and quantiles in [0, 1/3), every efficient and strategyproof rule gives all agents
    the same representatives as some deterministic dictatorship."""
    size = effort.sizes(SIZES)
    for agents in up_to(size.agents):
        yield only_dictatorships(agents, "[0,1/3)")
    yield control("three agents at quantile 1/3", only_dictatorships(3, "1/3"))
