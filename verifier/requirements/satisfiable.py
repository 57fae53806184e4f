"""The largest set of agents whose rank requirements one lottery meets. The problem is NP-hard.

A MaxSAT solver proposes a largest set, and a flow either serves it or shows items that cannot serve all who
are confined to them. That becomes a limit for the next proposal.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import floor

from verifier.model import Instance, is_plain
from verifier.requirements.matching import RankFlow
from verifier.requirements.program import worst_rank

# At most this many of these agents can be satisfied.
Limit = tuple[int, list[int]]


def most_satisfiable(instance: Instance, required: Sequence[int]) -> list[int]:
    chosen: list[int] = []
    flow = RankFlow(instance)
    for group in _rival_groups(instance, required):
        chosen += _Rivals(flow, required, group).most()
    return sorted(chosen)


def _rival_groups(instance: Instance, required: Sequence[int]) -> list[list[int]]:
    """Agents in different groups want no item in common, so each group is a problem of its own."""
    groups: list[tuple[set[str], list[int]]] = []
    for index, (agent, rank) in enumerate(zip(instance.agents, required, strict=True)):
        items, members = set(agent.top(rank)) if rank < worst_rank(instance, index) else set(), [index]
        for group in [group for group in groups if group[0] & items]:
            groups.remove(group)
            items, members = items | group[0], members + group[1]
        groups.append((items, members))
    return [sorted(members) for _, members in groups]


class _Rivals:
    """One group, the least demanding agent first. Each method leaves the flow empty."""

    def __init__(self, flow: RankFlow, required: Sequence[int], group: Sequence[int]) -> None:
        self.flow, self.required, self.demands = flow, required, flow.demands
        self.wishes = {i: frozenset(flow.instance.agents[i].top(required[i])) for i in group}
        self.agents = sorted(group, key=lambda i: (self.demands[i], -len(self.wishes[i])))

    def most(self) -> list[int]:
        best = self._serve(self.agents)[0]
        if len(best) == len(self.agents) or len(best) == self._fractional_bound():
            return best
        from verifier.solvers.maxsat import LargestSet  # Most instances never need python-sat.

        with LargestSet(self.agents) as sets:
            for agent, easier in self._exchanges():
                sets.only_with(agent, easier)
            while len(proposed := sets.solve()) > len(best):
                served, conflicts = self._serve(proposed)
                others = [i for i in self.agents if i not in served]
                best = max(best, self._serve([*served, *others])[0], key=len)
                for conflict in conflicts:
                    sets.at_most(*self._limit(self._minimal(conflict)))
        return best

    def _serve(self, agents: Sequence[int]) -> tuple[list[int], list[list[int]]]:
        """Those served in turn, and for each of the others a set, ending in her, that cannot all be."""
        served: list[int] = []
        conflicts = []
        for agent in agents:
            if self._fits(agent):
                served.append(agent)
            else:
                full = set(self.flow.blocked_items())
                conflicts.append([*(i for i in served if self.wishes[i] <= full), agent])
        self._release(served)
        return served, conflicts

    def _fractional_bound(self) -> int:
        """Serving the least demanding first, in part if need be, solves the fractional relaxation."""
        total = Fraction(0)
        for agent in self.agents:
            whole = self.flow.require(agent, self.required[agent])
            drawn, demand = sum(self.flow.transport.drawn[agent].values()), self.demands[agent]
            # Symbolic numbers cannot be divided; counting the agent whole keeps the bound valid.
            total += Fraction(drawn, demand) if not whole and is_plain(drawn) and is_plain(demand) else 1
        self._release(self.agents)
        return floor(total)

    def _exchanges(self) -> Iterator[tuple[int, int]]:
        """An earlier agent with all of a later one's wishes can take her place, so may be preferred."""
        for position, agent in enumerate(self.agents):
            for earlier in reversed(self.agents[:position]):
                if self.wishes[agent] <= self.wishes[earlier]:
                    yield agent, earlier
                    if self.wishes[agent] == self.wishes[earlier]:
                        break

    def _minimal(self, conflict: Sequence[int]) -> list[int]:
        """A part of the conflict from which nobody can be left out."""
        *others, last = conflict
        for agent in others:
            self._fits(agent)
        needed = []
        for agent in others:
            self._release([agent])
            if self._fits(last):
                self._release([last])
                self._fits(agent)
                needed.append(agent)
        self._release(needed)
        return [*needed, last]

    def _limit(self, conflict: Sequence[int]) -> Limit:
        """A minimal conflict overflows the items it wants. So do as many of a wider group of agents."""
        items = frozenset().union(*(self.wishes[i] for i in conflict))
        group, size = list(conflict), len(conflict)
        for agent in reversed(self.agents):
            if self.wishes[agent] <= items and agent not in conflict:
                least = sorted(self.demands[i] for i in (*group, agent))[:size]
                if sum(least) <= len(items) * self.flow.unit:
                    break
                group.append(agent)
        return size - 1, group

    def _fits(self, agent: int) -> bool:
        """Reserve for the agent in full, or not at all."""
        if self.flow.require(agent, self.required[agent]):
            return True
        self._release([agent])
        return False

    def _release(self, agents: Sequence[int]) -> None:
        for agent in agents:
            self.flow.transport.release(agent)
