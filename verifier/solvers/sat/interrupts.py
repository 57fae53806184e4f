"""Ctrl-C during a solve. On the main thread python-sat takes SIGINT over, and jumps out of the solver."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import pysolvers  # type: ignore[import-not-found]
from pysat.solvers import MainThread


@contextmanager
def interrupt_deferred() -> Iterator[None]:
    """For short solves: Python keeps the signal, and raises `KeyboardInterrupt` once the solver returns."""
    check, MainThread.check = vars(MainThread)["check"], staticmethod(lambda: False)
    try:
        yield
    finally:
        MainThread.check = check


@contextmanager
def interrupt_restored() -> Iterator[None]:
    """For solves of any length. The jump leaves python-sat's handler in place, and the signal blocked."""
    try:
        yield
    except pysolvers.error as error:
        if "keyboard interrupt" not in str(error):
            raise
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        raise KeyboardInterrupt from None
