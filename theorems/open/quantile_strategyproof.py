"""The conclusion asks whether honest quantiles are compatible with efficiency and fairness."""

from fractions import Fraction

from verifier import Checks, Effort, Instance, Result, claim, control, hunt, synthesize

AXIOMS = ("efficient", "proportional", "quantile-strategyproof")
HALF = Fraction(1, 2)

# Quick, standard, deep.
SIZES = {
    "steps": ([2], [3], [4, 5, 6]),
    "steps_for_two_without_envy": (3, 6, 12),
    "steps_for_three_without_envy": ([], [3], [3, 4]),
}


@claim(
    "open-quantile-strategyproof",
    title="Honest quantiles go with efficiency and proportionality",
    reference="Section 5",
    part="open problems",
    caveat="For three agents, true and reported quantiles lie on a grid. An impossibility there would carry "
    "over to all real quantiles, but a mechanism does not: that case stays open.",
    cost=4,
)
def open_quantile_strategyproof(effort: Effort) -> Checks:
    """Some matching mechanism is efficient and proportional, and no agent gains by misreporting her ranking,
    her quantile, or both: for two agents with any real quantiles, and for three on each grid searched."""
    size = effort.sizes(SIZES)
    yield hunt(modest_first, AXIOMS, setting="matching", agents=2, quantiles="all")
    # Asking for neutrality as well makes the formula six times smaller.
    for steps in size.steps:
        yield on_grid(3, steps, "neutral")
    yield control(
        "agent 2 may take two thirds",
        hunt(immodest_first, "proportional", setting="matching", agents=2, quantiles="all"),
    )
    yield control("it must be anonymous too", on_grid(2, 2, "anonymous"))


@claim(
    "open-quantile-strategyproof-envy-free",
    title="Honest quantiles go with envy-freeness, if all differ",
    reference="Section 5",
    part="open problems",
    caveat="True and reported quantiles lie on a grid. An agent may report another's quantile, and the "
    "lottery need then be neither efficient nor fair.",
    cost=1,
)
def open_quantile_strategyproof_envy_free(effort: Effort) -> Checks:
    """If no two true quantiles are equal, then on each grid searched some matching mechanism is efficient and
    envy-free, and no agent gains by misreporting her ranking, her quantile, or both."""
    size = effort.sizes(SIZES)
    yield on_grid(2, size.steps_for_two_without_envy, "envy-free", distinct=True)
    for steps in size.steps_for_three_without_envy:
        yield on_grid(3, steps, "envy-free", "neutral", distinct=True)
    yield control("quantiles may be equal", on_grid(2, 2, "envy-free"))


def on_grid(agents: int, steps: int, *more: str, distinct: bool = False) -> Result:
    search = synthesize(
        [*AXIOMS, *more], setting="matching", agents=agents, quantiles=f"grid:{steps}", distinct=distinct
    )
    return search.as_result(expect="exists")


def modest_first(instance: Instance, modest: Fraction = HALF) -> list[dict[str, Fraction]]:
    """Of a contested item, agent 2 gets the 1 − h₂ she needs if that is at most half. Otherwise agent 1
    gets 1 − h₁. The other agent gets the rest."""
    first, second = instance.agents
    top, other = first.ranking
    if second.ranking[0] != top:
        share = Fraction(1)
    else:
        share = second.quantile if 1 - second.quantile <= modest else 1 - first.quantile
    return [{top: share, other: 1 - share}, {top: 1 - share, other: share}]


def immodest_first(instance: Instance) -> list[dict[str, Fraction]]:
    return modest_first(instance, Fraction(2, 3))
