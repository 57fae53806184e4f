"""What `run` returns, and how it reads in a terminal."""

from dataclasses import dataclass, field
from pathlib import Path
from textwrap import wrap

from verifier.display import Block, Displayable, Table
from verifier.display.encoding import blocks_from_json
from verifier.model.encoding import Json
from verifier.report.findings import findings, plain
from verifier.report.reach import certified
from verifier.report.record import (
    AS_EXPECTED,
    CONTROL_SURVIVED,
    OFF_EXPECTED,
    UNDECIDED,
    outcome_of,
    subject_of,
    tally,
)

WIDTH = 100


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
        rows = [
            [claim["id"], claim["reference"], outcome_of(claim), certified(claim)] for claim in self.claims
        ]
        blocks: list[Block] = [Table(["claim", "reference", "result", "certificate"], rows)]
        for claim in self.claims:
            if claim["status"] != AS_EXPECTED:
                blocks += _surprises(claim)
        blocks.append(tally(self.data))
        if not self.finished:
            blocks.append("The run did not finish, so no report was written.")
        for heading, sentences in findings(self.data).items():
            blocks += ["", heading]
            for sentence in sentences:
                blocks += wrap(
                    plain(sentence),
                    WIDTH,
                    initial_indent="- ",
                    subsequent_indent="  ",
                    break_on_hyphens=False,
                )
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
