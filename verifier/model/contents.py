"""What an instance holds, and what follows from that. `Instance` adds validation, copies and display."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Final, Literal

from verifier.errors import InputError, unknown_name
from verifier.model import tallies
from verifier.model.agent import Agent, Ranking
from verifier.model.lottery import Lottery, Outcome, acceptable_part, read_lottery, read_matching
from verifier.model.representative import ranks, tier_at

Setting = Literal["voting", "matching"]
VOTING: Final = "voting"
MATCHING: Final = "matching"
LAST: Final = "last"
UNACCEPTABLE: Final = "unacceptable"


@dataclass(frozen=True, init=False)
class Contents:
    agents: tuple[Agent, ...]
    options: tuple[str, ...]
    setting: Setting
    lottery: Outcome | None
    endowment: Outcome | None
    capacities: Mapping[str, int]
    unranked: str
    # What was taken on trust in reading the instance or finding its lottery, as sentences.
    assumptions: tuple[str, ...] = field(compare=False)

    @property
    def positions(self) -> Mapping[str, int]:
        """Each option's index in `options`."""
        positions: Mapping[str, int] = self.__dict__["_positions"]
        return positions

    @property
    def quantiles(self) -> tuple[Fraction, ...]:
        return tuple(agent.quantile for agent in self.agents)

    @property
    def voters(self) -> int:
        """The number of agents, with their counts."""
        return sum(agent.count for agent in self.agents)

    @property
    def is_strict(self) -> bool:
        """Whether no agent has a tie."""
        return all(agent.is_strict for agent in self.agents)

    @property
    def ballots(self) -> Mapping[Ranking, int]:
        """The number of voters with each strict ranking, zeros included. Ties are refused."""
        counts: Mapping[Ranking, int] = self._tallied(tallies.ballots)
        return counts

    @property
    def first_places(self) -> Mapping[str, Fraction | int]:
        """The number of voters who rank each option first. A tie at the top splits the vote evenly."""
        votes: Mapping[str, Fraction | int] = self._tallied(tallies.first_places)
        return votes

    @property
    def net_margins(self) -> Mapping[str, int]:
        """Each option's margins over all the others, summed. They order the options as Borda scores do."""
        totals: Mapping[str, int] = self._tallied(tallies.net_margins)
        return totals

    def margin(self, a: str, b: str) -> int:
        """The voters who prefer `a` to `b`, less those who prefer `b` to `a`."""
        for option in (a, b):
            if option not in self.positions:
                raise unknown_name("option", option, self.options)
        return tallies.margin(self.agents, a, b)

    def _tallied(self, tally: Callable[..., Any]) -> Any:
        """Kept with the agents it counts, since a copy with other agents inherits it."""
        key = f"_{tally.__name__}"
        kept = self.__dict__.get(key)
        if kept is None or kept[0] is not self.agents:
            kept = self.__dict__[key] = self.agents, tally(self.agents, self.options)
        return kept[1]

    @property
    def seats(self) -> int:
        """The items' capacities together."""
        return sum(self.capacities.values())

    def seats_of(self, items: Iterable[str]) -> int:
        return sum(map(self.capacities.__getitem__, items))

    @property
    def has_capacities(self) -> bool:
        return self.seats > len(self.options)

    @property
    def items_are_scarce(self) -> bool:
        return self.setting == MATCHING and len(self.options) < len(self.agents) > self.seats

    @property
    def allows_unassigned(self) -> bool:
        return self.unranked == UNACCEPTABLE or self.items_are_scarce

    @property
    def has_quantiles(self) -> bool:
        """Whether no agent's quantile is missing."""
        return all(agent.given_quantile is not None for agent in self.agents)

    @property
    def ranks(self) -> tuple[int, ...]:
        """Each agent's rank under the instance's lottery."""
        if self.lottery is None:
            raise InputError("the instance has no lottery")
        return ranks(self.lottery, self.agents)

    @property
    def representatives(self) -> tuple[str | tuple[str, ...], ...]:
        return tuple(map(tier_at, self.agents, self.ranks))

    def read_outcome(self, value: object) -> Outcome:
        """Validate a lottery for this instance."""
        if self.setting == VOTING:
            return read_lottery(value, self.positions)
        names = [agent.name for agent in self.agents]
        return read_matching(value, names, self.positions, self.capacities, self.unranked == UNACCEPTABLE)

    def uniform(self) -> Outcome:
        """In matching, seats are dealt at random, and an agent turns down one that is unacceptable to her."""
        if self.setting == VOTING:
            return Lottery.even(self.options)
        tickets = max(len(self.agents), self.seats)
        share = {seats: Fraction(seats, tickets) for seats in set(self.capacities.values())}
        row = {item: share[seats] for item, seats in self.capacities.items()}
        return tuple(acceptable_part(row, agent) if agent.offered else Lottery(row) for agent in self.agents)
