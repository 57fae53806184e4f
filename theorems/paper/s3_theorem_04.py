from collections.abc import Callable, Iterator
from fractions import Fraction

from verifier import (
    AXIOMS,
    Checks,
    Domain,
    Effort,
    Instance,
    Lottery,
    Result,
    Witness,
    all_of,
    claim,
    control,
    for_all_reals,
)

from .._cases import UNIT, at_most_one, completed, domain, unanimous, up_to

inefficiency = AXIOMS["efficient"].judge

# Quick, standard, deep.
SIZES = {
    "agents_and_options": ([(3, 3)], [(4, 3)], [(5, 3), (3, 4)]),
}


@claim(
    "universal-efficiency",
    title="Efficiency at all quantiles needs a common top",
    reference="Theorem 4",
    part="paper",
    cost=2,
)
def universal_efficiency(effort: Effort) -> Checks:
    """Some lottery is efficient at every quantile vector if and only if all agents share their top option."""
    size = effort.sizes(SIZES)
    for n, m in size.agents_and_options:
        yield common_top_is_efficient(n, m)
        yield no_lottery_is_efficient(n, m, lambda tops: [Fraction(0), 1 - Fraction(1, tops)])
    yield control("the tops differ, and get equal shares", common_top_is_efficient(3, 3, agreeing=False))
    yield control("only h = 0 is tried", no_lottery_is_efficient(3, 3, lambda _: [Fraction(0)]))


def tops(profile: Instance) -> set[str]:
    return {agent.ranking[0] for agent in profile.agents}


def profiles(sizes: Domain, agreeing: bool) -> Iterator[Instance]:
    """Renaming options lets agent 1 rank a > b > …"""
    for agents, options in sizes.sizes:
        for profile in unanimous(agents, options).all_profiles():
            if profile.agents[0].ranking == profile.options and (len(tops(profile)) == 1) == agreeing:
                yield profile


def common_top_is_efficient(agents: int, options: int, agreeing: bool = True) -> Result:
    """Where the tops differ, they get equal shares."""
    scope = f"all profiles {'with' if agreeing else 'without'} a common top, up to renaming options,"
    sizes = domain(scope, "voting", up_to(agents), up_to(options), "all")

    def at(profile: Instance) -> Result:
        def check(*h: Fraction) -> Witness | None:
            return inefficiency(profile.with_quantiles(h), Lottery.even(sorted(tops(profile))))

        return for_all_reals(
            "common-top-always-efficient", check, ["all"] * len(profile.agents), domain=sizes
        )

    return all_of(map(at, profiles(sizes, agreeing)), domain=sizes)


def no_lottery_is_efficient(agents: int, options: int, tried: Callable[[int], list[Fraction]]) -> Result:
    """`tried` gives common quantiles, from the number of different top options."""
    scope = "every real lottery, at all profiles without a common top, up to renaming options,"
    sizes = domain(scope, "voting", up_to(agents, 2), up_to(options, 2))

    def at(profile: Instance) -> Result:
        instances = [profile.with_quantiles([h] * len(profile.agents)) for h in tried(len(tops(profile)))]

        def check(*x: Fraction) -> Witness | None:
            if any(inefficiency(instance, completed(*x)) for instance in instances):
                return None
            note = "The agents' tops differ, yet this lottery is efficient at each quantile tried."
            return Witness(instances[0].replace(lottery=completed(*x)), note=note)

        free = len(profile.options) - 1
        return for_all_reals(
            "no-lottery-always-efficient", check, [UNIT] * free, domain=sizes, where=at_most_one(range(free))
        )

    return all_of(map(at, profiles(sizes, agreeing=False)), domain=sizes)
