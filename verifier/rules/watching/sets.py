"""Sets whose order a trial dictates."""

import random
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from hashlib import sha256
from itertools import permutations
from typing import Any

from verifier.model import Agent
from verifier.rules.watching.trial import current, place

# Up to so many members, every order is tried.
ALL_ORDERS_UP_TO = 4
_ROTATIONS = 10
_SHUFFLES = 4
_DEEPEST = 6
_NUMBERS = (int, bool, Fraction, float)
PLAIN = (set, frozenset)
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
    members = list(raw(given))
    trial = current()
    if trial is None or len(members) < 2 or all(map(_hashes_alike_in_every_run, members)):
        return members
    number, places = trial.order
    keyed = [(sort_key(member), member) for member in (members[::-1] if number % 2 else members)]
    keyed.sort(key=lambda pair: (places.get(pair[0], len(places)), pair[0]))
    if not number:
        trial.members.update(key for key, _ in keyed)
    trial.set_lines[place()] = None
    return [member for _, member in keyed]


def _hashes_alike_in_every_run(value: object) -> bool:
    if isinstance(value, tuple | frozenset):
        return all(map(_hashes_alike_in_every_run, raw(value)))
    return type(value) in _NUMBERS or (type(value).__module__ == "numpy" and not isinstance(value, str))


def raw(value: Any) -> Iterable[Any]:
    """In Python's own order."""
    if isinstance(value, set):
        return set.__iter__(value)
    return frozenset.__iter__(value) if isinstance(value, frozenset) else iter(value)


def sort_key(value: Any, depth: int = 0) -> tuple[Any, ...]:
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
        return 5, *sorted(sort_key(member, depth + 1) for member in raw(value))
    if isinstance(value, tuple | list):
        return 6, *(sort_key(part, depth + 1) for part in value)
    names = [field.name for field in fields(value)] if is_dataclass(value) else getattr(value, "__dict__", ())
    parts = [getattr(value, "__qualname__", ""), *(getattr(value, name, None) for name in names)]
    return 7, type(value).__name__, sort_key(parts, depth + 1)


class _StandsForItsBase(type):
    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, cls.__mro__[1])


class Set(set[Any], metaclass=_StandsForItsBase):
    def __iter__(self) -> Iterator[Any]:
        return iter(_ordered(self))

    def pop(self) -> Any:
        return pop_first(self)


class FrozenSet(frozenset[Any], metaclass=_StandsForItsBase):
    def __iter__(self) -> Iterator[Any]:
        return iter(_ordered(self))


def pop_first(given: set[Any]) -> Any:
    if len(given) < 2 or all(map(_hashes_alike_in_every_run, raw(given))):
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


def varied_hash(value: object) -> int:
    native = hash(value)
    if _hashes_alike_in_every_run(value) or (number := _order_number()) is None:
        return native
    return int.from_bytes(sha256(repr((number, sort_key(value))).encode()).digest()[:7])


def varied_id(value: object) -> int:
    return -id(value) if (_order_number() or 0) % 2 else id(value)


def _order_number() -> int | None:
    if (trial := current()) is None:
        return None
    trial.members.update(_HASHED)
    trial.set_lines[place()] = None
    return trial.order[0]
