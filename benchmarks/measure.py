"""Timing one side of a comparison, in a process of its own."""

import gc
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple, TypeAlias

Work: TypeAlias = Callable[[], object]
# Builds the input, untimed, and returns the work to time.
Side: TypeAlias = Callable[[], Work]

_SECONDS_FOR_REPEATS = 3


class Measurement(NamedTuple):
    answer: object
    seconds: float
    megabytes: float


def measure(side: Side) -> Measurement:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_measure_here, side).result()


def _measure_here(side: Side) -> Measurement:
    """The best wall time on fresh input within a few seconds, long enough to outlast a slow spell."""
    times: list[float] = []
    begun = time.perf_counter()
    while not times or time.perf_counter() - begun < _SECONDS_FOR_REPEATS:
        work = side()
        gc.collect()
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
        del work
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Measurement(answer, min(times), peak / (2**20 if sys.platform == "darwin" else 2**10))
