"""A counterexample that can be checked by hand."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from verifier.display import Block, Displayable
from verifier.model import Agent, Instance, Outcome, Ranking
from verifier.model.encoding import Json, instance_to_json, outcome_to_json, ranking_to_json
from verifier.model.instance_tables import instance_tables


@dataclass(frozen=True)
class Witness(Displayable):
    """An instance, with the judged lottery filled in, and what shows the fault.

    Nothing is formatted until asked for, since a witness may be built on symbolic numbers.

    misreport, misreported_quantile: what `agent` says instead of the truth.
    swapped: two agents who trade rankings. renamed: two options that trade names.
    changed_lottery: the rule's lottery after the misreport, abstention, swap or renaming.
    better_lottery: a lottery that dominates the instance's.
    order: a serial dictatorship's order. promoted: the option that the misreport moves up.
    abstains: `agent` stays away. winner: the Condorcet winner. twin: an agent with `agent`'s report.
    region: inequalities on the quantiles within which the same fault occurs.
    note: the explanation in words; or `explain` derives sentences and tables from the witness.
    """

    instance: Instance
    axiom: str = ""
    agent: str | None = None
    misreport: Ranking | None = None
    misreported_quantile: Fraction | None = None
    changed_lottery: Outcome | None = None
    better_lottery: Outcome | None = None
    envied: str | None = None
    swapped: tuple[str, str] | None = None
    renamed: tuple[str, str] | None = None
    promoted: str | None = None
    order: tuple[str, ...] | None = None
    region: tuple[str, ...] | None = None
    note: str = ""
    explain: Callable[["Witness"], Sequence[Block]] | None = field(default=None, repr=False, compare=False)
    abstains: bool = False
    winner: str | None = None
    twin: str | None = None

    def __getstate__(self) -> dict[str, object]:
        """A witness travels between processes, but a user's `explain` may not pickle: send what it says."""
        if self.explain is None or str(getattr(self.explain, "__module__", "")).startswith("verifier."):
            return dict(vars(self))
        return {**vars(self), "explain": partial(_as_explained, list(self.explain(self)))}

    def index(self, name: str | None = None) -> int:
        """The position of the named agent; by default, of the one the witness is about."""
        wanted = self.agent if name is None else name
        return next(index for index, agent in enumerate(self.instance.agents) if agent.name == wanted)

    @property
    def subject(self) -> Agent:
        return self.instance.agents[self.index()]

    @property
    def lottery(self) -> Outcome:
        assert self.instance.lottery is not None
        return self.instance.lottery

    def explanation(self) -> list[Block]:
        return [*([self.note] if self.note else []), *(self.explain(self) if self.explain else ())]

    def blocks(self) -> list[Block]:
        region = [f"The same happens wherever {', '.join(self.region)}."] if self.region else []
        return [*instance_tables(self.instance), *self.explanation(), *region]

    def to_json(self) -> Json:
        def lottery(outcome: Outcome | None) -> Json | None:
            return None if outcome is None else outcome_to_json(outcome, self.instance)

        fields = {
            "instance": instance_to_json(self.instance),
            "axiom": self.axiom or None,
            "agent": self.agent,
            "misreport": None if self.misreport is None else ranking_to_json(self.misreport),
            "misreported_quantile": None
            if self.misreported_quantile is None
            else str(self.misreported_quantile),
            "changed_lottery": lottery(self.changed_lottery),
            "better_lottery": lottery(self.better_lottery),
            "envied": self.envied,
            "promoted": self.promoted,
            "abstains": self.abstains or None,
            "winner": self.winner,
            "twin": self.twin,
            **{
                name: list(getattr(self, name) or ()) or None
                for name in ("swapped", "renamed", "order", "region")
            },
            "explanation": " ".join(block for block in self.explanation() if isinstance(block, str)) or None,
        }
        return {name: value for name, value in fields.items() if value is not None}


def _as_explained(blocks: Sequence[Block], _: Witness) -> Sequence[Block]:
    return blocks
