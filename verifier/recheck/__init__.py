"""The independent certificate checker. It imports the standard library and nothing else.

`verifier.recheck(path)` is `recheck(path)`: the package can be called.
"""

import os
import sys
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from .definitions import Rejected
from .files import Finding, Recheck, Unreadable, check_certificate, main, recheck

__all__ = ["Finding", "Recheck", "Rejected", "Unreadable", "check_certificate", "main", "recheck"]

# Each kind of certificate enters itself in `KINDS`.
for _part in iter_modules(__path__):
    if not _part.name.startswith("_"):
        import_module(f"{__name__}.{_part.name}")


class _CallableModule(ModuleType):
    def __call__(self, path: str | os.PathLike[str]) -> Recheck:
        return recheck(path)


sys.modules[__name__].__class__ = _CallableModule
