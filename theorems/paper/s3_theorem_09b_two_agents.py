from verifier import Checks, Effort, claim, control

from ._dictatorships import UP_TO_REPRESENTATIVES, only_dictatorships


@claim(
    "three-alternatives-b-two-agents",
    title="Only dictatorships for two agents, in [1/3, 1/2)",
    reference="Theorem 9b (two agents)",
    part="paper",
    caveat=UP_TO_REPRESENTATIVES.format("three-alternatives-b-two-agents-literal")
    + " The paper states this for equal quantiles only.",
    cost=3,
)
def three_alternatives_b_two_agents(effort: Effort) -> Checks:
    """With three options, two agents and quantiles in [1/3, 1/2), every efficient and strategyproof rule
    gives both agents the same representatives as some deterministic dictatorship."""
    yield only_dictatorships(2, "[1/3,1/2)")
    yield control("both have quantile 1/2", only_dictatorships(2, "1/2"))
