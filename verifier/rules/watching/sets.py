"""Sets whose order a trial dictates. Rewritten code calls `each`, `born`, `call` and `named`."""

import builtins
import random
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from functools import partial
from hashlib import sha256
from itertools import chain, permutations
from types import FunctionType
from typing import Any

from verifier.execution.ownership import is_users
from verifier.model import Agent
from verifier.rules.watching.trial import current, place

# Up to so many members, every order is tried.
ALL_ORDERS_UP_TO = 4
_ROTATIONS = 10
_SHUFFLES = 4
_DEEPEST = 6
_NUMBERS = (int, bool, Fraction, float)
PLAIN = (set, frozenset)
# These keep the very set that they are given, or never look at its order.
_KEEPERS = frozenset(
    {"append", "appendleft", "insert", "setdefault", "get", "pop", "put", "setattr", "partial", "dict"}
    | {"SimpleNamespace", "isinstance", "type", "len", "bool", "set", "frozenset", "copy", "deepcopy"}
)
_WRITTEN_IN_C = (type(len), type(set.pop))
_ORDER_FREE = (sorted, min, max)
_HASHED = [(9, number) for number in range(ALL_ORDERS_UP_TO)]


def other_orders(members: Collection[Any]) -> Iterator[Mapping[Hashable, int]]:
    """Places for the members other than the sorted ones. Any two members come in both orders."""
    first = sorted(members)
    if len(first) <= ALL_ORDERS_UP_TO:
        orders = [list(order) for order in permutations(first)]
    else:
        starts = range(0, len(first), -(-len(first) // _ROTATIONS))
        orders = [(first[start:] + first[:start])[::step] for start in starts for step in (1, -1)]
        orders += [random.Random(seed).sample(first, len(first)) for seed in range(_SHUFFLES)]
    # One member may stand for several that nothing tells apart; a second run reverses those.
    return ({member: position for position, member in enumerate(order)} for order in orders[1:] or orders)


def _ordered(given: Any) -> list[Any]:
    members = list(_raw(given))
    trial = current()
    if trial is None or len(members) < 2 or all(map(_hashes_alike_in_every_run, members)):
        return members
    number, places = trial.order
    keyed = [(_key(member), member) for member in (members[::-1] if number % 2 else members)]
    keyed.sort(key=lambda pair: (places.get(pair[0], len(places)), pair[0]))
    if not number:
        trial.members.update(key for key, _ in keyed)
    trial.set_lines[place()] = None
    return [member for _, member in keyed]


def _hashes_alike_in_every_run(value: object) -> bool:
    if isinstance(value, tuple | frozenset):
        return all(map(_hashes_alike_in_every_run, _raw(value)))
    return type(value) in _NUMBERS or (type(value).__module__ == "numpy" and not isinstance(value, str))


def _raw(value: Any) -> Iterable[Any]:
    """In Python's own order."""
    if isinstance(value, set):
        return set.__iter__(value)
    return frozenset.__iter__(value) if isinstance(value, frozenset) else iter(value)


def _key(value: Any, depth: int = 0) -> tuple[Any, ...]:
    """Comparable with any other key, and the same in every process."""
    if isinstance(value, str):
        return 0, value
    if isinstance(value, _NUMBERS):
        return 1, value
    if isinstance(value, Agent | Enum):
        return 2, value.name
    if isinstance(value, bytes):
        return 3, value
    if depth == _DEEPEST:
        return (4,)
    if isinstance(value, PLAIN):
        return 5, *sorted(_key(member, depth + 1) for member in _raw(value))
    if isinstance(value, tuple | list):
        return 6, *(_key(part, depth + 1) for part in value)
    names = [field.name for field in fields(value)] if is_dataclass(value) else getattr(value, "__dict__", ())
    parts = [getattr(value, "__qualname__", ""), *(getattr(value, name, None) for name in names)]
    return 7, type(value).__name__, _key(parts, depth + 1)


class _StandsForItsBase(type):
    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, cls.__mro__[1])


class Set(set[Any], metaclass=_StandsForItsBase):
    def __iter__(self) -> Iterator[Any]:
        return iter(_ordered(self))

    def pop(self) -> Any:
        return _pop(self)


class FrozenSet(frozenset[Any], metaclass=_StandsForItsBase):
    def __iter__(self) -> Iterator[Any]:
        return iter(_ordered(self))


def _pop(given: set[Any]) -> Any:
    if len(given) < 2 or all(map(_hashes_alike_in_every_run, _raw(given))):
        return set.pop(given)
    first = _ordered(given)[0]
    given.remove(first)
    return first


def _keeping_watch(method: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *others: born(method(self, *(set(o) if type(o) in _WATCHED else o for o in others)))


_WATCHED = (Set, FrozenSet)
for _kind in _WATCHED:
    for _name in (
        *(f"__{side}{operator}__" for operator in ("and", "or", "sub", "xor") for side in ("", "r")),
        *("union", "intersection", "difference", "symmetric_difference", "copy"),
    ):
        setattr(_kind, _name, _keeping_watch(getattr(_kind, _name)))


def born(value: Any) -> Any:
    """A new set, which nothing else holds yet, as one that is watched wherever it goes."""
    kind = type(value)
    return Set(value) if kind is set else FrozenSet(value) if kind is frozenset else value


def each(value: Any) -> Any:
    """What is about to be gone through."""
    return _ordered(value) if type(value) in PLAIN else value


def each_unpacked(value: Any) -> Any:
    return map(each, each(value))


def call(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """Code that was not rewritten gets a watched copy of each plain set."""
    if function is set or function is frozenset:
        return born(function(*arguments, **keywords))
    if type(function) is type or type(function) in _WRITTEN_IN_C:
        function, arguments = _handing_on(function, arguments)
    if not arguments and type(owner := getattr(function, "__self__", None)) is set and function == owner.pop:
        return _pop(owner)
    for given in (*arguments, *keywords.values()) if keywords else arguments:
        if isinstance(given, PLAIN):
            return _call_with_sets(function, arguments, keywords)
    return function(*arguments, **keywords)


def _handing_on(function: Any, arguments: tuple[Any, ...]) -> tuple[Any, tuple[Any, ...]]:
    """The same call, for the functions that make or go through sets which are not their own arguments."""
    if function is set.pop:
        return _pop, arguments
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
        members = list(_raw(arguments[0]))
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
    return _hash if value is builtins.hash else _id if value is builtins.id else value


def _hash(value: object) -> int:
    native = hash(value)
    if _hashes_alike_in_every_run(value) or (number := _order_number()) is None:
        return native
    return int.from_bytes(sha256(repr((number, _key(value))).encode()).digest()[:7])


def _id(value: object) -> int:
    return -id(value) if (_order_number() or 0) % 2 else id(value)


def _order_number() -> int | None:
    if (trial := current()) is None:
        return None
    trial.members.update(_HASHED)
    trial.set_lines[place()] = None
    return trial.order[0]
