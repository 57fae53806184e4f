from verifier import Checks, Effort, claim, control

from .._cases import up_to
from .._voting import larger_electorates, on_three_options

RULE, RANGE = "uniform", "[2/3,1)"

# Quick, standard, deep.
SIZES = {
    "agents": (4, 6, 9),
    "samples": (40, 400, 10_000),
}


@claim("three-alternatives-d", reference="Theorem 9d", part="paper", cost=2)
def three_alternatives_d(effort: Effort) -> Checks:
    """With three options and quantiles in [2/3, 1), the uniform lottery is efficient and strategyproof."""
    size = effort.sizes(SIZES)
    yield on_three_options(RULE, RANGE, up_to(size.agents))
    yield larger_electorates(RULE, RANGE, size.samples, effort.seed)
    yield control("quantiles start at 3/5", on_three_options(RULE, "[3/5,1)", up_to(3), axioms="efficient"))
