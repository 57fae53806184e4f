"""Sets and counters of unknown quantiles, which find their members by comparing.

An unknown has no hash: that would have to match the hash of every number it can equal. Comparisons are
recorded, so these give the real container's answers throughout a region.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Set
from typing import Any, NoReturn

from verifier.model import Agent, Instance
from verifier.solvers.regions.affine import Affine
from verifier.solvers.regions.refusals import HASHED
from verifier.solvers.regions.runs import current, escape


def has_unknown(value: object) -> bool:
    """Whether hashing it would hash an unknown."""
    return type(value) is Affine or (isinstance(value, tuple) and any(map(has_unknown, value)))


def reaches_unknown(value: object) -> bool:
    """Whether a cache that took it as a key would keep an unknown."""
    if isinstance(value, Instance):
        return reaches_unknown(value.agents)
    if isinstance(value, Agent):
        return has_unknown(value.given_quantile)
    return any(map(reaches_unknown, value)) if isinstance(value, tuple) else has_unknown(value)


class Unhashed:
    """Stands for `kind(members)`. Whatever it does not offer spoils the run, as hashing would have."""

    def __init__(self, kind: type, members: list[Any]) -> None:
        self.kind = kind
        self.distinct: list[Any] = []
        self._counts: list[int] = []
        for member in members:
            place = self._place(member)
            if place is None:
                self.distinct.append(member)
                self._counts.append(1)
            else:
                self._counts[place] += 1

    def _place(self, member: object) -> int | None:
        return next((place for place, known in enumerate(self.distinct) if known == member), None)

    def __len__(self) -> int:
        return len(self.distinct)

    def __contains__(self, member: object) -> bool:
        return member in self.distinct

    def _refuse(self, *arguments: object) -> NoReturn:
        escape(current.get(), HASHED)

    __getattr__ = _refuse


for _name in (
    *("iter", "reversed", "getitem", "setitem", "delitem", "hash", "repr", "format", "reduce_ex"),
    *("eq", "ne", "lt", "le", "gt", "ge", "neg", "pos"),
    *(side + operator for operator in ("add", "sub", "and", "or", "xor") for side in ("", "r")),
):
    setattr(Unhashed, f"__{_name}__", Unhashed._refuse)


@Set.register
class UnhashedSet(Unhashed):
    """It cannot be gone through, since the order of a set of numbers depends on their values."""


@Mapping.register
class UnhashedCounter(Unhashed):
    def __getitem__(self, member: object) -> int:
        place = self._place(member)
        return 0 if place is None else self._counts[place]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.distinct)

    def get(self, member: object, default: object = None) -> object:
        return self[member] or default

    def values(self) -> Any:
        return self._by_place().values()

    def keys(self) -> "_View":
        return _View(type({}.keys()), self.distinct)

    def items(self) -> "_View":
        return _View(type({}.items()), list(zip(self.distinct, self._counts, strict=True)))

    def total(self) -> int:
        return sum(self._counts)

    def most_common(self, n: int | None = None) -> list[tuple[Any, int]]:
        return [(self.distinct[place], count) for place, count in self._by_place().most_common(n)]

    def _by_place(self) -> Counter[int]:
        return Counter(dict(enumerate(self._counts)))


class _View(Unhashed):
    """It can be gone through and searched, but not combined as a set."""

    def __init__(self, kind: type, distinct: list[Any]) -> None:
        self.kind, self.distinct = kind, distinct

    def __iter__(self) -> Iterator[Any]:
        return iter(self.distinct)
