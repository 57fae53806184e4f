"""The endowments of three agents that ask the most of a mechanism."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import lcm
from random import Random

AGENTS = ITEMS = range(3)
SETS = [frozenset(items) for size in (1, 2) for items in combinations(ITEMS, size)]
Vector = tuple[Fraction, ...]
Endowment = tuple[Vector, ...]
# The pairs (agent, items) such that her endowment gives these items at least 1 − h. This is its class.
Promises = frozenset[tuple[int, frozenset[int]]]


def promises(endowment: Sequence[Sequence[Fraction | int]], needs: Sequence[Fraction | int]) -> Promises:
    return frozenset((i, s) for i in AGENTS for s in SETS if sum(endowment[i][g] for g in s) >= needs[i])


def strongest_classes(quantiles: Vector) -> dict[Promises, Endowment]:
    """An endowment from each class whose promises are not all kept by another class.

    A promise bounds one entry, from below for one item and from above for two. The matching constraints are
    totally unimodular, so promises that some endowment keeps are kept by one in the quantiles' own unit.
    """
    unit = lcm(*(h.denominator for h in quantiles))
    needs = [int((1 - h) * unit) for h in quantiles]
    classes = {promises(square, needs): square for square in _magic_squares(unit)}
    strongest: dict[Promises, Endowment] = {}
    for kept in sorted(classes, key=len, reverse=True):
        if not any(kept < other for other in strongest):
            strongest[kept] = tuple(tuple(Fraction(x, unit) for x in row) for row in classes[kept])
    return strongest


def strongest_endowments(quantiles: Vector) -> Iterator[Endowment]:
    """One for each strongest class, up to renaming the items and agents of equal quantile."""
    trades = [agents for agents in permutations(AGENTS) if tuple(quantiles[i] for i in agents) == quantiles]
    seen: set[Promises] = set()
    for kept, endowment in strongest_classes(quantiles).items():
        if kept not in seen:
            yield endowment
            for agents, items in product(trades, permutations(ITEMS)):
                seen.add(frozenset((agents[i], frozenset(items[g] for g in s)) for i, s in kept))


def random_case(chance: Random, unit: int) -> tuple[Vector, Endowment]:
    """Each quantile makes one of the agent's promises tight, or nearly so."""
    cuts = [0, *sorted(chance.randint(0, unit) for _ in range(5)), unit]
    square = [[0] * len(ITEMS) for _ in AGENTS]
    for k, matching in enumerate(permutations(ITEMS)):
        for agent, item in enumerate(matching):
            square[agent][item] += cuts[k + 1] - cuts[k]
    tight = [chance.choice([*row, *(unit - x for x in row)]) + chance.randint(0, 1) for row in square]
    quantiles = tuple(Fraction(min(h, unit - 1), unit) for h in tight)
    return quantiles, tuple(tuple(Fraction(x, unit) for x in row) for row in square)


@cache
def _magic_squares(total: int) -> list[tuple[tuple[int, ...], ...]]:
    rows = [(a, b, total - a - b) for a in range(total + 1) for b in range(total + 1 - a)]
    pairs = product(rows, repeat=2)
    squares = ((u, v, tuple(total - x - y for x, y in zip(u, v, strict=True))) for u, v in pairs)
    return [square for square in squares if min(square[2]) >= 0]
