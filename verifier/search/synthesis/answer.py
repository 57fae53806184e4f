"""What `synthesize` returns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Literal

from verifier.display import Block
from verifier.errors import InputError, unknown_name
from verifier.formats.rule_table import RuleTable
from verifier.model.encoding import Json
from verifier.recheck.impossibility import against_cloning
from verifier.results.certificates import accepted
from verifier.results.quantiles import Box, parse_quantiles
from verifier.results.result import Domain, Result, Verdict, counted
from verifier.results.synthesis import Answer
from verifier.rules import Rule
from verifier.search.synthesis.cells import Region, Tree
from verifier.search.synthesis.existence import table_certificate, with_proofs
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.wording import details, subject

SYNTHESIS_FORMAT = 1


@dataclass(frozen=True)
class Synthesis(Answer):
    """Whether any rule meets the axioms throughout the domain.

    cells: the parts of the domain's quantiles, each with its `verdict`, `corners` and `sample`.
    table: a rule for the cells in which one exists; in a range of quantiles, for their samples.
    refutation: the accepted certificate for the cells in which none exists.
    existence: the accepted certificate for the others, if they are not all listed quantiles or not all cells.
    rival: with `unlike`, a sentence on whether that rule itself has the axioms.
    names: the options of listed profiles, which the proof calls a, b, c, ….
    question: what was searched. After cloning, the domain has a multiple of its agents.
    core: that certificate's first proof, as a case analysis.
    """

    question: Question
    domain: Domain
    common: bool = False
    cells: tuple[Region, ...] = field(default=(), repr=False)
    reason: str | None = None
    table: RuleTable | None = field(default=None, repr=False)
    refutation: Json | None = field(default=None, repr=False)
    core: tuple[Block, ...] = field(default=(), repr=False)
    core_profiles: tuple[Json, ...] = field(default=(), repr=False)
    files: tuple[Path, ...] = ()
    existence: Json | None = field(default=None, repr=False)
    rival: str = ""
    names: tuple[str, ...] = ()
    trees: tuple[Tree, ...] = field(default=(), repr=False)

    @property
    def stated_quantiles(self) -> Json:
        return {
            "quantiles": str(self.domain.quantiles),
            "common": self.common,
            "distinct": self.domain.distinct,
        }

    @property
    def is_sampled(self) -> bool:
        """Whether some cell is more than a point, so that the table alone does not cover it."""
        return any(len(cell.corners) > 1 for cell in self.cells)

    @property
    def holds_for_multiples(self) -> bool:
        """Whether the impossibility carries over to each multiple of the number of agents, by cloning."""
        fault = against_cloning(self.question.to_json() | self.stated_quantiles)
        return self.answer == "impossible" and fault is None

    def for_multiples(self) -> "Synthesis":
        """The same impossibility, with every multiple of the number of agents in its domain."""
        fault = against_cloning(self.question.to_json() | self.stated_quantiles)
        if fault is not None:
            raise InputError(f"the answer does not carry over to multiples: {fault}")
        if self.answer != "impossible":
            return self
        return replace(self, domain=replace(self.domain, step=self.domain.sizes[0][0]))

    @property
    def verdict(self) -> Literal["exists", "impossible", "undecided"]:
        if self.reason is not None:
            return "undecided"
        return "impossible" if any(cell.verdict == "impossible" for cell in self.cells) else "exists"

    @property
    def mixed(self) -> bool:
        """A rule exists in some cells and not in others, so that none serves the whole domain."""
        return self.verdict == "impossible" and any(cell.verdict == "exists" for cell in self.cells)

    @property
    def axioms(self) -> tuple[str, ...]:
        return self.question.axioms

    @property
    def cases(self) -> int:
        """The profiles of all decided cells."""
        each = self.question.profiles if self.question.part is None else len(self.question.part)
        return each * sum(cell.verdict != "undecided" for cell in self.cells)

    @property
    def regions(self) -> int | None:
        return len(self.cells) if isinstance(self.domain.quantiles, Box) else None

    @property
    def rule(self) -> Rule | None:
        return self.table.as_rule("synthesized") if self.table and self.verdict == "exists" else None

    @property
    def certificate(self) -> Json | None:
        return self.existence or self.table_certificate if self.verdict == "exists" else self.refutation

    @cached_property
    def table_certificate(self) -> Json | None:
        """The table in the form of `rule.json`, accepted by the independent checker."""
        if self.table is None:
            return None
        vectors = self.question.vectors if self.question.reportable else tuple(self.table.choices)
        return accepted(table_certificate(replace(self.question, vectors=vectors), self.table))

    @property
    def intervals(self) -> list[tuple[Box, str]]:
        """For a range of common quantiles: the longest intervals with one verdict, in order."""
        if not (self.common and self.regions):
            return []
        merged = []
        for verdict, group in groupby(sorted(self.cells, key=lambda c: c.sample), key=lambda c: c.verdict):
            cells = list(group)
            first, last = cells[0].corners, cells[-1].corners
            merged.append((Box(min(first)[0], max(last)[0], len(first) == 1, len(last) == 1), verdict))
        return merged

    def as_result(self, expect: str = "impossible") -> Result:
        """The verdict on "no such rule exists at any of these quantiles", "one exists at all", or "mixed".

        A mixed answer refutes both of the first two. For a range of common quantiles, `expect` may also be
        the interval in which a rule exists, such as "[1/3,1)".
        """
        words = {"impossible": "no", "exists": "some", "mixed": "at some quantiles only, some"}
        if self.common and isinstance(self.domain.quantiles, Box) and expect.startswith(("[", "(")):
            expect = str(parse_quantiles(expect))
            title = f"some {subject(self)} exactly for h in {expect}"
        elif expect in words:
            title = f"{words[expect]} {subject(self)}"
        else:
            raise unknown_name("expected answer", expect, words)
        exists = [str(box) for box, verdict in self.intervals if verdict == "exists"]
        right = expect == self.answer or [expect] == exists
        verdict: Verdict = "undecided" if self.reason else "verified" if right else "refuted"
        return Result(
            title,
            verdict,
            self.method,
            self.domain,
            self.cases,
            reason=self.reason,
            regions=self.regions,
            details=tuple(details(self)),
            data={"synthesis": self._summary() | {"answer": self.answer, "expected": expect}},
            certificate=self._evidence(expect),
        )

    def blocks(self) -> list[Block]:
        work = [self.method, counted(self.cases, "case")]
        work += [counted(self.regions, "region")] if self.regions else []
        verdict = "impossible at some quantiles only" if self.mixed else self.verdict
        return [
            f"{', '.join(self.question.axioms)}: {verdict} ({', '.join(work)})",
            f"Domain: {self.domain}.",
            *([f"Reason: {self.reason}"] if self.reason else []),
            *details(self),
            *([f"Wrote {' and '.join(map(str, self.files))}, with the checker."] if self.files else []),
        ]

    def to_json(self) -> Json:
        return {
            "format": SYNTHESIS_FORMAT,
            "verdict": self.verdict,
            "method": self.method,
            "domain": self.domain.to_json(),
            "cases": self.cases,
            "regions": self.regions,
            "reason": self.reason,
            **self._summary(),
            "core": list(self.core_profiles) or None,
            "files": [path.name for path in self.files],
        }

    def _evidence(self, expect: str) -> Json | None:
        if self.reason is not None:
            return None
        if expect == "impossible" and self.table is not None:
            return self.table_certificate
        if self.existence and self.refutation and expect != "exists":
            return with_proofs(self.existence, self.refutation)
        return self.existence if self.verdict == "exists" and self.is_sampled else self.certificate

    def _summary(self) -> Json:
        asked = self.question.to_json()
        return {
            **{key: asked[key] for key in asked if key not in ("setting", "agents", "options")},
            "common": self.common,
            "mixed": self.mixed,
            "certified": self.refutation is not None if self.verdict == "impossible" else None,
            "covered": self.existence is not None,
            "multiples": self.holds_for_multiples,
            "cells": [cell.to_json() for cell in self.cells],
            "intervals": [{"quantiles": str(box), "verdict": verdict} for box, verdict in self.intervals],
        }
