from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from math import prod
from random import Random

from verifier import (
    AXIOMS,
    Checks,
    Effort,
    Instance,
    LotteryProgram,
    Result,
    Witness,
    check,
    claim,
    control,
    exact,
    for_all_cases,
    meeting,
    serial_ranks,
)

from .._cases import domain, lottery_of
from ._every_lottery import with_rank
from ._printed import recomputed

QUANTILES = ["0.2", "0.2", "0.4", "0.6", "0.6"]
LOTTERY = [
    lottery_of("0.8", 0, 0, "0.1", "0.1"),
    lottery_of(0, "0.8", 0, "0.1", "0.1"),
    lottery_of(0, 0, "0.6", "0.2", "0.2"),
    lottery_of("0.2", 0, "0.2", "0.3", "0.3"),
    lottery_of(0, "0.2", "0.2", "0.3", "0.3"),
]
PRINTED = Instance.of("adebc bdeac cdeab cadeb cbdea", QUANTILES, "matching", lottery=LOTTERY)
# Only the black entries of the table: each agent's grey items are one last tier.
BLACK = Instance.of("a b c ca cb", QUANTILES, "matching", options="abcde", lottery=LOTTERY)
TARGET = (1, 1, 1, 2, 2)
ARGUMENT = (
    "This check, its certificate and the next check treat each agent's grey items as one tie. "
    "The check before shows that every completion gives the same programs."
)
ORDERS = list(permutations(range(5)))

# Quick, standard, deep.
SIZES = {
    "samples": (3, 50, 2000),
}


@claim(
    "sd-counterexample",
    title="An efficient lottery that SD never returns",
    reference="Theorem 15",
    part="paper",
    cost=2,
)
def sd_counterexample(effort: Effort) -> Checks:
    """The printed lottery for five agents is efficient, yet serial dictatorship returns it under no order of
    the agents, however the grey entries of the profile are filled in."""
    size = effort.sizes(SIZES)
    facts = [("representatives", "a b c a b", " ".join(map(str, PRINTED.representatives)))]
    yield recomputed("representatives", "the printed instance", PRINTED, facts)
    yield check(PRINTED, "efficient")
    yield no_order_yields(PRINTED)
    yield from every_completion()
    yield for_random_completions(size.samples, effort.seed)
    yield control(
        "a lottery with ranks 1, 1, 2, 1, 1",
        no_order_yields(PRINTED.with_lottery(meeting(PRINTED, [1, 1, 2, 1, 1]))),
    )
    yield control(
        "agents 4 and 5 have quantile 0.7 and agent 3 has 0.6",
        check(PRINTED.with_quantiles(map(exact, ["0.2", "0.2", "0.6", "0.7", "0.7"])), "efficient"),
    )


def completions(agent: int) -> list[tuple[str, ...]]:
    *black, grey = BLACK.agents[agent].ranking
    return [(*black, *order) for order in permutations(grey)]


def named(order: Sequence[int]) -> str:
    return ", ".join(str(index + 1) for index in order)


def yields(instance: Instance, order: Sequence[int]) -> Witness | None:
    """Every lottery that SD may return has exactly SD's ranks, so it is enough to compare those."""
    if tuple(serial_ranks(instance, order)) != instance.ranks:
        return None
    return Witness(instance, note=f"SD has these ranks under the order {named(order)}.")


def no_order_yields(instance: Instance) -> Result:
    every = domain("all orders of the agents, at the printed instance,", "matching", [5])
    return for_all_cases("not-produced-by-sd", lambda order: yields(instance, order), ORDERS, domain=every)


def questions(order: Sequence[int]) -> Iterator[list[int]]:
    """While SD is on course for the target, it asks of each agent whether she can do better."""
    required = [len(BLACK.options)] * len(order)
    for agent in order:
        if TARGET[agent] > 1:
            yield with_rank(required, agent, TARGET[agent] - 1)
        required[agent] = TARGET[agent]


def stays_on_course(order: Sequence[int]) -> Witness | None:
    if any(meeting(BLACK, required, "simplex") for required in questions(order)):
        return None
    return Witness(BLACK, note=f"Under the order {named(order)}, nobody can do better in her turn.")


def grey_matters(case: tuple[int, tuple[str, ...]]) -> Witness | None:
    """The program has one row an agent. Up to her target rank it must be the row of the black entries."""
    index, ranking = case
    completed = BLACK.with_agent(index, BLACK.agents[index].replace(ranking=ranking))
    asked = [
        with_rank([len(ranking)] * len(TARGET), index, r)
        for r in (*range(1, TARGET[index] + 1), len(ranking))
    ]
    same_rows = all(LotteryProgram(completed).meets(r) == LotteryProgram(BLACK).meets(r) for r in asked)
    return (
        None if same_rows and completed.ranks == TARGET else Witness(completed, note="The grey items matter.")
    )


def every_completion() -> Checks:
    """Efficiency and SD's course ask only about ranks up to the target, where grey entries play no part."""
    count = prod(len(completions(agent)) for agent in range(5))
    scope = f"all {count:,} completions of the grey entries, through the black entries alone,"
    rows = ((agent, ranking) for agent in range(5) for ranking in completions(agent))
    each = domain("each agent's every order of her grey items,", "matching", [5])
    yield for_all_cases("grey-entries-leave-the-programs-alone", grey_matters, rows, domain=each)
    yield replace(check(BLACK, "efficient")[0], domain=domain(scope, "matching", [5]), details=(ARGUMENT,))
    every = domain(f"all orders of the agents, at {scope}", "matching", [5])
    yield for_all_cases("not-produced-by-sd", stays_on_course, ORDERS, domain=every)


def fails_the_theorem(instance: Instance) -> Witness | None:
    found = (yields(instance, order) for order in ORDERS)
    return AXIOMS["efficient"].judge(instance, tuple(LOTTERY)) or next(filter(None, found), None)


def for_random_completions(samples: int, seed: int) -> Result:
    chance = Random(seed)
    profiles = ([chance.choice(completions(agent)) for agent in range(5)] for _ in range(samples))
    filled = (Instance.of(profile, QUANTILES, "matching", lottery=LOTTERY) for profile in profiles)
    sampled = domain("random completions, each under all orders,", "matching", [5], samples=samples)
    return for_all_cases("efficient-and-not-produced-by-sd", fails_the_theorem, filled, domain=sampled)
