from verifier import Checks, Effort, claim, control

from ._cases import up_to
from ._voting import larger_electorates, on_three_options

RULE, RANGE = "uniform", "[2/3,1)"


@claim("three-alternatives-d", reference="Theorem 9d", part="paper", cost=2)
def three_alternatives_d(effort: Effort) -> Checks:
    """With three options and quantiles in [2/3, 1), the uniform lottery is efficient and strategyproof."""
    yield on_three_options(RULE, RANGE, up_to(effort.pick(4, 6, 9)))
    yield larger_electorates(RULE, RANGE, effort)
    yield control("quantiles start at 3/5", on_three_options(RULE, "[3/5,1)", up_to(3), axioms="efficient"))
