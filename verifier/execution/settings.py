"""How searches are run: on how many workers, for how long, and where finished shards are kept."""

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path
from typing import Any

from verifier.errors import InputError, Undecided, unknown_name
from verifier.execution.checkpoint import Checkpoint
from verifier.execution.progress import Progress

MOST_JOBS = 1024


@dataclass(frozen=True)
class Execution:
    """None of these settings changes a decided answer.

    jobs: the number of local worker processes.
    scheduler: the address of a Dask scheduler, whose workers are used instead.
    time_limit: seconds from now, for all searches under this execution together.
    checkpoint: the file in which finished shards are saved.
    resume: continue from that file. Otherwise it must not exist yet.
    progress: called a few times a second.
    """

    jobs: int = 1
    scheduler: str | None = None
    time_limit: float | None = None
    checkpoint: str | Path | None = None
    resume: bool = False
    progress: Callable[[Progress], None] | None = None
    # Copies share these two, and with them the deadline and the open checkpoint.
    started: float = field(default_factory=time.monotonic, repr=False, compare=False, kw_only=True)
    store: Checkpoint | None = field(default=None, repr=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        self._validate()
        if self.checkpoint is None:
            object.__setattr__(self, "store", None)
        elif not (self.store and self.store.serves(self.checkpoint, self.resume)):
            object.__setattr__(self, "store", Checkpoint(self.checkpoint, self.resume))

    def _validate(self) -> None:
        if type(self.jobs) is not int or not 1 <= self.jobs <= MOST_JOBS:
            raise InputError(f"jobs must be a whole number from 1 to {MOST_JOBS}, not {self.jobs!r}")
        if self.scheduler is not None and not (isinstance(self.scheduler, str) and self.scheduler.strip()):
            raise InputError(f"the scheduler must be an address like tcp://HOST:8786, not {self.scheduler!r}")
        if self.time_limit is not None and not _is_duration(self.time_limit):
            raise InputError(f"the time limit must be a positive number of seconds, not {self.time_limit!r}")
        path = self.checkpoint
        if path is not None and not (isinstance(path, str | os.PathLike) and os.fspath(path)):
            raise InputError(f"the checkpoint must be the path of a file, not {path!r}")
        if not isinstance(self.resume, bool):
            raise InputError(f"resume must be True or False, not {self.resume!r}")
        if self.resume and path is None:
            raise InputError("to resume, name the checkpoint to continue from")
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress must be a function, not {self.progress!r}")

    @classmethod
    def current(cls, **overrides: Any) -> "Execution":
        """The ambient execution, with the overrides that are not None. A time limit can only be shortened."""
        for name in overrides.keys() - cls.__match_args__:
            raise unknown_name("execution setting", name, cls.__match_args__)
        ambient = _AMBIENT.get() or cls()
        changes = {name: value for name, value in overrides.items() if value is not None}
        if "time_limit" in changes:
            changes["started"] = time.monotonic()
        changed = replace(ambient, **changes)
        if changed._deadline > ambient._deadline:
            return replace(changed, time_limit=ambient.time_limit, started=ambient.started)
        return changed

    @contextmanager
    def applied(self) -> Iterator["Execution"]:
        """Make this the ambient execution."""
        if self.store:
            self.store.open()
        token = _AMBIENT.set(self)
        try:
            yield self
        finally:
            _AMBIENT.reset(token)

    @property
    def _deadline(self) -> float:
        return math.inf if self.time_limit is None else self.started + float(self.time_limit)

    def remaining(self) -> float | None:
        """Seconds until the deadline, 0 once it has passed; None without a time limit."""
        return None if self.time_limit is None else max(0.0, self._deadline - time.monotonic())

    def require_time(self) -> None:
        """Raise `Undecided` once the deadline has passed."""
        if self.time_limit is not None and self.remaining() == 0:
            raise Undecided(f"the time limit of {float(self.time_limit):g} s was reached")


def _is_duration(seconds: object) -> bool:
    return isinstance(seconds, Real) and not isinstance(seconds, bool) and 0 < float(seconds) < math.inf


_AMBIENT: ContextVar[Execution | None] = ContextVar("execution", default=None)
