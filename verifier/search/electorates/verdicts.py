"""Deciding each axiom from the rule's table, and saying what the verdict rests on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import factorial
from typing import TypeVar

from verifier.axioms import Axiom, Witness
from verifier.errors import InputError, Undecided
from verifier.execution import Execution, Json
from verifier.model import VOTING, option_names
from verifier.recheck import Rejected, check_certificate
from verifier.results.quantiles import Box, Grid, OneEach
from verifier.results.result import Domain, Result, counted
from verifier.rules import Rule
from verifier.search.electorates import certificate
from verifier.search.electorates.electorate import TALLIES
from verifier.search.electorates.shape import Shape
from verifier.search.electorates.table import Table
from verifier.search.electorates.tabulating import REAL_SLOTS, TooLarge, tabulate
from verifier.search.electorates.violations import CASES, Case, invalid_lotteries
from verifier.search.electorates.witnesses import Unconfirmed, witness_at
from verifier.search.question import Question
from verifier.search.remarks import rule_within_time
from verifier.search.sweeps import exhaustive
from verifier.solvers.integers.forms import Point, value
from verifier.solvers.integers.prover import Prover
from verifier.solvers.integers.unknowns import EXACT_FLOATS_BELOW

T = TypeVar("T")
MAX_OPTIONS = 6
MAX_ROWS = 20_000
# Past so many rows, by the number of options, the smallest sizes are swept before the table is finished.
_FEW_ROWS = {2: 2_500, 3: 2_500}
SWEPT_VOTERS, SWEPT_PROFILES = 4, 15_000
_ORDER = (
    "the rule loops over the agents, and is taken to give the same lottery however the voters{} are ordered "
    "or grouped, as it did at every profile tried"
)
_FLOATS = (
    "dividing counts with / gives a float, whose rounding is followed for numbers below "
    f"{EXACT_FLOATS_BELOW:,}; beyond that, the verdict is about exact division"
)


@dataclass(frozen=True)
class _Answer:
    """For one number of options: a witness, a proof, or the reason for neither."""

    table: Table | None = None
    witness: Witness | None = None
    proof: Json | None = None
    reason: str | None = None


def results(question: Question, execution: Execution) -> list[Result]:
    if question.setting != VOTING:
        raise InputError("every number of agents is covered for voting only; give a range such as 2..5")
    if question.distinct or isinstance(question.quantiles, OneEach):
        raise InputError(
            "with every number of agents, give one quantile, a grid or a range, and no --distinct"
        )
    if question.endowment is not None or question.rankings.name != "strict":
        raise InputError("every number of agents is covered for strict rankings, without an endowment")
    search = _Search(question, execution)
    return [search.result(axiom) for axiom in question.axioms]


class _Search:
    def __init__(self, question: Question, execution: Execution) -> None:
        self.question, self.execution, self.rule = question, execution, question.rule
        self._tables: dict[tuple[Shape, int], Table | Undecided] = {}

    def result(self, axiom: Axiom) -> Result:
        answers = [self._answer(axiom, options) for _, options in sorted(self.question.sizes)]
        tables = [answer.table for answer in answers if answer.table]
        covers = "" if axiom.scope == "domain" else axiom.covers
        domain = self.question.domain([covers, "all profiles of strict rankings"])
        if any(table.shape.has_real_slots for table in tables):
            domain = replace(
                domain, most_quantiles=min(t.shape.slots for t in tables if t.shape.has_real_slots)
            )
        rows = sum(table.size for table in tables)
        assumed = tuple(dict.fromkeys(words for table in tables for words in _assumptions(self.rule, table)))
        result = Result(
            axiom.name, "undecided", "symbolic", domain, rows, rule=self.rule.name, assumptions=assumed
        )
        reason = next((answer.reason for answer in answers if answer.reason), None)
        if witnesses := [answer.witness for answer in answers if answer.witness]:
            witness = min(witnesses, key=lambda found: found.instance.voters)
            voters = witness.instance.voters
            fewest = "" if reason else ", and at no smaller number in the domain"
            details = (f"It fails at {counted(voters, 'voter')}{fewest}.",)
            return replace(result, verdict="refuted", witness=witness, details=details)
        try:
            if reason:
                raise Undecided(reason)
            proved = self._timed(partial(_certified, axiom, self.rule, domain, [a.proof for a in answers]))
        except Undecided as limit:
            return replace(result, reason=str(limit), assumptions=())
        details = (
            f"The rule is a table of {counted(rows, 'row')}, which agrees with the function at "
            f"{sum(table.confirmed for table in tables):,} plain profiles, one or more in each row. "
            "The certificate proves the axiom of that table.",
        )
        return replace(result, verdict="verified", details=details, certificate=proved)

    def _answer(self, axiom: Axiom, options: int) -> _Answer:
        try:
            if not axiom.builtin or axiom.name not in CASES:
                raise Undecided(f"for every number of agents, the axioms covered are {', '.join(CASES)}")
            if self.rule.source == "pref_voting":
                raise Undecided(
                    "pref_voting's methods need plain counts; give a range of agents such as 2..5, or write "
                    f"the rule as a function of {TALLIES}"
                )
            if options > MAX_OPTIONS:
                raise Undecided(f"every number of agents is covered for at most {MAX_OPTIONS} options")
            asked = self._shape(options)
            # Without the abstainer, the profile may lie outside the domain.
            tabled = (
                replace(asked, least=max(asked.least - 1, 1), step=1) if axiom.abstention_judged_by else asked
            )
            table = self._table(tabled, _FEW_ROWS.get(options, 300))
            if isinstance(table, TooLarge):
                if witness := self._swept(axiom, options):
                    return _Answer(witness=witness)
                table = self._table(tabled, MAX_ROWS)
            if isinstance(table, Undecided):
                return _Answer(reason=str(table))
            answer = self._timed(partial(_decide, self.rule, axiom, table, asked))
            if answer.reason and (witness := self._swept(axiom, options)):
                return _Answer(witness=witness)
            return replace(answer, table=None if answer.reason else table)
        except Undecided as limit:
            return _Answer(reason=str(limit))

    def _shape(self, options: int) -> Shape:
        quantiles = self.question.quantiles or Box()
        assert not isinstance(quantiles, OneEach)
        if isinstance(quantiles, Box) and quantiles.low == quantiles.high:
            quantiles = Grid((quantiles.low,))
        elif isinstance(quantiles, Grid):
            quantiles = Grid(tuple(sorted(set(quantiles.values))))
        return Shape(option_names(options), quantiles, self.question.sizes[0][0], self.question.step)

    def _table(self, shape: Shape, most_rows: int) -> Table | Undecided:
        """One table serves all axioms."""
        if (shape, most_rows) not in self._tables:
            self._tables[shape, most_rows] = self._timed(partial(_tabulated, self.rule, shape, most_rows))
        table = self._tables[shape, most_rows]
        if isinstance(table, Table) and table.shape.slots and self.question.quantiles is None:
            raise InputError(f"give quantiles, such as 1/2 or all, since rule {self.rule.name!r} reads them")
        return table

    def _swept(self, axiom: Axiom, options: int) -> Witness | None:
        """A witness among the smallest electorates, which are swept in order until one is undecided."""
        question, voters = self.question, self.question.sizes[0][0]
        while voters <= SWEPT_VOTERS and factorial(options) ** voters <= SWEPT_PROFILES:
            small = replace(
                question, axioms=(axiom,), sizes=((voters, options),), step=0, symmetry=self.rule.builtin
            )
            (result,) = exhaustive.search(small, self.execution)
            if result.verdict != "verified":
                return result.witness
            voters += question.step
        return None

    def _timed(self, work: Callable[[], T]) -> T:
        return rule_within_time(self.rule, work, self.execution.remaining())


def _tabulated(rule: Rule, shape: Shape, most_rows: int) -> Table | Undecided:
    """The error as a value, so that its class survives the way back from a worker."""
    try:
        return tabulate(rule, shape, most_rows)
    except TooLarge as limit:
        return limit
    except Undecided as limit:
        return Undecided(str(limit))


def _decide(rule: Rule, axiom: Axiom, table: Table, domain: Shape) -> _Answer:
    asked, prover = replace(table.shape, least=domain.least, step=domain.step), Prover()
    best: tuple[int, Case, Point] | None = None
    for case in CASES[axiom.name](table, asked):
        under = None if best is None else best[0] - len(case.named)
        if (point := prover.minimise(case.condition, asked.everyone, under)) is not None:
            best = value(asked.everyone, point) + len(case.named), case, point
            if best[0] == asked.least:
                break
    if best is not None:
        try:
            return _Answer(witness=witness_at(rule, axiom, asked, *best[1:]))
        except Unconfirmed as doubt:
            return _Answer(reason=str(doubt))
    if axiom.name == "anonymous" and table.loops:
        return _Answer(reason=f"following a loop over agents assumes anonymity; read {TALLIES} instead")
    if asked.has_real_slots and asked.slots < REAL_SLOTS:
        return _Answer(
            reason="it holds when all agents share one quantile; but the rule reads quantiles, and unequal "
            "real ones are covered only for two options, or for three if it reads just the first agent's"
        )
    if any(prover.find(condition) is not None for condition in invalid_lotteries(table)):
        return _Answer(reason="the table's shares are not all probabilities")
    return _Answer(proof=certificate.proof(table, prover.lemmas))


def _certified(axiom: Axiom, rule: Rule, domain: Domain, proofs: list[Json]) -> Json:
    made = certificate.certificate(axiom.name, rule.name, domain, proofs)
    try:
        check_certificate(made)
    except Rejected as fault:
        raise Undecided(f"no violation was found, but the checker rejects the proof: {fault}") from None
    return made


def _assumptions(rule: Rule, table: Table) -> list[str]:
    trusted = rule.builtin and rule.anonymous
    order = (
        [_ORDER.format(" after the first" * table.shape.special_first)] if table.loops and not trusted else []
    )
    return [*order, *([_FLOATS] if table.rounded else [])]
