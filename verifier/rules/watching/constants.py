"""Constants that a rule's file draws, or takes from the order of a set, once as it is loaded."""

import ast
import sys
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from verifier.execution.ownership import loaded_source
from verifier.rules.watching.reach import Reach, full_name, mentions
from verifier.rules.watching.trial import Refusal

_GENERATORS = {"Random", "RandomState", "default_rng", "SystemRandom"}
_UNSEEDABLE = {"secrets", "uuid", "time"}
_CONSTRUCTORS = ("__init__", "__post_init__", "__new__")
_KEEP_THE_ORDER = {"list", "tuple", "enumerate", "iter", "zip", "map", "filter", "join", "fromkeys", "deque"}
_KEEP_THE_ORDER |= {"permutations", "combinations", "product", "chain", "extend", "Counter"}
_DRAWN = "is drawn once, as the file is loaded ({}, line {}): draw it inside the function instead"
_UNORDERED = "takes its order from a set ({}, line {}), and so differs from run to run: use sorted(…)"


def require_steady_constants(reach: Reach) -> None:
    """Only for files that qverify loads: a script may well draw the parameters of a rule that it tries."""
    used = {id(vars(module)): (vars(module), set(reach.words)) for module in reach.modules}
    for function in reach.functions:
        namespace = function.__globals__
        used.setdefault(id(namespace), (namespace, set()))[1].update(mentions(function.__code__).globals)
    for namespace, names in used.values():
        for name, cause in _unsteady(namespace).items():
            value = namespace.get(name)
            is_rule = callable(value) and reach.includes(getattr(value, "function", value))
            # A generator itself is refused where it is used.
            if (name in names or is_rule) and not hasattr(value, "shuffle"):
                raise Refusal(f"uses {name}, which {cause}")


def _unsteady(namespace: dict[str, Any], importers: tuple[int, ...] = ()) -> dict[str, str]:
    """Each name that differs from one load to the next, with the cause."""
    source = loaded_source(namespace)
    if not source or id(namespace) in importers:
        return {}
    found: dict[str, str] = {}
    seeded: set[str] = set()
    defined = (node for node in _statements(source) if isinstance(node, ast.FunctionDef | ast.ClassDef))
    helpers = {node.name: _run_when_called(node) for node in defined}

    def cause_in(node: ast.AST, is_top: bool = True) -> str | None:
        match node:
            case ast.Name(id=name, ctx=ast.Load()) if is_top:
                return found.get(name)
            case ast.Call(func=ast.Name(id=name)) if is_top and name in helpers:
                causes = [cause_in(part, False) for line in helpers[name] for part in _run_at_once(line)]
                return next(filter(None, causes), None)
            case ast.Call() if _draws(node, namespace, seeded):
                return _DRAWN.format(Path(namespace["__file__"]).name, node.lineno)
            case ast.expr() | ast.For() if is_top and _lists_a_set(node, namespace):
                return _UNORDERED.format(Path(namespace["__file__"]).name, node.lineno)
        return None

    for statement in _statements(source):
        if isinstance(statement, ast.ImportFrom):
            module = sys.modules.get(full_name("." * statement.level + (statement.module or ""), namespace))
            theirs = _unsteady(vars(module), (*importers, id(namespace))) if module else {}
            found |= {a.asname or a.name: theirs[a.name] for a in statement.names if a.name in theirs}
        causes = list(filter(None, map(cause_in, _run_at_once(statement))))
        for name in _changed(statement):
            if causes:
                found[name] = causes[0]
            elif isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
                found.pop(name, None)
    return found


@lru_cache(maxsize=32)
def _statements(source: bytes) -> list[ast.stmt]:
    return [
        statement
        for statement in ast.parse(source).body
        if not (isinstance(statement, ast.If) and "__name__" in ast.unparse(statement.test))
    ]


def _run_at_once(node: ast.AST) -> Iterator[ast.AST]:
    """Of a function only its defaults run, unless it is handed on as a key or to `map` or `filter`."""
    if isinstance(node, ast.Lambda | ast.FunctionDef):
        children: list[ast.AST] = [*node.args.defaults, *filter(None, node.args.kw_defaults)]
    else:
        yield node
        children = list(ast.iter_child_nodes(node))
    match node:
        case (
            ast.keyword(arg="key", value=ast.Lambda(body=body))
            | ast.Call(func=ast.Name(id="map" | "filter"), args=[ast.Lambda(body=body), *_])
        ):
            children.append(body)
    for child in children:
        yield from _run_at_once(child)


def _run_when_called(node: ast.FunctionDef | ast.ClassDef) -> list[ast.stmt]:
    if isinstance(node, ast.FunctionDef):
        return node.body
    methods = (each for each in node.body if isinstance(each, ast.FunctionDef))
    return [line for method in methods if method.name in _CONSTRUCTORS for line in method.body]


def _changed(statement: ast.stmt) -> Iterator[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        yield statement.name
        return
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
        return getattr(owner, node.attr, None) if isinstance(owner, type | ModuleType) else None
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


def _lists_a_set(node: ast.expr | ast.For, namespace: Mapping[str, Any]) -> bool:
    match node:
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=gone_through):
            is_keyed = name in ("sorted", "min", "max") and any(word.arg == "key" for word in node.keywords)
            if name not in _KEEP_THE_ORDER and not is_keyed:
                return False
        case ast.ListComp(generators=loops) | ast.DictComp(generators=loops):
            gone_through = [loop.iter for loop in loops]
        case ast.For(iter=given) | ast.Starred(value=given):
            gone_through = [given]
        case _:
            return False
    return any(_is_a_set_of_text(each, namespace) for each in gone_through)


def _is_a_set_of_text(given: ast.expr, namespace: Mapping[str, Any]) -> bool:
    match given:
        case ast.BinOp(left=left, right=right):
            return _is_a_set_of_text(left, namespace) or _is_a_set_of_text(right, namespace)
        case ast.Call(
            func=ast.Attribute(value=source, attr="union" | "intersection" | "difference" | "copy")
        ):
            return _is_a_set_of_text(source, namespace)
        case ast.GeneratorExp(generators=loops):
            return any(_is_a_set_of_text(loop.iter, namespace) for loop in loops)
        case ast.Set(elts=parts) | ast.Call(func=ast.Name(id="set" | "frozenset"), args=parts):
            values = [getattr(leaf, "value", None) for part in parts for leaf in ast.walk(part)]
            values += [_value(part, namespace) for part in parts]
        case _:
            held = _value(given, namespace)
            values = [held] if isinstance(held, set | frozenset) else []
    members = [m for v in values for m in (v if isinstance(v, set | frozenset | list | tuple) else [v])]
    return any(isinstance(member, str) for member in members)
