"""Reading a loop over agents in its source, to see that it cannot count heads.

A run on symbolic counts hands a loop one agent for each kind of voter, so a plain counter in it stays small
and no unknown ever notices. But a loop gives the same for a group as for its voters one by one if all that
outlives a turn is a sum of multiples of `agent.count`, or something that repeating does not change.
"""

import ast
import dis
import linecache
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from types import CodeType

_REPEAT_PROOF = {"any", "all", "min", "max", "set", "frozenset"}
_STORES = {"STORE_ATTR", "STORE_GLOBAL", "STORE_SUBSCR", "STORE_SLICE", "DELETE_SUBSCR"}
_CHANGERS = {"append", "appendleft", "extend", "insert", "pop", "remove", "update", "next", "send", "setattr"}
_Comprehension = ast.GeneratorExp | ast.ListComp | ast.SetComp


def is_fold(code: CodeType, offset: int) -> bool:
    """Whether the loop that starts at this instruction is of that kind. Without its source, it is not."""
    if dis.opname[code.co_code[offset]] != "GET_ITER":
        return False
    span = next(islice(code.co_positions(), offset // 2, None))
    verdicts = []
    for parent in ast.walk(_parsed("".join(linecache.getlines(code.co_filename)))):
        for node in ast.iter_child_nodes(parent):
            if isinstance(node, ast.For) and span in (_span(node), _span(node.iter)):
                verdicts.append(_Turn(node.target, node.body).is_safe(node.body, {}))
            elif isinstance(node, _Comprehension) and span in map(
                _span, [node, *(g.iter for g in node.generators)]
            ):
                verdicts.append(_is_safe_comprehension(node, parent))
    return bool(verdicts) and all(verdicts)


@lru_cache(1024)
def has_effects(code: CodeType) -> bool:
    """Whether a function that a loop calls may keep a count of its calls."""
    return not _CHANGERS.isdisjoint(code.co_names) or any(
        step.opname in _STORES or (step.opname == "STORE_DEREF" and step.argval in code.co_freevars)
        for step in dis.get_instructions(code)
    )


@lru_cache(8)
def _parsed(source: str) -> ast.AST:
    try:
        return ast.parse(source)
    except SyntaxError:
        return ast.parse("")


def _span(node: ast.expr | ast.stmt) -> tuple[int | None, ...]:
    return node.lineno, node.end_lineno, node.col_offset, node.end_col_offset


def _called(node: ast.AST) -> str:
    """The last name of what is called, if anything is."""
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _is_safe_comprehension(node: _Comprehension, parent: ast.AST) -> bool:
    loops = [loop for loop in node.generators if ast.unparse(loop.iter).endswith("agents")] or node.generators
    if len(loops) > 1:
        return False
    turn = _Turn(loops[0].target, [])
    if not all(turn.is_plain(part, {}) for loop in node.generators for part in (loop.iter, *loop.ifs)):
        return False
    if isinstance(node, ast.SetComp) or _called(parent) in _REPEAT_PROOF:
        return turn.is_plain(node.elt, {})
    return _called(parent) == "sum" and turn.is_weighted(node.elt, {})


class _Turn:
    """One turn of a loop. `own` has the names set so far in it: True for a multiple of the count."""

    def __init__(self, agent: ast.expr, body: Iterable[ast.stmt]) -> None:
        self.count = f"{ast.unparse(agent)}.count"
        stores = (
            n for part in body for n in ast.walk(part) if isinstance(getattr(n, "ctx", None), ast.Store)
        )
        self.changed = {ast.unparse(store).partition("[")[0] for store in stores}

    def is_plain(self, node: ast.AST, own: dict[str, bool]) -> bool:
        """It depends neither on the count nor on earlier turns."""
        for part in ast.walk(node):
            text = ast.unparse(part) if isinstance(part, ast.Name | ast.Attribute) else ""
            if text == self.count or own.get(text, text in self.changed):
                return False
            if isinstance(part, ast.NamedExpr | ast.Yield) or _called(part) in _CHANGERS:
                return False
        return True

    def is_weighted(self, node: ast.expr, own: dict[str, bool]) -> bool:
        """It is the count times something plain."""
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return self.is_weighted(left, own) and self.is_weighted(right, own)
            case ast.BinOp(left, ast.Mult(), right) if self.is_plain(left, own):
                return self.is_weighted(right, own)
            case ast.BinOp(left, ast.Mult() | ast.Div(), right):
                return self.is_weighted(left, own) and self.is_plain(right, own)
            case ast.Call(_, [top, *rest]) if _called(node) in ("Fraction", "F"):
                return self.is_weighted(top, own) and all(self.is_plain(part, own) for part in rest)
            case ast.UnaryOp(ast.USub(), operand):
                return self.is_weighted(operand, own)
            case ast.IfExp(test, body, orelse):
                return (
                    self.is_plain(test, own) and self.is_weighted(body, own) and self.is_weighted(orelse, own)
                )
        return ast.unparse(node) in ("0", self.count) or own.get(ast.unparse(node), False)

    def is_safe(self, body: Iterable[ast.stmt], own: dict[str, bool]) -> bool:
        own = dict(own)
        return all(self._is_safe(statement, own) for statement in body)

    def _is_safe(self, statement: ast.stmt, own: dict[str, bool]) -> bool:
        match statement:
            case ast.If(test, body, orelse):
                return self.is_plain(test, own) and self.is_safe(body, own) and self.is_safe(orelse, own)
            case ast.For(target, values, body, []):
                return self.is_plain(values, own) and self.is_safe(body, own | _set_by(target, False))
            case ast.AugAssign(ast.Name(name), _, value) if own.get(name) is False:
                return self.is_plain(value, own)
            case ast.AugAssign(target, ast.Add() | ast.Sub(), value):
                return self._is_place(target, own) and self.is_weighted(value, own)
            case ast.Assign([target], ast.BinOp(old, ast.Add(), value)) if _is_old_value(old, target):
                return self._is_place(target, own) and self.is_weighted(value, own)
            case ast.Assign([ast.Name() | ast.Tuple() as target], value):
                plain = self.is_plain(value, own)
                fits = plain or self.is_weighted(value, own)
                # A name must not change its kind, since an `if` may have done so unseen.
                kinds = _set_by(target, not plain)
                return fits and all(own.setdefault(name, kind) == kind for name, kind in kinds.items())
            case ast.Expr(ast.Call(_, [value]) as call) if _called(call) in ("add", "discard"):
                return self.is_plain(value, own)
            case ast.Return(value):
                return value is None or self.is_plain(value, own)
        return isinstance(statement, ast.Pass | ast.Continue | ast.Break)

    def _is_place(self, target: ast.expr, own: dict[str, bool]) -> bool:
        while isinstance(target, ast.Subscript):
            if not self.is_plain(target.slice, own):
                return False
            target = target.value
        return True


def _set_by(target: ast.expr, weighted: bool) -> dict[str, bool]:
    return {node.id: weighted for node in ast.walk(target) if isinstance(node, ast.Name)}


def _is_old_value(node: ast.expr, target: ast.expr) -> bool:
    """As in `x = x + …` and `d[k] = d.get(k, 0) + …`."""
    same = [ast.unparse(target)]
    if isinstance(target, ast.Subscript):
        same.append(f"{ast.unparse(target.value)}.get({ast.unparse(target.slice)}, 0)")
    return ast.unparse(node) in same
