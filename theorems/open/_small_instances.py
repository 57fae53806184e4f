"""The small instances on which the two exact solvers are held to brute force."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product

from verifier import Instance, option_names

SORTED = "all profiles of strict rankings in which agent 1 ranks by name and quantiles do not fall"


def small_instances(agents: int, steps: int) -> Iterator[Instance]:
    """Any instance on the grid is one of these after renaming agents and items."""
    items = option_names(agents)
    for vector in combinations_with_replacement([Fraction(k, steps) for k in range(steps)], agents):
        for others in product(permutations(items), repeat=agents - 1):
            yield Instance.of([items, *others], vector, "matching", options=items)
