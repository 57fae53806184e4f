"""The report as data. `report.json` is the whole record: every page is rendered from it alone."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from verifier.display import Block, Displayable, Table
from verifier.display.encoding import blocks_from_json
from verifier.model.encoding import Json
from verifier.results.result import counted

REPORT_FORMAT = 1
AS_EXPECTED = "as expected"
OFF_EXPECTED = "off its expected verdict"
CONTROL_SURVIVED = "a control was not refuted"
UNDECIDED = "undecided"


def status_of(claim: Json) -> str:
    controls = {control["verdict"] for control in claim["controls"]}
    if claim["verdict"] not in (claim["expected"], "undecided"):
        return OFF_EXPECTED
    if controls - {"refuted", "undecided"}:
        return CONTROL_SURVIVED
    return UNDECIDED if "undecided" in (claim["verdict"], *controls) else AS_EXPECTED


def methods_of(claim: Json) -> str:
    return ", ".join(dict.fromkeys(check["method"] for check in claim["checks"]))


def subject_of(check: Json) -> str:
    return f"{check['axiom']} ({check['rule']})" if check.get("rule") else str(check["axiom"])


def tally(report: Json) -> str:
    """`3 claims at depth quick: 2 as expected; 1 undecided.`"""
    statuses = Counter(claim["status"] for claim in report["claims"])
    order = (AS_EXPECTED, OFF_EXPECTED, CONTROL_SURVIVED, UNDECIDED)
    wording = {CONTROL_SURVIVED: "with a control that was not refuted"}
    counts = "; ".join(f"{statuses[s]} {wording.get(s, s)}" for s in order if statuses[s])
    return f"{counted(len(report['claims']), 'claim')} at depth {report['depth']}: {counts}."


@dataclass(frozen=True)
class Report(Displayable):
    """`finished` is false when a time limit ended the run. `folder` is where the report was written."""

    data: Json = field(repr=False)
    certificates: Json = field(default_factory=dict, repr=False)
    finished: bool = True
    folder: Path | None = None

    @property
    def claims(self) -> list[Json]:
        return list(self.data["claims"])

    @property
    def exit_code(self) -> int:
        """1 if a claim is off its expected verdict or a control was not refuted; else 3 if undecided."""
        statuses = {claim["status"] for claim in self.claims}
        return 1 if statuses & {OFF_EXPECTED, CONTROL_SURVIVED} else 3 if UNDECIDED in statuses else 0

    @property
    def ok(self) -> bool:
        return self.exit_code == 0

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> Json:
        return self.data

    def blocks(self) -> list[Block]:
        rows = [[c["id"], c["reference"], c["verdict"], methods_of(c), c["status"]] for c in self.claims]
        blocks: list[Block] = [Table(["claim", "reference", "verdict", "methods", "status"], rows)]
        for claim in self.claims:
            if claim["status"] != AS_EXPECTED:
                blocks += _surprises(claim)
        blocks.append(tally(self.data))
        if not self.finished:
            blocks.append("The run did not finish, so no report was written.")
        return blocks


def _surprises(claim: Json) -> list[Block]:
    """What a reader needs in order to see why the claim is not as expected."""
    blocks: list[Block] = [f"{claim['id']}: {claim['verdict']}, expected {claim['expected']}."]
    if claim["reason"]:
        blocks.append(f"Reason: {claim['reason']}")
    for check in claim["checks"]:
        if check["verdict"] in {"refuted", "undecided"} - {claim["expected"]}:
            blocks.append(f"{subject_of(check)} is {check['verdict']} on {check['domain']['text']}.")
            blocks += [f"Reason: {check['reason']}"] if check.get("reason") else []
            blocks += blocks_from_json(check["blocks"])
    for control in claim["controls"]:
        if control["verdict"] != "refuted":
            blocks.append(f"Control {control['verdict']}, not refuted: {control['description']}")
    return [*blocks, ""]
