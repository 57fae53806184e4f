from verifier import RULES, Checks, Effort, Instance, Lottery, Outcome, claim, control, cross_check

from .._cases import up_to
from .._voting import BOTH, on_three_options

RULE, RANGE = "majority-compromise", "[1/3,1/2)"

# Quick, standard, deep.
SIZES = {"swept": (3, 4, 6)}


@claim(
    "three-alternatives-b",
    title="A majority or a compromise, for quantiles in [1/3, 1/2)",
    reference="Theorem 9b",
    part="paper",
    cost=4,
)
def three_alternatives_b(effort: Effort) -> Checks:
    """With three options, three agents or more, and quantiles in [1/3, 1/2), this rule is efficient,
    strategyproof and no dictatorship: a majority's top option, where agent 1 decides at exactly half; else
    an option that nobody ranks last; else the uniform lottery."""
    axioms = [*BOTH, "non-dictatorial"]
    yield on_three_options(RULE, RANGE, "3..", axioms=axioms)
    yield cross_check(on_three_options(RULE, RANGE, up_to(effort.sizes(SIZES).swept, 3), axioms=axioms))
    yield control("quantiles reach 1/2", on_three_options(RULE, "[1/3,1/2]", "3..", axioms="efficient"))
    yield control("quantiles start at 1/4", on_three_options(RULE, "[1/4,1/2)", "3.."))
    yield control("two agents", on_three_options(RULE, RANGE, 2, axioms="non-dictatorial"))
    yield control(
        "a compromise may be ranked last by under 5%",
        on_three_options(with_a_lenient_compromise, RANGE, "3..", axioms="strategyproof"),
    )


def with_a_lenient_compromise(instance: Instance) -> Outcome:
    lottery = RULES[RULE](instance)
    for option in instance.options if len(lottery) > 1 else ():
        if 20 * sum(n for ranking, n in instance.ballots.items() if ranking[-1] == option) < instance.voters:
            return Lottery.even([option])
    return lottery
