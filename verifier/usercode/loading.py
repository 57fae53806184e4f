"""Loading a user's Python file."""

import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from hashlib import sha256
from pathlib import Path
from types import ModuleType

from verifier.errors import InputError, Undecided, unknown_name
from verifier.execution import Execution
from verifier.execution.ownership import SOURCE
from verifier.usercode.siblings import forget_if_edited, package_of

_ALARM_INTERVAL = 0.1
_LONGEST_ALARM = 10**8


def load_module(path: str | Path) -> ModuleType:
    """Run the file as a module. It can import the modules beside it, and no other folder's."""
    file = Path(path)
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    name = "qverify_user_" + sha256(bytes(file.resolve()) + source).hexdigest()[:16]
    package = package_of(str(file.resolve().parent))
    forget_if_edited(package)
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(file)
    vars(module)[SOURCE] = source
    module.__package__ = package
    try:
        with redirect_stdout(sys.stderr), _alarm_at_deadline():
            exec(compile(source, str(file), "exec"), vars(module))
    except BaseException as error:
        del sys.modules[name]
        if isinstance(error, KeyboardInterrupt | Undecided):
            raise
        raise InputError(_load_failure(file, error)) from error
    return module


def load_member(reference: str) -> object:
    """The function that `path.py:function` names."""
    path, _, name = reference.rpartition(":")
    if not path.endswith(".py"):
        raise InputError(f"name the function too: {reference.rstrip(':')}:function")
    members = {key: value for key, value in vars(load_module(path)).items() if not key.startswith("__")}
    if name not in members:
        raise InputError(f"{path}: {unknown_name('function', name, members)}")
    return members[name]


@contextmanager
def _alarm_at_deadline() -> Iterator[None]:
    """A file has to be loaded in this process, so only a signal can stop one that hangs."""
    execution = Execution.current()
    seconds = execution.remaining()
    if (
        seconds is None
        or sys.platform == "win32"
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return
    previous = signal.signal(signal.SIGALRM, lambda *_: execution.require_time())
    signal.setitimer(signal.ITIMER_REAL, min(seconds + _ALARM_INTERVAL, _LONGEST_ALARM), _ALARM_INTERVAL)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _load_failure(file: Path, error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename or file}, line {error.lineno}: {error.msg}"
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)
    ]
    return f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}"
