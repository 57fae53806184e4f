"""What an instance holds, and what follows from that. `Instance` adds validation, copies and display."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Final, Literal

from verifier.errors import InputError
from verifier.model.agent import Agent
from verifier.model.lottery import Lottery, Outcome, read_lottery, read_matching
from verifier.model.representative import ranks, tier_at

Setting = Literal["voting", "matching"]
VOTING: Final = "voting"
MATCHING: Final = "matching"


@dataclass(frozen=True, init=False)
class Contents:
    agents: tuple[Agent, ...]
    options: tuple[str, ...]
    setting: Setting
    lottery: Outcome | None
    endowment: Outcome | None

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
    def items_are_scarce(self) -> bool:
        return self.setting == MATCHING and len(self.options) < len(self.agents)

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
        return read_matching(value, [agent.name for agent in self.agents], self.positions)

    def uniform(self) -> Outcome:
        if self.setting == VOTING:
            return Lottery.even(self.options)
        share = Fraction(1, max(len(self.agents), len(self.options)))
        return tuple(Lottery(dict.fromkeys(self.options, share)) for _ in self.agents)
