"""The largest set of agents whose rank requirements one lottery meets. The problem is NP-hard.

Branch and bound on the fractional relaxation settles most instances at once. Where that bound is weak, as in
the reduction from vertex cover, a MaxSAT solver proposes a largest set, and a flow either serves it or shows
items that cannot serve all who are confined to them. That becomes a limit for the next proposal.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import floor

from verifier.model import Instance, is_plain
from verifier.requirements.matching import RankFlow
from verifier.requirements.program import worst_rank

# At most this many of these agents can be satisfied.
Limit = tuple[int, list[int]]
Wishes = Mapping[int, frozenset[str]]
BRANCHES = 200


def most_satisfiable(instance: Instance, required: Sequence[int]) -> list[int]:
    flow, crowded = RankFlow(instance), set()
    for agent, rank in enumerate(required):
        if not flow.require(agent, rank):
            crowded.update(flow.blocked_items())
    # Whoever accepts some other item has just been served without the crowded ones.
    wishes = {
        index: frozenset(agent.top(rank))
        for index, (agent, rank) in enumerate(zip(instance.agents, required, strict=True))
        if rank < worst_rank(instance, index) and crowded.issuperset(agent.top(rank))
    }
    chosen = [agent for agent in range(len(required)) if agent not in wishes]
    flow = RankFlow(instance)
    for group in _rival_groups(wishes):
        chosen += _Rivals(flow, required, {agent: wishes[agent] for agent in group}).most()
    return sorted(chosen)


def _rival_groups(wishes: Wishes) -> list[list[int]]:
    """Agents in different groups want no item in common, so each group is a problem of its own."""
    groups: list[tuple[frozenset[str], list[int]]] = []
    for agent, items in wishes.items():
        touched = [group for group in groups if group[0] & items]
        joined = items.union(*(group[0] for group in touched))
        members = [*(member for group in touched for member in group[1]), agent]
        groups = [*(group for group in groups if not group[0] & items), (joined, members)]
    return [sorted(members) for _, members in groups]


class _Rivals:
    """One group, the least demanding agent first. Each method leaves the flow empty."""

    def __init__(self, flow: RankFlow, required: Sequence[int], wishes: Wishes) -> None:
        self.flow, self.required, self.demands, self.wishes = flow, required, flow.demands, wishes
        self.agents = sorted(wishes, key=lambda i: (self.demands[i], -len(wishes[i])))

    def most(self) -> list[int]:
        """Branch on an agent who is served only in part: she is left out, or served before all others."""
        best = self._serve(self.agents)[0]
        pending: list[tuple[list[int], list[int]]] = [([], self.agents)]
        for _ in range(BRANCHES):
            if not pending:
                return best
            kept, free = pending.pop()
            whole, parts = self._relaxed([*kept, *free])
            if whole[: len(kept)] != kept:
                continue
            best = max(best, whole, key=len)
            if len(whole) + floor(sum(parts.values())) > len(best):
                agent = max(parts, key=parts.__getitem__)
                rest = [i for i in free if i != agent]
                pending += [([*kept, agent], rest), (kept, rest)]
        return self._by_proposals(best)

    def _by_proposals(self, best: list[int]) -> list[int]:
        from verifier.solvers.sat.maxsat import LargestSet  # Most instances never need python-sat.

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

    def _relaxed(self, agents: Sequence[int]) -> tuple[list[int], dict[int, Fraction | int]]:
        """Those served in full, and the others' shares. Rising demand solves the fractional relaxation."""
        whole, parts = [], dict[int, Fraction | int]()
        for agent in agents:
            if self.flow.require(agent, self.required[agent]):
                whole.append(agent)
                continue
            drawn, demand = sum(self.flow.transport.drawn[agent].values()), self.demands[agent]
            # Symbolic numbers cannot be divided; counting the agent whole keeps the bound valid.
            parts[agent] = Fraction(drawn, demand) if is_plain(drawn) and is_plain(demand) else 1
        self._release(agents)
        return whole, parts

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
                if sum(least) <= self.flow.instance.seats_of(items) * self.flow.unit:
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
