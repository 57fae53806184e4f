"""What every pool of workers offers, and the two on this machine: this process, or worker processes."""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from multiprocessing.connection import wait
from typing import Any, Protocol

from verifier.errors import InputError, Undecided
from verifier.execution import spare_workers
from verifier.execution.reply import Reply
from verifier.execution.settings import Execution
from verifier.execution.shipping import pack
from verifier.execution.workers import ForkedWorker, Worker

Answer = Callable[..., object]
# Windows cannot wait for more pipes at once.
_MOST_ON_WINDOWS = 60


class Pool(Protocol):
    """Workers hold the work and the whole sequence of shards, so only a shard's index is sent."""

    @property
    def capacity(self) -> int:
        """How many shards may be under way at once."""

    def submit(self, index: int) -> None: ...

    def collect(self, seconds: float) -> list[tuple[int, Reply]]:
        """The shards that have ended, after waiting about that long for the first."""

    def close(self) -> None:
        """Abandon what is under way."""


class InlinePool:
    """Runs a shard only when its result is asked for."""

    capacity = 1

    def __init__(self, work: Callable[[int], Any]) -> None:
        self._work = work
        self._serial = Execution()
        self._waiting: list[int] = []

    def submit(self, index: int) -> None:
        self._waiting.append(index)

    def collect(self, seconds: float) -> list[tuple[int, Reply]]:
        index = self._waiting.pop()
        try:
            with self._serial.applied(), redirect_stdout(sys.stderr):
                return [(index, Reply(self._work(index)))]
        except Exception as error:
            return [(index, Reply(error=error))]

    def close(self) -> None:
        self._waiting.clear()


def forks() -> bool:
    """Whether workers are forked. On macOS, system libraries may crash in a forked child."""
    chosen = os.environ.get("QVERIFY_WORKERS") or ("spawn" if sys.platform == "darwin" else "fork")
    if chosen not in ("fork", "spawn"):
        raise InputError(f"QVERIFY_WORKERS must be fork or spawn, not {chosen!r}")
    return chosen == "fork" and hasattr(os, "fork")


class ProcessPool:
    """Starts workers as they are needed, also in place of lost ones. `answer` serves their `ask_parent`."""

    def __init__(self, work: Callable[[int], Any], jobs: int, answer: Answer | None = None) -> None:
        self.capacity, self._answer = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs, answer
        self._surroundings = None if forks() else spare_workers.surroundings()
        self._start: Callable[[], Worker] = (
            partial(spare_workers.spawned, pack(work), self._surroundings)
            if self._surroundings
            else partial(ForkedWorker, work)
        )
        self._owner = os.getpid()
        # Each worker, with the index of its shard or None when idle.
        self._workers: dict[Worker, int | None] = {}

    def submit(self, index: int) -> None:
        idle = next((worker for worker, task in self._workers.items() if task is None), None)
        try:
            worker = idle or self._start()
        except OSError as error:
            raise Undecided(f"cannot start another worker process: {error.strerror}") from None
        self._workers[worker] = index
        worker.send(pickle.dumps(index))

    def collect(self, seconds: float) -> list[tuple[int, Reply]]:
        busy = {worker: index for worker, index in self._workers.items() if index is not None}
        ready = wait([worker.replies for worker in busy], seconds)
        ended = []
        for worker, index in busy.items():
            # When all are silent each is asked: a child of a dead worker can hold its connection open.
            if (worker.replies in ready or not ready) and (reply := worker.reply()):
                if reply.request and self._answer:
                    worker.send(pickle.dumps(self._answer(*reply.request)))
                    continue
                ended.append((index, reply))
                self._workers[worker] = None
                if reply.lost:
                    del self._workers[worker]
        return ended

    def close(self) -> None:
        # A forked worker holds a copy of the pool, which its garbage collector may close.
        while self._workers and os.getpid() == self._owner:
            worker, task = self._workers.popitem()
            if self._surroundings and task is None:
                spare_workers.keep(worker, self._surroundings)
            else:
                worker.stop()
