from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product

from verifier import (
    RULES,
    Checks,
    Effort,
    Instance,
    Outcome,
    Result,
    Witness,
    all_of,
    axiom,
    claim,
    control,
    for_all_reals,
    hunt,
    meeting,
    option_names,
    ranks,
)

from .._cases import domain, matching_domains, up_to

# Quick, standard, deep.
SIZES = {
    "domains": matching_domains("{1/4,1/2,2/3}"),
    "four_agents": (False, False, True),
    "samples": (40, 500, 10_000),
}


@claim(
    "top-welfare",
    title="Greedy serves the most top choices",
    reference="Theorem 10",
    part="paper",
    caveat="That the greedy method takes polynomial time is not checked, only that its answer is optimal.",
    cost=7,
)
def top_welfare(effort: Effort) -> Checks:
    """Serving each item's admirers from the highest quantile down, while the item lasts, maximises the number
    of agents whose representative is their top item."""
    size = effort.sizes(SIZES)
    for covered in size.domains:
        yield hunt("max-top", most_tops, **covered)
    if size.four_agents:
        yield by_top_items(4)
    yield hunt(
        "max-top", most_tops, agents=up_to(8, 3), quantiles="all", samples=size.samples, seed=effort.seed
    )
    yield control(
        "the lowest quantile is served first",
        hunt(greedy_from_the_lowest_quantile, most_tops, agents=3, quantiles="all", setting="matching"),
    )


def tops_for(instance: Instance, favoured: Sequence[int]) -> Outcome | None:
    """A lottery that gives these agents their top items."""
    return meeting(
        instance, [1 if i in favoured else len(instance.options) for i in range(len(instance.agents))]
    )


@axiom(symmetric=True)
def most_tops(instance: Instance, lottery: Outcome) -> Witness | None:
    """By brute force: no set of one more agent can all have their top items."""
    served = ranks(lottery, instance.agents).count(1)
    for favoured in combinations(range(len(instance.agents)), served + 1):
        if better := tops_for(instance, favoured):
            note = f"Agents with their top item: {served}. The better lottery serves more."
            return Witness(instance.replace(lottery=lottery), better_lottery=better, note=note)
    return None


def greedy_from_the_lowest_quantile(instance: Instance) -> Outcome | None:
    favoured: list[int] = []
    for index in sorted(range(len(instance.agents)), key=instance.quantiles.__getitem__):
        if tops_for(instance, [*favoured, index]):
            favoured.append(index)
    return tops_for(instance, favoured)


def by_top_items(agents: int) -> Result:
    """The theorem concerns top items alone, which brings one more size within reach."""
    every = domain(
        "every choice of top items, with the other items in order,", "matching", [agents], None, "all"
    )
    items = option_names(agents)

    def at(tops: Sequence[str]) -> Result:
        profile = Instance.of([sorted(items, key=top.__ne__) for top in tops], 0, "matching")

        def check(*h: Fraction) -> Witness | None:
            return most_tops.violation(profile.with_quantiles(h), RULES["max-top"])

        return for_all_reals(most_tops.name, check, ["all"] * agents, domain=every)

    return all_of(map(at, product(items, repeat=agents)), domain=every)
