from fractions import Fraction

from verifier import (
    Agent,
    Checks,
    Effort,
    Instance,
    Lottery,
    Result,
    Witness,
    all_of,
    claim,
    control,
    for_all_reals,
    rank,
    representative,
    stochastically_dominates,
)

from .._cases import UNIT, at_most_one, completed, domain, lottery_of, unanimous, up_to
from ._printed import Fact, by_the_formula, mass_below, recomputed
from ._table_two import table_two

X, Y = lottery_of("1/4", "1/2", "1/4"), lottery_of("1/3", 0, "2/3")
# Two lotteries, and whether the first stochastically dominates the second, and the second the first.
DOMINANCE = [
    ("3/4, 0, 1/4", "1/2, 0, 1/2", True, False),
    ("1/2, 1/4, 1/4", "1/4, 1/2, 1/4", True, False),
    ("1/2, 0, 1/2", "1/3, 1/3, 1/3", False, False),
]

# Quick, standard, deep.
SIZES = {
    "options": (4, 6, 10),
}


@claim("representative-table", title="The table of representatives", reference="Table 2", part="paper")
def representative_table(effort: Effort) -> Checks:
    """The 35 representatives of Table 2, and the comparisons of lotteries in the text around it, follow from
    the definition. The definition singles out one option, the one that this verifier computes."""
    size = effort.sizes(SIZES)
    yield table_two(representative)
    yield comparisons()
    yield indifferent_throughout("[3/4,1)")
    yield formula_for_real_lotteries(up_to(size.options))
    yield control("indifference starts at 2/3", indifferent_throughout("[2/3,1)"))
    yield control("< and ≤ change places in the definition", table_two(with_the_other_side_strict))


def preferred(h: Fraction | str) -> str:
    of_x, of_y = (rank(lottery, Agent("1", h, ["a", "b", "c"])) for lottery in (X, Y))
    return "the first" if of_x < of_y else "the second" if of_y < of_x else "neither"


def comparisons() -> Result:
    instance = unanimous(1, 3)
    facts: list[Fact] = [
        (f"preferred of (1/4, 1/2, 1/4) and (1/3, 0, 2/3) at h = {h}", printed, preferred(h))
        for h, printed in (("1/2", "the first"), ("2/3", "the second"))
    ]
    for first, second, forward, backward in DOMINANCE:
        for x, y, printed in ((first, second, forward), (second, first, backward)):
            computed = stochastically_dominates(
                lottery_of(*x.split(", ")), lottery_of(*y.split(", ")), instance.agents[0]
            )
            facts.append((f"({x}) stochastically dominates ({y})", printed, computed))
    return recomputed("comparisons", "the comparisons in Section 2", instance, facts)


def indifferent(h: Fraction) -> Witness | None:
    if preferred(h) == "neither":
        return None
    return Witness(Instance.of("abc", h, lottery=X), note="(1/3, 0, 2/3) has another representative.")


def follows_the_formula(h: Fraction, *x: Fraction) -> Witness | None:
    instance = unanimous(1, len(x) + 1).with_quantiles([h]).replace(lottery=completed(*x))
    if by_the_formula(completed(*x), instance.agents[0]) == [
        representative(completed(*x), instance.agents[0])
    ]:
        return None
    return Witness(instance, note="The paper's formula does not single out this representative.")


def with_the_other_side_strict(lottery: Lottery, agent: Agent) -> str:
    return next(
        (o for r, o in enumerate(agent.ranking, 1) if mass_below(lottery, agent, r) < agent.quantile), "c"
    )


def indifferent_throughout(quantiles: str) -> Result:
    pair = domain("(1/4, 1/2, 1/4) against (1/3, 0, 2/3)", "voting", [1], [3], quantiles)
    return for_all_reals("indifferent", indifferent, [quantiles], domain=pair)


def formula_for_real_lotteries(options: range) -> Result:
    every = domain("every real lottery", "voting", [1], options, "all")

    def at_size(m: int) -> Result:
        ranges, lottery = ["all", *[UNIT] * (m - 1)], at_most_one(range(1, m))
        return for_all_reals("follows-the-formula", follows_the_formula, ranges, domain=every, where=lottery)

    return all_of(map(at_size, options), domain=every)
