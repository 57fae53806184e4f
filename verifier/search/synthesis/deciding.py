"""Deciding each cell: the solver proposes a table, and the ordinary search verifies it."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import chain, product

from verifier.errors import Undecided
from verifier.execution import Execution, run_shards
from verifier.formats.rule_table import RuleTable
from verifier.model import VOTING, ranks
from verifier.model.encoding import Json
from verifier.model.orbits import SYMMETRIES, Choice, Orbits
from verifier.results.certificates import accepted
from verifier.results.quantiles import Box, Grid, OneEach, Vector
from verifier.results.result import Result
from verifier.rules import Rule
from verifier.search.hunt import hunt
from verifier.search.synthesis.answer import Synthesis
from verifier.search.synthesis.cells import Region
from verifier.search.synthesis.classes import Point
from verifier.search.synthesis.evidence import Numbering
from verifier.search.synthesis.existence import table_certificate
from verifier.search.synthesis.formula import Formula
from verifier.search.synthesis.question import MAX_PROFILES, WHOLE_DOMAIN, Question
from verifier.search.synthesis.reuse import Ranks, can_reuse, proposal

# Cells that follow one another are mostly neighbours, so a batch of them shares its rules.
_BATCH = 128
_FEWEST_TO_TRY_SYMMETRIC = 500  # profiles
# For each reported vector, the lottery of each profile that a table lists, in order.
Listing = Mapping[Vector, Sequence[Point]]


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Millions of small lists with no cycles would be scanned again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def decide(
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
        identity=_identity(question),
        weight=lambda batch: question.encoded(batch[0][0]) * len(batch),
    )
    try:
        for table, key in zip(chain.from_iterable(found), chosen, strict=True):
            verdicts[key] = "impossible" if table is None else "exists" if table else "undecided"
            tables += [RuleTable.from_json(table)] if table else []
    except Undecided as limit:
        reason = str(limit)
    if reason is None and "undecided" in verdicts.values():
        reason = "the axioms can be met on the listed profiles, which says nothing of the others"
    cells = [replace(r, verdict=verdicts.get(key, "undecided")) for r, key in zip(regions, keys, strict=True)]
    return replace(
        answer, cells=tuple(cells), reason=reason, table=RuleTable.joined(tables) if tables else None
    )


def _identity(question: Question) -> Json:
    """What a checkpoint must agree on."""
    further = {
        "orbits": question.symmetries and not question.reportable,
        "part": question.part,
        "reference": list(question.reference.values()),
    }
    return question.to_json() | {key: value for key, value in further.items() if value}


@dataclass(frozen=True)
class _Decide:
    """For each set of true quantile vectors in a batch: a verified table, or None if there is none.

    A part of the profiles on which the axioms can be met gives an empty table.
    """

    question: Question
    reuses: bool
    # The last contradictory formula, if it was solved in this process, for the proof to start from.
    solved: list[Formula]

    @without_cycle_collection()
    def __call__(self, batch: list[tuple[Vector, ...]]) -> list[Json | None]:
        known: list[Ranks] = []
        return [self._table(replace(self.question, vectors=vectors), known) for vectors in batch]

    def _table(self, question: Question, known: list[Ranks]) -> Json | None:
        vector = question.vectors[0]
        if points := proposal(question, vector, known):
            everywhere = dict(zip(_profiles(question), points, strict=True))
            leaders = Orbits(question.options, question.rankings, vector, question.symmetries).leaders
            with suppress(Undecided):
                return _verified(question, {vector: [everywhere[p] for p in leaders]}, question.symmetries)
        earlier = None
        for tried in _simplest_first(question):
            formula = Formula(tried)
            if earlier is not None:
                formula.learn_from(earlier)
            earlier = formula
            if (chosen := formula.solve()) is not None:
                break
        else:
            self.solved[:] = [formula]
            return None
        if question.part is not None:
            return {}
        if self.reuses:
            known.append(Ranks(question, vector, _at_every_profile(formula, chosen)[vector]))
        if question.reportable:
            return _verified(question, _at_every_profile(formula, chosen), ())
        return _verified(question, {vector: [chosen[p] for p in sorted(chosen)]}, tried.symmetries)


def _simplest_first(question: Question) -> Iterator[Question]:
    """A symmetric voting rule is quicker to find and to store, so one is sought even if none is asked for."""
    plain = question.endowment is None and question.part is None and question.unlike is None
    if plain and question.setting == VOTING and not question.symmetries and not question.reportable:
        # With ties, neutrality constrains single lotteries, for which the cells were not cut.
        for symmetry in SYMMETRIES if question.rankings == "strict" else ["anonymous"]:
            symmetric = replace(question, axioms=(*question.axioms, symmetry))
            if question.profiles > max(_FEWEST_TO_TRY_SYMMETRIC, symmetric.encoded(question.vectors[0])):
                yield symmetric
    yield question


def _profiles(question: Question) -> Iterator[Choice]:
    return product(range(len(question.orders)), repeat=question.agents)


def _at_every_profile(formula: Formula, chosen: dict[int, Point]) -> Listing:
    profiles = formula.profiles
    copies = (
        (profiles.copy_at(v, p) for p in _profiles(formula.question)) for v in range(len(profiles.vectors))
    )
    return {
        vector: [tuple(map(chosen[leader].__getitem__, copying)) for leader, copying in each]
        for vector, each in zip(profiles.vectors, copies, strict=True)
    }


def _verified(question: Question, listing: Listing, symmetries: tuple[str, ...]) -> Json:
    lotteries: Numbering[Point] = Numbering()
    choices = {vector: [lotteries[point] for point in points] for vector, points in listing.items()}
    table = RuleTable(
        question.setting,
        question.agents,
        question.options,
        list(map(question.outcome, lotteries)),
        choices,
        question.rankings,
        dict.fromkeys(choices, symmetries),
    )
    _verify(question, table, symmetries)
    return table.to_json()


def _verify(question: Question, table: RuleTable, symmetries: tuple[str, ...]) -> None:
    """The ordinary search, which knows nothing of classes or clauses, has the last word.

    It goes through one profile an orbit, since a table that is stored by orbit has its symmetries.
    """
    table.require_symmetric()
    axioms = [axiom for axiom in question.axioms if axiom not in symmetries]
    if question.whole_domain_axioms and question.profiles > MAX_PROFILES:
        # For these the search would go through every profile, so they are left to the independent checker.
        axioms = [axiom for axiom in axioms if axiom not in WHOLE_DOMAIN]
        accepted(table_certificate(question, table))
    if question.unlike is not None and not any(_differs(question, table, v) for v in question.vectors):
        raise Undecided(f"the solver's table is like {question.unlike}, which is a fault in qverify")
    if axioms and (found := first_fault(question, table.as_rule(), axioms)) is not None:
        raise Undecided(
            f"the solver's table was not verified: {found.axiom} is {found.verdict}"
            + (f" ({found.reason})" if found.reason else ", which is a fault in qverify")
        )


def first_fault(question: Question, rule: Rule, axioms: Sequence[str]) -> Result | None:
    """The first result of the ordinary search that is not `verified`."""
    for vector in question.vectors:
        with Execution().applied():
            results = hunt(
                rule,
                axioms,
                agents=question.agents,
                options=question.options,
                quantiles=OneEach(vector),
                setting=question.setting,
                endowment=question.to_json()["endowment"],
                reportable=Grid(question.reportable) if question.reportable else None,
                rankings=question.rankings,
                jobs=1,
            )
        if results.verdict != "verified":
            return results.decisive
    return None


def _differs(question: Question, table: RuleTable, vector: Vector) -> bool:
    profiles = zip(question.instances(vector, _profiles(question)), question.reference[vector], strict=True)
    return any(list(ranks(table(p), p.agents)) != list(map(int, recorded)) for p, recorded in profiles)
