"""Results for statements that `hunt` cannot express: a check run on cases of the claim's own making."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from verifier.axioms import Witness
from verifier.errors import InputError
from verifier.execution import Execution
from verifier.results.result import Domain, Method, Result, Results

Case = TypeVar("Case")


def for_all_cases(
    label: str, check: Callable[[Case], Witness | None], cases: Iterable[Case], *, domain: Domain
) -> Result:
    """Verify that `check` returns None on each case. With `domain.samples` set, they are a random sample."""
    method: Method = "exhaustive" if domain.samples is None else "random"
    count, execution = 0, Execution.current()
    for count, case in enumerate(cases, 1):
        execution.require_time()
        witness = check(case)
        if isinstance(witness, Witness):
            named = replace(witness, axiom=witness.axiom or label)
            return Result(label, "refuted", method, domain, count, named)
        if witness is not None:
            raise InputError(f"{label}: the check returned {type(witness).__name__}, not a Witness or None")
    return Result(label, "unrefuted" if method == "random" else "verified", method, domain, count)


def all_of(results: Iterable[Result | Results], *, domain: Domain) -> Result:
    """One result for one statement decided piece by piece. The pieces must cover `domain`."""
    pieces: list[Result] = []
    execution = Execution.current()
    for result in (one for each in results for one in (each if isinstance(each, Results) else [each])):
        execution.require_time()
        if pieces and _subject(result) != _subject(pieces[0]):
            raise InputError(f"{pieces[0].axiom}: the pieces must share one label, one rule and one method")
        pieces.append(result)
        if result.verdict == "refuted":
            break
    if not pieces:
        raise InputError(f"the domain is empty ({domain})")
    decisive = Results(pieces).decisive
    regions = [piece.regions for piece in pieces if piece.regions is not None]
    return replace(
        decisive,
        domain=domain,
        cases=sum(piece.cases for piece in pieces),
        regions=sum(regions) if regions else None,
        assumptions=tuple(dict.fromkeys(line for piece in pieces for line in piece.assumptions)),
        # One piece's certificate proves a refutation, but not that all pieces hold.
        certificate=decisive.certificate if decisive.verdict == "refuted" else None,
        instance=decisive.instance if decisive.verdict == "refuted" else None,
    )


def _subject(result: Result) -> tuple[str, str | None, Method]:
    return result.axiom, result.rule, result.method
