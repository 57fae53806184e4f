"""Constants that a rule's file draws, or takes from the order of a set, once as it is loaded."""

import ast
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import FunctionType
from typing import Any

from verifier.execution.ownership import loaded_source
from verifier.rules.watching.reach import mentions
from verifier.rules.watching.trial import Refusal

_GENERATORS = {"Random", "RandomState", "default_rng", "SystemRandom"}
_UNSEEDABLE = {"secrets", "uuid", "time"}
_DRAWN = "is drawn once, as the file is loaded", "draw it inside the function, where draws are followed"
_UNORDERED = "takes its order from a set, which differs from run to run", "use sorted(…)"


def require_steady_constants(functions: Iterable[FunctionType]) -> None:
    """Only for files that qverify loads: a script may well draw the parameters of a rule that it tries."""
    functions = list(functions)
    words = set().union(*(mentions(function.__code__).words for function in functions))
    for namespace in {id(function.__globals__): function.__globals__ for function in functions}.values():
        if source := loaded_source(namespace):
            for name, (line, (what, advice)) in _unsteady(source, namespace).items():
                if name in words:
                    where = f"{Path(namespace['__file__']).name}, line {line}"
                    raise Refusal(f"uses {name}, which {what} ({where}): {advice}")


def _unsteady(source: bytes, namespace: Mapping[str, Any]) -> dict[str, tuple[int, tuple[str, str]]]:
    """Each name that differs from one load to the next, with the line and the cause."""
    found: dict[str, tuple[int, tuple[str, str]]] = {}
    seeded: set[str] = set()
    for statement in _statements(source):
        cause = None
        for node in _run_at_once(statement):
            if isinstance(node, ast.Name) and node.id in found and isinstance(node.ctx, ast.Load):
                cause = cause or found[node.id]
            elif isinstance(node, ast.Call) and _draws(node, namespace, seeded):
                cause = node.lineno, _DRAWN
            elif isinstance(node, ast.expr) and _lists_a_set(node, namespace):
                cause = node.lineno, _UNORDERED
        for name in _changed(statement):
            if cause:
                found[name] = cause
            elif isinstance(statement, ast.Assign):
                found.pop(name, None)
    # A generator itself is refused where it is used.
    return {name: cause for name, cause in found.items() if not hasattr(namespace.get(name), "shuffle")}


@lru_cache(maxsize=32)
def _statements(source: bytes) -> list[ast.stmt]:
    return [
        statement
        for statement in ast.parse(source).body
        if not isinstance(statement, ast.FunctionDef | ast.ClassDef)
        and not (isinstance(statement, ast.If) and "__name__" in ast.unparse(statement.test))
    ]


def _run_at_once(node: ast.AST) -> Iterator[ast.AST]:
    if not isinstance(node, ast.Lambda | ast.FunctionDef):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _run_at_once(child)


def _changed(statement: ast.stmt) -> Iterator[str]:
    nodes = list(_run_at_once(statement))
    inner = {name for node in nodes if isinstance(node, ast.comprehension) for name in ast.walk(node.target)}
    for node in nodes:
        match node:
            case ast.Name(id=name, ctx=ast.Store()) if node not in inner:
                yield name
            case ast.Subscript(value=ast.Name(id=name), ctx=ast.Store()):
                yield name
            case ast.Call(args=[ast.Name(id=name)]) if ast.unparse(node.func).endswith("shuffle"):
                yield name
            case ast.Call(func=ast.Attribute(value=ast.Name(id=name), attr="append" | "extend" | "sort")):
                yield name


def _value(node: ast.expr, namespace: Mapping[str, Any]) -> Any:
    if isinstance(node, ast.Attribute):
        owner = _value(node.value, namespace)
        return getattr(owner, node.attr, None) if isinstance(owner, type | type(ast)) else None
    return namespace.get(node.id) if isinstance(node, ast.Name) else None


def _draws(call: ast.Call, namespace: Mapping[str, Any], seeded: set[str]) -> bool:
    function = _value(call.func, namespace)
    name, owner = getattr(function, "__name__", ""), type(getattr(function, "__self__", None))
    if name in _GENERATORS:
        return not (call.args or call.keywords)
    module = str(getattr(function, "__module__", None) or owner.__module__)
    if name in ("urandom", "now") or module in _UNSEEDABLE or owner.__name__ == "SystemRandom":
        return name not in ("uuid3", "uuid5", "UUID")
    family = "random" if module == "random" else "numpy" if module.startswith("numpy.random") else None
    if family and name == "seed" and (call.args or call.keywords):
        seeded.add(family)
    return family is not None and family not in seeded and not isinstance(function, type)


def _lists_a_set(node: ast.expr, namespace: Mapping[str, Any]) -> bool:
    match node:
        case ast.Call(func=ast.Name(id="list" | "tuple" | "enumerate" | "iter"), args=[given]):
            pass
        case ast.ListComp(generators=[ast.comprehension(iter=given), *_]):
            pass
        case _:
            return False
    match given:
        case ast.Set(elts=parts) | ast.Call(func=ast.Name(id="set" | "frozenset"), args=parts):
            values = [getattr(leaf, "value", None) for part in parts for leaf in ast.walk(part)]
            values += [_value(part, namespace) for part in parts]
        case _:
            held = _value(given, namespace)
            values = [held] if isinstance(held, set | frozenset) else []
    members = [m for v in values for m in (v if isinstance(v, set | frozenset | list | tuple) else [v])]
    return any(isinstance(member, str) for member in members)
