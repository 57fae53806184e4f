"""Starting and watching real processes."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

psutil = pytest.importorskip("psutil")
ROOT = Path(__file__).parents[2]


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def sign_in(folder):
    (Path(folder) / f"{os.getpid()}.pid").touch()


def signed_in(folder):
    return [int(file.stem) for file in Path(folder).glob("*.pid")]


def all_gone(folder):
    assert signed_in(folder)
    return eventually(lambda: not any(map(alive, signed_in(folder))), 10)


@contextmanager
def python(*arguments, cwd, output=subprocess.PIPE, **environment):
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(ROOT), **environment},
        stdout=output,
        stderr=output,
        text=True,
        start_new_session=True,
        # A shell ignores Ctrl-C for what it starts in the background, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()
