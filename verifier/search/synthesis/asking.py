"""From the arguments of `synthesize` to a question, refusing what cannot be answered."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import perm

from verifier.axioms import AXIOMS
from verifier.errors import InputError, unknown_name
from verifier.model import MATCHING, VOTING, Setting, ranks
from verifier.model.domains import read_domain
from verifier.model.orbits import Order
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, QuantileSpec, Vector, parse_quantiles
from verifier.rules import Rule
from verifier.rules.either_setting import in_setting
from verifier.search.question import SizeSpec, endowed, read_sizes
from verifier.search.synthesis.cells import require_splittable
from verifier.search.synthesis.question import MAX_OPTIONS, SUPPORTED, Question
from verifier.usercode.resolve import AxiomSpec, resolve_axioms

MAX_VECTORS = 20_000
MAX_REPORTED = 12
MAX_CASES = 5_000_000
_MOST_CLONES = 10_000


def ask(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    agents: SizeSpec,
    options: SizeSpec | None,
    setting: str | None,
    endowment: object,
) -> Question:
    """The question, still without quantiles, unless it is too large at any."""
    question = read_question(axioms, agents, options, setting, endowment)
    question.require_small()
    return question


def read_question(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    agents: SizeSpec,
    options: SizeSpec | None,
    setting: str | None,
    endowment: object,
    rankings: str = "strict",
    profiles: Sequence[Sequence[Order]] | None = None,
    unlike: Rule | None = None,
) -> Question:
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
    question = replace(question, rankings=read_domain(rankings).name, unlike=unlike.name if unlike else None)
    if profiles is not None:
        question = _on_part(question, profiles)
    if question.rankings != "strict" and "non-dictatorial" in question.axioms:
        raise InputError(
            "synthesis with 'non-dictatorial' needs strict rankings; 'no-top-guarantee' allows ties"
        )
    if n > _MOST_CLONES or m > MAX_OPTIONS or kind != VOTING:
        question.require_small()
    if endowment is not None:
        question = replace(question, endowment=endowed(question.blank, endowment).endowment)
    for axiom in chosen:
        axiom.require_domain(question.blank)
    return question


def _on_part(question: Question, profiles: Sequence[Sequence[Order]]) -> Question:
    for axiom in question.whole_domain_axioms:
        raise InputError(f"{axiom!r} speaks of all profiles, so it cannot be demanded of listed ones only")
    if "quantile-strategyproof" in question.axioms:
        raise InputError("listed profiles have no quantiles, so 'quantile-strategyproof' needs all profiles")
    question = replace(question, part=())
    question.require_small()
    if any(len(order) < question.options for profile in profiles for order in profile):
        question = replace(question, rankings="weak")
    number = {order: r for r, order in enumerate(question.orders)}
    if not profiles or any(len(p) != question.agents or not number.keys() >= set(p) for p in profiles):
        raise InputError(f"list profiles of {question.agents} agents and {question.options} options")
    return replace(question, part=tuple(tuple(map(number.__getitem__, profile)) for profile in profiles))


def with_reference(question: Question, rule: Rule) -> Question:
    """Record the ranks under the rule to differ from."""
    rule = in_setting(rule, question.setting)
    choices = list(product(range(len(question.orders)), repeat=question.agents))
    reference = {
        vector: ["".join(map(str, ranks(rule(p), p.agents))) for p in question.instances(vector, choices)]
        for vector in question.vectors
    }
    return replace(question, reference=reference)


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
        if question.unlike is not None:
            raise InputError("synthesis unlike a given rule needs finitely many quantiles, such as grid:6")
        vectors = [(quantiles.low,) * n] if not distinct else []
        replace(question, vectors=tuple(vectors)).require_symmetric_endowment()
        if distinct and n > 1 and quantiles.low == quantiles.high:
            raise InputError(f"the domain is empty: {quantiles} holds no {n} different quantiles")
        return question
    k = len(quantiles.values)
    size = 1 if isinstance(quantiles, OneEach) else k if common else perm(k, n) if distinct else k**n
    each = question.encoded((Fraction(0),) * n)
    if size > MAX_VECTORS or size * each > MAX_CASES:
        raise InputError(
            f"too large to synthesize: {size:,} quantile vectors of {each:,} profiles each; "
            f"the limits are {MAX_VECTORS:,} vectors and {MAX_CASES:,} profiles in all"
        )
    vectors = [(h,) * n for h in quantiles.values] if common else list(quantiles.vectors(n, distinct))
    if not vectors:
        raise InputError(f"the domain is empty: {quantiles} holds no {n} different quantiles")
    question.require_small(max(vectors, key=question.encoded))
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
    question.require_small(vectors=len(question.reported_vectors))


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
