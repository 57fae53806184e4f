from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, cycle, islice
from random import Random

from verifier import (
    Checks,
    Effort,
    Instance,
    Lottery,
    LotteryProgram,
    Outcome,
    Result,
    Witness,
    all_of,
    claim,
    control,
    for_all_cases,
    for_all_reals,
    meeting,
    option_names,
)

from .._cases import domain, random_matching_instance, up_to
from ._mixtures import as_matchings, marginals
from ._printed import by_the_formula

Case = tuple[Instance, Sequence[int]]
Solver = Callable[[Instance, Sequence[int]], Outcome | None]
by_simplex: Solver = partial(meeting, engine="simplex")

# Quick, standard, deep.
SIZES = {
    "agents": (3, 3, 4),
    "samples": (20, 300, 5000),
    "agents_for_the_flow": (2, 3, 3),
}


@claim(
    "rank-lp",
    title="The linear program for ranks",
    reference="Section 4.1",
    part="paper",
    caveat="Answers are confirmed without a linear program: a solution is split into perfect matchings and "
    "judged by the definition; for no solution, a set of agents must need more than their items hold. "
    "The flow that stands in for the program in other claims is held to the same test.",
    cost=6,
)
def rank_lp(effort: Effort) -> Checks:
    """LP(profile; r) has a solution if and only if some lottery over perfect matchings gives each agent i a
    representative of rank r(i) or better."""
    size = effort.sizes(SIZES)
    program, flow = "program-is-exact", "flow-is-exact"
    yield for_all_requirements(program, by_simplex, up_to(size.agents))
    yield for_random_requirements(program, by_simplex, up_to(8, 4), size.samples, effort.seed)
    yield for_all_requirements(flow, meeting, up_to(size.agents_for_the_flow))
    yield for_random_requirements(flow, meeting, up_to(8, 4), size.samples, effort.seed)
    yield control("> for ≥", for_all_requirements(program, with_strict_inequalities, up_to(2)))
    yield control("items have no limit", for_all_requirements(program, without_item_limits, up_to(2)))


def overdemanded(instance: Instance, required: Sequence[int]) -> bool:
    """Some agents need more probability than there are items good enough for them, so no lottery will do."""
    needs = [
        (1 - agent.quantile, agent.top(rank)) for agent, rank in zip(instance.agents, required, strict=True)
    ]
    groups = (group for size in up_to(len(needs)) for group in combinations(needs, size))
    return any(
        sum(need for need, _ in group) > len({g for _, good in group for g in good}) for group in groups
    )


def is_served_by(instance: Instance, required: Sequence[int], solution: Outcome) -> bool:
    """The solution mixes perfect matchings, and its representatives by the formula are good enough."""
    mixture = None if isinstance(solution, Lottery) else as_matchings(solution, instance.options)
    return mixture is not None and all(
        [option in agent.top(rank) for option in by_the_formula(lottery, agent)] == [True]
        for agent, rank, lottery in zip(instance.agents, required, marginals(mixture), strict=True)
    )


def answer_is_right(case: Case, solve: Solver) -> Witness | None:
    solution = solve(*case)
    if overdemanded(*case) if solution is None else is_served_by(*case, solution):
        return None
    fault = "has no solution, yet no items are overdemanded" if solution is None else "has a false solution"
    return Witness(case[0], note=f"For the ranks {tuple(case[1])}, the program {fault}.")


def requirements(agents: int) -> Iterator[Case]:
    """A requirement only tells which items are good enough. Renaming agents puts these sets in order."""
    items = option_names(agents)
    good_sets = [good for size in up_to(agents) for good in combinations(items, size)]
    for chosen in combinations_with_replacement(good_sets, agents):
        rankings = [[*good, *(item for item in items if item not in good)] for good in chosen]
        yield Instance.of(rankings, 0, "matching"), list(map(len, chosen))


def for_all_requirements(label: str, solve: Solver, agents: range) -> Result:
    every = domain(
        "every choice of good-enough items, up to renaming agents,", "matching", agents, None, "all"
    )

    def at(case: Case) -> Result:
        instance, required = case

        def check(*h: Fraction) -> Witness | None:
            return answer_is_right((instance.with_quantiles(h), required), solve)

        return for_all_reals(label, check, ["all"] * len(required), domain=every)

    return all_of((at(case) for n in agents for case in requirements(n)), domain=every)


def for_random_requirements(label: str, solve: Solver, agents: range, samples: int, seed: int) -> Result:
    chance = Random(seed)
    cases = (
        (random_matching_instance(chance, n), [chance.randint(1, n) for _ in range(n)])
        for n in islice(cycle(agents), samples)
    )
    sampled = domain("random profiles, quantiles and requirements", "matching", agents, samples=samples)
    return for_all_cases(label, partial(answer_is_right, solve=solve), cases, domain=sampled)


def with_strict_inequalities(instance: Instance, required: Sequence[int]) -> Outcome | None:
    program = LotteryProgram(instance)
    return program.find(replace(row, relation=">") for row in program.meets(required))


def without_item_limits(instance: Instance, required: Sequence[int]) -> Outcome:
    return tuple(Lottery.even(agent.top(1)) for agent in instance.agents)
