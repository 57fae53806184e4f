"""An exact-arithmetic axiom verifier for randomized social choice.

The public names are listed in `__init__.pyi`. They load on first use, which keeps `qverify --help` quick.
"""

import lazy_loader

from verifier.version import __version__ as __version__

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
# `from verifier import *` must not replace the built-in `list`.
__all__ = [name for name in _names if name != "list"]
