"""Replacing values for the length of a call, and putting back what was there."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_ABSENT = object()


class Swaps:
    def __init__(self) -> None:
        self.tables: list[tuple[dict[Any, Any], dict[Any, Any]]] = []
        self.attributes: list[tuple[Any, str, object]] = []
        # Names that the user's code may bind anew: a holder, a key, the value expected and its stand-in.
        self.aliases: list[tuple[Any, Any, object, object]] = []

    def __bool__(self) -> bool:
        return bool(self.tables or self.attributes or self.aliases)

    @contextmanager
    def applied(self) -> Iterator[None]:
        tables = [(holder, {key: holder.get(key, _ABSENT) for key in new}) for holder, new in self.tables]
        attributes = [(holder, name, _own(holder, name)) for holder, name, _ in self.attributes]
        aliases = [alias for alias in self.aliases if read(alias[0], alias[1]) is alias[2]]
        try:
            for holder, new in self.tables:
                holder.update(new)
            for holder, name, value in self.attributes:
                setattr(holder, name, value)
            for holder, key, _, stand_in in aliases:
                _writer(holder)(key, stand_in)
            yield
        finally:
            for holder, key, original, stand_in in aliases:
                if read(holder, key) is stand_in:
                    _writer(holder)(key, original)
            for holder, name, value in attributes:
                if value is not _ABSENT:
                    setattr(holder, name, value)
                elif name in vars(holder):
                    delattr(holder, name)
            for holder, old in tables:
                holder.update(old)
                for key in [key for key, value in old.items() if value is _ABSENT]:
                    del holder[key]


def read(holder: Any, key: Any) -> Any:
    try:
        return holder[key] if isinstance(holder, dict | list) else getattr(holder, key)
    except (LookupError, ValueError):
        return _ABSENT


def _writer(holder: Any) -> Callable[[Any, Any], None]:
    return holder.__setitem__ if isinstance(holder, dict | list) else holder.__setattr__


def _own(holder: Any, name: str) -> object:
    return vars(holder).get(name, _ABSENT) if isinstance(holder, type) else getattr(holder, name)
