"""How searches are run: on how many workers, for how long, and where finished shards are kept."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from verifier.errors import InputError


@dataclass(frozen=True)
class Execution:
    jobs: int = 1
    scheduler: str | None = None
    time_limit: float | None = None
    checkpoint: str | Path | None = None
    resume: bool = False
    progress: Callable[[Any], None] | None = None
    _start: float = field(default_factory=time.monotonic, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.jobs, int) or self.jobs < 1:
            raise InputError(f"jobs must be a whole number from 1, not {self.jobs!r}")

    @classmethod
    def current(cls, **overrides: Any) -> "Execution":
        return replace(_AMBIENT.get() or cls(), **{k: v for k, v in overrides.items() if v is not None})

    @contextmanager
    def applied(self) -> Iterator["Execution"]:
        token = _AMBIENT.set(self)
        try:
            yield self
        finally:
            _AMBIENT.reset(token)

    def remaining(self) -> float | None:
        return None if self.time_limit is None else max(0, self._start + self.time_limit - time.monotonic())


_AMBIENT: ContextVar[Execution | None] = ContextVar("execution", default=None)
