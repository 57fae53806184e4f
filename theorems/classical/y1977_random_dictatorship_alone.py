from verifier import Checks, Effort, claim, hunt

from ._two_worlds import PART, dropping, for_quantile_agents, no_rule, under_dominance

ROW = "Gibbard 1977"
AXIOMS = ["ex-post-efficient", "sd-strategyproof", "anonymous"]

# Quick, standard, deep.
SIZES = {
    "agents": ((2, 3), (2, 3), (2, 3, 4)),
}


@claim(
    "random-dictatorship-alone",
    title="Only random dictatorship, but not for quantile agents",
    reference=ROW,
    part=PART,
    cost=2,
)
def random_dictatorship_alone(effort: Effort) -> Checks:
    """With three options, random dictatorship is the only rule that is ex post efficient, sd-strategyproof
    and anonymous. For quantile agents in [1/2, 2/3), top-two is efficient, strategyproof and anonymous."""
    agents = effort.sizes(SIZES).agents
    for n in agents:
        alone = no_rule(AXIOMS, agents=n, unlike="random-dictatorship")
        yield under_dominance(ROW, alone, f"only random dictatorship, for {n} agents")
    escape = hunt(
        "top-two", ["efficient", "strategyproof", "anonymous"], agents=agents, quantiles="[1/2,2/3)"
    )
    yield for_quantile_agents(ROW, escape, "possible for 1/2 ≤ h < 2/3: top-two")
    for axiom in AXIOMS:
        yield dropping(axiom, AXIOMS, agents=2, unlike="random-dictatorship")
