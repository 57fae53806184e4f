from verifier import Checks, Effort, claim, control, hunt

from ._two_worlds import PART, dropping, for_quantile_agents, no_rule, under_dominance

ROW = "Bogomolnaia and Moulin 2001, Theorem 2"
AXIOMS = ["sd-efficient", "sd-strategyproof", "equal-treatment"]

# Quick, standard, deep.
SIZES = {
    "quantiles": ("3/4", "[3/4,1)", "[3/4,1)"),
    "says": ("h = 3/4", "h ≥ 3/4", "h ≥ 3/4"),
    "dropped": ((), ("sd-strategyproof",), ("sd-strategyproof", "sd-efficient")),
}


@claim(
    "no-efficient-strategyproof-equal-treatment",
    title="Efficiency, incentives and equal treatment conflict",
    reference=ROW,
    part=PART,
    caveat="From 3/4 the escape is cheap: a quarter of each item represents every agent by her first choice.",
    cost=15,
)
def no_efficient_strategyproof_equal_treatment(effort: Effort) -> Checks:
    """With four agents and items, no mechanism is sd-efficient and sd-strategyproof and treats equals
    equally. For quantile agents from 3/4, the uniform lottery is efficient, strategyproof and does so."""
    size = effort.sizes(SIZES)
    yield under_dominance(ROW, no_rule(AXIOMS, agents=4))
    axioms = ["efficient", "strategyproof", "equal-treatment"]
    escape = hunt("uniform-matching", axioms, agents=4, quantiles=size.quantiles)
    yield for_quantile_agents(ROW, escape, f"possible for {size.says}: uniform-matching")
    for axiom in size.dropped:
        yield dropping(axiom, AXIOMS, agents=4)
    yield control("three agents", no_rule(AXIOMS, agents=3))
    yield control(
        "the uniform lottery at 2/3", hunt("uniform-matching", "efficient", agents=4, quantiles="2/3")
    )
