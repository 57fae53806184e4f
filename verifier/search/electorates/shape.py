"""The variables that describe a profile: a count for each kind of voter, and perhaps some real quantiles."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, permutations
from typing import NamedTuple

from verifier.model import Agent, Instance, Ranking
from verifier.results.quantiles import Box, Grid
from verifier.solvers.integers.conditions import ALWAYS, Condition, at_least, below, both, congruent
from verifier.solvers.integers.forms import UNIT, Form, Point, Quotient, combine, total

# Real numbers occur only in homogeneous conditions, so they can be whole multiples of one over this variable.
SCALE = total(["scale"])


class Voter(NamedTuple):
    """A kind of voter. `slot` says which quantile she has, if the rule reads quantiles."""

    ranking: Ranking
    slot: int | None

    @property
    def name(self) -> str:
        return "".join(self.ranking) + ("" if self.slot is None else f"/{self.slot}")


class Span(NamedTuple):
    """An interval of values of 1 − h. Whether its upper end belongs to it never matters."""

    low: Quotient
    low_closed: bool
    high: Quotient


@dataclass(frozen=True)
class Shape:
    """Profiles of `least` voters, `least + step`, and so on.

    slots: how many quantiles the voters choose from, in increasing order; 0 if the rule reads none.
    special_first: whether the rule tells the first agent from the others.
    """

    options: tuple[str, ...]
    quantiles: Box | Grid
    least: int
    step: int
    slots: int = 0
    special_first: bool = False

    @cached_property
    def voters(self) -> tuple[Voter, ...]:
        slots = range(self.slots) or [None]
        return tuple(Voter(ranking, slot) for ranking in permutations(self.options) for slot in slots)

    @cached_property
    def everyone(self) -> Form:
        return heads(self.voters)

    @property
    def leaders(self) -> list[tuple[Voter, ...]]:
        """The ways in which a profile can begin, as far as the rule can tell."""
        return [(voter,) for voter in self.voters] if self.special_first else [()]

    @property
    def has_real_slots(self) -> bool:
        return self.slots > 0 and isinstance(self.quantiles, Box)

    def quantile(self, slot: int) -> Quotient:
        if isinstance(self.quantiles, Grid):
            return Quotient.of(self.quantiles.values[slot])
        return Quotient(total([f"h{slot}"]), SCALE)

    def spans(self, voter: Voter) -> list[Span]:
        """The values that 1 − h can have for her, in increasing order."""
        box = self.quantiles
        if voter.slot is not None:
            top, bottom = self.quantile(voter.slot)
            points = [Quotient(combine((1, bottom), (-1, top)), bottom)]
        elif isinstance(box, Box):
            return [Span(Quotient.of(1 - box.high), box.high_closed, Quotient.of(1 - box.low))]
        else:
            points = [Quotient.of(1 - h) for h in sorted(box.values, reverse=True)]
        return [Span(point, True, point) for point in points]

    def admits(self, named: int = 0) -> Condition:
        """That the counts, with so many further voters, make a profile of the domain."""
        voters = combine((1, self.everyone), (named, UNIT))
        parity = congruent(voters, self.least, 2) if self.step == 2 else ALWAYS
        size = both(at_least(voters, self.least), parity)
        if not self.slots or not isinstance(box := self.quantiles, Box):
            return size
        slots = [self.quantile(slot) for slot in range(self.slots)]
        return both(
            size,
            at_least(SCALE, 1),
            below(Quotient.of(box.low), slots[0], strictly=not box.low_closed),
            *(below(lower, higher) for lower, higher in pairwise(slots)),
            below(slots[-1], Quotient.of(box.high), strictly=not box.high_closed),
        )

    def groups(self, point: Point) -> list[tuple[Voter, int]]:
        return [(voter, point[voter.name]) for voter in self.voters if point.get(voter.name, 0) > 0]

    def instance(
        self, groups: Sequence[tuple[Voter, int]], point: Point, free: Sequence[Fraction] = ()
    ) -> Instance:
        """An agent a group. Without slots, `free` gives their quantiles, which are otherwise all the same."""
        box = self.quantiles
        common = box.values[0] if isinstance(box, Grid) else (box.low + box.high) / 2
        agents = [
            Agent(
                str(i), h if voter.slot is None else self.quantile(voter.slot).at(point), voter.ranking, count
            )
            for i, ((voter, count), h) in enumerate(
                zip(groups, free or [common] * len(groups), strict=True), 1
            )
        ]
        return Instance(agents, self.options)


def heads(voters: Sequence[Voter], named: Sequence[Voter] = ()) -> Form:
    """The number of voters of these kinds, with those among the `named`."""
    return combine((1, total(voter.name for voter in voters)), (sum(map(named.count, voters)), UNIT))
