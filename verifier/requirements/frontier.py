"""Exact searches over rank requirements in matching. They take exponential time at worst."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import floor

from verifier.model import Instance, is_plain
from verifier.requirements.matching import RankFlow, improvement, reserved
from verifier.requirements.program import worst_rank


def efficient_ranks(instance: Instance, limits: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every rank vector of an efficient lottery in which no rank exceeds its limit."""
    pending: list[tuple[int, ...]] = [()]
    while pending:
        begun = pending.pop()
        agent = len(begun)
        if agent == len(limits):
            if improvement(instance, begun) is None:
                yield begun
            continue
        unsettled = [*begun, worst_rank(instance, agent), *limits[agent + 1 :]]
        flow = reserved(instance, unsettled)
        best = flow.require_best(agent) if flow else limits[agent] + 1
        # The last agent can only be efficient at the best rank left to her.
        last = min(best, limits[agent]) if agent == len(limits) - 1 else limits[agent]
        pending += [(*begun, rank) for rank in range(last, best - 1, -1)]


def most_satisfiable(instance: Instance, required: Sequence[int]) -> list[int]:
    """A largest set of agents whose requirements one lottery meets, by branch and bound."""
    chosen: list[int] = []
    for rivals in _rival_groups(instance, required):
        rivals.sort(key=lambda agent: -instance.agents[agent].quantile)
        chosen += _most_among(instance, required, rivals)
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


def _most_among(instance: Instance, required: Sequence[int], rivals: Sequence[int]) -> tuple[int, ...]:
    """`rivals` come in order of rising demand."""
    best: tuple[int, ...] = ()
    pending: list[tuple[tuple[int, ...], int]] = [((), 0)]
    while pending:
        kept, start = pending.pop()
        flow = RankFlow(instance)
        if not all(flow.require(agent, required[agent]) for agent in kept):
            continue
        # Serving the least demanding first, in part if need be, solves the fractional relaxation.
        served = [flow.require(agent, required[agent]) for agent in rivals[start:]]
        whole = (*kept, *(agent for agent, fully in zip(rivals[start:], served, strict=True) if fully))
        best = max(best, whole, key=len)
        short = [agent for agent, fully in zip(rivals[start:], served, strict=True) if not fully]
        if len(whole) + floor(sum(_part_served(flow, agent) for agent in short)) > len(best):
            pending += [(kept, start + 1), ((*kept, rivals[start]), start + 1)]
    return best


def _part_served(flow: RankFlow, agent: int) -> Fraction | int:
    drawn, demand = sum(flow.transport.drawn[agent].values()), flow.demands[agent]
    # Symbolic numbers cannot be divided; counting the agent whole keeps the bound valid.
    return Fraction(drawn, demand) if is_plain(drawn) and is_plain(demand) else 1
