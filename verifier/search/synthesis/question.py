"""One finite question: is there a rule with these axioms on these quantile vectors?"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import factorial

from verifier.errors import InputError
from verifier.model import VOTING, Agent, Instance, Lottery, Outcome, Setting, option_names
from verifier.model.encoding import Json, outcome_to_json
from verifier.results.quantiles import Vector

SUPPORTED = (
    "efficient",
    "strategyproof",
    "quantile-strategyproof",
    "proportional",
    "envy-free",
    "individually-rational",
    "non-dictatorial",
    "no-top-guarantee",
    "anonymous",
    "neutral",
)
MAX_PROFILES = 60_000
MAX_OPTIONS = 5
MAX_MATCHED = 5


@dataclass(frozen=True)
class Question:
    """The axioms are demanded at `vectors`, which are several only if an agent may misreport her quantile."""

    axioms: tuple[str, ...]
    setting: Setting
    agents: int
    options: int
    vectors: tuple[Vector, ...] = ()
    reportable: Vector = ()
    endowment: Outcome | None = None

    @property
    def rows(self) -> int:
        return 1 if self.setting == VOTING else self.agents

    @property
    def depth(self) -> int:
        """The worst rank that a lottery can fail to give: "unassigned" lies below the last item."""
        return self.options - (self.rows <= self.options)

    @property
    def profiles(self) -> int:
        """The number of profiles at one quantile vector."""
        return int(factorial(self.options) ** self.agents)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return option_names(self.options)

    @cached_property
    def reported_vectors(self) -> tuple[Vector, ...]:
        """The true vectors, then those that only a false quantile leads to."""
        lies = (
            with_entry(v, i, h) for v in self.vectors for i in range(self.agents) for h in self.reportable
        )
        return tuple(dict.fromkeys((*self.vectors, *lies)))

    @property
    def agents_are_alike(self) -> bool:
        """Renumbering the agents, along with their quantiles, does not change the question."""
        return self.endowment is None or self.rows == 1

    def row(self, agent: int) -> int:
        return agent % self.rows

    def instance(self, vector: Vector, rankings: Sequence[Sequence[int]] | None = None) -> Instance:
        listed = [range(self.options)] * self.agents if rankings is None else rankings
        agents = [
            Agent(str(i + 1), h, [self.names[option] for option in ranking])
            for i, (h, ranking) in enumerate(zip(vector, listed, strict=True))
        ]
        return Instance(agents, self.names, self.setting).replace(endowment=self.endowment)

    @cached_property
    def blank(self) -> Instance:
        """An instance of the right shape, for reading and writing lotteries."""
        return self.instance((Fraction(0),) * self.agents)

    def outcome(self, point: Sequence[Fraction]) -> Outcome:
        rows = tuple(
            Lottery.sparse(zip(self.names, point[start : start + self.options], strict=True))
            for start in range(0, len(point), self.options)
        )
        return rows[0] if self.setting == VOTING else rows

    def to_json(self) -> Json:
        """The part of a certificate's statement that does not concern the true quantiles."""
        return {
            "setting": self.setting,
            "agents": self.agents,
            "options": list(self.names),
            "axioms": list(self.axioms),
            "reportable": list(map(str, self.reportable)),
            "endowment": None if self.endowment is None else outcome_to_json(self.endowment, self.blank),
        }

    def require_small(self, vectors: int = 1) -> None:
        size = f"{self.agents} agents and {self.options} options"
        if self.agents > 64 or self.options > 20:
            raise InputError(f"too large to synthesize: {size} give ({self.options}!)^{self.agents} profiles")
        total = self.profiles * vectors
        if total > MAX_PROFILES or self.options > MAX_OPTIONS or self.rows > MAX_MATCHED:
            shown = f"{total:,}" if total < 10**18 else f"over 10^{len(str(total)) - 1}"
            at = f" at {vectors:,} quantile vectors" if vectors > 1 else ""
            raise InputError(
                f"too large to synthesize: {size}{at} give {shown} profiles; "
                f"the limits are {MAX_PROFILES:,} profiles, {MAX_OPTIONS} options, "
                f"and {MAX_MATCHED} agents in matching"
            )

    def require_symmetric_endowment(self) -> None:
        """A trade of names that changed the endowment would lead out of the table."""
        if self.endowment is None:
            return
        rows = [self.endowment] if isinstance(self.endowment, Lottery) else self.endowment
        if "neutral" in self.axioms and any(len({row[name] for name in self.names}) > 1 for row in rows):
            raise InputError("synthesis with 'neutral' needs an endowment that treats all options alike")
        pairs = combinations(range(len(rows)), 2) if "anonymous" in self.axioms else ()
        for i, j in pairs:
            if not rows[i].same_as(rows[j]) and any(v[i] == v[j] for v in self.vectors):
                raise InputError(
                    f"synthesis with 'anonymous' needs equal endowments for agents {i + 1} and {j + 1}, "
                    "whose quantiles are equal"
                )


def with_entry(vector: Vector, index: int, value: Fraction) -> Vector:
    return (*vector[:index], value, *vector[index + 1 :])
