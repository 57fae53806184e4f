"""All the code and data that a user's function can get at, and so what must be watched when it runs."""

import dis
import gc
import random
import sys
from collections import deque
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from importlib.util import resolve_name
from itertools import pairwise
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

from verifier.execution.ownership import is_users, is_users_class
from verifier.rules.watching.trial import CACHED

# Nothing in these draws, reads a clock or makes a set, unless the user's code names one of `_LOOPHOLES`.
_PURE = frozenset(
    {"abc", "array", "bisect", "builtins", "collections", "contextlib", "copy", "dataclasses", "decimal"}
    | {"enum", "fractions", "functools", "heapq", "itertools", "json", "math", "numbers", "operator", "re"}
    | {"statistics", "string", "types", "typing", "__future__", "flint", "numpy", "verifier"}
)
_LOOPHOLES = {"random", "matlib", "draw", "NormalDist", "samples"}
# These wrap a class's `__repr__`, take on its module's name, and keep a set of their own against recursion.
_GUARD_REPRS = ("dataclasses", "reprlib")
_DYNAMIC = {"eval", "exec", "__import__", "import_module", "globals", "modules", "__builtins__"}
_WITH_CLOCKS = {"time", "datetime", "uuid", "os", "posix", "nt", "timeit"}
_ATOMS = {int, float, str, bytes, bool, Fraction, type(None), CodeType}
_MOST_OBJECTS = 1_000_000


class Mentions(NamedTuple):
    """What some code names, with the code nested in it. `words` include its short texts."""

    globals: frozenset[str]
    words: frozenset[str]
    imports: frozenset[str]
    builds_sets: bool
    may_have_sets: bool


@lru_cache(maxsize=4096)
def mentions(code: CodeType) -> Mentions:
    steps = list(dis.get_instructions(code))
    inner = [mentions(constant) for constant in code.co_consts if isinstance(constant, CodeType)]
    loaded = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    texts = {constant for constant in code.co_consts if isinstance(constant, str) and " " not in constant}
    real = [step for step in steps if step.opname != "EXTENDED_ARG"]
    imports = {
        "." * (real[index - 2].argval or 0) + step.argval
        for index, step in enumerate(real)
        if step.opname == "IMPORT_NAME"
    }
    builds = any(each.builds_sets for each in inner) or any(
        (step.opname == "BUILD_SET" or type(step.argval) is frozenset) and after.opname != "CONTAINS_OP"
        for step, after in pairwise(real)
    )
    operators = {step.argrepr.rstrip("=") for step in steps if step.opname == "BINARY_OP"}
    combines_views = {"keys", "items"} & set(code.co_names) and operators & {"&", "|", "^", "-"}
    names_sets = loaded & {"set", "frozenset", "hash", "id"}
    return Mentions(
        frozenset(loaded).union(*(each.globals for each in inner)),
        frozenset(code.co_names).union(texts, *(each.words for each in inner)),
        frozenset(imports).union(*(each.imports for each in inner)),
        builds,
        bool(builds or combines_views or names_sets) or any(each.may_have_sets for each in inner),
    )


class Reach:
    """It errs towards more. Installed code is not entered, except the module of the function itself.

    holders: each dictionary, list or cell with a function of the random modules in it, and the key to that.
    awaits_import: the code imports a module that is not loaded yet.
    """

    def __init__(self, function: object) -> None:
        self.functions: list[FunctionType] = []
        self.modules: list[ModuleType] = []
        self.packages: set[str] = set()
        self.words: set[str] = set()
        self.holders: list[tuple[Any, Any]] = []
        self.generators: list[Any] = []
        self.caches: list[Any] = []
        self.compiled: list[FunctionType] = []
        self.holds_sets = self.awaits_import = False
        self._home = getattr(function, "__globals__", None)
        self._seen: dict[int, object] = {}
        self._waiting: deque[Any] = deque([function])
        while self._waiting and len(self._seen) < _MOST_OBJECTS:
            value = self._waiting.popleft()
            if not _is_inert(value) and not self.includes(value):
                self._seen[id(value)] = value
                self._visit(value)
        self.is_open_ended = bool(self._waiting or self.words & _DYNAMIC)

    def includes(self, value: object) -> bool:
        return id(value) in self._seen

    @property
    def libraries(self) -> set[str]:
        return self.packages - _PURE - sys.stdlib_module_names - {"numpy.random"}

    @property
    def has_libraries(self) -> bool:
        return self.is_open_ended or bool(self.libraries)

    @property
    def has_chance(self) -> bool:
        return self.is_open_ended or bool(self.packages - _PURE or self.words & _LOOPHOLES)

    @property
    def has_clocks(self) -> bool:
        return self.is_open_ended or bool(self.packages & _WITH_CLOCKS or "datetime64" in self.words)

    def _visit(self, value: Any) -> None:
        kind = type(value)
        if kind is FunctionType:
            self._function(value)
        elif issubclass(kind, ModuleType):
            self._module(value)
        elif issubclass(kind, type):
            self._class(value)
        elif kind is BuiltinFunctionType:
            self._waiting.append(value.__self__)
        elif str(kind.__module__).startswith("numba."):
            self.compiled += [value.py_func] if hasattr(value, "py_func") else []
        elif str(kind.__module__).startswith("verifier."):
            # Ours are data, such as a rule's table, unless they hold a user's function or a library's.
            self._waiting += [getattr(value, "function", None), getattr(value, "__wrapped__", None)]
        else:
            self._object(value)

    def _function(self, function: FunctionType) -> None:
        namespace = function.__globals__
        if namespace.get("__name__") in _GUARD_REPRS:
            self._waiting.append(vars(function).get("__wrapped__"))
            return
        self._waiting += [*(function.__closure__ or ()), vars(function)]
        is_ours = str(namespace.get("__name__")).startswith("verifier.")
        if is_ours or not (namespace is self._home or is_users(namespace)):
            # One of our stand-ins bears the name of its original.
            self._library(str(function.__module__))
            return
        named = mentions(function.__code__)
        self.functions.append(function)
        self.words |= named.words
        self._waiting += [function.__defaults__, function.__kwdefaults__]
        if any(map(is_random, function.__defaults__ or ())):
            self.holders.append((function, "__defaults__"))
        self._members(namespace, namespace if named.globals & {"globals", "eval", "exec"} else named.globals)
        for name in named.imports:
            self._import(name, namespace, named.words)
        for name in named.words if named.words & _DYNAMIC else ():
            self._waiting.append(sys.modules.get(full_name(name, namespace)))

    def _import(self, name: str, namespace: dict[str, Any], words: frozenset[str]) -> None:
        full = full_name(name, namespace)
        top = full.partition(".")[0]
        if full in sys.modules:
            self._waiting += [sys.modules.get(each) for each in (full, *(f"{full}.{word}" for word in words))]
            self._waiting.append(sys.modules.get(full_name(name.partition(".")[0], namespace)))
        else:
            self.awaits_import |= top not in _PURE
            self._library(full)

    def _module(self, module: ModuleType) -> None:
        namespace = vars(module)
        if module.__name__.partition(".")[0] != "verifier" and is_users(namespace):
            self.modules.append(module)
            self._members(namespace, namespace)
        else:
            self._library(module.__name__)

    def _class(self, kind: type) -> None:
        self.holds_sets |= kind in (set, frozenset)
        if not str(kind.__module__).startswith("verifier.") and is_users_class(kind):
            self._waiting += [*kind.__bases__, *vars(kind).values()]
        else:
            self._library(str(kind.__module__))

    def _object(self, value: Any) -> None:
        kind = type(value)
        self._waiting.append(kind)
        if kind is dict:
            self.holders += [(value, key) for key, member in value.items() if is_random(member)]
        elif kind is list:
            self.holders += [(value, key) for key, member in enumerate(value) if is_random(member)]
        elif kind is CellType:
            with suppress(ValueError):
                self.holders += [(value, "cell_contents")] if is_random(value.cell_contents) else []
        elif kind is CACHED:
            self.caches.append(value)
        elif _is_generator(value):
            self.generators.append(value)
        elif is_users_class(kind):
            self._waiting.append(getattr(value, "__dict__", None))
        if kind.__module__ not in ("abc", "_abc", "logging", "typing"):
            self._waiting += gc.get_referents(value)

    def _members(self, namespace: dict[str, Any], names: Any) -> None:
        for name in [name for name in names if name in namespace and not name.startswith("__")]:
            self._waiting.append(namespace[name])
            if is_random(namespace[name]):
                self.holders.append((namespace, name))

    def _library(self, module: str) -> None:
        is_random = module.startswith("numpy.random")
        self.packages.add("numpy.random" if is_random else _package(module))


def _is_inert(value: object) -> bool:
    """The collector lets go of containers that hold only numbers and text, as most of a large table does."""
    return type(value) in _ATOMS or (type(value) in (tuple, dict) and not gc.is_tracked(value))


def _package(module: str) -> str:
    top = module.partition(".")[0]
    return top if top.endswith("__") else top.lstrip("_")


def full_name(name: str, namespace: dict[str, Any]) -> str:
    """What an import of this name means there. A loaded file's package knows the modules beside it."""
    package = namespace.get("__package__")
    with suppress(ImportError):
        name = resolve_name(name, package)
    return str(package.beside(name, namespace) or name) if package and hasattr(package, "beside") else name


def is_random(value: object) -> bool:
    if type(value).__name__ not in ("method", "builtin_function_or_method", "cython_function_or_method"):
        return type(value) is FunctionType and str(value.__module__).startswith("numpy.random")
    owner = getattr(value, "__self__", None)
    origin = str(getattr(value, "__module__", "")) + type(owner).__module__
    return "random" in origin or getattr(value, "__name__", "") == "urandom"


def _is_generator(value: object) -> bool:
    """One that has a state: the standard library's, or the core of one of numpy's."""
    kind, numpy_random = type(value), sys.modules.get("numpy.random")
    if issubclass(kind, random.Random):
        return not issubclass(kind, random.SystemRandom)
    return issubclass(kind, getattr(numpy_random, "BitGenerator", ()))
