"""`hunt`: search a domain for a counterexample to each axiom."""

from typing import Any

from verifier.errors import InputError, Undecided
from verifier.model import Instance, option_names
from verifier.search.quantiles import Box, parse_quantiles
from verifier.search.resolve import resolve_axioms, resolve_rule
from verifier.search.result import Domain, Result, Results


def _numbers(spec: Any) -> list[int]:
    if isinstance(spec, str):
        low, _, high = spec.partition("..")
        return list(range(int(low), int(high or low) + 1))
    return [spec] if isinstance(spec, int) else sorted(spec)


def hunt(
    rule: Any,
    axioms: Any,
    *,
    agents: Any,
    options: Any = None,
    quantiles: Any = None,
    setting: Any = None,
    distinct: bool = False,
    count: bool = False,
    endowment: Any = None,
    reportable: Any = None,
    engine: Any = "fast",
    samples: int | None = None,
    **execution: Any,
) -> Results:
    """Try every profile of strict rankings at these sizes and quantiles."""
    from verifier.search.symbolic import RegionSearch

    if samples is not None:
        raise InputError("sampling is not available")
    rule, axioms = resolve_rule(rule).configured(engine), resolve_axioms(axioms)
    setting = setting or rule.setting or next((a.setting for a in axioms if a.setting), "voting")
    asked = parse_quantiles(0 if quantiles is None else quantiles)
    options = options or rule.options or (3 if setting == "voting" else None)
    sizes = tuple((n, m) for n in _numbers(agents) for m in _numbers(options or n))
    box = asked if isinstance(asked, Box) else None
    false = None if reportable is None else parse_quantiles(reportable).values  # type: ignore[union-attr]

    def instances(whole: bool) -> Any:
        for n, m in sizes:
            names = option_names(m)
            for vector in [(0,) * n] if isinstance(asked, Box) else asked.vectors(n, distinct):
                base = Instance.of([names] * n, vector, setting, options=names)
                identity = [{name: 1} for name in names]
                given = (
                    base.uniform()
                    if endowment == "uniform"
                    else identity
                    if endowment == "identity"
                    else endowment
                )
                base = base.replace(endowment=given and base.read_outcome(given))
                yield from [base] if whole else base.all_profiles()

    results = []
    for axiom in axioms:
        axiom = axiom.configured(engine=engine, reportable=false)
        symbolic = box is not None or (axiom.needs_reportable and false is None)
        search = RegionSearch(rule, axiom, box, distinct=distinct) if symbolic else None
        cases, regions, violations, witness, reason = 0, 0, 0, None, None
        try:
            for instance in instances(axiom.scope == "domain"):
                axiom.require_domain(instance)
                if search:
                    finding = search.decide(instance)
                    found, regions = finding.witness, regions + finding.regions
                else:
                    found = axiom.violation(instance, rule)
                cases, violations, witness = cases + 1, violations + (found is not None), witness or found
                if witness and not count:
                    break
        except Undecided as error:
            reason = str(error)
        results.append(
            Result(
                axiom.name,
                "refuted" if witness else "undecided" if reason else "verified",
                "symbolic" if symbolic else "exhaustive",
                Domain("all profiles of strict rankings", setting, sizes, asked, distinct),
                cases,
                witness,
                rule.name,
                reason,
                violations if count and not reason else None,
                regions if symbolic else None,
            )
        )
    return Results(results)
