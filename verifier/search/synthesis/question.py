"""One finite question: is there a rule with these axioms on these quantile vectors?"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from verifier.errors import InputError
from verifier.model import VOTING, Agent, Instance, Lottery, Outcome, Setting, option_names
from verifier.model.domains import read_domain
from verifier.model.encoding import Json, outcome_to_json
from verifier.model.orbits import SYMMETRIES, Choice, Order, all_orders, count_orbits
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
    "equal-treatment",
    "condorcet-consistent",
)
# These speak of all profiles at once.
WHOLE_DOMAIN = ("non-dictatorial", "no-top-guarantee", "unlike")
MAX_PROFILES = 60_000
MAX_VOTING_ORBITS = 100_000
MAX_AGENTS = 64
MAX_OPTIONS = 5
MAX_MATCHED = 5
_PROFILES_IN_FORMAT_1 = 1_000_000


@dataclass(frozen=True)
class Question:
    """The axioms are demanded at `vectors`, which are several only if an agent may misreport her quantile.

    part: the only profiles at which they are demanded, with their orbits.
    unlike: the name of a rule to differ from. `reference[vector]` has its ranks at each profile, as digits.
    """

    axioms: tuple[str, ...]
    setting: Setting
    agents: int
    options: int
    vectors: tuple[Vector, ...] = ()
    reportable: Vector = ()
    endowment: Outcome | None = None
    rankings: str = "strict"
    part: tuple[Choice, ...] | None = field(default=None, repr=False)
    unlike: str | None = None
    reference: Mapping[Vector, Sequence[str]] = field(default_factory=dict, repr=False, hash=False)

    @property
    def rows(self) -> int:
        return 1 if self.setting == VOTING else self.agents

    @property
    def is_scarce(self) -> bool:
        """Then "unassigned" lies below the last item, so that a lottery can fail to give even that."""
        return self.rows > self.options

    @property
    def symmetries(self) -> tuple[str, ...]:
        return tuple(axiom for axiom in SYMMETRIES if axiom in self.axioms)

    @property
    def whole_domain_axioms(self) -> tuple[str, ...]:
        demanded = (*self.axioms, *["unlike"] * (self.unlike is not None))
        return tuple(axiom for axiom in demanded if axiom in WHOLE_DOMAIN)

    @property
    def orders(self) -> tuple[Order, ...]:
        return all_orders(self.options, self.rankings)

    @cached_property
    def words(self) -> list[str]:
        """The rankings, written like `bac`, or like `b(ac)` with a tie."""
        tiers = ([self.letters(tier) for tier in order] for order in self.orders)
        return ["".join(f"({tier})" if tier[1:] else tier for tier in each) for each in tiers]

    def letters(self, options: Iterable[int]) -> str:
        return "".join(self.names[option] for option in options)

    @property
    def profiles(self) -> int:
        """The number of profiles at one quantile vector."""
        return int(read_domain(self.rankings).count(self.options) ** self.agents)

    def encoded(self, vector: Vector) -> int:
        """About how many profiles must be gone through at this vector."""
        if self.part is not None:
            return len(self.part)
        one_by_one = "quantile-strategyproof" in self.axioms or self.unlike is not None
        return count_orbits(self.options, self.rankings, vector, () if one_by_one else self.symmetries)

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
        return (self.endowment is None or self.rows == 1) and self.part is None and self.unlike is None

    def row(self, agent: int) -> int:
        return agent % self.rows

    def instance(self, vector: Vector, rankings: Sequence[Order] | None = None) -> Instance:
        listed = [self.orders[0]] * self.agents if rankings is None else rankings
        agents = [
            Agent(str(i + 1), h, [list(self.letters(tier)) for tier in ranking])
            for i, (h, ranking) in enumerate(zip(vector, listed, strict=True))
        ]
        return Instance(agents, self.names, self.setting).replace(endowment=self.endowment)

    def instances(self, vector: Vector, choices: Iterable[Choice]) -> Iterator[Instance]:
        """Quicker than `instance` for many profiles."""
        alike = [self.instance(vector, [order] * self.agents).agents for order in self.orders]
        for choice in choices:
            yield self.blank.replace(agents=tuple(alike[r][i] for i, r in enumerate(choice)))

    @cached_property
    def blank(self) -> Instance:
        """An instance of the right shape, for reading and writing lotteries."""
        return self.instance((Fraction(0),) * self.agents)

    def quantile_form(self, vector: Vector, h: Fraction) -> list[int]:
        """The quantile of the first agent who has h in this vector, as a form in h1, …, hn."""
        return [0, *(int(i == vector.index(h)) for i in range(self.agents))]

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
            **({} if self.rankings == "strict" else {"rankings": self.rankings}),
            **({} if self.unlike is None else {"unlike": self.unlike}),
        }

    def certificate(self, kind: str, statement: Json, evidence: Json, is_new: bool = False) -> Json:
        """In the oldest format that can hold it. `is_new` says that the evidence needs format 2."""
        is_new |= (
            self.rankings != "strict" or self.unlike is not None or self.profiles > _PROFILES_IN_FORMAT_1
        )
        is_new |= not {"equal-treatment", "condorcet-consistent"}.isdisjoint(self.axioms)
        if self.unlike is not None:
            listed = [
                {"quantiles": list(map(str, v)), "ranks": list(self.reference[v])} for v in self.vectors
            ]
            evidence = evidence | {"reference": listed}
        return {"format": 1 + is_new, "kind": kind, "statement": self.to_json() | statement} | evidence

    def require_small(self, vector: Vector | None = None, vectors: int = 1) -> None:
        """Without a `vector`, as if all quantiles were equal, which leaves the fewest orbits."""
        size = f"{self.agents} agents and {self.options} options"
        if self.agents > MAX_AGENTS or self.options > 20:
            raise InputError(f"too large to synthesize: {size} give ({self.options}!)^{self.agents} profiles")
        each = self.encoded(vector or (Fraction(0),) * self.agents)
        by_orbit = each < self.profiles and self.part is None
        total, limit = each * vectors, MAX_VOTING_ORBITS if by_orbit and self.rows == 1 else MAX_PROFILES
        if total > limit or self.options > MAX_OPTIONS or self.rows > MAX_MATCHED:
            shown = f"{total:,}" if total < 10**18 else f"over 10^{len(str(total)) - 1}"
            at = f" at {vectors:,} quantile vectors" if vectors > 1 else ""
            noun = "profiles that differ by more than names" if by_orbit else "profiles"
            raise InputError(
                f"too large to synthesize: {size}{at} give {shown} {noun}; "
                f"the limits are {limit:,} profiles, {MAX_OPTIONS} options, "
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
