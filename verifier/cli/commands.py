"""Each command: a call of the library function of the same name, and its exit code."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

import verifier
from verifier.cli import inputs
from verifier.errors import InputError
from verifier.formats.json_text import read_json

Answer: TypeAlias = tuple[object, int]
_EXIT_CODES = {"refuted": 1, "undecided": 3}
_DEFAULT_REPORTS = Path("reports")


def run(arguments: Namespace) -> Answer:
    out = arguments.out or _default_folder(arguments.claims)
    with inputs.long_run(arguments):
        report = verifier.run(
            arguments.claims, depth=arguments.depth, out=out, seed=arguments.seed, jobs=arguments.jobs
        )
    if report.folder:
        inputs.tell(f"The report is in {report.folder / 'index.html'}.")
    return report, report.exit_code


def list(arguments: Namespace) -> Answer:
    return verifier.list(), 0


def solve(arguments: Namespace) -> Answer:
    rule = inputs.rule_of(arguments)
    assert rule is not None
    try:
        return verifier.solve(
            inputs.instance_of(arguments, rule),
            rule,
            requirements=inputs.requirements_of(arguments),
            engine=arguments.engine,
            time_limit=arguments.time_limit,
        ), 0
    except verifier.NoLottery as finding:
        return finding, 0


def check(arguments: Namespace) -> Answer:
    rule, axioms = inputs.rule_of(arguments), inputs.axioms_of(arguments)
    results = verifier.check(
        inputs.instance_of(arguments, rule, axioms),
        axioms,
        rule,
        reportable=arguments.reportable,
        **inputs.given(arguments, "rankings"),
        engine=arguments.engine,
        time_limit=arguments.time_limit,
    )
    return results, _EXIT_CODES.get(results.verdict, 0)


def hunt(arguments: Namespace) -> Answer:
    domain: Any = inputs.domain_of(arguments)
    with inputs.long_run(arguments):
        results = verifier.hunt(
            arguments.rule,
            inputs.axioms_of(arguments),
            **domain,
            samples=arguments.samples,
            distribution=arguments.distribution,
            seed=arguments.seed,
            count=arguments.count,
            map=arguments.map,
            **inputs.given(arguments, "snap"),
            symmetry=not arguments.no_symmetry,
            engine=arguments.engine,
        )
    return results, _EXIT_CODES.get(results.verdict, 0)


def synthesize(arguments: Namespace) -> Answer:
    domain: Any = inputs.domain_of(arguments) | inputs.given(arguments, "profiles", "unlike")
    axioms = inputs.axioms_of(arguments)
    with inputs.long_run(arguments):
        answer = verifier.synthesize_sizes(axioms, **domain, common=arguments.common, out=arguments.out)
    return answer, _EXIT_CODES.get(answer.verdict, 0)


def recheck(arguments: Namespace) -> Answer:
    from verifier.recheck import Unreadable

    try:
        findings = verifier.recheck.recheck(arguments.path)
    except Unreadable as error:  # The checker imports nothing of ours, so it has an error of its own.
        raise InputError(str(error)) from None
    return findings, 0 if findings.ok else 1


def draw(arguments: Namespace) -> Answer:
    rule = inputs.rule_of(arguments)
    instance = inputs.instance_of(arguments, rule)
    return verifier.draw(verifier.solve(instance, rule) if rule else instance, arguments.seed), 0


def diff(arguments: Namespace) -> Answer:
    changes = verifier.diff(arguments.old, arguments.new)
    return changes, 0 if changes.ok else 1


def _default_folder(claims: Sequence[str]) -> Path | None:
    """Rerunning a few claims must not replace a report that holds others."""
    from verifier.claims.catalog import select

    if not claims:
        return _DEFAULT_REPORTS
    existing: set[str] = set()
    with suppress(InputError, LookupError, TypeError):
        report: Any = read_json(_DEFAULT_REPORTS / "report.json")
        existing = {claim["id"] for claim in report["claims"]}
    if existing - {entry.claim.id for entry in select(claims)}:
        inputs.tell(
            f"{_DEFAULT_REPORTS}/ holds other claims and is left as it is; pass --out DIR for a report."
        )
        return None
    return _DEFAULT_REPORTS
