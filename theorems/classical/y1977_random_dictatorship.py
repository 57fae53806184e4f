from verifier import Checks, Effort, claim, control, hunt

from .._cases import up_to

# Quick, standard, deep.
SIZES = {
    "agents": (3, 4, 5),
    "options": (3, 4, 4),
}


@claim(
    "random-dictatorship",
    title="Random dictatorship resists every lie",
    reference="Gibbard 1977",
    part="classical results",
    caveat="The converse, for anonymous rules, is checked apart: see random-dictatorship-alone.",
    cost=2,
)
def random_dictatorship(effort: Effort) -> Checks:
    """The top option of a uniformly random voter is ex post efficient and sd-strategyproof, and so
    strategyproof at every quantile vector."""
    size = effort.sizes(SIZES)
    rule, agents, options = "random-dictatorship", up_to(size.agents), up_to(size.options, 2)
    yield hunt(rule, ["ex-post-efficient", "sd-strategyproof"], agents=agents, options=options)
    yield hunt(rule, "strategyproof", agents=up_to(size.agents), options=3, quantiles="all")
    yield control(
        "efficiency is judged by representatives",
        hunt(rule, "efficient", agents=3, options=3, quantiles="1/3"),
    )
    yield control("Borda's rule", hunt("borda", "sd-strategyproof", agents=up_to(3), options=3))
    yield control("the uniform lottery", hunt("uniform", "ex-post-efficient", agents=2, options=2))
