"""`hunt`: search a domain for a counterexample to each axiom."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from verifier.axioms import Axiom
from verifier.errors import InputError, Undecided
from verifier.execution import Execution, within_time
from verifier.requirements import Engine
from verifier.results.quantiles import QuantileSpec
from verifier.results.result import Domain, Method, Result, Results, Verdict
from verifier.rules import Rule
from verifier.search.question import SizeSpec, Space, read_space
from verifier.search.sweeps.distributions import read_distributions
from verifier.search.sweeps.exhaustive import search_all
from verifier.search.sweeps.sampled import search_samples
from verifier.search.sweeps.sampling import Sampler
from verifier.search.sweeps.symmetry import plan_for
from verifier.search.sweeps.tally import Inquiry
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_axioms, resolve_rule

MAX_SAMPLES = 10**15


def hunt(
    rule: RuleSpec,
    axioms: AxiomSpec | Iterable[AxiomSpec],
    *,
    agents: SizeSpec,
    options: SizeSpec | None = None,
    quantiles: QuantileSpec | None = None,
    setting: str | None = None,
    samples: int | None = None,
    distribution: str | Iterable[str] | None = None,
    seed: int = 0,
    distinct: bool = False,
    count: bool = False,
    endowment: object = None,
    reportable: QuantileSpec | None = None,
    engine: Engine = "fast",
    symmetry: bool = True,
    map: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    checkpoint: str | Path | None = None,
    resume: bool = False,
    progress: Callable[[Any], None] | None = None,
) -> Results:
    """Try a rule on every profile of strict rankings, or on `samples` of them, and give a result an axiom.

    agents, options: a number, several, or a range like "2..5". Options default to the rule's fixed number,
        else to 3 in voting and to the number of agents in matching.
    quantiles: "1/3", "0,1/2", "grid:6", "[1/3,1/2)" or "all"; None only if rule and axioms ignore them.
    distribution: impartial, mallows, urn or single-peaked; by default a mix.
    distinct: only vectors with no two entries equal. count: also count the violating labelled profiles.
    endowment: "uniform", "identity" (agent i owns item i), or a lottery.
    reportable: the false quantiles to try; by default every real one.
    symmetry: rely on the rule's declared anonymity, neutrality and disregard of quantiles.
    map: also find the quantiles for which each axiom holds.

    >>> hunt("top-two", "efficient", agents=3, quantiles="1/2").verdict
    'verified'
    """
    execution = Execution.current(
        jobs=jobs,
        scheduler=scheduler,
        time_limit=time_limit,
        checkpoint=checkpoint,
        resume=resume or None,
        progress=progress,
    )
    chosen, asked = resolve_rule(rule).configured(engine), resolve_axioms(axioms)
    space = read_space(
        chosen,
        asked,
        agents=agents,
        options=options,
        quantiles="all" if map and quantiles is None else quantiles,
        setting=setting,
        distinct=distinct,
        endowment=endowment,
        reportable=reportable,
    )
    _require_compatible(space, samples, distribution, seed, count, map)
    asked = [axiom.configured(engine=engine, reportable=space.reportable) for axiom in asked]
    if samples is None:
        results = _exhaustive(chosen, asked, space, count, symmetry, execution)
    else:
        space = replace(space, sizes=space.sizes[:samples])
        sampler = Sampler(chosen, space, read_distributions(distribution), seed, samples)
        results = _random(sampler, asked, execution)
    if map:
        mapped = chosen if symmetry else replace(chosen, anonymous=False, neutral=False)
        results = [_with_map(*pair, mapped, space, execution) for pair in zip(results, asked, strict=True)]
    return Results(results)


def _require_compatible(
    space: Space, samples: int | None, distribution: object, seed: int, count: bool, mapped: bool
) -> None:
    if samples is not None and (type(samples) is not int or not 1 <= samples <= MAX_SAMPLES):
        raise InputError(f"samples must be a whole number from 1 to 10^15, not {samples!r}")
    if type(seed) is not int:
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    if samples is None and distribution is not None:
        raise InputError("a distribution is for a random search; pass --samples too")
    if samples is not None and count:
        raise InputError("--count is exact, so it needs all profiles; leave out --samples")
    if mapped and (space.box is None or len(space.sizes) > 1 or space.distinct):
        raise InputError("--map needs one size and a range of quantiles, such as all, without --distinct")


def _exhaustive(
    rule: Rule, axioms: Sequence[Axiom], space: Space, count: bool, symmetry: bool, execution: Execution
) -> list[Result]:
    # An axiom about all profiles at once is not violated by any one of them.
    inquiries = [Inquiry(axiom, count and axiom.scope != "domain") for axiom in axioms]
    plans = [plan_for(rule, axiom, space, symmetry) for axiom in axioms]
    _run(partial(search_all, rule, inquiries, plans, space, execution), inquiries)
    results = []
    for inquiry, plan in zip(inquiries, plans, strict=True):
        axiom = inquiry.axiom
        false = space.describe_reportable(axiom, "every real number in [0,1)")
        domain = space.domain(["" if plan.whole else axiom.covers, false, "all profiles of strict rankings"])
        result = _result(inquiry, rule, "symbolic" if plan.symbolic else "exhaustive", domain)
        if count and plan.whole:
            result = replace(
                result, details=("This axiom judges all profiles at once, so none are counted.",)
            )
        results.append(replace(result, assumptions=plan.assumptions(rule, axiom)))
    return results


def _random(sampler: Sampler, axioms: Sequence[Axiom], execution: Execution) -> list[Result]:
    inquiries = [Inquiry(axiom) for axiom in axioms]
    _run(partial(search_samples, sampler, inquiries, execution), inquiries)
    return [_result(inquiry, sampler.rule, "random", sampler.domain(inquiry.axiom)) for inquiry in inquiries]


def _run(search: Callable[[], None], inquiries: Sequence[Inquiry]) -> None:
    try:
        search()
    except Undecided as limit:
        for inquiry in inquiries:
            inquiry.give_up(limit)


def _result(inquiry: Inquiry, rule: Rule, method: Method, domain: Domain) -> Result:
    tally, reason = inquiry.tally, inquiry.tally.reason
    verdict: Verdict = "undecided"
    if inquiry.witness:
        verdict, reason = "refuted", reason and f"the count was cut short: {reason}"
    elif inquiry.is_complete and tally.is_open(count=False):
        verdict = "unrefuted" if method == "random" else "verified"
    return Result(
        inquiry.axiom.name,
        verdict,
        method,
        domain,
        tally.cases,
        witness=inquiry.witness,
        rule=rule.name,
        reason=reason,
        violations=tally.violations if inquiry.count and reason is None else None,
        regions=tally.regions if method == "symbolic" else None,
    )


def _with_map(result: Result, axiom: Axiom, rule: Rule, space: Space, execution: Execution) -> Result:
    from verifier.search.real_quantiles import quantile_map  # Slow to load.

    agents, options = space.sizes[0]
    find = partial(quantile_map, setting=space.setting, within=space.box, endowment=space.endowment)
    try:
        found = within_time(partial(find, rule, axiom, agents, options), execution.remaining())
    except Undecided as limit:
        return replace(result, details=(*result.details, f"No map: {limit}."), data={"map": None})
    return replace(result, details=(*result.details, *found.blocks()), data={"map": found.to_json()})
