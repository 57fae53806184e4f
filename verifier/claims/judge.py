"""Running one claim, and recording what it showed."""

import traceback
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from verifier.claims.catalog import place
from verifier.claims.claim import Claim, Control, Effort
from verifier.display.encoding import blocks_to_json
from verifier.errors import InputError, Undecided
from verifier.model.encoding import Json
from verifier.search.certificates import certificate_for
from verifier.search.result import Result, Results, Verdict, weakest


def judge(claim: Claim, effort: Effort) -> Json:
    """The claim's record under "claim", and its certificates by name under "certificates"."""
    checks: list[Result] = []
    controls: list[tuple[str, Result]] = []
    reason = None
    try:
        for item in _items(claim, effort):
            if isinstance(item, Control):
                controls += [(item.description, result) for result in item.results]
            else:
                checks.append(item)
    except Undecided as limit:
        reason = str(limit) or "a limit was reached"
    if not checks and reason is None:
        raise InputError(f"claim {claim.id!r} ({place(claim)}) yields no check")
    certificates: Json = {}
    record = _record(claim, verdict_of(checks, finished=reason is None), reason)
    for number, result in enumerate(checks, 1):
        record["checks"].append(_entry(result, f"{claim.id}.check-{number}", certificates, role="check"))
    for number, (description, result) in enumerate(controls, 1):
        name = f"{claim.id}.control-{number}"
        record["controls"].append(_entry(result, name, certificates, role="control", description=description))
    return {"claim": record, "certificates": certificates, "finished": True}


def unfinished(claim: Claim, reason: str) -> Json:
    """The record of a claim that the run did not get to the end of."""
    return {"claim": _record(claim, "undecided", reason), "certificates": {}, "finished": False}


def verdict_of(checks: Sequence[Result], finished: bool = True) -> Verdict:
    """Random samples can refute a claim, but neither add to nor take from a verification."""
    telling: list[Verdict] = [c.verdict for c in checks if (c.verdict, c.method) != ("unrefuted", "random")]
    if not finished:
        telling.append("undecided")
    return weakest(telling) if telling else "unrefuted"


def _record(claim: Claim, verdict: Verdict, reason: str | None) -> Json:
    return {
        "id": claim.id,
        "part": claim.part,
        "reference": claim.reference,
        "statement": claim.statement,
        "caveat": claim.caveat or None,
        "expected": claim.expected,
        "verdict": verdict,
        "reason": reason,
        "status": None,
        "command": None,
        "checks": [],
        "controls": [],
    }


def _entry(result: Result, name: str, certificates: Json, **labels: str) -> Json:
    certificate = certificate_for(result)
    if certificate is not None:
        certificates[name] = certificate
    return {
        **labels,
        **result.to_json(),
        "blocks": blocks_to_json([*(result.witness.blocks() if result.witness else ()), *result.details]),
        "certificate": None if certificate is None else f"certificates/{name}.json",
    }


def _items(claim: Claim, effort: Effort) -> Iterator[Result | Control]:
    for item in _yielded(claim, effort):
        if isinstance(item, Results):
            yield from item
        elif isinstance(item, Result | Control):
            yield item
        else:
            raise InputError(
                f"claim {claim.id!r} ({place(claim)}) yields {type(item).__name__}, "
                "not a result of hunt or check, or a control"
            )


def _yielded(claim: Claim, effort: Effort) -> Iterator[object]:
    try:
        items: object = claim.function(effort)
        if items is not None:
            yield from items if isinstance(items, Iterable) else [items]
    except (Undecided, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        what = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"claim {claim.id!r} ({_failing_line(claim, error)}): {what}") from error


def _failing_line(claim: Claim, error: BaseException) -> str:
    """The last line of the claim's own file that the error passed."""
    file = getattr(getattr(claim.function, "__code__", None), "co_filename", "")
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if Path(f.filename) == Path(file)]
    return f"{file}, line {lines[-1]}" if lines else place(claim)
