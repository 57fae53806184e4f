from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from verifier import (
    Checks,
    Constraint,
    Effort,
    Instance,
    LotteryProgram,
    NoLottery,
    Result,
    Table,
    Witness,
    check,
    claim,
    control,
    for_all_cases,
    improvement,
    meeting,
    solve,
)

from .._cases import domain, random_matching_instance
from ._small_instances import SORTED, small_instances

# Of the 216 profiles of three agents with a common quantile below each bound, so many have no such lottery.
WITHOUT = {Fraction(1, 2): 168, Fraction(2, 3): 24, Fraction(1): 0}

# Quick, standard, deep.
SIZES = {
    "steps_for_two": (4, 12, 24),
    "steps_for_three": (2, 4, 12),
    "samples": (5, 30, 1000),
    "steps_for_counts": (2, 6, 24),
}


@claim(
    "open-efficient-envy-free",
    title="An exact solver for efficient and envy-free lotteries",
    reference="Open Problem 3",
    part="open problems",
    caveat="The search takes exponential time at worst; the problem's complexity stays open.",
    cost=3,
)
def open_efficient_envy_free(effort: Effort) -> Checks:
    """The rule efficient-envy-free returns such a lottery whenever there is one. For three agents who share
    a quantile h of the grid, there is none at 168 of the 216 profiles if h < 1/2, at 24 if 1/2 ≤ h < 2/3, and
    always one if h ≥ 2/3."""
    size = effort.sizes(SIZES)
    yield on_grid(2, size.steps_for_two)
    yield on_grid(3, size.steps_for_three)
    yield sampled(4, size.samples, Random(effort.seed))
    yield counts(size.steps_for_counts)
    yield control("SDEF in its place", on_grid(2, 4, "sdef"))


def by_brute_force(instance: Instance) -> bool:
    """Some efficient rank vector has a lottery in which no agent's better items reach 1 − h in any row."""
    program, agents = LotteryProgram(instance), instance.agents
    for ranks in product(range(1, len(agents) + 1), repeat=len(agents)):
        no_envy = (
            Constraint(program.mass(row, agent.top(rank - 1)), "<", 1 - agent.quantile)
            for agent, rank in zip(agents, ranks, strict=True)
            for row in range(len(agents))
        )
        if (
            improvement(instance, ranks) is None
            and meeting(instance, ranks)
            and program.find([*program.meets(ranks), *no_envy])
        ):
            return True
    return False


def solved(instance: Instance, rule: str = "efficient-envy-free") -> Instance | None:
    try:
        return solve(instance, rule)
    except NoLottery:
        return None


def is_right(rule: str, instance: Instance) -> Witness | None:
    if (found := solved(instance, rule)) is not None:
        return check(found, ["efficient", "envy-free"]).witness
    return Witness(instance, note="Brute force finds a lottery.") if by_brute_force(instance) else None


def on_grid(agents: int, steps: int, rule: str = "efficient-envy-free") -> Result:
    every = domain(SORTED, "matching", [agents], quantiles=f"grid:{steps}")
    return for_all_cases(
        "agrees with brute force", partial(is_right, rule), small_instances(agents, steps), domain=every
    )


def sampled(agents: int, samples: int, chance: Random) -> Result:
    cases = (random_matching_instance(chance, agents) for _ in range(samples))
    some = domain("random instances", "matching", [agents], samples=samples)
    return for_all_cases(
        "agrees with brute force", partial(is_right, "efficient-envy-free"), cases, domain=some
    )


def counts(steps: int) -> Result:
    rows, wrong = [], False
    for h in (Fraction(k, steps) for k in range(steps)):
        profiles = Instance.of("abc abc abc", h, "matching").all_profiles()
        without = sum(solved(profile) is None for profile in profiles)
        wrong |= without != next(count for bound, count in WITHOUT.items() if h < bound)
        rows.append([h, without])
    scope = "all profiles of strict rankings, for agents who share one quantile,"
    return Result(
        "profiles with no efficient and envy-free lottery",
        "refuted" if wrong else "verified",
        "exhaustive",
        domain(scope, "matching", [3], quantiles=f"grid:{steps}"),
        216 * steps,
        details=(Table(["common quantile", "profiles without one, of 216"], rows),),
    )
