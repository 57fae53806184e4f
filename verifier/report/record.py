"""The report as data. `report.json` is the whole record: every page is rendered from it alone."""

from collections import Counter
from collections.abc import Sequence

from verifier.model.encoding import Json
from verifier.results.result import counted

REPORT_FORMAT = 2
AS_EXPECTED = "as expected"
OFF_EXPECTED = "off its expected verdict"
CONTROL_SURVIVED = "a control was not refuted"
UNDECIDED = "undecided"


def format_of(claims: Sequence[Json]) -> int:
    """A reader of format 1 would take every number of agents for the least one."""
    results = (result for claim in claims for result in (*claim["checks"], *claim["controls"]))
    return REPORT_FORMAT if any(result["domain"].get("step") for result in results) else 1


def status_of(claim: Json) -> str:
    controls = {control["verdict"] for control in claim["controls"]}
    if claim["verdict"] not in (claim["expected"], "undecided"):
        return OFF_EXPECTED
    if controls - {"refuted", "undecided"}:
        return CONTROL_SURVIVED
    return UNDECIDED if "undecided" in (claim["verdict"], *controls) else AS_EXPECTED


def outcome_of(claim: Json) -> str:
    """The verdict, and what is wrong with it, if anything."""
    return {
        OFF_EXPECTED: f"{claim['verdict']}, not {claim['expected']} as expected",
        CONTROL_SURVIVED: CONTROL_SURVIVED,
        UNDECIDED: UNDECIDED if claim["verdict"] == UNDECIDED else "a control is undecided",
    }.get(claim["status"], str(claim["verdict"]))


def title_of(claim: Json) -> str:
    return str(claim.get("title") or claim["id"])


def by_part(report: Json) -> dict[str, list[Json]]:
    parts: dict[str, list[Json]] = {}
    for claim in report["claims"]:
        parts.setdefault(claim["part"], []).append(claim)
    return parts


def subject_of(check: Json) -> str:
    return f"{check['axiom']} ({check['rule']})" if check.get("rule") else str(check["axiom"])


def tally(report: Json) -> str:
    """`3 claims at depth quick: 2 as expected; 1 undecided.`"""
    statuses = Counter(claim["status"] for claim in report["claims"])
    order = (AS_EXPECTED, OFF_EXPECTED, CONTROL_SURVIVED, UNDECIDED)
    wording = {CONTROL_SURVIVED: "with a control that was not refuted"}
    counts = "; ".join(f"{statuses[s]} {wording.get(s, s)}" for s in order if statuses[s])
    return f"{counted(len(report['claims']), 'claim')} at depth {report['depth']}: {counts}."
