"""Rank requirements in matching, as one flow that is kept from agent to agent."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from verifier.model import Instance, Lottery, is_plain, scaled
from verifier.requirements.program import worst_rank
from verifier.solvers.flows.transport import Amount, Transport, bits


class RankFlow:
    """Agent i reserves 1 − h from the items of her required rank or better. An item has its capacity."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.unit, self.demands = scaled([1 - agent.quantile for agent in instance.agents])
        supplies = [self.unit * instance.capacities[item] for item in instance.options]
        self.transport = Transport(len(instance.agents), supplies)
        self._bit = {option: 1 << position for option, position in instance.positions.items()}
        # Items that stay out of reach for as long as reservations are only added.
        self._exhausted = 0

    def require(self, agent: int, rank: int) -> bool:
        """Reserve for an agent who holds nothing yet; False if the requirements cannot all be met."""
        if rank >= worst_rank(self.instance, agent):
            return True
        mask = self.transport.allowed[agent] = self._mask(self.instance.agents[agent].top(rank))
        return self.transport.draw(agent, mask, self.demands[agent]) is None

    def require_best(self, agent: int) -> int:
        """Reserve the best rank still possible for an agent who holds nothing yet, and return it."""
        transport, wanted = self.transport, self.demands[agent]
        worst, mask = worst_rank(self.instance, agent), 0
        blocked = self._exhausted
        for rank, entry in enumerate(self.instance.agents[agent].ranking[: worst - 1], 1):
            tier = self._mask(entry) if type(entry) is tuple else self._bit[entry]
            mask |= tier
            if tier & blocked == tier:
                continue
            transport.allowed[agent] = mask
            shortfall = transport.draw(agent, tier, wanted, blocked)
            if shortfall is None:
                return rank
            wanted, blocked = shortfall, transport.blocked
            # Once she holds some, her growing prefix will let later agents move her out of these items.
            if not transport.drawn[agent]:
                self._exhausted = blocked
        transport.release(agent)
        return worst

    def can_raise(self, agent: int, rank: int) -> bool:
        """Try to move an agent from `rank` one step up. On failure her old requirement is restored."""
        self.transport.release(agent)
        if self.require(agent, rank - 1):
            return True
        self.transport.release(agent)
        self.require(agent, rank)
        return False

    def take_best(self, agent: int) -> dict[int, Amount]:
        """Fix the agent's whole row, as much of each item in turn as the others' reservations leave.

        The possible rows form a polymatroid, so this greedy row also meets her own requirement.
        """
        transport = self.transport
        transport.release(agent)
        transport.allowed[agent] = 0
        row: dict[int, Amount] = {}
        wanted: Amount = self.unit
        blocked = 0
        for option in self.instance.agents[agent].ranked:
            if self._bit[option] & blocked:
                continue
            shortfall = transport.draw(agent, self._bit[option], wanted, blocked)
            row.update(transport.detach(agent))
            if shortfall is None:
                break
            wanted, blocked = shortfall, transport.blocked
        return row

    def lottery(self) -> tuple[Lottery, ...]:
        """The reservations, with each row in turn filled up from the agent's best spare items."""
        rows = [dict(row) for row in self.transport.drawn]
        spare = {
            item: left
            for item, left in zip(self.instance.options, self.transport.spare, strict=True)
            if left > 0
        }
        for agent, row in zip(self.instance.agents, rows, strict=True):
            missing = self.unit - sum(row.values())
            for item in filter(spare.__contains__, agent.ranked):
                if missing <= 0:
                    break
                column, taken = self.instance.positions[item], min(spare[item], missing)
                row[column] = row.get(column, 0) + taken
                missing -= taken
                spare[item] -= taken
                if spare[item] <= 0:
                    del spare[item]
        return tuple(map(self.as_lottery, rows))

    def as_lottery(self, row: dict[int, Amount]) -> Lottery:
        options, unit = self.instance.options, self.unit
        return Lottery(
            (options[column], Fraction(amount, unit) if is_plain(amount) else amount / Fraction(unit))
            for column, amount in sorted(row.items())
        )

    def blocked_items(self) -> list[str]:
        """After a failed requirement: items in which more is demanded than they hold."""
        return [self.instance.options[column] for column in bits(self.transport.blocked)]

    def _mask(self, options: Iterable[str]) -> int:
        return sum(map(self._bit.__getitem__, options))


def reserved(instance: Instance, required: Sequence[int]) -> RankFlow | None:
    flow = RankFlow(instance)
    return flow if all(flow.require(agent, rank) for agent, rank in enumerate(required)) else None


def meeting(instance: Instance, required: Sequence[int]) -> tuple[Lottery, ...] | None:
    flow = reserved(instance, required)
    return flow.lottery() if flow else None


def hall_violator(instance: Instance, required: Sequence[int]) -> list[str] | None:
    """If the requirements cannot be met: items that hold less than the agents confined to them need."""
    flow = RankFlow(instance)
    for agent, rank in enumerate(required):
        if not flow.require(agent, rank):
            return flow.blocked_items()
    return None


def improvement(instance: Instance, current: Sequence[int]) -> tuple[Lottery, ...] | None:
    flow = reserved(instance, current)
    if flow and any(rank > 1 and flow.can_raise(agent, rank) for agent, rank in enumerate(current)):
        return flow.lottery()
    return None


def serial(instance: Instance, order: Iterable[int]) -> tuple[list[int], RankFlow]:
    """The ranks that serial dictatorship fixes, and a flow that meets them."""
    flow = RankFlow(instance)
    required = [0] * len(instance.agents)
    for agent in order:
        required[agent] = flow.require_best(agent)
    return required, flow
