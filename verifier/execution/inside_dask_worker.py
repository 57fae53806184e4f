"""What runs on a Dask worker. Shards go to child processes, as a thread stuck in a rule cannot be killed."""

import math
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from verifier.execution.reply import TICK, Reply
from verifier.execution.workers import SpawnedWorker

# A client that was killed never releases its search.
_SECONDS_KEPT_IDLE = 30


class _Search:
    def __init__(self, packed_work: bytes, seconds: float | None) -> None:
        self.packed_work = packed_work
        self.last_used = time.monotonic()
        self.deadline = math.inf if seconds is None else self.last_used + seconds
        self.idle: list[SpawnedWorker] = []
        self.busy = 0
        self.released = threading.Event()


_searches: dict[str, _Search] = {}
_lock = threading.RLock()


def install(token: str, packed_work: bytes, seconds: float | None) -> None:
    with _lock:
        if token not in _searches:
            _searches[token] = search = _Search(packed_work, seconds)
            threading.Thread(target=_expire, args=(token, search), daemon=True).start()


def release(token: str) -> None:
    with _lock:
        if search := _searches.pop(token, None):
            search.released.set()
            while search.idle:
                search.idle.pop().stop()


def _expire(token: str, search: _Search) -> None:
    while not search.released.wait(1):
        with _lock:
            unused = not search.busy and time.monotonic() > search.last_used + _SECONDS_KEPT_IDLE
            if unused or time.monotonic() > search.deadline:
                release(token)


def run(token: str, index: int, work: tuple[bytes, float | None] | None) -> bytes | None:
    """The pickled `Reply`, or None to ask for the work: this worker may have joined late."""
    with _lock:
        if work is not None:
            install(token, *work)
        search = _searches.get(token)
        if search is None:
            return None
        worker = search.idle.pop() if search.idle else SpawnedWorker(search.packed_work)
        search.busy += 1
    reply = Reply(lost="abandoned")
    try:
        worker.send(pickle.dumps(index))
        reply = _await(worker, search) or reply
    finally:
        with _lock:
            search.busy -= 1
            search.last_used = time.monotonic()
            if reply.lost or search.released.is_set():
                worker.stop()
            else:
                search.idle.append(worker)
    return pickle.dumps(reply)


def _await(worker: SpawnedWorker, search: _Search) -> Reply | None:
    cancelled = _cancellation()
    while not (search.released.is_set() or cancelled()):
        with suppress(OSError):
            worker.replies.poll(TICK)
        if reply := worker.reply():
            return reply
    return None


def _cancellation() -> Callable[[], bool]:
    """Dask marks a running task that no client wants any more, but leaves stopping to the task."""
    dask_worker = import_module("distributed").get_worker()
    task = dask_worker.state.tasks.get(dask_worker.get_current_task())
    return lambda: getattr(task, "state", None) == "cancelled"
