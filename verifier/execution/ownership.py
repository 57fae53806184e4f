"""Telling the user's own code from qverify and installed packages."""

import site
import sys
import sysconfig
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

# The global in which a rule file keeps the content it was loaded from.
SOURCE = "__qverify_source__"


def loaded_source(namespace: Mapping[str, Any]) -> bytes | None:
    """For the globals of a module from `load_module`: the file's content when it was loaded."""
    return namespace.get(SOURCE)


def is_users(namespace: Mapping[str, Any]) -> bool:
    """Whether these are the globals of the user's own code, and not of qverify or an installed package."""
    if SOURCE in namespace or namespace.get("__name__") == "__main__":
        return True
    file = namespace.get("__file__")
    if isinstance(file, str):
        return is_users_file(file)
    if getattr(namespace.get("__spec__"), "origin", "") is None and "__path__" in namespace:
        return any(map(is_users_file, namespace["__path__"]))
    # Code run by `exec`, as in some notebooks, belongs to no module.
    return getattr(sys.modules.get(namespace.get("__name__", "")), "__dict__", None) is not namespace


def is_users_module(module: object) -> bool:
    return isinstance(module, ModuleType) and is_users(vars(module))


def is_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    return module is None or is_users(vars(module))


def shared_generator(value: object) -> tuple[str, str] | None:
    """Where it lives, if this is the generator behind the functions of random or numpy.random."""
    homes = (("random", "_inst"), ("numpy.random.mtrand", "_rand"))
    return next((home for home in homes if value is getattr(sys.modules.get(home[0]), home[1], homes)), None)


@cache
def is_users_file(file: str) -> bool:
    path = Path(file).resolve()
    return not any(path.is_relative_to(folder) for folder in _installed_folders())


@cache
def _installed_folders() -> set[Path]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages(), str(Path(__file__).parents[1])]
    return {Path(folder).resolve() for folder in folders}
