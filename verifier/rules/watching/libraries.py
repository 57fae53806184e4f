"""The functions of installed libraries that make sets. Only those that run are looked at."""

import gc
import sys
from types import CodeType, FrameType, FunctionType

from verifier.rules.watching.reach import mentions
from verifier.rules.watching.rewriting import is_twin
from verifier.rules.watching.trial import current, package_of

# These compute with numbers, not with the names of options, and are far too large to rewrite.
NUMERICAL = frozenset(
    {"numpy", "scipy", "pandas", "sympy", "mpmath", "numba", "llvmlite", "flint", "highspy", "z3", "ortools"}
    | {"pref_voting", "socialchoicekit", "pydantic", "pydantic_core", "pytest", "_pytest", "hypothesis"}
)
_LEFT_ALONE = NUMERICAL | sys.stdlib_module_names | {"verifier"}


class Lookout:
    """Is told of every call, and keeps the code that may make a set."""

    def __init__(self) -> None:
        self._seen: dict[int, CodeType] = {}
        self._found: list[CodeType] = []

    def notice(self, frame: FrameType) -> None:
        code = frame.f_code
        if id(code) not in self._seen and current():
            self._seen[id(code)] = code
            if package_of(frame) not in _LEFT_ALONE and not is_twin(code) and mentions(code).may_have_sets:
                self._found.append(code)

    def news(self) -> list[FunctionType]:
        """The functions found since the last time."""
        found, self._found = self._found, []
        holders = gc.get_referrers(*found) if found else []
        return [holder for holder in holders if type(holder) is FunctionType and holder.__code__ in found]
