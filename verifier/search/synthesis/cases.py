"""Refuting a core the way one does by hand: rule out candidates one step at a time, and split when stuck."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

# For each profile, the candidates that are left, as binary digits.
Left = dict[int, int]
_BUDGET = 1_500_000  # links looked at


class Link(NamedTuple):
    """At one of these profiles at least, the lottery is among the given candidates."""

    number: int
    ways: tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Step:
    """`link` leaves only the candidates `kept` at `profile`. Without a link, a case assumes so."""

    link: Link | None
    profile: int
    kept: int
    removed: int
    causes: tuple["Step", ...] = ()


@dataclass
class Argument:
    """Steps that end with no candidate left at some profile, or else go on in `cases`."""

    steps: list[Step]
    cases: list["Argument"] = field(default_factory=list)
    relies_on: set[Step] = field(default_factory=set)


class TooLong(Exception):
    """The budget ran out."""


class Reasoner:
    """`splits[profile]` lists ways to partition its candidates, the more natural ones first."""

    def __init__(self, links: Sequence[Link], splits: dict[int, list[list[int]]]) -> None:
        self.splits, self.budget = splits, _BUDGET
        self.links_at: dict[int, list[Link]] = {profile: [] for profile in splits}
        for link in links:
            for profile, _ in link.ways:
                self.links_at[profile].append(link)

    def refute(
        self, left: Left, before: Sequence[Step] = (), changed: Sequence[int] | None = None
    ) -> Argument:
        left, trail = dict(left), list(before)
        for link, profile, kept in self._propagate(left.copy(), list(left) if changed is None else changed):
            ways = [(p, way) for p, way in link.ways if p != profile]
            causes = (s for s in trail if any(s.profile == p and s.removed & way for p, way in ways))
            trail.append(Step(link, profile, kept, left[profile] & ~kept, tuple(causes)))
            left[profile] &= kept
        if empty := [profile for profile, candidates in left.items() if not candidates]:
            return _trimmed(trail, len(before), {s for s in trail if s.profile == empty[0]}, [])
        profile, parts = self._best_split(left)
        cases, needed = [], {step for step in trail if step.profile == profile}
        for part in parts:
            assumed = Step(None, profile, part, left[profile] & ~part)
            case = self.refute(left | {profile: part}, [*trail, assumed], [profile])
            if assumed not in case.relies_on:
                inner = _trimmed(trail, len(before), case.relies_on, case.cases)
                return Argument(inner.steps + case.steps, inner.cases, inner.relies_on)
            cases.append(Argument([assumed, *case.steps], case.cases))
            needed |= case.relies_on - {assumed}
        return _trimmed(trail, len(before), needed, cases)

    def _propagate(self, left: Left, changed: Sequence[int]) -> list[tuple[Link, int, int]]:
        """Narrow `left` until no link has just one way open, or a profile has no candidate."""
        steps: list[tuple[Link, int, int]] = []
        queue = list(changed) if all(left.values()) else []
        for source in queue:
            self.budget -= len(self.links_at[source])
            if self.budget < 0:
                raise TooLong
            for link in self.links_at[source]:
                ways = [way for way in link.ways if left[way[0]] & way[1]]
                profile, kept = ways[0] if ways else link.ways[-1]
                if len(ways) < 2 and left[profile] & ~kept:
                    steps.append((link, profile, kept))
                    left[profile] &= kept
                    if not left[profile]:
                        return steps
                    queue.append(profile)
        return steps

    def _best_split(self, left: Left) -> tuple[int, list[int]]:
        """The split whose cases leave least to do."""
        scored = []
        for profile, splits in self.splits.items():
            narrowed = ([part & left[profile] for part in split if part & left[profile]] for split in splits)
            if parts := next((parts for parts in narrowed if len(parts) > 1), None):
                work = 0
                for part in parts:
                    trial = left | {profile: part}
                    steps = len(self._propagate(trial, [profile]))
                    work += steps + (
                        10 * sum(map(int.bit_count, trial.values())) if all(trial.values()) else 0
                    )
                scored.append((work, profile, parts))
        return min(scored)[1:]


def _trimmed(trail: list[Step], start: int, needed: set[Step], cases: list[Argument]) -> Argument:
    """The steps from `start` on that the needed ones rest on."""
    needed = set(needed)
    for step in reversed(trail[start:]):
        if step in needed:
            needed.update(step.causes)
    return Argument(
        [step for step in trail[start:] if step in needed], cases, needed.intersection(trail[:start])
    )
