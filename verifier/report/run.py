"""Checking claims and writing the report."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from verifier.claims import Effort
from verifier.claims.catalog import ClaimSpec, Entry, select
from verifier.claims.judge import judge, unfinished
from verifier.errors import Undecided
from verifier.model.encoding import Json
from verifier.report.folder import require_usable, write_report
from verifier.report.record import REPORT_FORMAT, Report, status_of
from verifier.search.execution import Execution, run_shards
from verifier.version import __version__


def run(
    claims: ClaimSpec | Iterable[ClaimSpec] = (),
    *,
    depth: str = "standard",
    out: str | Path | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    checkpoint: str | Path | None = None,
    resume: bool = False,
    progress: Callable[[Any], None] | None = None,
) -> Report:
    """Check claims, given as ids, `FILE.py`, `FILE.py:id` or `Claim`s; by default all installed ones.

    The report is written to the folder `out`, unless a time limit ends the run first.
    """
    effort = Effort(depth, seed)
    entries = select(claims)
    if out is not None:
        require_usable(Path(out))
    execution = Execution.current(
        jobs=_cores() if jobs is None else jobs,
        scheduler=scheduler,
        time_limit=time_limit,
        checkpoint=checkpoint,
        resume=resume or None,
        progress=progress,
    )
    # A deep run is dominated by a few long searches, which share the workers better than whole claims do.
    spread = _searches_as_shards if len(entries) == 1 or depth == "deep" else _claims_as_shards
    outcomes = spread(entries, effort, execution)
    records = [
        outcome["claim"] | {"status": status_of(outcome["claim"]), "command": entry.command(depth, seed)}
        for entry, outcome in zip(entries, outcomes, strict=True)
    ]
    report = Report(
        {"format": REPORT_FORMAT, "version": __version__, "depth": depth, "seed": seed, "claims": records},
        {name: certificate for outcome in outcomes for name, certificate in outcome["certificates"].items()},
    )
    if execution.remaining() == 0 and any(record["status"] == "undecided" for record in records):
        return replace(report, finished=False)
    if out is None:
        return report
    write_report(report, Path(out))
    return replace(report, folder=Path(out))


@dataclass(frozen=True)
class _JudgeAlone:
    effort: Effort

    def __call__(self, entry: Entry) -> Json:
        with Execution().applied():
            return judge(entry.claim, self.effort)


def _claims_as_shards(entries: Sequence[Entry], effort: Effort, execution: Execution) -> list[Json]:
    longest_first = sorted(entries, key=lambda entry: -entry.claim.cost)
    identity = [effort.depth, effort.seed, [entry.claim.id for entry in longest_first]]
    done: dict[str, Json] = {}
    reason = ""
    try:
        for outcome in run_shards(
            _JudgeAlone(effort), longest_first, execution, label="claims", identity=identity
        ):
            done[outcome["claim"]["id"]] = outcome
    except Undecided as limit:
        reason = str(limit)
    return [done.get(entry.claim.id) or unfinished(entry.claim, reason) for entry in entries]


def _searches_as_shards(entries: Sequence[Entry], effort: Effort, execution: Execution) -> list[Json]:
    with execution.applied():
        return [judge(entry.claim, effort) for entry in entries]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
