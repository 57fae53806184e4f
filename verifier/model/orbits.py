"""Profiles up to names. An orbit is a set of profiles that differ only in the names of agents or options.

A profile is the number of each agent's ranking. The first of an orbit in dictionary order is its leader.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, combinations_with_replacement, permutations, product
from math import comb, factorial, prod

from verifier.model.domains import read_domain

# A ranking of the options 0, 1, 2, …: its tiers, best first, each sorted.
Order = tuple[tuple[int, ...], ...]
Choice = tuple[int, ...]
# For each entry of a lottery, listed row by row, the entry of another lottery that it copies.
Copying = tuple[int, ...]
SYMMETRIES = ("anonymous", "neutral")


@cache
def all_orders(options: int, rankings: str = "strict") -> tuple[Order, ...]:
    """In dictionary order, which gives each its number."""
    members = read_domain(rankings).over([str(option) for option in range(options)])
    tiered = ((entry if isinstance(entry, tuple) else (entry,) for entry in each) for each in members)
    return tuple(sorted(tuple(tuple(sorted(map(int, tier))) for tier in each) for each in tiered))


def renamed(order: Order, names: Sequence[int] | dict[int, int]) -> Order:
    return tuple(tuple(sorted(names[option] for option in tier)) for tier in order)


def count_orbits(
    options: int, rankings: str, quantiles: Sequence[Hashable], symmetries: Sequence[str]
) -> int:
    """A lower bound, which is exact unless a renaming of the options leaves some profile as it is."""
    base = read_domain(rankings).count(options)
    sizes = Counter(quantiles).values() if "anonymous" in symmetries else [1] * len(quantiles)
    multisets = prod(comb(base + size - 1, size) for size in sizes)
    return -(-multisets // factorial(options)) if "neutral" in symmetries else multisets


@cache
def _renamings(options: int, rankings: str, neutral: bool) -> dict[tuple[int, ...], list[int]]:
    """What each ranking's number becomes under each renaming. One number more stands for no ranking."""
    orders = all_orders(options, rankings)
    number = {order: r for r, order in enumerate(orders)}
    every = permutations(range(options)) if neutral else [tuple(range(options))]
    return {names: [*(number[renamed(order, names)] for order in orders), len(orders)] for names in every}


class Orbits:
    """Under `anonymous` agents of equal quantile may trade places, and under `neutral` options their names.

    `blank` is a number past the last ranking's. With it, a profile in which one report is open has a leader.
    """

    def __init__(
        self, options: int, rankings: str, quantiles: Sequence[Hashable], symmetries: Sequence[str]
    ) -> None:
        self.options, self.agents = options, len(quantiles)
        self.orders = all_orders(options, rankings)
        self.blank = len(self.orders)
        self.neutral = "neutral" in symmetries
        labels = quantiles if "anonymous" in symmetries else range(self.agents)
        self.groups = [[i for i, own in enumerate(labels) if own == label] for label in dict.fromkeys(labels)]
        self._grouped = list(chain.from_iterable(self.groups))
        self._renamings = _renamings(options, rankings, self.neutral)
        self.own_names = tuple(range(options))

    @cached_property
    def leaders(self) -> list[Choice]:
        """In dictionary order."""
        first, *others = (combinations_with_replacement(range(self.blank), len(g)) for g in self.groups)
        places = [self._grouped.index(i) for i in range(self.agents)]
        parts = product((part for part in first if self._least[part[0]][0] == part[0]), *others)
        found = (tuple(map(sum(each, ()).__getitem__, places)) for each in parts)
        return sorted(choice for choice in found if not self.neutral or self.leader(choice)[0] == choice)

    def leader(self, choice: Choice) -> tuple[Choice, tuple[int, ...]]:
        """The leader, and the name that each option has in it."""
        return min(self._images(choice)) if self.neutral else (self._sorted(choice), self.own_names)

    def copying(self, choice: Choice, names: tuple[int, ...], rows: int) -> Copying:
        """How the lottery of a profile copies that of its leader, in which the options have these names."""
        if rows == 1:
            return names
        image, places = self._renamings[names], list(range(rows))
        for group in self.groups:
            for place, agent in zip(group, sorted(group, key=lambda i: image[choice[i]]), strict=True):
                places[agent] = place
        return tuple(place * self.options + name for place in places for name in names)

    def stabiliser(self, leader: Choice, rows: int) -> Iterator[Copying]:
        """Generators of the copyings that must leave the leader's own lottery as it is."""
        for image, names in self._images(leader) if self.neutral else ():
            if image == leader and names != self.own_names:
                yield self.copying(leader, names, rows)
        for group in self.groups if rows > 1 else ():
            yield from trades_of_equals(group, leader, self.options)

    def _images(self, choice: Choice) -> Iterator[tuple[Choice, tuple[int, ...]]]:
        """Under each renaming that makes the first report as early a ranking as it can be."""
        reports = ({choice[i] for i in group} - {self.blank} for group in self.groups)
        first = [self._least[r] for r in next(filter(None, reports), ())] or [(0, [self.own_names])]
        least = min(first)[0]
        for names in (names for image, ways in first if image == least for names in ways):
            yield self._sorted(tuple(map(self._renamings[names].__getitem__, choice))), names

    @cached_property
    def _least(self) -> list[tuple[int, list[tuple[int, ...]]]]:
        """For each ranking, the earliest that it can be renamed to, and the ways to do so."""
        tables = self._renamings
        least = [min(table[r] for table in tables.values()) for r in range(self.blank)]
        return [(to, [names for names in tables if tables[names][r] == to]) for r, to in enumerate(least)]

    def _sorted(self, choice: Choice) -> Choice:
        if len(self.groups) == self.agents:
            return choice
        if len(self.groups) == 1:
            return tuple(sorted(choice))
        result = list(choice)
        for group in self.groups:
            for place, r in zip(group, sorted(choice[i] for i in group), strict=True):
                result[place] = r
        return tuple(result)


def trades_of_equals(group: Sequence[int], choice: Choice, options: int) -> Iterator[Copying]:
    """In a matching, each agent of the group trades rows with the first who has her ranking."""
    for agent in group:
        first = next(i for i in group if choice[i] == choice[agent])
        if first != agent:
            rows = (first if i == agent else agent if i == first else i for i in range(len(choice)))
            yield tuple(row * options + option for row in rows for option in range(options))
