"""An agent: a name, a quantile and a preference in tiers."""

import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from verifier.errors import InputError
from verifier.model import numbers
from verifier.model.missing import AbsentQuantile
from verifier.model.readonly import ReadOnly

UNASSIGNED = "unassigned"
Tiers = tuple[tuple[str, ...], ...]
# Option names, best first; a tie is a nested tuple. Typed loosely so that strict rules index it freely.
Ranking = tuple[Any, ...]


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Agent:
    """`count` voters who share a quantile and a ranking. `requirement` is the worst rank that satisfies them.

    The quantile may be None; reading it then raises `MissingQuantile`.
    `offered` is set by an instance whose unranked items are unacceptable: all its items, listed or not.

    >>> Agent("Ann", "1/3", ["a", ["b", "c"]]).tiers
    (('a',), ('b', 'c'))
    """

    name: str
    quantile: Fraction
    ranking: Ranking
    count: int
    requirement: int | None
    offered: tuple[str, ...] = ()

    def __init__(
        self,
        name: str,
        quantile: numbers.Exact | None,
        ranking: Iterable[str | Iterable[str]],
        count: int = 1,
        requirement: int | None = None,
    ) -> None:
        try:
            self.__dict__.update(
                name=str(name),
                quantile=None if quantile is None else numbers.quantile(quantile),
                ranking=_tidy(ranking),
                count=positive("count", count),
                requirement=None if requirement is None else positive("requirement", requirement),
                offered=(),
            )
        except InputError as error:
            raise type(error)(f"agent {str(name)!r}: {error}") from None
        if quantile is None:
            object.__setattr__(self, "__class__", _WithoutQuantile)

    def replace(self, **changes: Any) -> "Agent":
        """A copy with some fields changed. Nothing is validated: searches call this in their inner loops."""
        own = self.__dict__
        other = object.__new__(
            Agent if changes.get("quantile", own["quantile"]) is not None else _WithoutQuantile
        )
        state = other.__dict__
        if "ranking" in changes:
            # Leave behind what was derived from the old ranking.
            state["name"], state["quantile"], state["count"] = own["name"], own["quantile"], own["count"]
            state["requirement"], state["offered"] = own["requirement"], own["offered"]
        else:
            state.update(own)
        state.update(changes)
        return other

    @property
    def given_quantile(self) -> Fraction | None:
        """The quantile or None, for showing and saving. Rules and axioms read `quantile`."""
        given: Fraction | None = self.__dict__["quantile"]
        return given

    def _values(self) -> tuple[Any, ...]:
        return self.name, self.given_quantile, self.ranking, self.count, self.requirement, self.offered

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, Agent) else NotImplemented

    def __hash__(self) -> int:
        """Without the quantile, which may be symbolic: those can be compared, but not hashed."""
        return hash((self.name, self.ranking))

    def __repr__(self) -> str:
        shown = "Agent(name={!r}, quantile={!r}, ranking={!r}, count={!r}, requirement={!r})"
        return shown.format(*self._values())

    @cached_property
    def is_strict(self) -> bool:
        return tuple not in map(type, self.ranking)

    @cached_property
    def tiers(self) -> Tiers:
        return tuple(entry if type(entry) is tuple else (entry,) for entry in self.ranking)

    @cached_property
    def unacceptable(self) -> tuple[str, ...]:
        """The items to which she prefers staying unassigned."""
        listed = set(self.ranked) if self.offered else ()
        return tuple(item for item in self.offered if item not in listed)

    @property
    def levels(self) -> Tiers:
        """Her tiers; then, if some items are unacceptable to her, "unassigned" and those items."""
        return (*self.tiers, (UNASSIGNED,), self.unacceptable) if self.unacceptable else self.tiers

    @cached_property
    def rank_of(self) -> Mapping[str, int]:
        """Each option's rank: the position of its level, from 1."""
        return ReadOnly({option: rank for rank, tier in enumerate(self.levels, 1) for option in tier})

    def top(self, rank: int) -> tuple[str, ...]:
        """The listed options of this rank or better, best first."""
        if self.is_strict:
            return self.ranking[:rank]
        return tuple(option for tier in self.tiers[:rank] for option in tier)

    @property
    def ranked(self) -> tuple[str, ...]:
        """All options of the ranking, best first."""
        return self.top(len(self.ranking))


class _WithoutQuantile(Agent):
    """A class of its own, so that other agents' quantiles stay plain attributes."""

    quantile = AbsentQuantile()


def as_entry(tier: Sequence[str]) -> str | tuple[str, ...]:
    """A tier as it stands in a ranking: a name, or a tuple of tied names."""
    return tier[0] if len(tier) == 1 else tuple(tier)


def format_ranking(ranking: Ranking) -> str:
    """`a > b = c`."""
    return " > ".join(entry if isinstance(entry, str) else " = ".join(entry) for entry in ranking)


def positive(what: str, number: object) -> int:
    if type(number) is not int or number < 1:
        raise InputError(f"{what} {reprlib.repr(number)} is not a positive whole number")
    return number


def _tidy(ranking: object) -> Ranking:
    if isinstance(ranking, str):
        raise InputError(f'write the ranking {reprlib.repr(ranking)} as a list, such as ["a", "b"]')
    if not isinstance(ranking, Iterable) or isinstance(ranking, set | frozenset | dict):
        raise InputError("the ranking must be a list of option names, best first")
    entries: Ranking = tuple(ranking)
    options: Sequence[str] = entries
    if set(map(type, entries)) - {str}:
        tiers = [tier for tier in map(_tier, entries) if tier]
        entries = tuple(map(as_entry, tiers))
        options = [option for tier in tiers for option in tier]
    if len(set(options)) < len(options):
        raise InputError(f"option {Counter(options).most_common(1)[0][0]!r} is ranked twice")
    return entries


def _tier(entry: object) -> list[str]:
    options = list(entry) if isinstance(entry, list | tuple | set | frozenset) else [entry]
    for option in options:
        if not isinstance(option, str):
            raise InputError(f"{reprlib.repr(option)} in the ranking is not an option's name (text)")
    return [str(option) for option in options]
