"""What `synthesize` returns for axioms that read whole lotteries."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import ClassVar, NamedTuple

from verifier.display import Block, Table, latex
from verifier.errors import unknown_name
from verifier.formats.lottery_table import LotteryTable
from verifier.model import VOTING
from verifier.model.encoding import Json
from verifier.model.instance_tables import capped
from verifier.results.result import Domain, Method, Result, Verdict, counted
from verifier.results.synthesis import Answer, Existence
from verifier.rules import Rule
from verifier.search.lottery_synthesis.question import LotteryQuestion

_FORMAT = 2
_STEPS_SHOWN = 400
_START_SHOWN = 30
_TITLES = {"impossible": "no", "exists": "some"}


class Proof(NamedTuple):
    """`profiles` has for each a name, and then the rankings."""

    profiles: Sequence[Sequence[str]]
    notation: Sequence[str]
    steps: Sequence[str]

    def blocks(self, whole: bool = False) -> list[Block]:
        if not self.profiles:
            return ["With one option, there is only one rule."]
        cut = not whole and len(self.steps) > _STEPS_SHOWN
        shown = _START_SHOWN if cut else None
        header = ["profile", *(f"agent {i}" for i in range(1, len(self.profiles[0])))]
        rest = f"These are the first {shown} of {len(self.steps):,} steps; --latex prints them all."
        return [
            (capped if cut else Table)(
                header, self.profiles, f"The proof uses {counted(len(self.profiles), 'profile')}"
            ),
            *self.notation,
            *self.steps[:shown],
            rest if cut else "So no such rule exists.",
        ]


@dataclass(frozen=True)
class LotterySynthesis(Answer):
    """`tried` counts the profiles of the last set that was decided. `names` are those of listed options."""

    method: ClassVar[Method] = "linear"

    question: LotteryQuestion
    tried: int = 0
    reason: str | None = None
    refutation: Json | None = field(default=None, repr=False)
    proof: Proof | None = field(default=None, repr=False)
    table_json: Json | None = field(default=None, repr=False)
    names: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()

    @property
    def axioms(self) -> tuple[str, ...]:
        return self.question.axioms

    @property
    def verdict(self) -> Existence:
        return "undecided" if self.reason else "impossible" if self.refutation else "exists"

    @property
    def cases(self) -> int:
        return self.tried

    @cached_property
    def domain(self) -> Domain:  # type: ignore[override]
        shape = self.question.shape
        scope = f"all {self._noun}s on profiles of {self.question.rankings.noun}s"
        return Domain(scope, shape.setting, ((shape.agents, shape.options),))

    @property
    def table_certificate(self) -> Json | None:
        return self.table_json

    @cached_property
    def table(self) -> LotteryTable | None:
        return LotteryTable.from_json(self.table_json) if self.table_json else None

    @property
    def rule(self) -> Rule | None:
        return self.table.as_rule("synthesized") if self.table else None

    @property
    def core(self) -> tuple[Block, ...]:
        return tuple(self.proof.blocks(whole=True)) if self.proof else ()

    @property
    def core_profiles(self) -> list[list[str]]:
        """In the form that `profiles=` reads."""
        return self.refutation["profiles"] if self.refutation else []

    def as_result(self, expect: str = "impossible") -> Result:
        """The verdict on "no such rule exists", or on "one exists"."""
        if expect not in _TITLES:
            raise unknown_name("expected answer", expect, _TITLES)
        verdict: Verdict = "undecided" if self.reason else "verified" if self.verdict == expect else "refuted"
        return Result(
            f"{_TITLES[expect]} {self._subject()}",
            verdict,
            self.method,
            self.domain,
            self.cases,
            reason=self.reason,
            details=tuple(self._details()),
            data={"synthesis": self._summary() | {"answer": self.verdict, "expected": expect}},
            certificate=self.certificate,
        )

    def blocks(self, whole: bool = False) -> list[Block]:
        unlike = f", unlike {self.question.rival.name}" if self.question.rival else ""
        work = f"{self.method}, {counted(self.cases, 'case')}"
        return [
            f"{', '.join(self.axioms)}{unlike}: {self.verdict} ({work})",
            f"Domain: {self.domain}.",
            *([f"Reason: {self.reason}"] if self.reason else []),
            *self._details(whole),
            *([f"Wrote {' and '.join(map(str, self.files))}, with the checker."] if self.files else []),
        ]

    def to_latex(self) -> str:
        return latex.to_latex(self.blocks(whole=True))

    def to_json(self) -> Json:
        return {
            "format": _FORMAT,
            "verdict": self.verdict,
            "method": self.method,
            "domain": self.domain.to_json(),
            "cases": self.cases,
            "regions": None,
            "reason": self.reason,
            **self._summary(),
            "core": self.core_profiles or None,
            "files": [path.name for path in self.files],
        }

    @property
    def _noun(self) -> str:
        return "rule" if self.question.shape.setting == VOTING else "mechanism"

    def _summary(self) -> Json:
        question = self.question
        return {
            "axioms": list(self.axioms),
            "rankings": question.rankings.name,
            "unlike": question.rival.name if question.rival else None,
            "mixed": False,
            "certified": True if self.refutation else None,
        }

    def _subject(self, with_rival: bool = True) -> str:
        *others, last = self.axioms
        other = f" other than {self.question.rival.name}" if self.question.rival and with_rival else ""
        return f"{self._noun}{other} is {', '.join(others)}{' and ' * bool(others)}{last}"

    def _details(self, whole: bool = False) -> list[Block]:
        if self.table_json:
            return [f"Some {self._subject()}. An exhaustive search and the checker verified its table."]
        if not (self.refutation and self.proof):
            return []
        rival, said = self.question.rival, f"No {self._subject(with_rival=False)}."
        if rival and self.refutation["rival"]:
            said = f"No {self._subject()}. That one is, so it is the only one."
        elif rival:
            said += f" Not even {rival.name} is."
        letters = self.refutation["statement"]["options"]
        renamed = [f"{letter} is {name}" for letter, name in zip(letters, self.names, strict=False)]
        return [
            said,
            "The independent checker accepted the certificate.",
            *([f"Below, {', '.join(renamed)}."] if self.names and list(self.names) != letters else []),
            *self.proof.blocks(whole),
        ]
