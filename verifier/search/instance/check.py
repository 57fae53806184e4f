"""Judging one instance."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from verifier.axioms import Axiom, Witness
from verifier.errors import InputError, Undecided
from verifier.execution import Execution
from verifier.model import Instance, Outcome, missing_quantiles_unread
from verifier.model.contents import UNACCEPTABLE
from verifier.model.domains import STRICT, read_domain
from verifier.requirements import Engine
from verifier.results.notes import noted
from verifier.results.quantiles import Grid, OneEach, Quantiles, QuantileSpec, parse_reportable
from verifier.results.result import Domain, Result, Results, Verdict
from verifier.rules import Rule
from verifier.rules.either_setting import in_setting
from verifier.rules.repeats import Repeats
from verifier.search.instance.solve import require_instance
from verifier.search.question import require_rankings
from verifier.search.remarks import remarked, rule_within_time
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_axioms, resolve_rule

# Agents handed to the rule, summed over its calls. Without a limit, a real election would take days.
MAX_WORK = 10_000_000


def check(
    instance: Instance,
    axioms: AxiomSpec | Iterable[AxiomSpec],
    rule: RuleSpec | None = None,
    *,
    reportable: QuantileSpec | None = None,
    engine: Engine = "fast",
    time_limit: float | None = None,
    rankings: str = "strict",
    snap: bool = False,
) -> Results:
    """Judge the instance's lottery, or the rule's, by each axiom.

    `reportable` lists the false quantiles for `quantile-strategyproof`; by default every real one is covered.
    With `rankings="weak"`, lies may have ties. `snap` reads the rule's floats as nearby simple fractions.

    >>> check(Instance.of("ab ab", "1/4", "matching"), "envy-free", rule="sdef").verdict
    'refuted'
    """
    require_instance(instance)
    chosen = None if rule is None else resolve_rule(rule, snap).configured(engine)
    reports, domain = parse_reportable(reportable), read_domain(rankings)
    asked = [
        each.configured(engine=engine, reportable=reports, rankings=domain) for each in resolve_axioms(axioms)
    ]
    instance = instance.settled(next((x.setting for x in (chosen, *asked) if x and x.setting), None))
    chosen = chosen and in_setting(chosen, instance.setting)
    _require_answerable(instance, asked, chosen)
    execution = Execution.current(time_limit=time_limit)
    return Results(remarked(_result(instance, axiom, chosen, execution), chosen) for axiom in asked)


def _require_answerable(instance: Instance, axioms: Iterable[Axiom], rule: Rule | None) -> None:
    for axiom in axioms:
        axiom.require_domain(instance)
        if rule is None and axiom.scope != "lottery":
            raise InputError(f"axiom {axiom.name!r} judges a rule, not one lottery; pass --rule")
        if rule is not None:
            require_rankings(rule, axiom.rankings)
    if rule is not None:
        rule.require_domain(instance)
    elif instance.lottery is None:
        raise InputError('there is no lottery to judge; give the instance a "lottery", or pass --rule')


def _result(instance: Instance, axiom: Axiom, rule: Rule | None, execution: Execution) -> Result:
    result = Result(
        axiom.name,
        "undecided",
        "exhaustive" if axiom.scope == "domain" else "instance",
        _domain(instance, axiom),
        cases=0,
        rule=rule.name if rule else None,
        assumptions=instance.assumptions,
    )
    try:
        seconds = execution.remaining()
        budget = MAX_WORK if seconds is None else None
        judge = partial(_judge, instance.replace(assumptions=()), axiom, rule, budget)
        judged, witness = rule_within_time(rule, judge, seconds)
    except Undecided as limit:
        return replace(result, reason=str(limit))
    cases = axiom.rankings.count(len(instance.options)) ** instance.voters if axiom.scope == "domain" else 1
    verdict: Verdict = "refuted" if witness else "verified"
    result = replace(result, verdict=verdict, cases=cases, witness=witness, instance=judged)
    if witness or not axiom.needs_rankings or axiom.rankings != STRICT or instance.is_strict:
        return result
    kind = (
        "profiles with"
        if axiom.scope == "domain"
        else "lies with"
        if axiom.lies_judged_by
        else "moves to new"
    )
    return noted(
        result, f"The instance has ties, but {kind} ties were not tried; pass --rankings weak for those."
    )


@missing_quantiles_unread()
def _judge(
    instance: Instance, axiom: Axiom, rule: Rule | None, budget: int | None
) -> tuple[Instance, Witness | None]:
    if not axiom.builtin:
        # As for a user's rule: code that was written for a hunt has never met a count.
        instance = instance.expanded()
    if rule is None:
        assert instance.lottery is not None
        return instance, axiom.judge(instance, instance.lottery)
    blank = instance.replace(lottery=None)
    lottery = Repeats(rule)(blank)
    judged = blank.replace(lottery=lottery)
    if axiom.scope == "lottery":
        return judged, axiom.judge(blank, lottery)
    voters, metered = blank if rule.counts else blank.expanded(), _Metered(rule, budget)
    if axiom.tries_every_quantile:
        from verifier.search.real_quantiles import RegionSearch  # Slow to load, and rarely needed here.

        return judged, RegionSearch(metered, axiom, None).decide(voters).witness
    witness = axiom.violation(voters, metered)
    if witness and witness != axiom.violation(voters, rule):
        raise Undecided(f"rule {rule.name!r} gave another lottery when run again on the same instance")
    return judged, witness


@dataclass
class _Metered:
    rule: Rule
    budget: int | None

    def __call__(self, instance: Instance) -> Outcome:
        if self.budget is not None:
            self.budget -= len(instance.agents)
            if self.budget < 0:
                raise Undecided(
                    f"nothing was found within the default limit (the rule's calls add up to {MAX_WORK:,} "
                    "agents); pass --time-limit to search for as long as you choose"
                )
        return self.rule(instance)


def _domain(instance: Instance, axiom: Axiom) -> Domain:
    scope = axiom.covers if axiom.scope == "domain" else "this instance"
    if axiom.scope == "rule" and axiom.covers:
        scope = f"{axiom.covers}, at this instance"
    if axiom.lies_judged_by and instance.unranked == UNACCEPTABLE:
        scope = scope.replace(" as a misreport", " of any set of items as a misreport")
    if axiom.needs_reportable:
        scope = f"{axiom.describe_reportable()} and {scope}"
    quantiles: Quantiles | None = None
    if instance.has_quantiles:
        common = set(instance.quantiles)
        quantiles = Grid(tuple(common)) if len(common) == 1 else OneEach(instance.quantiles)
    return Domain(scope, instance.setting, ((instance.voters, len(instance.options)),), quantiles)
