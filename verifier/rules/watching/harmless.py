"""Seeing from its source that a function never looks at the order of its sets, so that it runs unwatched."""

import ast

_MAKERS = {"set", "frozenset"}
_VIEWS = {"keys", "items"}
_ORDER_FREE = {"len", "bool", "sorted", "min", "max", "any", "all"}
_QUESTIONS = {"add", "remove", "discard", "clear", "update", "difference_update", "intersection_update"}
_QUESTIONS |= {"issubset", "issuperset", "isdisjoint"}
_COMBINATIONS = {"union", "intersection", "difference", "symmetric_difference", "copy"}


def keeps_sets_unordered(function: ast.FunctionDef | ast.Lambda) -> bool:
    """Whether each set made here is only tested, changed, counted or sorted. In doubt, false."""
    nodes = list(ast.walk(function))
    parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
    shared = {name for node in nodes if isinstance(node, ast.Global | ast.Nonlocal) for name in node.names}
    followed: set[str] = set()

    def variable(name: str) -> bool:
        if name in followed:
            return True
        followed.add(name)
        uses = [n for n in nodes if isinstance(n, ast.Name) and n.id == name and isinstance(n.ctx, ast.Load)]
        return name not in shared and all(map(harmless, uses))

    def harmless(value: ast.AST) -> bool:
        match parent := parents[value]:
            case ast.Compare() | ast.UnaryOp(op=ast.Not()) | ast.Expr() | ast.If() | ast.While():
                return True
            case ast.IfExp() if parent.test is value:
                return True
            case ast.BinOp(op=ast.Sub() | ast.BitAnd() | ast.BitOr() | ast.BitXor()) | ast.BoolOp():
                return harmless(parent)
            case ast.Call(func=ast.Name(id=name), args=[_], keywords=[]):
                return name in _ORDER_FREE
            case ast.Attribute(attr=method) if isinstance(parents[parent], ast.Call):
                return method in _QUESTIONS or (method in _COMBINATIONS and harmless(parents[parent]))
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                return variable(name)
            case ast.AugAssign(target=ast.Name(id=name)):
                return not isinstance(parent.op, ast.Add) and variable(name)
            case ast.Tuple(elts=values) if isinstance(assignment := parents[parent], ast.Assign):
                match assignment.targets:
                    case [ast.Tuple(elts=names)] if len(names) == len(values):
                        target = next(n for n, v in zip(names, values, strict=True) if v is value)
                        return isinstance(target, ast.Name) and variable(target.id)
        return False

    def is_fine(node: ast.AST) -> bool:
        match node:
            case ast.Set() | ast.SetComp():
                return harmless(node)
            case ast.Name(id=name) if name in _MAKERS:
                parent = parents[node]
                return harmless(parent) if getattr(parent, "func", None) is node else is_annotation(node)
            case ast.Call(func=ast.Attribute(attr=view)) if view in _VIEWS:
                return isinstance(parents[node], ast.For | ast.comprehension | ast.Call) or harmless(node)
            case ast.Name(id="hash" | "id"):
                return False
        return True

    def is_annotation(node: ast.AST) -> bool:
        parent = parents.get(node)
        holders = (getattr(parent, "annotation", None), getattr(parent, "returns", None))
        return parent is not None and (node in holders or is_annotation(parent))

    return all(map(is_fine, nodes))
