"""What the twin of a user's function calls in place of Python's own operations."""

import builtins
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import partial
from itertools import chain
from types import FunctionType, MethodType
from typing import Any

from verifier.execution.ownership import is_users
from verifier.rules.watching.sets import (
    PLAIN,
    FrozenSet,
    Set,
    born,
    each,
    each_unpacked,
    pop_first,
    raw,
    sort_key,
    varied_hash,
    varied_id,
)
from verifier.rules.watching.trial import CACHED
from verifier.rules.watching.unhashed import (
    Unhashed,
    UnhashedCounter,
    UnhashedSet,
    has_unknown,
    reaches_unknown,
)
from verifier.rules.watching.uniform import Uniform
from verifier.solvers.regions.affine import Affine
from verifier.solvers.regions.runs import current as symbolic_run

# These keep the very set that they are given, or never look at its order.
_KEEPERS = frozenset(
    {"append", "appendleft", "insert", "setdefault", "get", "pop", "put", "setattr", "partial", "dict"}
    | {"SimpleNamespace", "isinstance", "type", "len", "bool", "set", "frozenset", "copy", "deepcopy"}
)
_WRITTEN_IN_C = (type(len), type(set.pop))
_ORDER_FREE = (sorted, min, max)
_STANDS_FOR: dict[type, type] = {Affine: Fraction, Uniform: float, Set: set, FrozenSet: frozenset}
_HASHING = {*PLAIN, Set, FrozenSet, dict, defaultdict, Counter, type({}.keys())}


def call(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """Code that was not rewritten gets a watched copy of each plain set."""
    if symbolic_run.get() is not None:
        function, arguments = _on_unknowns(function, arguments, keywords)
    if function is set or function is frozenset:
        return born(function(*arguments, **keywords))
    if function is type and len(arguments) == 1:
        return _apparent_type(*arguments)
    if function is isinstance and len(arguments) == 2:
        return _is_instance(*arguments)
    if type(function) is type or type(function) in _WRITTEN_IN_C:
        function, arguments = _handing_on(function, arguments)
    if not arguments and type(owner := getattr(function, "__self__", None)) is set and function == owner.pop:
        return pop_first(owner)
    for given in (*arguments, *keywords.values()) if keywords else arguments:
        if isinstance(given, PLAIN):
            return _call_with_sets(function, arguments, keywords)
    return function(*arguments, **keywords)


def made(members: Any) -> Any:
    """The set of a comprehension, or of a display that is only searched."""
    return call(set, members)


def within(item: object, container: Any) -> bool:
    if type(container) in _HASHING and symbolic_run.get() is not None and has_unknown(item):
        return item in sorted(raw(container), key=sort_key)
    return item in container


def class_of(value: object) -> type:
    apparent = _apparent_type(value)
    return value.__class__ if apparent is type(value) else apparent


def _apparent_type(value: Any) -> type:
    """The type that the value has when the function is called by anyone else."""
    kind = type(value)
    return value.kind if issubclass(kind, Unhashed) else _STANDS_FOR.get(kind, kind)


def _is_instance(value: object, kinds: Any) -> bool:
    apparent = _apparent_type(value)
    return isinstance(value, kinds) if apparent is type(value) else issubclass(apparent, kinds)


def _on_unknowns(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, Any]:
    """The same call, without the hashing of an unknown."""
    if type(function) is MethodType and type(function.__func__) is CACHED:
        function, arguments = function.__func__, (function.__self__, *arguments)
    if type(function) is CACHED and reaches_unknown((*arguments, *keywords.values())):
        return function.__wrapped__, arguments
    if len(arguments) != 1:
        return function, arguments
    (given,) = arguments
    if type(given) is UnhashedSet:
        is_order_free = any(function is free for free in (*_ORDER_FREE, sum)) and "key" not in keywords
        if is_order_free and all(isinstance(member, int | Fraction) for member in given.distinct):
            return function, (given.distinct,)
    elif function is set or function is frozenset or function is Counter:
        if keywords or not isinstance(given, Iterable) or isinstance(given, (Mapping, *PLAIN)):
            return function, arguments
        members = list(given)
        if any(map(has_unknown, members)):
            return UnhashedCounter if function is Counter else UnhashedSet, (function, members)
        return function, (members,)
    return function, arguments


def _handing_on(function: Any, arguments: tuple[Any, ...]) -> tuple[Any, tuple[Any, ...]]:
    """The same call, for the functions that make or go through sets which are not their own arguments."""
    if function is set.pop:
        return pop_first, arguments
    if function is map and arguments:
        return map, (partial(call, arguments[0]), *arguments[1:])
    if function is defaultdict and arguments and arguments[0] is set:
        return defaultdict, (Set, *arguments[1:])
    if function == chain.from_iterable:
        return function, tuple(map(each_unpacked, arguments))
    if function is dict:
        return dict, tuple(map(each, arguments))
    return function, arguments


def _call_with_sets(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    if function in _ORDER_FREE and len(arguments) == 1 and "key" not in keywords:
        members = list(raw(arguments[0]))
        if all(type(member) is str for member in members):
            return function(members, **keywords)
    written = getattr(function, "__init__" if isinstance(function, type) else "__func__", function)
    if (
        getattr(function, "__name__", "") in _KEEPERS
        or isinstance(getattr(function, "__self__", None), PLAIN)
        or (isinstance(written, FunctionType) and is_users(written.__globals__))
    ):
        return function(*arguments, **keywords)
    given = [*arguments, *keywords.values()]
    copies = list(map(born, given))
    sent = [
        (plain, copy, set(plain)) for plain, copy in zip(given, copies, strict=True) if type(plain) is set
    ]
    value = function(*copies[: len(arguments)], **dict(zip(keywords, copies[len(arguments) :], strict=True)))
    for plain, copy, before in sent:
        if copy != before:
            plain.clear()
            plain.update(copy)
    return value


def named(value: object) -> object:
    """`hash` and `id` differ between runs as the order of a set does, and are varied along with it."""
    if not is_users(sys._getframe(1).f_globals):  # A library needs them as they are, for its caches.
        return value
    return varied_hash if value is builtins.hash else varied_id if value is builtins.id else value
