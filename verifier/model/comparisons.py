"""The ways in which an agent compares two lotteries."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from verifier.model.agent import Agent
from verifier.model.instance import Instance
from verifier.model.lottery import Lottery
from verifier.model.matrix import Matrix
from verifier.model.representative import rank, ranks, stochastically_dominates

Tempts: TypeAlias = Callable[[Lottery], bool]


@dataclass(frozen=True)
class Comparison:
    """gain: given an agent and her lottery, the test of whether another tempts her; None if none can.

    envied: for each agent, a row that tempts her, or None. It is `gain` on all rows at once, but faster.
    """

    name: str
    gain: Callable[[Agent, Lottery], Tempts | None] = field(repr=False)
    envied: Callable[[Instance, tuple[Lottery, ...]], Iterator[int | None]] | None = field(
        default=None, repr=False
    )
    reads_quantiles: bool = False


def _better_representative(agent: Agent, own: Lottery) -> Tempts | None:
    present = rank(own, agent)
    return None if present == 1 else lambda other: rank(other, agent) < present


def _not_dominated(agent: Agent, own: Lottery) -> Tempts:
    return lambda other: not stochastically_dominates(own, other, agent)


def _strictly_dominating(agent: Agent, own: Lottery) -> Tempts:
    return lambda other: stochastically_dominates(other, own, agent) and _not_dominated(agent, own)(other)


def _rows_with_better_representative(instance: Instance, rows: tuple[Lottery, ...]) -> Iterator[int | None]:
    matrix = Matrix(rows, instance.options)
    for agent, own in zip(instance.agents, ranks(rows, instance.agents), strict=True):
        yield matrix.first_reaching(agent.top(own - 1), 1 - agent.quantile)


def _rows_not_dominated(instance: Instance, rows: tuple[Lottery, ...]) -> Iterator[int | None]:
    matrix = Matrix(rows, instance.options)
    for own, agent in enumerate(instance.agents):
        tops = matrix.top_masses(agent.tiers)
        yield next((row for masses in tops for row, mass in enumerate(masses) if mass > masses[own]), None)


REPRESENTATIVE = Comparison("representative", _better_representative, _rows_with_better_representative, True)
# Dominance leaves pairs incomparable. The strong reading takes those for gains, and the weak one does not.
DOMINANCE = Comparison("dominance", _not_dominated, _rows_not_dominated)
WEAK_DOMINANCE = Comparison("weak dominance", _strictly_dominating)
