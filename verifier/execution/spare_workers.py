"""Spawned workers, kept for a moment after their search: a command runs many, and each start is slow."""

import atexit
import os
import pickle
import sys
import threading

from verifier.execution.workers import SpawnedWorker, Worker

_SECONDS_KEPT = 2
# Each idle worker, with the surroundings it was started in and the timer that stops it.
_spare: dict[Worker, tuple[object, threading.Timer]] = {}


def surroundings() -> object:
    """What a new worker would inherit."""
    return os.getpid(), os.path.realpath(os.curdir), list(sys.path), dict(os.environ)


def spawned(packed_work: bytes, wanted: object) -> Worker:
    for worker, (had, timer) in list(_spare.items()):
        # Whoever takes it out of the table has it: this thread, or the timer.
        if had == wanted and _spare.pop(worker, None) is not None:
            timer.cancel()
            worker.send(pickle.dumps(packed_work))
            return worker
    return SpawnedWorker(packed_work)


def keep(worker: Worker, had: object) -> None:
    timer = threading.Timer(_SECONDS_KEPT, _stop, [worker])
    timer.daemon = True
    _spare[worker] = had, timer
    timer.start()


def _stop(worker: Worker) -> None:
    if _spare.pop(worker, None):
        worker.stop()


@atexit.register
def _stop_all() -> None:
    for worker in list(_spare):
        _stop(worker)
