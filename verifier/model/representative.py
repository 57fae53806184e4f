"""How an agent judges a lottery: by its representative, or by stochastic dominance."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from verifier.model.agent import UNASSIGNED, Agent, as_entry
from verifier.model.lottery import Lottery, Outcome, shares
from verifier.model.numbers import ONE


def rank(lottery: Lottery, agent: Agent) -> int:
    """The position of the first tier at which the mass from the top reaches 1 − h.

    The position after the last tier is "unassigned", and the next one holds her unacceptable items.
    """
    missing = 1 - agent.quantile
    for position, entry in enumerate(agent.ranking, 1):
        if type(entry) is tuple:
            missing -= lottery.mass(entry)
        elif entry in lottery:
            missing -= lottery[entry]
        else:
            continue
        if missing <= 0:
            return position
    if agent.offered and lottery.mass(agent.unacceptable) > agent.quantile:
        return len(agent.ranking) + 2
    return len(agent.ranking) + 1


def ranks(outcome: Outcome, agents: Sequence[Agent]) -> tuple[int, ...]:
    """Each agent's rank for the lottery she faces."""
    return tuple(map(rank, shares(outcome, len(agents)), agents))


def tier_at(agent: Agent, position: int) -> str | tuple[str, ...]:
    """The option of this rank, or the tied options."""
    levels = agent.levels
    return as_entry(levels[position - 1]) if position <= len(levels) else UNASSIGNED


def representative(lottery: Lottery, agent: Agent) -> str | tuple[str, ...]:
    """The agent's h-quantile outcome.

    >>> representative(Lottery(a=Fraction(1, 3), c=Fraction(2, 3)), Agent("1", "2/3", ["a", "b", "c"]))
    'a'
    """
    return tier_at(agent, rank(lottery, agent))


def top_masses(lottery: Lottery, agent: Agent) -> list[Fraction]:
    """The mass on the agent's best tier, her best two, and so on, through her `levels`."""
    masses = list(accumulate(map(lottery.mass, agent.tiers)))
    if agent.offered and agent.unacceptable:
        masses += [1 - lottery.mass(agent.unacceptable), ONE]
    return masses


def stochastically_dominates(first: Lottery, second: Lottery, agent: Agent) -> bool:
    """Whether `first` puts at least as much mass as `second` on each top part of the agent's ranking."""
    return all(x >= y for x, y in zip(top_masses(first, agent), top_masses(second, agent), strict=True))
