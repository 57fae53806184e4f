from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product
from operator import le
from random import Random
from string import ascii_lowercase

from verifier import (
    Checks,
    Domain,
    Effort,
    Instance,
    Result,
    Witness,
    claim,
    control,
    for_all_cases,
    meeting,
    solve,
)

from .._cases import domain, random_matching_instance
from ..paper.s4_theorem_11 import Graph, reduction, smallest_cover
from ._small_instances import SORTED, small_instances

Case = tuple[Instance, Sequence[int]]

# Quick, standard, deep.
SIZES = {
    "steps": (1, 3, 8),
    "samples": (20, 200, 10_000),
}


@claim(
    "open-max-satisfied",
    title="An exact solver for meeting most rank requirements",
    reference="Theorem 11",
    part="open problems",
    cost=2,
)
def open_max_satisfied(effort: Effort) -> Checks:
    """The rule max-satisfied meets the rank requirements of as many agents as any lottery does."""
    size = effort.sizes(SIZES)
    yield on_grid(size.steps)
    yield from sampled(size.samples, Random(effort.seed))
    yield control("serial dictatorship in its place", on_grid(2, "sd"))


def is_best(rule: str, case: Case) -> Witness | None:
    """No lottery satisfies a set of agents that is larger by one."""
    instance, required = case
    found, worst = solve(instance, rule, requirements=required), len(instance.options)
    for group in combinations(range(len(required)), sum(map(le, found.ranks, required)) + 1):
        if meeting(instance, [r if i in group else worst for i, r in enumerate(required)]):
            names = ", ".join(instance.agents[i].name for i in group)
            return Witness(found, note=f"Another lottery satisfies more agents: {names}.")
    return None


def leaves_out_a_smallest_cover(graph: Graph) -> Witness | None:
    instance, required = reduction(graph, thinning=3)
    found = solve(instance, "max-satisfied", requirements=required)
    left_out, cover = len(required) - sum(map(le, found.ranks, required)), smallest_cover(graph)
    return (
        None if left_out == cover else Witness(found, note=f"Left out: {left_out}. Smallest cover: {cover}.")
    )


def on_grid(steps: int, rule: str = "max-satisfied") -> Result:
    cases = product(small_instances(3, steps), product((1, 2), repeat=3))
    every = domain(f"requirements of 1 or 2 and {SORTED}", "matching", [3], quantiles=f"grid:{steps}")
    return for_all_cases("agrees with brute force", partial(is_best, rule), cases, domain=every)


def sampled(samples: int, chance: Random) -> Iterator[Result]:
    sizes = range(4, 11)
    instances = (random_matching_instance(chance, chance.choice(sizes)) for _ in range(samples))
    cases = ((instance, [chance.randint(1, 3) for _ in instance.agents]) for instance in instances)
    some = domain("random instances and requirements", "matching", sizes, samples=samples)
    yield for_all_cases("agrees with brute force", partial(is_best, "max-satisfied"), cases, domain=some)
    vertices, count = ascii_lowercase[:10], samples // 10
    graphs = (
        (vertices, [e for e in combinations(vertices, 2) if chance.randrange(3) == 0]) for _ in range(count)
    )
    some = Domain("Theorem 11's instances for random graphs on 10 vertices", samples=count)
    yield for_all_cases("leaves out a smallest cover", leaves_out_a_smallest_cover, graphs, domain=some)
