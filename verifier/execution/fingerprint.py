"""A digest of data and code that is equal in every process for equal searches."""

import copyreg
import dis
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import cached_property
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any

from verifier.execution.ownership import (
    is_users,
    is_users_class,
    is_users_file,
    loaded_source,
    shared_generator,
)

_PLAIN = (type(None), bool, float, complex, str, bytes, range, type(...))
_METHODS = (FunctionType, staticmethod, classmethod, property, cached_property)


class Fingerprinter:
    """Follows the user's functions into their closures, globals and files; installed code counts by name.

    One fingerprinter serves all searches of a run. It reads each file, and each value held by a loaded rule
    file, only once, so that a rule which fills a cache as it runs stays the same rule.
    """

    def __init__(self) -> None:
        self._files: dict[str, bytes] = {}
        self._first_seen: dict[object, tuple[object, str]] = {}
        self._seen: dict[int, tuple[object, str]] = {}
        self._depth = 0

    def __call__(self, value: object) -> str:
        self._seen, self._depth = {}, 0
        return _hash(self._digest(value))[:32]

    def _digest(self, value: Any) -> str:
        if type(value) in _PLAIN:
            return repr(value)
        if type(value) in (int, Fraction):
            return f"{type(value).__name__} {value.numerator:x}/{value.denominator:x}"
        if id(value) not in self._seen:
            # The value is held so that its id is not used again.
            self._seen[id(value)] = value, f"cycle {self._depth}"
            self._depth += 1
            self._seen[id(value)] = value, self._joined(self._parts(value))
            self._depth -= 1
        return self._seen[id(value)][1]

    def _joined(self, parts: list[object]) -> str:
        return _hash(repr([self._digest(part) for part in parts]))

    def _parts(self, value: Any) -> list[object]:
        kind = type(value)
        if kind in (list, tuple):
            return [kind.__name__, *value]
        if kind in (dict, MappingProxyType):
            return ["dict", *(part for item in value.items() for part in item)]
        if isinstance(value, set | frozenset):
            return ["set", *sorted(map(self._digest, value))]
        if isinstance(value, FunctionType):
            return ["function", *self._function(value)]
        if isinstance(value, CodeType):
            return ["code", *_code(value)]
        if isinstance(value, ModuleType):
            return ["module", *self._module(value)]
        if isinstance(value, type):
            return ["class", *_class(value)]
        return list(shared_generator(value) or (kind, *_state(value)))

    def _function(self, function: FunctionType) -> Iterator[object]:
        namespace = function.__globals__
        held = [*(function.__defaults__ or ()), function.__kwdefaults__]
        for cell in function.__closure__ or ():
            with suppress(ValueError):
                held.append(cell.cell_contents)
        yield function.__qualname__
        yield [self._held(namespace, value, id(value)) for value in (*held, vars(function))]
        if not is_users(namespace):
            yield namespace.get("__name__")
            yield function.__code__
            return
        yield from (function.__code__, self._source(namespace))
        for name in operands(function.__code__, "IMPORT_NAME"):
            yield self._imported_source(name, namespace)
        assigned = operands(function.__code__, "STORE_GLOBAL")
        for name in operands(function.__code__, "LOAD_GLOBAL", "LOAD_NAME"):
            if name in namespace and not name.startswith("__"):
                key = (id(namespace), name) if name in assigned else id(namespace[name])
                yield name, self._held(namespace, namespace[name], key)

    def _held(self, namespace: Mapping[str, Any], value: object, key: object) -> str:
        if loaded_source(namespace) is None:
            return self._digest(value)
        if key not in self._first_seen:
            self._first_seen[key] = value, self._digest(value)
        return self._first_seen[key][1]

    def _module(self, module: ModuleType) -> list[object]:
        if not is_users(vars(module)):
            return [module.__name__]
        members = {name: value for name, value in vars(module).items() if not name.startswith("__")}
        return [self._source(vars(module)), members]

    def _source(self, namespace: Mapping[str, Any]) -> bytes:
        source = loaded_source(namespace)
        return self._file(str(namespace.get("__file__", ""))) if source is None else sha256(source).digest()

    def _imported_source(self, name: str, namespace: Mapping[str, Any]) -> bytes:
        """For an import inside a function, which may not have run yet."""
        top = name.partition(".")[0]
        # A loaded file's package knows the modules beside it.
        beside = getattr(namespace.get("__package__"), "beside", None)
        with suppress(ImportError, ValueError):
            spec = find_spec((beside and beside(top, namespace)) or top)
            if spec and spec.origin and spec.has_location and is_users_file(spec.origin):
                folders = spec.submodule_search_locations or ()
                files = sorted(str(file) for folder in folders for file in Path(folder).rglob("*.py"))
                return b"".join(map(self._file, files or [spec.origin]))
        return b""

    def _file(self, path: str) -> bytes:
        if path not in self._files:
            try:
                self._files[path] = sha256(Path(path).read_bytes()).digest()
            except OSError:
                self._files[path] = b""
        return self._files[path]


def _hash(text: str) -> str:
    return sha256(text.encode(errors="backslashreplace")).hexdigest()


def _code(code: CodeType) -> list[object]:
    """Without file name and line numbers, which differ between two runs of a notebook."""
    arguments = (code.co_argcount, code.co_kwonlyargcount, code.co_varnames, code.co_freevars)
    return [code.co_code, code.co_consts, code.co_names, code.co_exceptiontable, arguments]


def operands(code: CodeType, *operations: str) -> list[str]:
    """The names that these bytecode operations take, also in nested functions."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname in operations}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            names.update(operands(inner, *operations))
    return sorted(names)


def _class(kind: type) -> list[object]:
    if not is_users_class(kind):
        return [kind.__module__, kind.__qualname__]
    members = {
        name: member
        for name, member in vars(kind).items()
        if isinstance(member, _METHODS) or not name.startswith(("__", "_abc_"))
    }
    return [kind.__qualname__, kind.__bases__, members]


def _state(value: Any) -> list[object]:
    if is_dataclass(value):
        own = getattr(value, "__dict__", None) if is_users_class(type(value)) else None
        return [own or [getattr(value, field.name, None) for field in fields(value)]]
    if isinstance(value, PurePath):
        return [str(value)]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, cached_property):
        return [value.func]
    if callable(value) or isinstance(value, classmethod):
        with suppress(AttributeError):
            return [value.__wrapped__, getattr(value, "__dict__", None)]
    try:
        reduce = copyreg.dispatch_table.get(type(value))
        recipe = reduce(value) if reduce else value.__reduce_ex__(4)
    except Exception:
        # A lock or a connection has nothing to compare but its address, which differs in every run.
        return [re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))]
    if isinstance(recipe, str):
        return [getattr(value, "__module__", None), recipe]
    return [*recipe[:3], *(list(items or ()) for items in recipe[3:5])]
