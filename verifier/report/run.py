"""Checking claims and writing the report."""

import json
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from verifier.claims import Claim, Effort
from verifier.claims.catalog import ClaimSpec, select
from verifier.claims.judge import judge, unfinished
from verifier.errors import Undecided
from verifier.execution import Execution, run_shards
from verifier.execution.supervised import Desk, supervised
from verifier.model.encoding import Json
from verifier.report.folder import write_report
from verifier.report.record import UNDECIDED, format_of, status_of
from verifier.report.report import Report
from verifier.report.writable import require_writable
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
        require_writable(Path(out))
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
    outcomes = spread([entry.claim for entry in entries], effort, execution)
    records = [
        outcome["claim"] | {"status": status_of(outcome["claim"]), "command": entry.command(depth, seed)}
        for entry, outcome in zip(entries, outcomes, strict=True)
    ]
    report = Report(
        {
            "format": format_of(records),
            "version": __version__,
            "depth": depth,
            "seed": seed,
            "claims": records,
        },
        {name: certificate for outcome in outcomes for name, certificate in outcome["certificates"].items()},
    )
    timed_out = execution.remaining() == 0 and any(record["status"] == UNDECIDED for record in records)
    if timed_out or not all(outcome["finished"] for outcome in outcomes):
        return replace(report, finished=False)
    if out is None:
        return report
    write_report(report, Path(out))
    return replace(report, folder=Path(out))


def _claims_as_shards(claims: Sequence[Claim], effort: Effort, execution: Execution) -> list[Json]:
    queue = tuple(sorted(claims, key=lambda claim: -claim.cost))
    work = partial(_judge_number, queue, effort)
    desk, reason = Desk(execution), ""
    try:
        list(run_shards(work, range(len(queue)), desk.relayed(), label="claims", identity=(queue, effort)))
    except Undecided as limit:
        reason = str(limit)
    # The desk also has the claims that ended while one before them was still running.
    done = {queue[number].id: json.loads(outcome) for number, outcome in desk.finished.items()}
    return [done.get(claim.id) or unfinished(claim, reason) for claim in claims]


def _judge_number(claims: Sequence[Claim], effort: Effort, number: int) -> Json:
    return judge(claims[number], effort)


def _searches_as_shards(claims: Sequence[Claim], effort: Effort, execution: Execution) -> list[Json]:
    outcomes = []
    for claim in claims:
        try:
            execution.require_time()
            outcomes.append(supervised(partial(judge, claim, effort), execution))
        except Undecided as limit:
            outcomes.append(unfinished(claim, str(limit)))
    return outcomes


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
