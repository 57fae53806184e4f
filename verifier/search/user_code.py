"""Loading a user's Python file."""

import sys
import traceback
from hashlib import sha256
from pathlib import Path
from types import ModuleType

from verifier.errors import InputError, unknown_name


def load_module(path: str | Path) -> ModuleType:
    """Run the file as a module. Files beside it can be imported."""
    file = Path(path)
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    name = "qverify_user_" + sha256(bytes(file.resolve()) + source).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(file)
    sys.path.append(str(file.resolve().parent))
    try:
        exec(compile(source, str(file), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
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


def _load_failure(file: Path, error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename or file}, line {error.lineno}: {error.msg}"
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)
    ]
    return f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}"
