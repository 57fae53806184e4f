from verifier import Checks, Effort, claim, control, hunt

from ._two_worlds import PART, dropping, for_quantile_agents, no_rule, under_dominance

ROW = "Bogomolnaia and Moulin 2001, three agents"
AXIOMS = ["ex-post-efficient", "sd-strategyproof", "equal-treatment"]
QUANTILE_AXIOMS = ["efficient", "strategyproof", "equal-treatment"]

# Quick, standard, deep.
SIZES = {
    "agents": (2, 3, 3),
}


@claim(
    "rsd-alone",
    title="Only RSD, but not for quantile agents",
    reference="Bogomolnaia and Moulin 2001",
    part=PART,
    caveat="The quick run checks two agents instead. Agents with different quantiles are not equals, so "
    "equal treatment asks nothing of SDP here.",
    cost=22,
)
def rsd_alone(effort: Effort) -> Checks:
    """With three agents and items, random serial dictatorship is the only mechanism that is ex
    post efficient, sd-strategyproof and treats equals equally. For quantile agents, the uniform lottery is
    efficient, strategyproof and treats equals equally from 2/3, and SDP is if no two quantiles are equal."""
    n = effort.sizes(SIZES).agents
    yield under_dominance(ROW, no_rule(AXIOMS, agents=n, unlike="rsd"), "only RSD")
    uniform = hunt("uniform-matching", QUANTILE_AXIOMS, agents=n, quantiles="[2/3,1)")
    yield for_quantile_agents(ROW, uniform, "possible for h ≥ 2/3: uniform-matching")
    serial = hunt("sdp", QUANTILE_AXIOMS, agents=n, quantiles="all", distinct=True)
    yield for_quantile_agents(ROW, serial, "possible if no two quantiles are equal: sdp")
    yield dropping("sd-strategyproof", AXIOMS, agents=3, unlike="rsd")
    yield dropping("ex-post-efficient", AXIOMS, agents=3, unlike="rsd")
    yield control(
        "the uniform lottery at 1/2", hunt("uniform-matching", "efficient", agents=3, quantiles="1/2")
    )
