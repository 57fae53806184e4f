"""A twin of a user's function that leaves to `hooks` its calls, and all that it does with a set."""

import ast
import dis
import linecache
import sys
import warnings
from collections.abc import Iterator
from functools import lru_cache
from importlib.util import decode_source
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from verifier.execution.ownership import loaded_source
from verifier.rules.watching import hooks
from verifier.rules.watching.harmless import keeps_sets_unordered

_HOOKS = "\0qverify hooks"
# These look at the frame that calls them.
_DIRECT = {"super", "locals", "globals", "vars", "dir", "eval", "exec"}
# A notebook or pytest compiles the same source to slightly different steps.
_INCIDENTAL = {"PUSH_NULL", "EXTENDED_ARG", "NOP"}
_JUMPS = {*dis.hasjrel, *dis.hasjabs}


class Twin(NamedTuple):
    """`is_needed` is false if no set that the function makes can show its order."""

    code: CodeType
    is_needed: bool


def twin_of(function: FunctionType) -> Twin | None:
    """None if the source that the function was compiled from cannot be had."""
    code = function.__code__
    if is_twin(code):
        return Twin(code, True)
    loaded = loaded_source(function.__globals__)
    source = decode_source(loaded) if loaded else "".join(linecache.getlines(code.co_filename))
    if not source and "-c" in sys.orig_argv[:-1]:
        source = sys.orig_argv[sys.orig_argv.index("-c") + 1]
    return _twin(code, source, code.co_filename)


def is_twin(code: CodeType) -> bool:
    return any(constant is hooks for constant in code.co_consts)


@lru_cache(maxsize=4096)
def _twin(code: CodeType, source: str, file: str) -> Twin | None:
    candidates = _compiled(source, file).get((code.co_qualname, code.co_firstlineno), ())
    return next((twin for plain, twin in candidates if _steps(plain) == _steps(code)), None)


@lru_cache(maxsize=32)
def _compiled(source: str, file: str) -> dict[tuple[str, int], list[tuple[CodeType, Twin]]]:
    """Each function of the file, as written and as its twin, by its name and first line."""
    found: dict[tuple[str, int], list[tuple[CodeType, Twin]]] = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
            needed = {
                min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
                for node in ast.walk(tree)
                if isinstance(node, ast.FunctionDef | ast.Lambda) and not keeps_sets_unordered(node)
            }
            plain = compile(tree, file, "exec", dont_inherit=True)
            tree = ast.fix_missing_locations(_Rewriter().visit(tree))
            rewritten = _hooked(compile(tree, file, "exec", dont_inherit=True))
        for code, twin in zip(_nested(plain), _nested(rewritten), strict=True):
            entry = code, Twin(twin, code.co_firstlineno in needed)
            found.setdefault((code.co_qualname, code.co_firstlineno), []).append(entry)
    except (SyntaxError, ValueError, RecursionError):
        return {}
    return found


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _hooked(code: CodeType) -> CodeType:
    def constant(value: object) -> object:
        if isinstance(value, CodeType):
            return _hooked(value)
        return hooks if isinstance(value, str) and value == _HOOKS else value

    return code.replace(co_consts=tuple(map(constant, code.co_consts)))


def _steps(code: CodeType) -> object:
    """Equal only for the same program, so that a file edited since it was imported is not taken for it."""
    steps = [
        (step.opname.replace("METHOD", "ATTR"), None if step.opcode in _JUMPS else step.argval)
        for step in dis.get_instructions(code)
        if step.opname not in _INCIDENTAL
    ]
    arguments = code.co_varnames, code.co_freevars, code.co_argcount, code.co_kwonlyargcount
    return arguments, tuple(
        (name, _steps(x) if isinstance(x, CodeType) else (type(x), x)) for name, x in steps
    )


def _hook(name: str, node: ast.expr, *more: ast.expr, keywords: Any = ()) -> ast.expr:
    hook = ast.Attribute(ast.Constant(_HOOKS), name, ast.Load())
    return ast.copy_location(ast.Call(hook, [node, *more], list(keywords)), node)


def _unpacks(target: ast.AST) -> bool:
    return isinstance(target, ast.Tuple | ast.List)


class _Rewriter(ast.NodeTransformer):
    def visit(self, node: Any) -> Any:
        # Objects must go on hashing as they did when they were put into sets and dictionaries.
        if isinstance(node, ast.FunctionDef) and node.name == "__hash__":
            return node
        match node:
            case ast.Compare(item, [ast.In() | ast.NotIn() as test], [container]):
                return self._membership(node, item, container, isinstance(test, ast.NotIn))
        self.generic_visit(node)
        match node:
            case ast.For() | ast.comprehension():
                node.iter = _hook("each_unpacked" if _unpacks(node.target) else "each", node.iter)
            case ast.Starred(ctx=ast.Load()) | ast.YieldFrom() | ast.AugAssign(op=ast.Add()):
                node.value = _hook("each", node.value)
            case ast.Assign() if len(node.targets) == 1 and _unpacks(node.targets[0]):
                node.value = _hook("each", node.value)
            case ast.FormattedValue():
                node.value = _hook("born", node.value)
            case ast.Set():
                return _hook("born", node)
            case ast.SetComp(member, loops):
                return _hook("made", ast.copy_location(ast.ListComp(member, loops), node))
            case ast.Attribute(value, "__class__", ast.Load()):
                return _hook("class_of", value)
            case ast.Name(id="hash" | "id", ctx=ast.Load()):
                return _hook("named", node)
            case ast.Call() if getattr(node.func, "id", "") not in _DIRECT:
                return ast.copy_location(_hook("call", node.func, *node.args, keywords=node.keywords), node)
        return node

    def _membership(self, node: ast.expr, item: ast.expr, container: ast.expr, negated: bool) -> ast.expr:
        if isinstance(container, ast.Set):
            among = _hook(
                "made", self.visit(ast.copy_location(ast.List(container.elts, ast.Load()), container))
            )
        else:
            among = self.visit(container)
        test = ast.copy_location(_hook("within", self.visit(item), among), node)
        return ast.copy_location(ast.UnaryOp(ast.Not(), test), node) if negated else test
