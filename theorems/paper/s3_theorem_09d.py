from verifier import Checks, Effort, Instance, Lottery, claim, control, cross_check

from .._cases import up_to
from .._voting import misses_the_hurdle, on_three_options

RULE, RANGE = "uniform", "[2/3,1)"

# Quick, standard, deep.
SIZES = {"swept": (3, 6, 9)}


@claim(
    "three-alternatives-d",
    title="The uniform lottery, for quantiles from 2/3",
    reference="Theorem 9d",
    part="paper",
    cost=2,
)
def three_alternatives_d(effort: Effort) -> Checks:
    """With three options and quantiles in [2/3, 1), the uniform lottery is efficient and strategyproof."""
    yield on_three_options(RULE, RANGE, "all")
    yield cross_check(on_three_options(RULE, RANGE, up_to(effort.sizes(SIZES).swept)))
    yield control("quantiles start at 3/5", on_three_options(RULE, "[3/5,1)", "all", axioms="efficient"))
    yield control(
        "an option needs 5% of the first places",
        on_three_options(with_a_hurdle, RANGE, "all", axioms="efficient"),
    )


def with_a_hurdle(instance: Instance) -> Lottery:
    return Lottery.even([option for option in instance.options if not misses_the_hurdle(instance, option)])
