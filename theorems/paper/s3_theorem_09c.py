from verifier import Checks, Effort, Instance, Lottery, claim, control, cross_check

from .._cases import up_to
from .._voting import misses_the_hurdle, on_three_options

RULE, RANGE = "top-two", "[1/2,2/3)"

# Quick, standard, deep.
SIZES = {"swept": (3, 6, 9)}


@claim(
    "three-alternatives-c",
    title="Half each on the top two, for quantiles in [1/2, 2/3)",
    reference="Theorem 9c",
    part="paper",
    caveat="Ties in plurality score go to the first option. Not every tie-break will do: "
    "see three-alternatives-c-any-tiebreak.",
    cost=2,
)
def three_alternatives_c(effort: Effort) -> Checks:
    """With three options and quantiles in [1/2, 2/3), one half on each of the two options with most first
    places is efficient and strategyproof."""
    yield on_three_options(RULE, RANGE, "all")
    yield cross_check(on_three_options(RULE, RANGE, up_to(effort.sizes(SIZES).swept)))
    yield control("quantiles reach 2/3", on_three_options(RULE, "[1/2,2/3]", "all", axioms="efficient"))
    yield control("quantiles start at 2/5", on_three_options(RULE, "[2/5,2/3)", "all"))
    yield control("a runner-up needs 5% of the first places", on_three_options(with_a_hurdle, RANGE, "all"))


def with_a_hurdle(instance: Instance) -> Lottery:
    top_two = sorted(instance.options, key=lambda option: -instance.first_places[option])[:2]
    return Lottery.even([option for option in top_two if not misses_the_hurdle(instance, option)])
