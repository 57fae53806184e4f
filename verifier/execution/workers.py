"""One worker process, seen from its parent: forked where possible, else a fresh interpreter."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from verifier.execution import inside_worker
from verifier.execution.reply import Reply

_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from verifier.execution.inside_worker import serve_pipes; serve_pipes(int(sys.argv[1]))"
)
# Ctrl-C at the terminal must not reach an interpreter that is still starting.
if sys.platform == "win32":
    _OWN_GROUP: dict[str, Any] = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _OWN_GROUP: dict[str, Any] = {"process_group": 0}


class Worker(ABC):
    """Works on one shard at a time."""

    pid: int
    replies: Connection

    @abstractmethod
    def _write(self, message: bytes) -> None: ...

    @abstractmethod
    def _exit_code(self, *, block: bool) -> int | None: ...

    @abstractmethod
    def _kill(self) -> None: ...

    def send(self, message: bytes) -> None:
        # A dead worker shows in `reply`.
        with suppress(OSError):
            self._write(message)

    def reply(self) -> Reply | None:
        """None while it is still working. A worker that is reported lost has been stopped."""
        with suppress(EOFError, OSError):
            if self.replies.poll():
                answer: Reply = pickle.loads(self.replies.recv_bytes())
                return answer
            if self._exit_code(block=False) is None:
                return None
        code = self.stop()
        return Reply(lost=f"killed by signal {-code}" if code < 0 else f"exit code {code}")

    def stop(self) -> int:
        if not self.replies.closed:
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(self.pid, signal.SIGKILL)
            self._kill()
            self.replies.close()
        return self._exit_code(block=True) or 0


class ForkedWorker(Worker):
    """Inherits the work, which therefore need not be picklable."""

    def __init__(self, work: Callable[[Any], Any]) -> None:
        self._code: int | None = None
        self.replies, theirs = Pipe()
        parent = os.getpid()
        inside_worker.prctl()
        inside_worker.flush_output()
        # Ctrl-C must not reach the child while it still runs the parent's code.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            with theirs, warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)
                self.pid = os.fork()
                if self.pid == 0:
                    self._become_child(work, theirs, parent)
        except BaseException:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            raise
        try:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        except KeyboardInterrupt:
            self.stop()
            raise

    def _become_child(self, work: Callable[[Any], Any], connection: Connection, parent: int) -> NoReturn:
        try:
            self.replies.close()
            inside_worker.detach(parent)
            inside_worker.serve(work, connection.recv_bytes, connection.send_bytes)
        finally:
            os._exit(1)

    def _write(self, message: bytes) -> None:
        self.replies.send_bytes(message)

    def _exit_code(self, *, block: bool) -> int | None:
        if self._code is None:
            try:
                pid, status = os.waitpid(self.pid, 0 if block else os.WNOHANG)
                self._code = os.waitstatus_to_exitcode(status) if pid else None
            except ChildProcessError:
                self._code = 1
        return self._code

    def _kill(self) -> None:
        if self._exit_code(block=False) is None:
            os.kill(self.pid, signal.SIGKILL)


class SpawnedWorker(Worker):
    """Is sent the work pickled. Unlike `multiprocessing`, it never runs the user's main script again."""

    def __init__(self, packed_work: bytes) -> None:
        command = [sys.executable, "-c", _BOOTSTRAP, str(os.getpid()), *map(str, sys.path)]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **_OWN_GROUP)
        self.pid = self._process.pid
        # Not every system can wait on a plain pipe, so a thread moves replies to a connection.
        self.replies, inlet = Pipe(duplex=False)
        threading.Thread(target=self._forward, args=(self._process.stdout, inlet), daemon=True).start()
        self.send(pickle.dumps(packed_work))

    @staticmethod
    def _forward(output: Any, inlet: Connection) -> None:
        with output, inlet:
            inside_worker.relay(output, inlet.send_bytes)

    def _write(self, message: bytes) -> None:
        inside_worker.write_message(self._process.stdin, message)

    def _exit_code(self, *, block: bool) -> int | None:
        return self._process.wait() if block else self._process.poll()

    def _kill(self) -> None:
        self._process.kill()
        with suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()
