"""`hunt`: search a domain for a counterexample to each axiom."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from verifier.axioms import Axiom
from verifier.errors import InputError, Undecided
from verifier.execution import Execution, within_time
from verifier.model import VOTING
from verifier.model.domains import STRICT, read_domain
from verifier.requirements import Engine
from verifier.results.notes import noted
from verifier.results.quantiles import QuantileSpec, parse_reportable
from verifier.results.result import Result, Results, counted
from verifier.search import electorates
from verifier.search.question import Question, SizeSpec, read_question
from verifier.search.remarks import remarked
from verifier.search.sweeps import exhaustive, sampled
from verifier.search.sweeps.distributions import read_distributions
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_axioms, resolve_rule


class Searcher(Protocol):
    """An engine: a module with these two functions. `search` gives one result an axiom, in their order."""

    def suits(self, question: Question) -> bool: ...
    def search(self, question: Question, execution: Execution) -> list[Result]: ...


# The first that suits a question answers it.
ENGINES: tuple[Searcher, ...] = (electorates, sampled, exhaustive)
MAX_SAMPLES = 10**15


def hunt(
    rule: RuleSpec,
    axioms: AxiomSpec | Iterable[AxiomSpec],
    *,
    agents: SizeSpec | None = None,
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
    rankings: str = "strict",
    snap: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    checkpoint: str | Path | None = None,
    resume: bool = False,
    progress: Callable[[Any], None] | None = None,
) -> Results:
    """Try a rule on every profile, or on `samples` of them, and give a result an axiom.

    agents, options: a number, several, or a range like "2..5". Options default to the rule's fixed number,
        else to 3 in voting and to the number of agents in matching. Agents default to a few, from 2. In
        voting they may also be "all", "3..", "odd", "even" or "odd 3..", for a proof about every such number.
    quantiles: "1/3", "0,1/2", "grid:6", "[1/3,1/2)" or "all"; None if no axiom or rule reads them.
    distribution: impartial, mallows, urn or single-peaked; by default a mix.
    distinct: only vectors with no two entries equal. count: also count the violating labelled profiles.
    endowment: "uniform", "identity" (agent i owns item i), or a lottery.
    reportable: the false quantiles to try; by default every real one.
    symmetry: rely on the rule's declared anonymity, neutrality and disregard of quantiles.
    map: also find the quantiles for which each axiom holds.
    rankings: "strict", or "weak" for profiles and lies with ties.
    snap: read the floats that the rule returns as nearby simple fractions.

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
    chosen = resolve_rule(rule, snap).configured(engine)
    reports, domain = parse_reportable(reportable), read_domain(rankings)
    question = read_question(
        chosen,
        [
            each.configured(engine=engine, reportable=reports, rankings=domain)
            for each in resolve_axioms(axioms)
        ],
        2 if map and agents is None else agents,
        options,
        "all" if map and quantiles is None else quantiles,
        setting,
        distinct,
        domain,
        endowment=endowment,
        reportable=reports,
        count=count,
        symmetry=symmetry,
        samples=samples,
        distributions=read_distributions(distribution),
        seed=seed,
    )
    _require_compatible(question, distribution, map)
    searcher = next((each for each in ENGINES if each.suits(question)), None)
    if searcher is None:
        raise InputError("no engine covers this question for every number of agents; give a range like 2..5")
    results = searcher.search(question, execution)
    if map:
        pairs = zip(results, question.axioms, strict=True)
        results = [_with_map(result, axiom, question, execution) for result, axiom in pairs]
    if agents is None:
        results = [_with_reach(result, question) for result in results]
    return Results(remarked(result, question.rule) for result in results)


def _require_compatible(question: Question, distribution: object, mapped: bool) -> None:
    samples, seed = question.samples, question.seed
    if samples is not None and (type(samples) is not int or not 1 <= samples <= MAX_SAMPLES):
        raise InputError(f"samples must be a whole number from 1 to 10^15, not {samples!r}")
    if type(seed) is not int:
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    if samples is None and distribution is not None:
        raise InputError("a distribution is for a random search; pass --samples too")
    if samples is not None and question.count:
        raise InputError("--count is exact, so it needs all profiles; leave out --samples")
    if question.unbounded and (samples is not None or question.count or mapped):
        raise InputError("--samples, --count and --map need a bounded number of agents, such as 2..5")
    if mapped and (question.box is None or len(question.sizes) > 1 or question.distinct):
        raise InputError("--map needs one size and a range of quantiles, such as all, without --distinct")


def _with_reach(result: Result, question: Question) -> Result:
    if not result:
        return result
    agents = sorted({n for n, _ in result.domain.sizes})
    covered = counted(agents[0], "agent") if len(agents) == 1 else f"{agents[0]} to {agents[-1]} agents"
    every = ", or --agents all for every one" * (question.setting == VOTING and question.rankings == STRICT)
    return noted(result, f"This covers {covered} only. Pass --agents for other numbers{every}.")


def _with_map(result: Result, axiom: Axiom, question: Question, execution: Execution) -> Result:
    from verifier.search.real_quantiles import quantile_map  # Slow to load.

    agents, options = question.sizes[0]
    rule = question.rule if question.symmetry else replace(question.rule, anonymous=False, neutral=False)
    find = partial(quantile_map, setting=question.setting, within=question.box, endowment=question.endowment)
    if question.rankings != STRICT:
        find = partial(find, rankings=question.rankings.name)
    try:
        found = within_time(partial(find, rule, axiom, agents, options), execution.remaining())
    except Undecided as limit:
        return replace(result, details=(*result.details, f"No map: {limit}."), data={"map": None})
    return replace(result, details=(*result.details, *found.blocks()), data={"map": found.to_json()})
