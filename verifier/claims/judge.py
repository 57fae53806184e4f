"""Running one claim, and recording what it showed."""

import json
import sys
import traceback
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from inspect import signature
from pathlib import Path
from typing import get_args

from verifier.claims.catalog import place
from verifier.claims.claim import Claim, Control, Effort
from verifier.display.encoding import blocks_to_json
from verifier.errors import InputError, Undecided, unknown_name
from verifier.model.encoding import Json
from verifier.results.certificates import certificate_for
from verifier.results.result import Domain, Method, Result, Results, Verdict, weakest


def judge(claim: Claim, effort: Effort) -> Json:
    """The claim's record under "claim", and its certificates by name under "certificates"."""
    checks: list[Result] = []
    controls: list[tuple[str, Result]] = []
    certificates: Json = {}
    reason = None
    with _blaming(claim), redirect_stdout(sys.stderr):
        try:
            for item in _yielded(claim, effort):
                if isinstance(item, Control):
                    controls += [(item.description, _sound(result)) for result in item.results]
                else:
                    checks += map(_sound, item if isinstance(item, Results) else [item])
        except Undecided as limit:
            reason = str(limit) or "a limit was reached"
        if not checks and reason is None:
            raise InputError("yields no check; write yield before each hunt(…) or check(…)")
        record = _record(claim, verdict_of(checks, finished=reason is None), reason)
        for number, result in enumerate(checks, 1):
            record["checks"].append(_entry(result, f"{claim.id}.check-{number}", certificates, role="check"))
        for number, (description, result) in enumerate(controls, 1):
            name, labels = f"{claim.id}.control-{number}", {"role": "control", "description": description}
            record["controls"].append(_entry(result, name, certificates, **labels))
        # As from a worker, so that what cannot be stored fails here, with the claim's name.
        outcome = {"claim": record, "certificates": certificates, "finished": True}
        stored: Json = json.loads(json.dumps(outcome, allow_nan=False))
    return stored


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
        "title": claim.title or None,
        "finding": claim.finding or None,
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


def _sound(item: object) -> Result:
    """A result that was made by hand may hold anything."""
    if not isinstance(item, Result):
        advice = "; add .as_result()" if hasattr(item, "as_result") else ""
        advice += "; use yield from" if isinstance(item, list | tuple | Generator) else ""
        raise InputError(f"yields {type(item).__name__}, not a result of hunt or check, or a control{advice}")
    for name, value, known in (("verdict", item.verdict, Verdict), ("method", item.method, Method)):
        if value not in get_args(known):
            raise unknown_name(name, value, get_args(known))
    if not (isinstance(item.axiom, str) and isinstance(item.domain, Domain) and type(item.cases) is int):
        raise InputError("a result needs text as its label, a verifier.Domain and a whole number of cases")
    if item.verdict == "verified" and (item.method == "random" or item.domain.samples is not None):
        raise InputError(f"{item.axiom}: a random sample can be unrefuted, but not verified")
    if item and item.witness is not None:
        raise InputError(f"{item.axiom}: a result with a witness cannot be {item.verdict}")
    return item


def _yielded(claim: Claim, effort: Effort) -> Iterator[object]:
    try:
        signature(claim.function).bind(effort)
    except TypeError:
        raise InputError("its function must take one argument, the effort") from None
    items: object = claim.function(effort)
    if isinstance(items, Generator):
        # A result that is returned after others were yielded must not go unheard.
        items = yield from items
    if items is not None:
        yield from items if isinstance(items, Iterable) and not isinstance(items, str) else [items]


@contextmanager
def _blaming(claim: Claim) -> Iterator[None]:
    try:
        yield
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
