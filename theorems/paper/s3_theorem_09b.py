from verifier import Checks, Effort, claim, control

from .._cases import up_to
from .._voting import larger_electorates, on_three_options

RULE, RANGE = "majority-compromise", "[1/3,1/2)"

# Quick, standard, deep.
SIZES = {
    "near_the_ends": (False, True, True),
    "agents": (4, 5, 6),
    "agents_for_dictatorship": (3, 5, 6),
    "samples": (40, 400, 10_000),
}


@claim("three-alternatives-b", reference="Theorem 9b", part="paper", cost=10)
def three_alternatives_b(effort: Effort) -> Checks:
    """With three options, three agents or more, and quantiles in [1/3, 1/2), this rule is efficient,
    strategyproof and no dictatorship: a majority's top option, where agent 1 decides at exactly half; else
    an option that nobody ranks last; else the uniform lottery."""
    size = effort.sizes(SIZES)
    agents = up_to(size.agents, 3)
    yield on_three_options(RULE, RANGE, agents)
    yield on_three_options(RULE, RANGE, up_to(size.agents_for_dictatorship, 3), axioms="non-dictatorial")
    if size.near_the_ends:
        yield on_three_options(RULE, "{1/3,499/1000}", 5)
    yield larger_electorates(RULE, RANGE, size.samples, effort.seed)
    yield control("quantiles reach 1/2", on_three_options(RULE, "[1/3,1/2]", 3, axioms="efficient"))
    yield control("quantiles start at 1/4", on_three_options(RULE, "[1/4,1/2)", 3))
    yield control("two agents", on_three_options(RULE, RANGE, 2, axioms="non-dictatorial"))
