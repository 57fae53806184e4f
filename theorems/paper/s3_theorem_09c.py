from verifier import Checks, Effort, claim, control

from .._cases import up_to
from .._voting import larger_electorates, on_three_options

RULE, RANGE = "top-two", "[1/2,2/3)"

# Quick, standard, deep.
SIZES = {
    "agents": (4, 6, 9),
    "samples": (40, 400, 10_000),
}


@claim(
    "three-alternatives-c",
    reference="Theorem 9c",
    part="paper",
    caveat="Ties in plurality score go to the first option. Not every tie-break will do: "
    "see three-alternatives-c-any-tiebreak.",
    cost=3,
)
def three_alternatives_c(effort: Effort) -> Checks:
    """With three options and quantiles in [1/2, 2/3), one half on each of the two options with most first
    places is efficient and strategyproof."""
    size = effort.sizes(SIZES)
    yield on_three_options(RULE, RANGE, up_to(size.agents))
    yield larger_electorates(RULE, RANGE, size.samples, effort.seed)
    yield control("quantiles reach 2/3", on_three_options(RULE, "[1/2,2/3]", 3, axioms="efficient"))
    yield control("quantiles start at 2/5", on_three_options(RULE, "[2/5,2/3)", 3))
