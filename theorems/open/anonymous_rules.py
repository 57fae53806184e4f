"""Open Problem 1 for anonymous rules at a common quantile, with any number of agents."""

from collections.abc import Sequence
from typing import Any

from verifier import Checks, Effort, claim, control, cross_check, hunt

from ._atlas import ANONYMOUS, common, none_for_multiples, serves
from ._four_agents import CORE

ODD, EVEN, ANY = "any odd number of", "any even number of", "any number of"
CLONING = "An impossibility is proved for {} agents, and holds for each multiple by the cloning lemma."

# Quick, standard, deep.
SIZES: dict[str, Sequence[Any]] = {
    "searched_agents": ([], [7], [7, 11, 15]),
    "more_options": ([5], [5], [5, 6]),
    "core_found_again": ([], [], ["[1/2,2/3)"]),
}


@claim(
    "anonymous-three-options",
    title="With three options, the parity of the electorate decides",
    finding="Open Problem 1 with three options: at a common quantile in [1/3, 1/2), an anonymous, "
    "efficient and strategyproof rule exists exactly when the number of agents is odd.",
    reference="Open Problem 1",
    part="open problems",
    caveat=CLONING.format("two"),
    cost=3,
)
def anonymous_three_options(effort: Effort) -> Checks:
    """With three options and a common quantile h in [1/3, 1/2), some rule is anonymous, efficient and
    strategyproof exactly when the number of agents is odd. From h = 1/2, one is for every number."""
    yield none_for_multiples(3, 2, "[0,1/2)")
    yield serves("majority-compromise", 3, "odd", "[1/3,1/2)", ODD)
    yield serves("top-two", 3, "all", "[1/2,2/3)", ODD, EVEN)
    yield serves("uniform", 3, "all", "[2/3,1)", ODD, EVEN)
    for agents in effort.sizes(SIZES).searched_agents:
        yield cross_check(common(ANONYMOUS, 3, agents, "2/5").as_result("exists"))
    yield control("two agents at quantile 1/2", common(ANONYMOUS, 3, 2, "1/2").as_result("impossible"))
    yield control(
        "majority-compromise for an even number",
        hunt("majority-compromise", "anonymous", agents="even", quantiles="[1/3,1/2)"),
    )


@claim(
    "anonymous-four-options",
    title="With four options, the threshold is 2/3",
    finding="Open Problem 1 with four options: at a common quantile h, an anonymous, efficient and "
    "strategyproof rule exists for every number of agents exactly when h ≥ 2/3.",
    reference="Open Problem 1",
    part="open problems",
    caveat=CLONING.format("two, or from h = 1/2 for four,")
    + " The second proof starts from profiles that an earlier search found; the deep run starts from all.",
    cost=8,
)
def anonymous_four_options(effort: Effort) -> Checks:
    """With four options and a common quantile h, some rule is anonymous, efficient and strategyproof for
    every number of agents exactly when h ≥ 2/3: all-but-one below 3/4, and uniform from there. Below 2/3
    none is for four agents, or any multiple of four."""
    yield none_for_multiples(4, 4, "[0,1/2)")
    yield none_for_multiples(4, 4, "[1/2,2/3)", profiles=CORE)
    yield serves("all-but-one", 4, "all", "[2/3,3/4)", ANY, "any multiple of 4")
    yield serves("uniform", 4, "all", "[3/4,1)", ANY, "any multiple of 4")
    for quantiles in effort.sizes(SIZES).core_found_again:
        yield cross_check(common(ANONYMOUS, 4, 4, quantiles).as_result("impossible"))
    yield control("two agents at quantile 1/2", common(ANONYMOUS, 4, 2, "1/2").as_result("impossible"))
    yield control(
        "all-but-one from 13/20",
        hunt("all-but-one", "efficient", agents="all", options=4, quantiles="[13/20,3/4)"),
    )


@claim(
    "anonymous-five-options",
    title="With five options, a rule exists from 3/4",
    reference="Open Problem 1",
    part="open problems",
    caveat="Whether another rule serves every number of agents below 3/4 stays open. Only the "
    "deep run has six options.",
    cost=4,
)
def anonymous_five_options(effort: Effort) -> Checks:
    """With m = 5 options, or 6 where searched, and a common quantile h ≥ (m − 2)/(m − 1), some rule is
    anonymous, efficient and strategyproof for every number of agents: all-but-one below (m − 1)/m, and
    uniform from there."""
    for m in effort.sizes(SIZES).more_options:
        yield serves("all-but-one", m, "all", f"[{m - 2}/{m - 1},{m - 1}/{m})", ANY)
        yield serves("uniform", m, "all", f"[{m - 1}/{m},1)", ANY)
    yield control(
        "all-but-one at 4/5", hunt("all-but-one", "efficient", agents="all", options=5, quantiles="4/5")
    )
