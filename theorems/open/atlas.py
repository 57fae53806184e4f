"""Open Problem 1 asks for all efficient and strategyproof voting rules. The atlas charts the fair ones."""

from collections.abc import Sequence
from typing import Any

from verifier import Checks, Effort, Result, claim, control, synthesize

from .._voting import BOTH
from ._atlas import ANONYMOUS, NOWHERE, common, row, square

FROM_A_THIRD, FROM_A_HALF, MIDDLE = "[1/3,1)", "[1/2,1)", "[1/3,2/3)"
# Rows of the atlas: the agents, one more axiom, where a rule exists, and what is searched if not every h.
THREE_OPTIONS = [
    (2, "anonymous", FROM_A_HALF),
    (2, "non-dictatorial", FROM_A_HALF),
    (2, "no-top-guarantee", NOWHERE),
    (3, "anonymous", FROM_A_THIRD),
    (3, "non-dictatorial", FROM_A_THIRD),
    (3, "no-top-guarantee", MIDDLE),
    (4, "anonymous", FROM_A_HALF),
    (4, "non-dictatorial", FROM_A_THIRD),
    (4, "no-top-guarantee", MIDDLE),
    (5, "anonymous", FROM_A_THIRD),
    (5, "non-dictatorial", FROM_A_THIRD),
    (5, "no-top-guarantee", MIDDLE),
]
FOUR_OPTIONS = [
    (2, "anonymous", FROM_A_HALF),
    (2, "non-dictatorial", FROM_A_HALF),
    (2, "no-top-guarantee", NOWHERE),
    (3, "anonymous", FROM_A_THIRD),
    (3, "non-dictatorial", FROM_A_THIRD),
    (3, "no-top-guarantee", MIDDLE),
]
SQUARES = [
    ("non-dictatorial", "exactly for h₁ + h₂ ≥ 1", lambda h1, h2: h1 + h2 >= 1),
    ("no-top-guarantee", "for no (h₁, h₂)", lambda h1, h2: False),
    ("anonymous", "unless h₁ = h₂ < 1/2", lambda h1, h2: h1 != h2 or h1 + h2 >= 1),
]

# Quick, standard, deep.
SIZES: dict[str, Sequence[Any]] = {
    "three_options": (THREE_OPTIONS[:4], THREE_OPTIONS[:-1], THREE_OPTIONS),
    "four_options": (
        [(2, "anonymous", "[1/2,11/20)", "[9/20,11/20)")],
        [*FOUR_OPTIONS[:2], FOUR_OPTIONS[3], (3, "non-dictatorial", FROM_A_THIRD, FROM_A_THIRD)],
        FOUR_OPTIONS,
    ),
    "squares": (1, 3, 3),
    "square": ("[2/5,3/5]", "all", "all"),
}


@claim(
    "atlas-three-options",
    title="Where fair rules exist, with three options",
    reference="Open Problem 1",
    part="open problems",
    caveat="Only the deep run searches no-top-guarantee for five agents.",
    cost=20,
)
def atlas_three_options(effort: Effort) -> Checks:
    """With three options and a common quantile h, an efficient and strategyproof rule can be anonymous
    exactly when h ≥ 1/2 for 2 or 4 agents, and h ≥ 1/3 for 3 or 5. It can be non-dictatorial exactly when h
    ≥ 1/2 for 2 agents, and h ≥ 1/3 for 3 to 5. At the sizes searched, it can guarantee no agent her top
    exactly when there are at least 3 agents and 1/3 ≤ h < 2/3."""
    for each in effort.sizes(SIZES).three_options:
        yield row(3, *each)
    too_low = common(ANONYMOUS, 3, 2, "all").as_result(FROM_A_THIRD)
    yield control("two agents with the threshold of three", too_low)


@claim(
    "atlas-four-options",
    title="Where fair rules exist, with four options",
    reference="Open Problem 1",
    part="open problems",
    caveat="Only the deep run searches no-top-guarantee, and non-dictatorial for three agents below 1/3.",
    cost=45,
)
def atlas_four_options(effort: Effort) -> Checks:
    """With four options and a common quantile h, in the ranges searched, an efficient and strategyproof rule
    can be anonymous, or non-dictatorial, exactly when h ≥ 1/2 for 2 agents, and h ≥ 1/3 for 3. It can
    guarantee no agent her top exactly when there are 3 agents and 1/3 ≤ h < 2/3."""
    for each in effort.sizes(SIZES).four_options:
        yield row(4, *each)
    yield control("two agents at the threshold of three", anonymous(4, 2, "1/3", expect="exists"))


@claim(
    "atlas-two-agents",
    title="Where fair rules exist, for two unequal quantiles",
    reference="Open Problem 1",
    part="open problems",
    cost=10,
)
def atlas_two_agents(effort: Effort) -> Checks:
    """With three options and two agents, an efficient and strategyproof rule can be non-dictatorial exactly
    when h₁ + h₂ ≥ 1, and always guarantees one of the agents her top. It can be anonymous, which binds only
    agents of equal quantile, unless h₁ = h₂ < 1/2."""
    size = effort.sizes(SIZES)
    for axiom, where, exists in SQUARES[: size.squares]:
        yield square(axiom, where, exists, size.square)
    search = synthesize([*BOTH, "non-dictatorial"], agents=2, options=3, quantiles="1/4,7/10")
    yield control("quantiles that add up to 19/20", search.as_result(expect="exists"))


@claim(
    "atlas-three-not-four",
    title="An anonymous rule for three agents, but none for four",
    reference="Open Problem 1",
    part="open problems",
)
def atlas_three_not_four(effort: Effort) -> Checks:
    """With three options at the common quantile 2/5, some rule is anonymous, efficient and strategyproof for
    three agents, and none is for four."""
    yield anonymous(3, 3, "2/5", expect="exists")
    yield anonymous(3, 4, "2/5", expect="impossible")
    yield control("three agents at quantile 3/10", anonymous(3, 3, "3/10", expect="exists"))


def anonymous(options: int, agents: int, quantile: str, expect: str) -> Result:
    return synthesize(ANONYMOUS, agents=agents, options=options, quantiles=quantile).as_result(expect)
