"""Open Problem 1 asks for all efficient and strategyproof voting rules. The atlas charts the fair ones."""

from collections.abc import Iterator
from dataclasses import replace

from verifier import Checks, Effort, Result, claim, control, synthesize

from .._cases import up_to
from .._voting import BOTH
from ._atlas import NOWHERE, between, rows, square

UNCERTIFIED = (
    "Each rule found is verified by exhaustive search at one sample of its cell, within which the classes "
    "of lotteries do not change. The impossibilities rest on the SAT solver and have no certificate here."
)
DEEP_ONLY = UNCERTIFIED + " Only the deep run searches {}."

# Quick, standard, deep.
SIZES = {
    "agents": (3, 5, 5),
    "square": ("[2/5,3/5]", "all", "all"),
}


@claim(
    "atlas-three-options",
    reference="Open Problem 1",
    part="open problems",
    caveat=DEEP_ONLY.format("no-top-guarantee for five agents"),
    cost=15,
)
def atlas_three_options(effort: Effort) -> Checks:
    """With three options and a common quantile h, an efficient and strategyproof rule can be anonymous
    exactly when h ≥ 1/2 for 2 or 4 agents, and h ≥ 1/3 for 3 or 5. It can be non-dictatorial exactly when h
    ≥ 1/2 for 2 agents, and h ≥ 1/3 for 3 to 5. At the sizes searched, it can guarantee no agent her top
    exactly when there are at least 3 agents and 1/3 ≤ h < 2/3."""
    size = effort.sizes(SIZES)
    for agents in up_to(size.agents, 2):
        exists = {
            "anonymous": between("1/3" if agents % 2 else "1/2"),
            "non-dictatorial": between("1/3" if agents > 2 else "1/2"),
            "no-top-guarantee": between("1/3", "2/3") if agents > 2 else NOWHERE,
        }
        if agents == 5 and effort.depth != "deep":
            del exists["no-top-guarantee"]
        yield from rows(3, agents, exists)
    yield control(
        "two agents with the threshold of three", undrawn(rows(3, 2, {"anonymous": between("1/3")}))
    )


@claim(
    "atlas-four-options",
    reference="Open Problem 1",
    part="open problems",
    caveat=DEEP_ONLY.format("no-top-guarantee, and non-dictatorial for three agents below 1/3"),
    cost=45,
)
def atlas_four_options(effort: Effort) -> Checks:
    """With four options and a common quantile h, in the ranges searched, an efficient and strategyproof rule
    can be anonymous, or non-dictatorial, exactly when h ≥ 1/2 for 2 agents, and h ≥ 1/3 for 3. It can
    guarantee no agent her top exactly when there are 3 agents and 1/3 ≤ h < 2/3."""
    two = {"anonymous": between("1/2"), "non-dictatorial": between("1/2")}
    three = {"anonymous": between("1/3"), "non-dictatorial": between("1/3")}
    if effort.depth == "quick":
        yield from rows(4, 2, {"anonymous": two["anonymous"]}, within=between("9/20", "11/20"))
    elif effort.depth == "standard":
        yield from rows(4, 2, two)
        yield from rows(4, 3, {"anonymous": three["anonymous"]}, within=between("0", "1/3"))
        yield from rows(4, 3, three, within=between("1/3"))
    else:
        yield from rows(4, 2, two | {"no-top-guarantee": NOWHERE})
        yield from rows(4, 3, three | {"no-top-guarantee": between("1/3", "2/3")})
    search = synthesize([*BOTH, "anonymous"], agents=2, options=4, quantiles="1/3", certify=False)
    yield control("two agents at the threshold of three", search.as_result(expect="exists"))


@claim("atlas-two-agents", reference="Open Problem 1", part="open problems", caveat=UNCERTIFIED, cost=4)
def atlas_two_agents(effort: Effort) -> Checks:
    """With three options and two agents, an efficient and strategyproof rule can be non-dictatorial exactly
    when h₁ + h₂ ≥ 1, and always guarantees one of the agents her top. It can be anonymous, which binds only
    agents of equal quantile, unless h₁ = h₂ < 1/2."""
    size = effort.sizes(SIZES)
    within = size.square
    yield square("non-dictatorial", "exactly for h₁ + h₂ ≥ 1", lambda h1, h2: h1 + h2 >= 1, within)
    if effort.depth != "quick":
        yield square("no-top-guarantee", "for no (h₁, h₂)", lambda h1, h2: False)
        yield square("anonymous", "unless h₁ = h₂ < 1/2", lambda h1, h2: h1 != h2 or h1 + h2 >= 1)
    search = synthesize([*BOTH, "non-dictatorial"], agents=2, options=3, quantiles="1/4,7/10")
    yield control("quantiles that add up to 19/20", search.as_result(expect="exists"))


@claim("atlas-three-not-four", reference="Open Problem 1", part="open problems", cost=2)
def atlas_three_not_four(effort: Effort) -> Checks:
    """With three options at the common quantile 2/5, some rule is anonymous, efficient and strategyproof for
    three agents, and none is for four."""

    def answer(agents: int, quantile: str, expect: str) -> Result:
        return synthesize([*BOTH, "anonymous"], agents=agents, options=3, quantiles=quantile).as_result(
            expect
        )

    yield answer(3, "2/5", expect="exists")
    yield answer(4, "2/5", expect="impossible")
    yield control("three agents at quantile 3/10", answer(3, "3/10", expect="exists"))


def undrawn(results: Iterator[Result]) -> Result:
    """A control stays out of the picture."""
    return replace(next(results), data={})
