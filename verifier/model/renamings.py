"""Profiles of one size as numbers, and the entries of their lotteries that renaming makes equal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, combinations_with_replacement, permutations, product
from math import comb
from typing import TypeAlias

from verifier.model import VOTING, Instance, Setting, option_names
from verifier.model.agent import UNASSIGNED

# A ranking as tiers of option positions, best first; each tier is sorted.
Order: TypeAlias = tuple[tuple[int, ...], ...]
Profile: TypeAlias = tuple[Order, ...]


@cache
def orders_of(options: tuple[int, ...], ties: bool) -> tuple[Order, ...]:
    if not options:
        return ((),)
    tops = (top for size in range(len(options) if ties else 1) for top in combinations(options, size + 1))
    rests = ((top, orders_of(tuple(o for o in options if o not in top), ties)) for top in tops)
    return tuple(sorted((top, *rest) for top, each in rests for rest in each))


def renamed_order(order: Order, new: Sequence[int]) -> Order:
    return tuple(tuple(sorted(new[option] for option in tier)) for tier in order)


@dataclass(frozen=True)
class Shape:
    """A lottery is a grid of entries, numbered row by row: one row in voting, one an agent in matching.

    In matching, a last column holds "unassigned" if items are scarce, and a last row holds what is left
    over unless the sides are equally many. So each agent's row and each item's column sums to exactly 1.
    """

    setting: Setting
    agents: int
    options: int
    ties: bool = False

    @cached_property
    def rows(self) -> int:
        return 1 if self.setting == VOTING else self.agents

    @cached_property
    def height(self) -> int:
        return self.rows + (self.setting != VOTING and self.options != self.agents)

    @cached_property
    def width(self) -> int:
        return self.options + (self.rows > self.options)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return (*option_names(self.options), UNASSIGNED)[: self.width]

    @cached_property
    def orders(self) -> tuple[Order, ...]:
        return orders_of(tuple(range(self.options)), self.ties)

    def tiers(self, order: Order) -> Order:
        """With "unassigned" below the last item."""
        return order if self.width == self.options else (*order, (self.options,))

    def text(self, order: Order) -> str:
        return " > ".join(" = ".join(self.columns[o] for o in tier) for tier in order)

    def instance(self, profile: Profile) -> Instance:
        rankings = [[[self.columns[o] for o in tier] for tier in order] for order in profile]
        return Instance.of(rankings, 0, self.setting)


@dataclass(frozen=True)
class Symmetry:
    """Which renamings a rule follows. The least profile of an orbit is its leader."""

    shape: Shape
    anonymous: bool = False
    neutral: bool = False

    @property
    def names(self) -> list[str]:
        return ["anonymous"] * self.anonymous + ["neutral"] * self.neutral

    @cached_property
    def renamings(self) -> list[tuple[int, ...]]:
        """For each: the new column of each old one."""
        options = tuple(range(self.shape.options))
        return [(*new, len(options)) for new in (permutations(options) if self.neutral else [options])]

    def profiles(self, orders: Sequence[Order]) -> Iterator[Profile]:
        """All profiles of these rankings, up to the order of anonymous agents."""
        n = self.shape.agents
        return combinations_with_replacement(orders, n) if self.anonymous else product(orders, repeat=n)

    def count(self, orders: int) -> int:
        """How many `profiles` there are of so many rankings."""
        n = self.shape.agents
        return comb(orders + n - 1, n) if self.anonymous else int(orders**n)

    def one_an_orbit(self, profiles: Iterable[Profile]) -> list[Profile]:
        first: dict[Profile, Profile] = {}
        for profile in profiles:
            first.setdefault(self.leader(profile), profile)
        return list(first.values())

    def leader(self, profile: Profile) -> Profile:
        return self.ways_to_leader(profile)[0]

    def ways_to_leader(self, profile: Profile) -> tuple[Profile, list[int]]:
        """The leader, and the positions of the `renamings` that lead to it."""
        key = tuple(sorted(profile)) if self.anonymous else profile
        if (found := self._ways.get(key)) is None:
            renamed = zip(*map(self._images, key), strict=True)
            images = [tuple(sorted(image)) for image in renamed] if self.anonymous else list(renamed)
            leader = min(images)
            found = self._ways[key] = leader, [k for k, image in enumerate(images) if image == leader]
        return found

    def entries(self, profile: Profile) -> list[int]:
        """For each entry of the profile's lottery, the least entry of the leader's that it must equal."""
        (leader, ways), shape = self.ways_to_leader(profile), self.shape
        copies = []
        for way in ways:
            rows, new = list(range(shape.height)), self.renamings[way][: shape.width]
            if self.anonymous and shape.rows > 1:
                rows[: shape.rows] = [leader.index(self._images(order)[way]) for order in profile]
            copies.append([row * shape.width + column for row in rows for column in new])
        return copies[0] if len(copies) == 1 else list(map(min, *copies))

    def _images(self, order: Order) -> list[Order]:
        if order not in self._renamed:
            self._renamed[order] = [renamed_order(order, new) for new in self.renamings]
        return self._renamed[order]

    @cached_property
    def _ways(self) -> dict[Profile, tuple[Profile, list[int]]]:
        return {}

    @cached_property
    def _renamed(self) -> dict[Order, list[Order]]:
        return {}
