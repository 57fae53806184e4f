"""`synthesize`: decide whether any rule meets the axioms."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

from verifier.errors import InputError, Undecided
from verifier.execution import Execution, run_shards, within_time
from verifier.formats.rule_table import RuleTable
from verifier.model.encoding import Json
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, QuantileSpec, Vector, parse_quantiles
from verifier.results.result import Domain
from verifier.search.hunt import hunt
from verifier.search.synthesis.answer import Synthesis
from verifier.search.synthesis.asking import ask, with_quantiles
from verifier.search.synthesis.cells import Partition, Region, partition
from verifier.search.synthesis.classes import Point
from verifier.search.synthesis.cover import certify as certify_cells
from verifier.search.synthesis.evidence import Numbering
from verifier.search.synthesis.formula import Formula
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.reuse import Ranks, can_reuse, proposal
from verifier.usercode.resolve import AxiomSpec

# Cells that follow one another are mostly neighbours, so a batch of them shares its rules.
_BATCH = 128


def synthesize(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    *,
    agents: int | str,
    options: int | str | None = None,
    quantiles: QuantileSpec,
    setting: str | None = None,
    endowment: object = None,
    reportable: QuantileSpec | None = None,
    distinct: bool = False,
    common: bool = False,
    certify: bool = True,
    time_limit: float | None = None,
    jobs: int | None = None,
    out: str | Path | None = None,
) -> Synthesis:
    """Is there a rule with these axioms, on all profiles of strict rankings at these quantiles?

    common: all agents share one quantile from the grid or range.
    certify: without it, an impossibility rests on the solver and comes with no proof or core.
    out: a folder for `rule.json` or `certificate.json`, and the checker.

    >>> synthesize(["efficient", "strategyproof", "anonymous"], agents=3, quantiles="1/3").verdict
    'exists'
    """
    execution = Execution.current(time_limit=time_limit, jobs=jobs)
    asked = parse_quantiles(quantiles)
    question = ask(axioms, agents, options, setting, endowment)
    common = bool(common) or (question.agents == 1 and isinstance(asked, Box))
    question = with_quantiles(question, asked, reportable, common, distinct)
    if out is not None and Path(out).is_file():
        raise InputError(f"cannot write to {out}: it is not a folder")
    answer = Synthesis(question, _domain(question, asked, common, bool(distinct)), common)
    try:
        cells = within_time(partial(partition, question, asked, common, distinct), execution.remaining())
        solved: list[Formula] = []
        answer = _decide(answer, cells.regions, execution, solved)
        if certify and answer.verdict == "impossible":
            answer = within_time(partial(_certified, answer, cells, solved), execution.remaining())
        if out is not None and answer.verdict != "undecided":
            answer = answer.written_to(Path(out))
    except Undecided as limit:
        return replace(answer, reason=str(limit))
    return answer


def _domain(question: Question, quantiles: Quantiles, common: bool, distinct: bool) -> Domain:
    scope = "all rules" if question.setting == "voting" else "all mechanisms"
    if question.endowment is not None:
        rows = question.endowment if isinstance(question.endowment, tuple) else [question.endowment]
        scope += f" for the endowment ({' | '.join(map(str, rows))})"
    if question.reportable:
        scope += f" that take the reported quantiles {', '.join(map(str, question.reportable))}"
    if common:
        scope += ", for agents who share one quantile,"
    sizes = ((question.agents, question.options),)
    return Domain(f"{scope} on profiles of strict rankings", question.setting, sizes, quantiles, distinct)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Millions of small lists with no cycles would be scanned again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@dataclass(frozen=True)
class _Decide:
    """For each set of true quantile vectors in a batch, a verified table, or None if there is none."""

    question: Question
    reuses: bool
    # The last contradictory formula, if it was solved in this process, for the proof to start from.
    solved: list[Formula]

    @_without_cycle_collection()
    def __call__(self, batch: list[tuple[Vector, ...]]) -> list[Json | None]:
        known: list[Ranks] = []
        tables = (self._table(replace(self.question, vectors=vectors), known) for vectors in batch)
        return [None if table is None else table.to_json() for table in tables]

    def _table(self, question: Question, known: list[Ranks]) -> RuleTable | None:
        if points := proposal(question, question.vectors[0], known):
            with suppress(Undecided):
                return _verified(question, points)
        formula = Formula(question)
        points = formula.solve()
        if points is None:
            self.solved[:] = [formula]
            return None
        if self.reuses:
            known.append(Ranks(question, question.vectors[0], points))
        return _verified(question, points)


def _verified(question: Question, points: list[Point]) -> RuleTable:
    lotteries: Numbering[Point] = Numbering()
    numbers, size = [lotteries[point] for point in points], question.profiles
    choices = {v: numbers[k * size : (k + 1) * size] for k, v in enumerate(question.reported_vectors)}
    outcomes = list(map(question.outcome, lotteries))
    table = RuleTable(question.setting, question.agents, question.options, outcomes, choices)
    with Execution().applied():
        _verify(question, table)
    return table


def _verify(question: Question, table: RuleTable) -> None:
    """The ordinary search, which knows nothing of classes or clauses, has the last word."""
    for vector in question.vectors:
        results = hunt(
            table.as_rule(),
            question.axioms,
            agents=question.agents,
            options=question.options,
            quantiles=OneEach(vector),
            setting=question.setting,
            endowment=question.to_json()["endowment"],
            reportable=Grid(question.reportable) if question.reportable else None,
            jobs=1,
        )
        if results.verdict != "verified":
            found = results.decisive
            raise Undecided(
                f"the solver's table was not verified: {found.axiom} is {found.verdict}"
                + (f" ({found.reason})" if found.reason else ", which is a fault in qverify")
            )


def _decide(
    answer: Synthesis, regions: Sequence[Region], execution: Execution, solved: list[Formula]
) -> Synthesis:
    question = answer.question
    renumber = isinstance(answer.domain.quantiles, Box) and question.agents_are_alike
    # Renumbering the agents maps cells to cells, and so centres to centres.
    keys = [() if question.reportable else tuple(sorted(r.centre)) if renumber else r.sample for r in regions]
    chosen = {
        key: question.vectors if question.reportable else (region.sample,)
        for key, region in zip(keys, regions, strict=True)
        if not renumber or key == region.centre
    }
    reuses = renumber and not answer.common and can_reuse(question)
    size, asked = _BATCH if reuses else 1, list(chosen.values())
    batches = [asked[start : start + size] for start in range(0, len(asked), size)]
    verdicts, tables, reason = {}, [], None
    found = run_shards(
        _Decide(question, reuses, solved),
        batches,
        execution,
        label="synthesize",
        identity=question.to_json(),
        weight=lambda batch: question.profiles * len(batch),
    )
    try:
        for table, key in zip(chain.from_iterable(found), chosen, strict=True):
            verdicts[key] = "impossible" if table is None else "exists"
            tables += [] if table is None else [RuleTable.from_json(table)]
    except Undecided as limit:
        reason = str(limit)
    cells = [replace(r, verdict=verdicts.get(key, "undecided")) for r, key in zip(regions, keys, strict=True)]
    return replace(
        answer, cells=tuple(cells), reason=reason, table=RuleTable.joined(tables) if tables else None
    )


@_without_cycle_collection()
def _certified(answer: Synthesis, cells: Partition, solved: list[Formula]) -> Synthesis:
    question, domain = answer.question, answer.domain
    statement = question.to_json() | {
        "quantiles": str(domain.quantiles),
        "common": answer.common,
        "distinct": domain.distinct,
        "scope": "together" if question.reportable else "some" if answer.mixed else "every",
    }
    decided = Partition(list(answer.cells), cells.trees)
    certificate, core, profiles = certify_cells(question, statement, decided, solved)
    return replace(answer, refutation=certificate, core=tuple(core), core_profiles=tuple(profiles))
