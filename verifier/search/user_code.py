"""Loading a user's Python file, and telling her code from installed code."""

import site
import sys
import sysconfig
import traceback
from collections.abc import Mapping
from contextlib import redirect_stdout
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any

from verifier.errors import InputError, unknown_name

_SOURCE = "__qverify_source__"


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
    vars(module)[_SOURCE] = source
    if (folder := str(file.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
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


def loaded_source(namespace: Mapping[str, Any]) -> bytes | None:
    """For the globals of a module from `load_module`: the file's content when it was loaded."""
    return namespace.get(_SOURCE)


def is_users(namespace: Mapping[str, Any]) -> bool:
    """Whether these are the globals of the user's own code, and not of qverify or an installed package."""
    if _SOURCE in namespace or namespace.get("__name__") == "__main__":
        return True
    file = namespace.get("__file__")
    if isinstance(file, str):
        return is_users_file(file)
    if getattr(namespace.get("__spec__"), "origin", "") is None and "__path__" in namespace:
        return any(map(is_users_file, namespace["__path__"]))
    # Code run by `exec`, as in some notebooks, belongs to no module.
    return getattr(sys.modules.get(namespace.get("__name__", "")), "__dict__", None) is not namespace


def is_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    return module is None or is_users(vars(module))


@cache
def is_users_file(file: str) -> bool:
    path = Path(file).resolve()
    return not any(path.is_relative_to(folder) for folder in _installed_folders())


@cache
def _installed_folders() -> set[Path]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages(), str(Path(__file__).parents[1])]
    return {Path(folder).resolve() for folder in folders}


def _load_failure(file: Path, error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"{error.filename or file}, line {error.lineno}: {error.msg}"
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)
    ]
    return f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}"
