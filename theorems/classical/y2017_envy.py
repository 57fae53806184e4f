from verifier import Checks, Effort, claim, control, hunt

from ._two_worlds import PART, dropping, for_quantile_agents, no_rule, under_dominance

ROW = "Nesterov 2017"
AXIOMS = ["ex-post-efficient", "sd-strategyproof", "sd-envy-free"]

# Quick, standard, deep.
SIZES = {
    "quantiles": ("{0,1/3,1/2}", "all", "all"),
    "says": ("for 0, 1/3 and 1/2 in any order", *["if no two quantiles are equal"] * 2),
}


@claim(
    "no-efficient-strategyproof-envy-free",
    title="Efficiency, incentives and no envy conflict",
    reference=ROW,
    part=PART,
    cost=7,
)
def no_efficient_strategyproof_envy_free(effort: Effort) -> Checks:
    """With three agents and items, no mechanism is ex post efficient, sd-strategyproof and sd-envy-free. For
    quantile agents, SDEF is efficient, strategyproof and envy-free if no two quantiles are equal."""
    size = effort.sizes(SIZES)
    yield under_dominance(ROW, no_rule(AXIOMS, agents=3))
    axioms = ["efficient", "strategyproof", "envy-free"]
    escape = hunt("sdef", axioms, agents=3, quantiles=size.quantiles, distinct=True)
    yield for_quantile_agents(ROW, escape, f"possible {size.says}: sdef")
    for axiom in AXIOMS:
        yield dropping(axiom, AXIOMS, agents=3, setting="matching")
    yield control("SDEF at equal quantiles", hunt("sdef", "envy-free", agents=3, quantiles="1/2"))
