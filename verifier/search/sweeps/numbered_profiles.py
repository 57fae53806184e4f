"""Profiles as numbers, and one profile of each class that symmetry makes alike.

A profile's digits are its rankings' places in their domain. Its code reads them as one number.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from math import comb, prod
from operator import mul

from verifier.model import Ranking, option_names
from verifier.model.domains import STRICT, RankingDomain
from verifier.search.sweeps.vectors import arrangements

Groups = Sequence[Sequence[int]]


@cache
def all_rankings(options: int, domain: RankingDomain = STRICT) -> tuple[Ranking, ...]:
    return tuple(domain.over(option_names(options)))


@cache
def ranking_numbers(options: int, domain: RankingDomain = STRICT) -> dict[Ranking, int]:
    return {ranking: number for number, ranking in enumerate(all_rankings(options, domain))}


@lru_cache(maxsize=1 << 16)
def _renamed(options: int, first: int, other: int) -> int:
    """The ranking `other` under the renaming that turns `first` into a > b > c > …."""
    rankings = all_rankings(options)
    names = dict(zip(rankings[first], rankings[0], strict=True))
    return ranking_numbers(options)[tuple(map(names.__getitem__, rankings[other]))]


class Profiles:
    """The profiles whose digits rise within each group of agents and, if `neutral`, begin with 0."""

    def __init__(
        self,
        agents: int,
        options: int,
        groups: Groups = (),
        neutral: bool = False,
        rankings: RankingDomain = STRICT,
    ) -> None:
        assert rankings == STRICT or not neutral, "only a strict ranking can be renamed to the first"
        self.agents, self.options, self.neutral, self.rankings = agents, options, neutral, rankings
        self.base = rankings.count(options)
        self.strides = [self.base**place for place in reversed(range(agents))]
        self.labelled: int = self.base**agents
        free = ([agent for agent in group if agent or not neutral] for group in groups)
        self.groups = [group for group in free if len(group) > 1]
        self.is_reduced = neutral or bool(self.groups)
        grouped = {agent for group in self.groups for agent in group}
        self._chains = self.groups + [[agent] for agent in range(neutral, agents) if agent not in grouped]
        # For an agent in a group: the one before her.
        self.previous = {b: a for group in self.groups for a, b in pairwise(group)}
        self.count = prod(self._rising(len(chain), 0) for chain in self._chains)

    def between(self, start: int, stop: int) -> Iterator[tuple[list[int], int]]:
        """Digits and code of the profiles numbered from `start` up to `stop`. The list is reused."""
        digits, previous = self._digits_at(start), self.previous
        code, last, top = self.code(digits), self.agents - 1, self.base - 1
        for _ in range(start, min(stop, self.count) - 1):
            yield digits, code
            if digits[last] < top:
                digits[last] += 1
                code += 1
                continue
            place = last
            while digits[place] == top:
                place -= 1
            digits[place] += 1
            for later in range(place + 1, last + 1):
                digits[later] = digits[previous[later]] if later in previous else 0
            code = self.code(digits)
        yield digits, code

    def codes(self, start: int, stop: int) -> Sequence[int]:
        if self.groups:
            return [code for _, code in self.between(start, stop)]
        return range(start, min(stop, self.count))

    def weight(self, digits: Sequence[int]) -> int:
        """How many labelled profiles this one stands for."""
        orders = prod(arrangements(digits[agent] for agent in group) for group in self.groups)
        return orders * self.base if self.neutral else orders

    def code(self, digits: Sequence[int]) -> int:
        return sum(map(mul, digits, self.strides))

    def number(self, code: int) -> int:
        """The number of the profile with this code, which must be one of these."""
        return bisect_left(range(self.count), code, key=lambda number: self.code(self._digits_at(number)))

    def digits(self, code: int) -> list[int]:
        base = self.base
        return [code // stride % base for stride in self.strides]

    def standing_for(self, digits: Sequence[int]) -> tuple[list[int], list[int]]:
        """The digits of the profile that stands for this one, and each agent's place in it."""
        first = digits[0] if self.neutral else 0
        renamed = [_renamed(self.options, first, digit) for digit in digits] if first else digits
        result, places = list(renamed), list(range(self.agents))
        for group in self.groups:
            for place, agent in zip(group, sorted(group, key=renamed.__getitem__), strict=True):
                result[place], places[agent] = renamed[agent], place
        return result, places

    def _rising(self, length: int, lowest: int) -> int:
        """The number of rising sequences of digits from `lowest` on."""
        return comb(self.base - lowest + length - 1, length)

    def _digits_at(self, number: int) -> list[int]:
        digits, remaining = [0] * self.agents, self.count
        later = {agent: len(chain) - k - 1 for chain in self._chains for k, agent in enumerate(chain)}
        for agent in sorted(later):
            digit = digits[self.previous[agent]] if agent in self.previous else 0
            others = remaining // self._rising(later[agent] + 1, digit)
            while number >= (remaining := others * self._rising(later[agent], digit)):
                number -= remaining
                digit += 1
            digits[agent] = digit
        return digits
