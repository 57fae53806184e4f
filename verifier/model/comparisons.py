"""The ways in which an agent compares two lotteries."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from verifier.model.agent import UNASSIGNED, Agent
from verifier.model.instance import Instance
from verifier.model.lottery import Lottery
from verifier.model.matrix import Matrix
from verifier.model.numbers import ONE, ZERO
from verifier.model.representative import rank, ranks, stochastically_dominates, top_masses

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


def win_chances(agent: Agent, lottery: Lottery) -> list[tuple[Fraction, Fraction]]:
    """For each of her ranks and one beyond: the chances that the lottery gives her worse, and better."""
    masses = [*top_masses(lottery, agent), ONE]
    return [(1 - through, above) for above, through in zip([ZERO, *masses], masses, strict=False)]


def duel(agent: Agent, first: Lottery, second: Lottery) -> tuple[Fraction, Fraction]:
    """With one independent draw from each: the chances that the first's is better, and that it is worse."""
    wins = losses = ZERO
    pairs = zip(win_chances(agent, first), win_chances(agent, second), strict=True)
    for (below, above), (beaten, beating) in pairs:
        mass = 1 - below - above
        wins, losses = wins + mass * beaten, losses + mass * beating
    return wins, losses


def _more_likely_better(agent: Agent, own: Lottery) -> Tempts:
    def tempts(other: Lottery) -> bool:
        if len(agent.levels) == 2 and own.mass(own) == other.mass(other) == 1:
            # The same answer without multiplying probabilities, which may be symbolic.
            return _strictly_dominating(agent, own)(other)
        better, worse = duel(agent, other, own)
        return better > worse

    return tempts


def _rows_with_better_representative(instance: Instance, rows: tuple[Lottery, ...]) -> Iterator[int | None]:
    matrix = Matrix(rows, instance.options)
    for agent, own in zip(instance.agents, ranks(rows, instance.agents), strict=True):
        better = agent.top(own - 1) + (UNASSIGNED,) * (own > len(agent.ranking) + 1)
        yield matrix.first_reaching(better, 1 - agent.quantile)


def _rows_not_dominated(instance: Instance, rows: tuple[Lottery, ...]) -> Iterator[int | None]:
    matrix = Matrix(rows, instance.options)
    for own, agent in enumerate(instance.agents):
        tops = matrix.top_masses(agent.levels)
        yield next((row for masses in tops for row, mass in enumerate(masses) if mass > masses[own]), None)


REPRESENTATIVE = Comparison("representative", _better_representative, _rows_with_better_representative, True)
# Dominance leaves pairs incomparable. The strong reading takes those for gains, and the weak one does not.
DOMINANCE = Comparison("dominance", _not_dominated, _rows_not_dominated)
WEAK_DOMINANCE = Comparison("weak dominance", _strictly_dominating)
PAIRWISE = Comparison("pairwise comparison", _more_likely_better)
