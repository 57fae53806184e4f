"""What runs inside a worker process."""

import importlib
import io
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from queue import SimpleQueue
from typing import Any, BinaryIO

from verifier.errors import InputError
from verifier.execution.ownership import is_users_module
from verifier.execution.reply import TICK, Reply, portable
from verifier.execution.settings import Execution

_PR_SET_PDEATHSIG = 1
_line: tuple[Callable[[], bytes], Callable[[bytes], None]]


def serve(work: Callable[[Any], Any], receive: Callable[[], bytes], send: Callable[[bytes], None]) -> None:
    """Answer each pickled index with a pickled `Reply`, until killed."""
    global _line
    _line = receive, send
    with Execution().applied():
        while True:
            request = receive()
            try:
                answer = pickle.dumps(Reply(work(pickle.loads(request))))
            except BaseException as error:
                answer = pickle.dumps(Reply(error=portable(error)))
            flush_output()
            send(answer)


def ask_parent(*request: object) -> Any:
    """What the `answer` function of this worker's pool returns for these arguments."""
    receive, send = _line
    send(pickle.dumps(Reply(request=request)))
    return pickle.loads(receive())


def serve_pipes(parent: int) -> None:
    """The main function of a fresh interpreter. A message of pickled bytes brings new work."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    detach(parent)
    if isinstance(sys.stderr, io.TextIOWrapper) and not sys.stderr.isatty():
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    inbox: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        relay(requests, inbox.put)
        os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    packed = b""

    @cache
    def unpacked() -> Any:
        try:
            return pickle.loads(packed)
        except Exception as error:
            raise InputError(f"a worker cannot load the rule or axiom: {error}") from None

    def receive() -> bytes:
        nonlocal packed
        while isinstance(work := pickle.loads(message := inbox.get()), bytes):
            packed = work
            unpacked.cache_clear()
            _forget_users_modules(preloaded)
        return message

    preloaded = set(sys.modules)
    serve(lambda index: unpacked()(index), receive, lambda answer: write_message(replies, answer))


def _forget_users_modules(preloaded: set[str]) -> None:
    """Their files may have changed since the last search, and their state belongs to it."""
    for name in sys.modules.keys() - preloaded:
        if is_users_module(sys.modules[name]):
            del sys.modules[name]
    importlib.invalidate_caches()


def write_message(pipe: Any, message: bytes) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def relay(pipe: BinaryIO, deliver: Callable[[bytes], None]) -> None:
    """Pass messages on until either side closes."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            deliver(pickle.load(pipe))


def detach(parent: int) -> None:
    """Leave Ctrl-C and standard input and output to the parent, and die when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform != "win32":
        # A group of its own lets the parent also kill whatever a rule has started.
        os.setpgid(0, 0)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        _die_with(parent)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(OSError):
        os.dup2(2, 1)
    sys.stdout = sys.stderr


def flush_output() -> None:
    for stream in (sys.stdout, sys.stderr, sys.__stdout__):
        with suppress(OSError, ValueError):
            if stream is not None:
                stream.flush()


@cache
def prctl() -> Any:
    """Linux's system call of that name, or None."""
    with suppress(ImportError, OSError, AttributeError):
        import ctypes

        return ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    return None


def _die_with(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(TICK)
        os._exit(1)

    # The kernel's signal arrives even while C code holds the interpreter lock; a thread is second best.
    if prctl() is None or prctl()(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0) != 0:
        threading.Thread(target=watch, daemon=True).start()
    if os.getppid() != parent:
        os._exit(1)
