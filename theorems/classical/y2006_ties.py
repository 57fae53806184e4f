from verifier import Checks, Effort, claim, control, hunt

from ._two_worlds import PART, dropping, for_quantile_agents, no_rule, under_dominance

ROW = "Katta and Sethuraman 2006, with ties"
AXIOMS = ["sd-efficient", "weak-sd-strategyproof", "sd-envy-free"]

# Quick, standard, deep.
SIZES = {
    "quantiles": ("1/3,1/2,0", "{0,1/3,1/2}", "{0,1/3,1/2,3/4}"),
    "says": (
        "at quantiles (1/3, 1/2, 0)",
        "for 0, 1/3 and 1/2 in any order",
        "for any three of 0, 1/3, 1/2, 3/4",
    ),
    "dropped": (("sd-efficient",), ("sd-efficient", "weak-sd-strategyproof"), AXIOMS),
}


@claim(
    "no-efficient-envy-free-with-ties",
    title="With ties, even weak incentives conflict with no envy",
    reference="Katta and Sethuraman 2006",
    part=PART,
    cost=7,
)
def no_efficient_envy_free_with_ties(effort: Effort) -> Checks:
    """With three agents and items and ties allowed, no mechanism is sd-efficient, weakly sd-strategyproof and
    sd-envy-free. For quantile agents, SDEF is efficient, strategyproof and envy-free, ties included, at the
    unequal quantiles tried."""
    size = effort.sizes(SIZES)
    question = {"agents": 3, "setting": "matching", "rankings": "weak"}
    yield under_dominance(ROW, no_rule(AXIOMS, **question))
    axioms = ["efficient", "strategyproof", "envy-free"]
    escape = hunt("sdef", axioms, agents=3, quantiles=size.quantiles, distinct=True, rankings="weak")
    yield for_quantile_agents(ROW, escape, f"possible {size.says}: sdef")
    for axiom in size.dropped:
        yield dropping(axiom, AXIOMS, **question)
    yield control("no ties", no_rule(AXIOMS, agents=3))
