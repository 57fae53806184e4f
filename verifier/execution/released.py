"""The fingerprint that the first release gave a search, so that its checkpoints can still be used.

That release misjudged rules that draw, iterate over a set or use another library's numbers. A search whose
code could do any of these gets no fingerprint here, and is done again.
"""

import dis
import sys
from dataclasses import MISSING, dataclass, fields
from functools import partial
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any

from verifier.execution.fingerprint import Fingerprinter, operands
from verifier.execution.ownership import is_users, is_users_class, shared_generator
from verifier.execution.released_digests import BUILT_IN

# Each class's module in that release, and its fields.
_LAYOUTS = {
    "Rule": (
        "verifier.rules.rule",
        "name function setting source strict options counts anonymous neutral ignores_quantiles has_engines",
    ),
    "Axiom": (
        "verifier.axioms.axiom",
        "name function scope setting covers symmetric ignores_quantiles needs_endowment needs_reportable "
        "has_engines arguments",
    ),
}
_HARMLESS_MODULES = (
    "abc bisect builtins collections contextlib copy copyreg dataclasses decimal fractions functools heapq "
    "io itertools json math nt operator os pathlib posix re signal sys time types typing "
    "verifier.axioms verifier.errors verifier.model verifier.requirements verifier.rules"
)
# What makes a set, reads chance or a clock, or runs code that a fingerprint does not follow.
_SUSPECT_NAMES = (
    "set frozenset keys hash id urandom getrandom getpid time time_ns monotonic monotonic_ns perf_counter "
    "perf_counter_ns process_time eval exec __import__ modules popen system check draw hunt run solve"
)


class Distrusted(Exception):
    """The first release may have misjudged this."""


@dataclass(frozen=True)
class _Digested:
    """Stands for a built-in function, whose code may have been rewritten since."""

    digest: str

    def __call__(self) -> None:
        """`partial` takes only what can be called."""


class ReleasedFingerprinter(Fingerprinter):
    def digests(self, identity: object) -> tuple[str, ...]:
        """The searches of a claim were saved under the digest of their digest."""
        try:
            digest = self(identity)
        except Exception:
            return ()
        return digest, self(digest)

    def _digest(self, value: Any) -> str:
        return value.digest if type(value) is _Digested else super()._digest(value)

    def _parts(self, value: Any) -> list[object]:
        kind = type(value)
        if kind.__name__ in _LAYOUTS and not is_users_class(kind):
            home = self._joined(["class", _LAYOUTS[kind.__name__][0], kind.__name__])
            return [_Digested(home), _released_fields(value)]
        if not _is_harmless(value):
            raise Distrusted
        return super()._parts(value)


def _released_fields(value: Any) -> list[object]:
    kind = type(value).__name__
    values = {name: getattr(value, name) for name in _LAYOUTS[kind][1].split()}
    if value.builtin:
        known = _Digested(BUILT_IN[sys.implementation.cache_tag][f"{kind} {value.name}"])
        given = value.function
        values["function"] = partial(known, **given.keywords) if isinstance(given, partial) else known
    elif any(
        field.name not in values and field.default not in (MISSING, getattr(value, field.name))
        for field in fields(value)
    ):
        raise Distrusted
    return list(values.values())


def _is_harmless(value: Any) -> bool:
    if isinstance(value, CodeType):
        names = operands(value, "LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM")
        names += [name for name in operands(value, "LOAD_GLOBAL", "LOAD_NAME") if name != "time"]
        return (
            set(names).isdisjoint(_SUSPECT_NAMES.split())
            and all(map(_is_harmless_module, operands(value, "IMPORT_NAME")))
            and all(step.opname != "BUILD_SET" for step in dis.get_instructions(value))
        )
    if isinstance(value, ModuleType):
        return is_users(vars(value)) or _is_harmless_module(value.__name__)
    if isinstance(value, FunctionType):
        return is_users(value.__globals__) or _is_harmless_module(value.__globals__["__name__"])
    if isinstance(value, type) and is_users_class(value):
        return True
    if isinstance(value, type | BuiltinFunctionType):
        return value.__name__ not in _SUSPECT_NAMES.split() and _is_harmless_module(value.__module__ or "")
    return not isinstance(value, set | frozenset) and not shared_generator(value)


def _is_harmless_module(name: str) -> bool:
    harmless = tuple(f"{module}." for module in _HARMLESS_MODULES.split())
    return name == "verifier" or f"{name.lstrip('_')}.".startswith(harmless)
