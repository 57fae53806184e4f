"""`synthesize` for the axioms that read only representatives: decide whether any rule meets them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from verifier.errors import InputError, Undecided
from verifier.execution import Execution, within_time
from verifier.model.domains import read_domain
from verifier.model.orbits import Order
from verifier.recheck.impossibility import against_cloning
from verifier.results.certificates import accepted
from verifier.results.quantiles import Box, Quantiles, QuantileSpec, parse_quantiles
from verifier.results.result import Domain
from verifier.rules import Rule
from verifier.search.synthesis.affine import NotAffine
from verifier.search.synthesis.answer import Synthesis
from verifier.search.synthesis.asking import read_question, with_quantiles, with_reference
from verifier.search.synthesis.cells import Partition, partition
from verifier.search.synthesis.cover import certify as certify_cells
from verifier.search.synthesis.deciding import decide, first_fault, without_cycle_collection
from verifier.search.synthesis.existence import cells_certificate
from verifier.search.synthesis.formula import Formula
from verifier.search.synthesis.question import MAX_PROFILES, Question
from verifier.usercode.resolve import AxiomSpec

_MOST_TRIED_FOR_CLONING = 3000  # orbits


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
    rankings: str = "strict",
    profiles: Sequence[Sequence[Order]] | None = None,
    unlike: Rule | None = None,
    certify: bool = True,
    time_limit: float | None = None,
    jobs: int | None = None,
    out: str | Path | None = None,
) -> Synthesis:
    """Is there a rule with these axioms, on all profiles at these quantiles?

    common: all agents share one quantile from the grid or range.
    profiles: demand the axioms on these only. unlike: the representatives must differ somewhere from its.
    certify: without it, an impossibility rests on the solver, and existence in a range on one sample a cell.
    out: a folder for the table, the certificates and the checker.

    >>> synthesize(["efficient", "strategyproof", "anonymous"], agents=3, quantiles="1/3").verdict
    'exists'
    """
    execution = Execution.current(time_limit=time_limit, jobs=jobs)
    asked = parse_quantiles(quantiles)
    question = read_question(axioms, agents, options, setting, endowment, rankings, profiles, unlike)
    common = bool(common) or (question.agents == 1 and isinstance(asked, Box))
    if out is not None and Path(out).is_file():
        raise InputError(f"cannot write to {out}: it is not a folder")
    blank = Synthesis(question, _domain(question, asked, common, bool(distinct)), common)
    answer = None if reportable else _by_cloning(blank, asked, execution, certify)
    if answer is None:
        question.require_small()
        question = with_quantiles(question, asked, reportable, common, distinct)
        blank = Synthesis(question, _domain(question, asked, common, bool(distinct)), common)
        answer = _search(blank, asked, execution, certify, unlike)
    try:
        return answer if out is None or answer.verdict == "undecided" else answer.written_to(Path(out))
    except Undecided as limit:
        return replace(answer, reason=str(limit))


def _search(
    answer: Synthesis, asked: Quantiles, execution: Execution, certify: bool, unlike: Rule | None = None
) -> Synthesis:
    try:
        if unlike is not None:
            question = within_time(partial(with_reference, answer.question, unlike), execution.remaining())
            answer = replace(answer, question=question)
        split = partial(partition, answer.question, asked, answer.common, answer.domain.distinct)
        cells = within_time(split, execution.remaining())
        solved: list[Formula] = []
        answer = replace(decide(answer, cells.regions, execution, solved), trees=tuple(cells.trees))
        if certify and answer.verdict != "undecided":
            answer = within_time(partial(_certified, answer, solved), execution.remaining())
        if unlike is not None and answer.answer == "impossible":
            said = within_time(partial(_standing_of, unlike, answer), execution.remaining())
            answer = replace(answer, rival=said)
    except Undecided as limit:
        return replace(answer, reason=str(limit))
    return answer


def _standing_of(rule: Rule, answer: Synthesis) -> str:
    """That no other rule has the axioms characterises this one only if it has them itself."""
    fault = first_fault(answer.question, rule, answer.axioms)
    if fault is None:
        return f"Rule {rule.name!r} has the axioms, so up to representatives it is the only one."
    if fault.verdict != "refuted":
        return f"Whether {rule.name!r} itself has the axioms is undecided: {fault.reason}."
    clauses = (clause for proof in (answer.refutation or {}).get("proofs", ()) for clause in proof["clauses"])
    if answer.refutation and all(clause[0] != "unlike" for clause in clauses):
        return f"No rule has the axioms at all, not even {rule.name!r}."
    return f"That does not characterise {rule.name!r}, which itself fails {fault.axiom}."


def _by_cloning(blank: Synthesis, asked: Quantiles, execution: Execution, certify: bool) -> Synthesis | None:
    """For a large question: an impossibility for a small divisor of the number of agents, if there is one."""
    question, n = blank.question, blank.question.agents
    if question.part is not None or against_cloning(question.to_json() | blank.stated_quantiles):
        return None
    if n <= 16 and question.profiles <= MAX_PROFILES:
        return None
    for agents in (k for k in range(2, min(n, 17)) if n % k == 0):
        small = replace(question, agents=agents)
        if small.encoded(small.blank.quantiles) > _MOST_TRIED_FOR_CLONING:
            break
        small.require_small()
        small = with_quantiles(small, asked, None, blank.common, False)
        found = _search(replace(blank, question=small), asked, execution, certify=False)
        if found.answer == "impossible":
            with suppress(Undecided):
                found = (
                    within_time(partial(_certified, found, []), execution.remaining()) if certify else found
                )
                cells = tuple(cell.cloned(n) for cell in found.cells)
                return replace(found, cells=cells)
    return None


def _domain(question: Question, quantiles: Quantiles, common: bool, distinct: bool) -> Domain:
    scope = "all rules" if question.setting == "voting" else "all mechanisms"
    if question.endowment is not None:
        rows = question.endowment if isinstance(question.endowment, tuple) else [question.endowment]
        scope += f" for the endowment ({' | '.join(map(str, rows))})"
    if question.reportable:
        scope += f" that take the reported quantiles {', '.join(map(str, question.reportable))}"
    if common:
        scope += ", for agents who share one quantile,"
    sizes, noun = ((question.agents, question.options),), read_domain(question.rankings).noun
    return Domain(f"{scope} on profiles of {noun}s", question.setting, sizes, quantiles, distinct)


@without_cycle_collection()
def _certified(answer: Synthesis, solved: list[Formula]) -> Synthesis:
    question, statement = answer.question, answer.stated_quantiles
    cells = Partition(list(answer.cells), list(answer.trees))
    if answer.verdict == "impossible":
        scope = "together" if question.reportable else "some" if answer.mixed else "every"
        certificate, core, profiles = certify_cells(question, statement | {"scope": scope}, cells, solved)
        answer = replace(answer, refutation=certificate, core=tuple(core), core_profiles=tuple(profiles))
    if answer.table is not None and question.unlike is None and (answer.mixed or answer.is_sampled):
        with suppress(NotAffine):
            answer = replace(
                answer, existence=accepted(cells_certificate(question, statement, cells, answer.table))
            )
    return answer
