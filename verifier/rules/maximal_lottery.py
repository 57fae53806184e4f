"""Maximal lotteries: optimal mixed strategies of the majority-margin game."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from verifier.model import VOTING, Instance, Lottery
from verifier.rules.rule import rule
from verifier.solvers.linear.problem import Constraint, Problem

Margins = tuple[tuple[int, ...], ...]


@rule(
    name="maximal-lottery",
    setting=VOTING,
    source="Fishburn 1984",
    counts=True,
    anonymous=True,
    neutral=True,
    ignores_quantiles=True,
)
def maximal_lottery(instance: Instance) -> Lottery:
    """A lottery that no option beats in expected majority margin; of several, the leximin one."""
    return Lottery(zip(instance.options, leximin_strategy(margins(instance)), strict=True))


def margins(instance: Instance) -> Margins:
    """Entry (x, y): voters who prefer x to y, less those who prefer y to x."""
    size = len(instance.options)
    wins = [[0] * size for _ in range(size)]
    for agent in instance.agents:
        above: list[int] = []
        for tier in agent.tiers:
            tied = [instance.positions[option] for option in tier]
            for better in above:
                for worse in tied:
                    wins[better][worse] += agent.count
            above += tied
    return tuple(tuple(wins[x][y] - wins[y][x] for y in range(size)) for x in range(size))


@lru_cache(maxsize=4096)
def leximin_strategy(margins: Margins) -> tuple[Fraction, ...]:
    """The optimal strategy whose smallest probability is largest, then its next smallest, and so on.

    The optimal strategies form a convex set, so this one is unique, and so cannot depend on names.
    """
    size = len(margins)
    for winner, row in enumerate(margins):
        if sum(margin > 0 for margin in row) == size - 1:
            return tuple(Fraction(option == winner) for option in range(size))
    unbeaten = [Constraint({x: margins[x][y] for x in range(size)}, ">=", 0) for y in range(size)]
    constraints = [Constraint(dict.fromkeys(range(size), 1), "==", 1), *unbeaten]
    unsettled, point = list(range(size)), (Fraction(0),) * size
    while unsettled:
        point, level, pinned = _raise_floor(size, constraints, unsettled)
        constraints += [Constraint({option: 1}, "==", level) for option in pinned]
        unsettled = [option for option in unsettled if option not in pinned]
    return point


def _raise_floor(
    size: int, constraints: Sequence[Constraint], unsettled: Sequence[int]
) -> tuple[tuple[Fraction, ...], Fraction, list[int]]:
    """Maximise the least unsettled probability. A nonzero dual value pins an option to that level."""
    from verifier.solvers.linear.simplex import solve  # Loading flint would slow commands that never need it.

    floors = [Constraint({option: 1, size: -1}, ">=", 0) for option in unsettled]
    solution = solve(Problem(size + 1, [*floors, *constraints], {size: 1}))
    pinned = [option for option, dual in zip(unsettled, solution.multipliers, strict=False) if dual]
    return solution.point[:size], solution.point[size], pinned
