"""A table that many instances share, so that a user's code must not change it."""

from typing import Any, NoReturn, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class ReadOnly(dict[Key, Value]):
    """A dict for fast reading. Its copies are plain dicts."""

    __slots__ = ()

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("this table is shared between instances; change a copy, made with dict(…)")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return len(self)

    def __copy__(self) -> dict[Key, Value]:
        return dict(self)

    def __deepcopy__(self, memo: object) -> dict[Key, Value]:
        return dict(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return ReadOnly, (dict(self),)
