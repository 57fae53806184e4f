"""Running the shards of a search, with results in shard order."""

import json
import math
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from verifier.errors import Undecided
from verifier.execution.checkpoint import SavedSearch
from verifier.execution.pools import Answer, InlinePool, Pool, ProcessPool
from verifier.execution.progress import Meter
from verifier.execution.reply import TICK, Reply
from verifier.execution.settings import Execution

Json: TypeAlias = Any
Shard = TypeVar("Shard")
Value = TypeVar("Value")

_ATTEMPTS = 3
# How far, in shards for each worker, results may run ahead of one slow shard.
_LEAD = 32


def run_shards(
    work: Callable[[Shard], Json],
    shards: Sequence[Shard],
    execution: Execution,
    *,
    label: str,
    identity: object,
    weight: Callable[[Shard], int] | None = None,
) -> Generator[Json, None, None]:
    """Each `work(shard)`, in shard order. Close the iterator to cancel the rest.

    Values always pass through JSON, and a shard's exception is raised in its turn, so nothing depends on the
    workers or on a checkpoint. `identity` is everything but the shard that the values depend on.
    """
    total = _length(shards)
    if total == 0:
        return
    try:
        execution.require_time()
        with closing(_pool(_AsJson(work, shards), total, execution)) as pool:
            saved = SavedSearch()
            if execution.store:
                # A lazy sequence is too long to go through; its ends show a change in how it is cut.
                outline = shards if isinstance(shards, list | tuple) else (shards[0], shards[total - 1])
                saved = execution.store.search(label, (identity, total, outline))
            cases = (lambda index: weight(shards[index])) if weight else None
            meter = Meter(execution.progress, label, total, len(saved.values), cases)
            dispatcher = _Dispatcher(pool, total, execution, saved, meter)
            try:
                yield from (json.loads(dispatcher.value(index)) for index in range(total))
            finally:
                meter.report(ended=True)
    except Undecided:
        if execution.store:
            execution.store.cut_short = True
        raise


def within_time(function: Callable[[], Value], seconds: float | None, answer: Answer | None = None) -> Value:
    """The function's picklable value, or `Undecided`. Under a limit it runs in a worker process."""
    if seconds is None:
        return function()
    execution = Execution.current()
    left = execution.remaining()
    # What is left of the ambient limit is reported as that limit, which is the figure the user gave.
    if left is None or seconds < left:
        if seconds <= 0:
            raise Undecided("the time limit was reached")
        execution = Execution(time_limit=seconds)
    with closing(ProcessPool(lambda _: function(), 1, answer)) as pool:
        value: Value = _Dispatcher(pool, 1, execution, SavedSearch(), Meter(None, "", 1)).value(0)
        return value


@dataclass(frozen=True)
class _AsJson:
    work: Callable[[Any], Json]
    shards: Sequence[Any]

    def __call__(self, index: int) -> str:
        return json.dumps(self.work(self.shards[index]), separators=(",", ":"))


def _pool(work: _AsJson, total: int, execution: Execution) -> Pool:
    if execution.scheduler is not None:
        from verifier.execution.dask_pool import ClusterPool

        return ClusterPool(work, execution.scheduler, execution)
    jobs = min(execution.jobs, total)
    return InlinePool(work) if jobs == 1 and execution.time_limit is None else ProcessPool(work, jobs)


def _length(shards: Sequence[object]) -> int:
    """Unlike `len`, not limited to a machine word."""
    if isinstance(shards, range):
        return max(0, -((shards.start - shards.stop) // shards.step))
    return shards.__len__()


@dataclass
class _Dispatcher:
    """Keeps a pool busy with the shards just ahead of the one whose turn it is."""

    pool: Pool
    total: int
    execution: Execution
    saved: SavedSearch
    meter: Meter

    def __post_init__(self) -> None:
        self._next = 0
        self._end = self.total
        self._running = 0
        self._ended: dict[int, Reply] = {}
        self._losses: Counter[int] = Counter()

    def value(self, turn: int) -> Any:
        if turn in self.saved.values:
            return self.saved.values[turn]
        while turn not in self._ended:
            self.execution.require_time()
            self._fill(turn)
            self.meter.report()
            for index, reply in self.pool.collect(min(TICK, self.execution.remaining() or math.inf)):
                self._receive(index, reply)
            self.saved.flush()
        reply = self._ended.pop(turn)
        if reply.error is not None:
            raise reply.error
        return reply.value

    def _fill(self, turn: int) -> None:
        capacity = self.pool.capacity
        self._next = max(self._next, turn)
        while self._running < capacity and self._next < min(self._end, turn + _LEAD * capacity):
            if self._next not in self.saved.values:
                self._running += 1
                self.pool.submit(self._next)
            self._next += 1

    def _receive(self, index: int, reply: Reply) -> None:
        if reply.lost:
            self._losses[index] += 1
            if self._losses[index] < _ATTEMPTS:
                self.pool.submit(index)
                return
            reason = f"a worker was lost {_ATTEMPTS} times on the same cases ({reply.lost})"
            reply = Reply(error=Undecided(reason))
        self._running -= 1
        self._ended[index] = reply
        if reply.error is None:
            self.saved.add(index, reply.value)
            self.meter.count(index)
        else:
            self._end = min(self._end, index)
