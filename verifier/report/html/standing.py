"""How far a check or a claim has been established, in a few words that never outrun its domain."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from verifier.model.encoding import Json
from verifier.report.record import CONTROL_SURVIVED, OFF_EXPECTED, UNDECIDED, subject_of
from verifier.results.quantiles import Box, Grid, parse_quantiles

# Each kind has a mark of its own shape. The summary lists them in this order.
KINDS = {
    "unexpected": ("Not as expected", "The verdict is not the expected one, or a control was not refuted."),
    "undecided": ("Undecided", "A limit was reached, or the method does not apply."),
    "real": ("Verified for all real quantiles", "Only at the stated sizes and range."),
    "symbolic": ("Verified symbolically", "Over the real numbers that the domain names."),
    "mixed": ("Verified, partly over the reals", "Other parts are finite, or only sampled."),
    "finite": ("Verified on a finite domain", "Case by case: a grid, a list or one instance."),
    "unrefuted": ("Unrefuted", "A random sample found nothing. That proves nothing."),
    "refuted": ("Refuted as expected", "A counterexample was expected, and found."),
}
_SHARED = re.compile(r"share one quantile|common quantile")
_LIMIT = re.compile(r"common quantile|quantiles? in ")
_STRONGEST_FIRST = ("real", "symbolic", "finite", "unrefuted")


@dataclass(frozen=True)
class Standing:
    kind: str
    label: str


def real_range(check: Json) -> Box | None:
    """The interval, if the check's domain holds every real vector with entries in it."""
    domain = check["domain"]
    box = domain["quantiles"] and parse_quantiles(domain["quantiles"])
    shared = _SHARED.search(domain["scope"]) and domain["agents"] != [1]
    if not isinstance(box, Box) or box.low == box.high or shared:
        return None
    return box if box.describe() in domain["text"] else None


def of_check(check: Json) -> Standing:
    verdict = check["verdict"]
    if check.get("role") == "control" and verdict in ("verified", "unrefuted"):
        return Standing("unexpected", f"Not refuted, but {verdict}")
    if verdict != "verified":
        return Standing(verdict, verdict.capitalize())
    if real_range(check):
        return Standing("real", _real_label([check]))
    quantiles = check["domain"]["quantiles"] and parse_quantiles(check["domain"]["quantiles"])
    if isinstance(quantiles, Box):
        over_reals = quantiles.low < quantiles.high
    else:
        over_reals = not quantiles and check["method"] == "symbolic"
    if over_reals:
        return _plain("symbolic")
    if isinstance(quantiles, Grid) and len(quantiles.values) > 1:
        return Standing("finite", "Verified on a grid")
    if check["domain"]["scope"] == "this instance":
        return Standing("finite", "Verified on this instance")
    return _plain("finite")


def of_claim(claim: Json) -> Standing:
    """Each statement checked counts at its strongest, and the claim at its weakest statement."""
    if claim["status"] == OFF_EXPECTED:
        return Standing("unexpected", f"Not as expected: {claim['verdict']}, expected {claim['expected']}")
    if claim["status"] == CONTROL_SURVIVED:
        return Standing("unexpected", "Not as expected: a control was not refuted")
    if claim["status"] == UNDECIDED:
        return Standing(
            "undecided", "Undecided" if claim["verdict"] == "undecided" else "A control is undecided"
        )
    if claim["verdict"] != "verified":
        return _plain(claim["verdict"])
    best = strongest(claim["checks"])
    kinds = set(best.values())
    if kinds <= {"real", "symbolic"}:
        real = [check for check in claim["checks"] if of_check(check).kind == "real"]
        narrower = any(best[subject_of(c)] == "symbolic" and _limits_quantiles(c) for c in claim["checks"])
        return Standing("real", _real_label(real)) if real and not narrower else _plain("symbolic")
    if kinds & {"real", "symbolic"}:
        return _plain("mixed")
    return Standing("finite", KINDS["finite"][0] + (", in part only sampled" if "unrefuted" in kinds else ""))


def strongest(checks: Sequence[Json]) -> dict[str, str]:
    """For each statement of a verified claim, the kind of its strongest check."""
    kinds: dict[str, list[str]] = {}
    for check in checks:
        kinds.setdefault(subject_of(check), []).append(of_check(check).kind)
    return {subject: min(found, key=_STRONGEST_FIRST.index) for subject, found in kinds.items()}


def _limits_quantiles(check: Json) -> bool:
    """Whether a symbolic check covers only some vectors, such as those with one common quantile."""
    domain = check["domain"]
    return of_check(check).kind == "symbolic" and bool(domain["quantiles"] or _LIMIT.search(domain["text"]))


def _plain(kind: str) -> Standing:
    return Standing(kind, KINDS[kind][0])


def _real_label(checks: Sequence[Json]) -> str:
    ranges = {real_range(check) for check in checks}
    label = KINDS["real"][0]
    if ranges != {Box()}:
        label += f" in {ranges.pop()}" if len(ranges) == 1 else " in the stated ranges"
    return label + (", no two equal" if any(check["domain"]["distinct"] for check in checks) else "")
