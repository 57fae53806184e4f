"""The independent certificate checker. It imports the standard library and nothing else.

`verifier.recheck(path)` is `recheck(path)`: the package can be called.
"""

import os
import sys
from types import ModuleType

from .definitions import Rejected
from .files import Finding, Recheck, Unreadable, check_certificate, main, recheck

__all__ = ["Finding", "Recheck", "Rejected", "Unreadable", "check_certificate", "main", "recheck"]


class _CallableModule(ModuleType):
    def __call__(self, path: str | os.PathLike[str]) -> Recheck:
        return recheck(path)


sys.modules[__name__].__class__ = _CallableModule
