"""The rank vectors of efficient matching lotteries, in an order that lets a caller rule many out at once.

A SAT solver proposes the first vector that is still open. A flow then shows that no lottery has it, that a
better one exists, or that it is efficient; the first two findings close other vectors too.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from verifier.errors import Undecided
from verifier.model import Instance
from verifier.requirements.matching import RankFlow, hall_violator, reserved
from verifier.requirements.program import worst_rank

# An agent's number and a rank.
Bound = tuple[int, int]
# Vectors times agents. Without a limit, a real course of 146 students would never end.
MAX_RANKS_TRIED = 60_000


class Frontier:
    """Iterating gives each efficient rank vector that is not excluded by the time its turn comes.

    Vectors come in dictionary order, with the agents read in `order`. It takes exponential time at worst.
    """

    def __init__(self, instance: Instance, order: Sequence[int]) -> None:
        self.instance, self.order = instance, order
        self._worst = [worst_rank(instance, agent) for agent in range(len(instance.agents))]
        self._stride = max(self._worst) + 1
        self._clauses: list[list[int]] = []
        for agent, worst in enumerate(self._worst):
            self._clauses += [[-self._within(agent, 0)], [self._within(agent, worst)]]
            for rank in range(1, worst):
                self.exclude(at_most=[(agent, rank)], at_least=[(agent, rank + 2)])

    def exclude(self, at_most: Iterable[Bound] = (), at_least: Iterable[Bound] = ()) -> None:
        """Skip the vectors that meet all of these bounds."""
        clause = [-self._within(agent, rank) for agent, rank in at_most]
        self._clauses.append(clause + [self._within(agent, rank - 1) for agent, rank in at_least])

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        from verifier.solvers.sat.solver import (
            Sat,  # Loading python-sat would slow commands that never need it.
        )

        with Sat() as sat:
            sent, ranks = 0, (1,) * len(self._worst)
            for _ in range(MAX_RANKS_TRIED // len(ranks)):
                sat.add(self._clauses[sent:])
                sent = len(self._clauses)
                if not sat.solve():
                    return
                ranks = self._first(sat.solve, ranks)
                flow = reserved(self.instance, ranks)
                if flow is None:
                    self.exclude(at_most=self._confined(ranks))
                    continue
                best = self._raised(flow, ranks)
                self.exclude(at_least=enumerate(best))
                # A better vector comes earlier, so its turn is over.
                if best == ranks:
                    yield ranks
        raise Undecided(
            f"{MAX_RANKS_TRIED // len(ranks):,} rank vectors were tried, the limit for {len(ranks)} agents"
        )

    def _within(self, agent: int, rank: int) -> int:
        """The variable for "the agent has this rank or a better one"."""
        return agent * self._stride + rank + 1

    def _first(self, is_open: Callable[[list[int]], bool | None], last: Sequence[int]) -> tuple[int, ...]:
        """The first open vector, which cannot come before `last`."""
        ranks, moved = list(last), False
        fixed: list[int] = []
        for agent in self.order:
            rank = 1 if moved else last[agent]
            while not is_open([*fixed, self._within(agent, rank)]):
                rank, moved = rank + 1, True
            ranks[agent] = rank
            fixed.append(self._within(agent, rank))
        return tuple(ranks)

    def _confined(self, ranks: Sequence[int]) -> list[Bound]:
        """Ranks that keep more demand within some items than they hold."""
        items = set(hall_violator(self.instance, ranks) or ())
        bounds = []
        for index, (agent, rank) in enumerate(zip(self.instance.agents, ranks, strict=True)):
            inside = [r for r in range(rank, self._worst[index]) if items.issuperset(agent.top(r))]
            bounds += [(index, inside[-1])] if inside else []
        return bounds

    def _raised(self, flow: RankFlow, ranks: Sequence[int]) -> tuple[int, ...]:
        """An efficient vector that is no worse for anyone."""
        best = list(ranks)
        for agent in reversed(self.order):
            while best[agent] > 1 and flow.can_raise(agent, best[agent]):
                best[agent] -= 1
        return tuple(best)
