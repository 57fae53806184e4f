"""What `synthesize` returns."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Literal

from verifier.display import Block, Table
from verifier.errors import InputError, unknown_name
from verifier.formats.rule_table import RuleTable
from verifier.model.encoding import Json
from verifier.model.instance_tables import capped
from verifier.recheck.impossibility import against_cloning
from verifier.results.certificates import accepted
from verifier.results.quantiles import Box, parse_quantiles
from verifier.results.result import Domain, Result, Verdict, counted
from verifier.results.synthesis import Answer
from verifier.rules import Rule
from verifier.search.synthesis.cells import Region, Tree, vector_text
from verifier.search.synthesis.existence import table_certificate, with_proofs
from verifier.search.synthesis.question import Question

SYNTHESIS_FORMAT = 1
_CELLS_SHOWN = 20
_SHAPES = ("points", "open segments", "open polygons", "open polytopes")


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
            title = f"some {self._subject()} exactly for h in {expect}"
        elif expect in words:
            title = f"{words[expect]} {self._subject()}"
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
            details=tuple(self._details()),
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
            *self._details(),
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

    def _subject(self) -> str:
        *others, last = self.question.axioms
        noun = "rule" if self.question.setting == "voting" else "mechanism"
        if self.question.unlike is not None:
            others, last = [*others, last], f"unlike {self.question.unlike!r} in some representative"
        return f"{noun} is {', '.join(others)} and {last}" if others else f"{noun} is {last}"

    def _details(self) -> list[Block]:
        tally = Counter(cell.verdict for cell in self.cells)
        noun = "cell" if self.regions else "quantile vector"
        if self.reason:
            return self._cell_table() if len(tally) > 1 else []
        if self.verdict == "exists":
            return [f"Some {self._subject()}. {self._existence()}", *self._cell_table()]
        if self.mixed:
            said = (
                f"The answer depends on the quantiles: some {self._subject()} "
                f"for {counted(tally['exists'], noun)}, and none for {counted(tally['impossible'], noun)}. "
                f"So none serves throughout the domain. {self._existence()}"
            )
        else:
            scope = (
                "at all these quantiles together" if self.question.reportable else "at any of these quantiles"
            )
            said = f"No {self._subject()}{f' {scope}' if len(self.cells) > 1 else ''}."
        said += self._reach()
        if self.refutation is None:
            return [
                said,
                "The impossibility rests on the SAT solver: no proof was asked for.",
                *self._cell_table(),
            ]
        proofs = counted(len(self.refutation["proofs"]), "proof")
        reach = ", covering every real vector of each impossible cell" if self.regions else ""
        checked = f"The independent checker accepted the certificate ({proofs}{reach})."
        key = [
            f"{a} is {name}" for a, name in zip(self.question.names, self.names, strict=False) if a != name
        ]
        return [
            said,
            checked,
            *self._cell_table(),
            *([f"Below, {', '.join(key)}."] if key else []),
            *self.core,
        ]

    def _reach(self) -> str:
        question, text = self.question, ""
        if question.part is not None:
            text += f" The {counted(len(question.part), 'listed profile')} and their copies suffice."
            text = text if question.symmetries else text.replace(" and their copies", "")
        text += f" {self.rival}" if self.rival else ""
        if self.holds_for_multiples:
            text += f" By cloning each agent, what holds for {question.agents} holds for every multiple."
        return text

    def _existence(self) -> str:
        if not self.is_sampled:
            return "An exhaustive search verified its table at every profile."
        if self.existence is not None:
            return (
                "An exhaustive search verified a table at one sample of each such cell, and the independent "
                "checker accepted lotteries, affine in the quantiles, that serve throughout the cell."
            )
        return (
            "An exhaustive search verified a table at one sample of each such cell, up to renumbering the "
            "agents. For the rest of a cell this rests on its having the same classes of lotteries, "
            "which no certificate shows."
        )

    def _cell_table(self) -> list[Block]:
        if self.intervals:
            rows: list[list[object]] = [
                [box.low if box.low == box.high else box, verdict] for box, verdict in self.intervals
            ]
            return [Table(["common quantile", "a rule"], rows)]
        (usual, _), *others = Counter(cell.verdict for cell in self.cells).most_common()
        if not others:
            return []
        if self.regions is None:
            return [capped(["quantiles", "a rule"], [[vector_text(c.sample), c.verdict] for c in self.cells])]
        unusual = sorted((c for c in self.cells if c.verdict != usual), key=lambda cell: -cell.dimension)
        caption = f"Cells in which the answer is not '{usual}'"
        if len(unusual) > _CELLS_SHOWN:
            caption += f" ({_CELLS_SHOWN} of {len(unusual):,}, highest dimension first; --json has all)"
        rows = [[cell.verdict, cell] for cell in unusual[:_CELLS_SHOWN]]
        return [self._cell_counts(), Table(["a rule", "cell"], rows, caption)]

    def _cell_counts(self) -> Table:
        tally = Counter((cell.dimension, cell.verdict) for cell in self.cells)
        verdicts = sorted({verdict for _, verdict in tally})
        rows = [[_SHAPES[k], *(tally[k, v] for v in verdicts)] for k in sorted({k for k, _ in tally})]
        return Table(["cells", *verdicts], rows)
