"""Four agents have no anonymous rule for four options below 2/3. They need not have a dictator."""

from verifier import Checks, Effort, claim, control

from .._voting import BOTH
from ._atlas import common

AXIOMS = (*BOTH, "non-dictatorial", "neutral")

# Quick, standard, deep.
SIZES = {
    "agents": (3, 4, 4),
    "quantiles": ("2/5", "2/5", "[1/3,2/3)"),
    "too_low": (2, 3, 4),
}


@claim(
    "non-dictatorial-four-options",
    title="With four options, four agents need no dictator",
    reference="Open Problem 1",
    part="open problems",
    caveat="Only the deep run searches every quantile in [1/3, 2/3). Below 1/3 it finds no neutral rule "
    "at h = 1/4; whether four agents have one that is not neutral stays open.",
    cost=15,
)
def non_dictatorial_four_options(effort: Effort) -> Checks:
    """With four options, for the agents and the common quantiles in [1/3, 2/3) that are searched, some rule
    is efficient, strategyproof, neutral and non-dictatorial."""
    size = effort.sizes(SIZES)
    yield common(AXIOMS, 4, size.agents, size.quantiles).as_result("exists")
    yield control("the quantile is 1/4", common(AXIOMS, 4, size.too_low, "1/4").as_result("exists"))
