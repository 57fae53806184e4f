"""A pool of Dask workers."""

import logging
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import Any
from uuid import uuid4

from verifier.errors import InputError, Undecided
from verifier.execution.reply import TICK, Reply
from verifier.execution.settings import Execution
from verifier.execution.shipping import pack
from verifier.version import __version__

_SECONDS_TO_ANSWER = 5
_SECONDS_WITHOUT_WORKERS = 30
_SECONDS_BETWEEN_COUNTS = 1
# A second shard waits at each thread while the first one's result travels.
_SHARDS_A_THREAD = 2


class ClusterPool:
    """Connects when the first shard is to be run."""

    def __init__(self, work: Callable[[int], Any], address: str, execution: Execution) -> None:
        try:
            self._distributed = import_module("distributed")
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'qverify[cluster]'") from None
        self._packed_work, self._address, self._execution = pack(work), address, execution
        self._token, self._call = uuid4().hex, _remote_call(__version__, sys.version_info[:2])
        self._cleanup = ExitStack()
        self._client: Any = None
        self._tasks: dict[Any, int] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._threads = 0
        self._counted = self._staffed = time.monotonic()

    @property
    def capacity(self) -> int:
        if self._client is None:
            self._connect()
        return _SHARDS_A_THREAD * max(1, self._threads)

    def _connect(self) -> None:
        self._cleanup.enter_context(_quiet_dask())
        try:
            self._client = self._distributed.Client(
                self._address, timeout=self._patience(), set_as_default=False
            )
        except Exception as error:
            self._execution.require_time()
            reason = " ".join(str(error).split())
            raise InputError(f"cannot reach a Dask scheduler at {self._address}: {reason}") from None
        self._cleanup.callback(self._disconnect)
        self._count_threads()
        # A worker that fails to answer is sent the work with its first shard.
        answers = self._on_every_worker("install", self._packed_work, self._execution.remaining())
        for answer in answers:
            self._require_same_version(answer)

    def _patience(self) -> float:
        left = self._execution.remaining()
        return _SECONDS_TO_ANSWER if left is None else min(_SECONDS_TO_ANSWER, left + 5 * TICK)

    def _on_every_worker(self, name: str, *arguments: object) -> list[object]:
        with suppress(Exception):
            options = {"on_error": "ignore", "callback_timeout": self._patience()}
            return list(self._client.run(self._call, name, self._token, *arguments, **options).values())
        return []

    def _require_same_version(self, answer: object) -> None:
        if isinstance(answer, str):
            raise InputError(
                f"a worker of {self._address} has {answer}, but this is qverify {__version__} on Python "
                f"{sys.version_info.major}.{sys.version_info.minor}; install the same on every worker"
            )

    def _count_threads(self) -> None:
        try:
            self._threads = sum(self._client.nthreads(callback_timeout=self._patience()).values())
        except Exception:
            raise self._scheduler_lost() from None
        self._counted = time.monotonic()
        if self._threads:
            self._staffed = self._counted
        elif self._counted > self._staffed + _SECONDS_WITHOUT_WORKERS:
            raise Undecided(
                f"the scheduler at {self._address} had no worker for {_SECONDS_WITHOUT_WORKERS} s"
            )

    def _scheduler_lost(self) -> Undecided:
        self._execution.require_time()
        return Undecided(f"the connection to the scheduler at {self._address} was lost")

    def submit(self, index: int, *, with_work: bool = False) -> None:
        work = (self._packed_work, self._execution.remaining()) if with_work else None
        try:
            key = f"qverify-{uuid4().hex}"
            future = self._client.submit(self._call, "run", self._token, index, work, key=key)
        except Exception:
            raise self._scheduler_lost() from None
        self._tasks[future] = index
        future.add_done_callback(self._done.put)

    def collect(self, seconds: float) -> list[tuple[int, Reply]]:
        if time.monotonic() > self._counted + _SECONDS_BETWEEN_COUNTS:
            self._count_threads()
        try:
            future = self._done.get(timeout=seconds)
        except Empty:
            return []
        index = self._tasks.pop(future)
        try:
            answer = self._client.sync(self._fetch, future, callback_timeout=self._patience())
        except Exception as error:
            return [(index, Reply(lost=f"Dask reports {type(error).__name__}"))]
        finally:
            future.release()
        self._require_same_version(answer)
        if answer is None:
            self.submit(index, with_work=True)
            return []
        return [(index, pickle.loads(answer))]

    async def _fetch(self, future: Any) -> Any:
        """Unlike `future.result`, this can be timed out while it waits for a worker that has just died."""
        return await self._client.gather(future, asynchronous=True)

    def close(self) -> None:
        self._cleanup.close()

    def _disconnect(self) -> None:
        self._on_every_worker("release")
        with suppress(Exception):
            self._client.close(timeout=self._patience())


def _remote_call(version: str, python: tuple[int, int]) -> Callable[..., object]:
    """A nested function travels by value, so it also runs where qverify is missing or different."""

    def call(name: str, *arguments: object) -> object:
        """The named function of `inside_dask_worker`, or a string that says what the worker has instead."""
        try:
            found = import_module("verifier.version").__version__
        except ImportError:
            return "no qverify"
        if (found, sys.version_info[:2]) != (version, python):
            return f"qverify {found} on Python {sys.version_info.major}.{sys.version_info.minor}"
        return getattr(import_module("verifier.execution.inside_dask_worker"), name)(*arguments)

    return call


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Dask logs tracebacks for failures that are reported here in one line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)
