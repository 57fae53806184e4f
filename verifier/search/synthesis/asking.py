"""From the arguments of `synthesize` to a question, refusing what cannot be answered."""

from collections.abc import Iterable
from dataclasses import replace
from math import perm

from verifier.axioms import AXIOMS
from verifier.errors import InputError, unknown_name
from verifier.model import MATCHING, VOTING, Setting
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, QuantileSpec, Vector, parse_quantiles
from verifier.search.question import SizeSpec, endowed, read_sizes
from verifier.search.synthesis.cells import require_splittable
from verifier.search.synthesis.question import SUPPORTED, Question
from verifier.usercode.resolve import AxiomSpec, resolve_axioms

MAX_VECTORS = 20_000
MAX_REPORTED = 12
MAX_CASES = 5_000_000


def ask(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    agents: SizeSpec,
    options: SizeSpec | None,
    setting: str | None,
    endowment: object,
) -> Question:
    """The question, still without quantiles."""
    chosen = resolve_axioms(axioms)
    for axiom in chosen:
        if axiom.name not in SUPPORTED or axiom.function is not AXIOMS[axiom.name].function:
            why = (
                "reads more of a lottery than its representatives"
                if axiom in AXIOMS.values()
                else "is not built in"
            )
            raise InputError(
                f"cannot synthesize for axiom {axiom.name!r}, which {why}; choose from {', '.join(SUPPORTED)}"
            )
    named = setting or next((axiom.setting for axiom in chosen if axiom.setting), VOTING)
    if named not in (VOTING, MATCHING):
        raise unknown_name("setting", named, (VOTING, MATCHING))
    kind: Setting = VOTING if named == VOTING else MATCHING
    n, m = _size(agents, 3 if options is None and kind == VOTING else options)
    question = Question(tuple(dict.fromkeys(axiom.name for axiom in chosen)), kind, n, m)
    question.require_small()
    if endowment is not None:
        question = replace(question, endowment=endowed(question.blank, endowment).endowment)
    for axiom in chosen:
        axiom.require_domain(question.blank)
    return question


def with_quantiles(
    question: Question, quantiles: Quantiles, reportable: QuantileSpec | None, common: bool, distinct: bool
) -> Question:
    n = question.agents
    if common and (isinstance(quantiles, OneEach) or (distinct and n > 1)):
        raise InputError("a common quantile cannot differ from agent to agent")
    if "quantile-strategyproof" not in question.axioms and reportable is not None:
        raise InputError("reportable quantiles matter only to the axiom 'quantile-strategyproof'")
    reports = _reportable(quantiles, reportable) if "quantile-strategyproof" in question.axioms else ()
    if isinstance(quantiles, Box):
        require_splittable(question, common)
        vectors = [(quantiles.low,) * n] if not distinct else []
        replace(question, vectors=tuple(vectors)).require_symmetric_endowment()
        if distinct and n > 1 and quantiles.low == quantiles.high:
            raise InputError(f"the domain is empty: {quantiles} holds no {n} different quantiles")
        return question
    k = len(quantiles.values)
    size = 1 if isinstance(quantiles, OneEach) else k if common else perm(k, n) if distinct else k**n
    if size > MAX_VECTORS or size * question.profiles > MAX_CASES:
        raise InputError(
            f"too large to synthesize: {size:,} quantile vectors of {question.profiles:,} profiles each; "
            f"the limits are {MAX_VECTORS:,} vectors and {MAX_CASES:,} profiles in all"
        )
    vectors = [(h,) * n for h in quantiles.values] if common else list(quantiles.vectors(n, distinct))
    if not vectors:
        raise InputError(f"the domain is empty: {quantiles} holds no {n} different quantiles")
    question = replace(question, vectors=tuple(vectors), reportable=reports)
    if reports:
        _require_few_reports(question)
    question.require_symmetric_endowment()
    return question


def _require_few_reports(question: Question) -> None:
    values = len({*question.reportable, *(h for vector in question.vectors for h in vector)})
    if values > MAX_REPORTED:
        raise InputError(
            f"too large to synthesize: {values:,} quantiles to report; the limit is {MAX_REPORTED}"
        )
    question.require_small(len(question.reported_vectors))


def _reportable(quantiles: Quantiles, spec: QuantileSpec | None) -> Vector:
    reports = quantiles if spec is None else parse_quantiles(spec)
    if isinstance(quantiles, Box) or isinstance(reports, Box):
        raise InputError(
            "synthesis with 'quantile-strategyproof' needs finitely many quantiles, such as grid:3"
        )
    if spec is None and not (isinstance(reports, Grid) and len(reports.values) > 1):
        raise InputError("'quantile-strategyproof' needs a grid of quantiles, or a list of reportable ones")
    if not reports.values:
        raise InputError("name at least one reportable quantile")
    return tuple(sorted(set(reports.values)))


def _size(agents: SizeSpec, options: SizeSpec | None) -> tuple[int, int]:
    size, *more = read_sizes(agents, options)
    if more:
        raise InputError("synthesis needs one number of agents and one of options, not a range")
    return size
