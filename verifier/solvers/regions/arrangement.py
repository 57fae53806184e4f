"""The hyperplanes met so far in one box, and what is known about which of their sides meet.

The same few planes recur in run after run, so nearly every "is this region empty?" is answered by a
point found earlier or by a conflict proved earlier. The simplex gets the rest.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd

from verifier.solvers.regions import forms
from verifier.solvers.regions.forms import Form
from verifier.solvers.regions.halfspaces import (
    ANY_SIGN,
    NEGATIVE,
    POSITIVE,
    ZERO,
    Condition,
    Plane,
    Range,
    Vector,
    homogeneous,
    mirrored,
    possible_signs,
    sign_at,
    sign_of,
    walls,
)
from verifier.solvers.regions.polytopes import find_point, inner_point

_POOLED_POINTS = 4096


class Side:
    """One answer to a cut. Compared by identity."""

    __slots__ = ("condition", "conflicts", "cut", "points", "seen", "signs")

    def __init__(self, cut: "Cut", signs: int) -> None:
        self.cut = cut
        self.signs = signs
        self.condition = Condition(cut.plane, signs)
        self.points = 0  # a bit for each pooled point on this side, among the first `seen`
        self.seen = 0
        self.conflicts: list[tuple[Side, ...]] = []


class Cut:
    """A question with two or three answers that partition the box. Compared by identity."""

    __slots__ = ("direction", "plane", "sides")

    def __init__(self, plane: Plane, answers: Sequence[int]) -> None:
        self.plane = plane
        divisor = gcd(*plane[:-1])
        self.direction = tuple(a // divisor for a in plane[:-1])
        self.sides = tuple(Side(self, signs) for signs in answers)


class Point(dict[Cut, Side]):
    """A rational point, as the side it takes of each cut."""

    def __init__(self, vector: Vector) -> None:
        self.vector = vector
        self.integers = homogeneous(vector)

    def __missing__(self, cut: Cut) -> Side:
        sign = sign_at(cut.plane, self.integers)
        side = self[cut] = next(side for side in cut.sides if side.signs & sign)
        return side


Question = tuple[Cut | None, int]
"""A cut and the signs that mean yes; or no cut, when the box decides, and the answer."""


class Arrangement:
    def __init__(self, box: Sequence[Range], given: Sequence[Condition], avoid: Sequence[Plane]) -> None:
        self.box = tuple(box)
        self.base = (*walls(box), *given)
        self.avoid = tuple(avoid)
        self.questions: dict[tuple[object, ...], Question] = {}
        self.pool: list[Point] = []
        self._cuts: dict[tuple[Plane, tuple[int, ...]], Cut] = {}
        self._fixed: dict[frozenset[Side], Point] = {}
        self._points: dict[Vector, Point] = {}
        self._conflicts = 0

    @property
    def size(self) -> int:
        """How much is remembered, for owners that start afresh to bound their memory."""
        return len(self.questions) + len(self._fixed) + self._conflicts

    def question(self, difference: Form | Fraction, signs: int) -> Question:
        """Does `difference` have one of `signs`?"""
        if isinstance(difference, Fraction):
            return None, sign_of(difference) & signs
        plane, direction = forms.normal(difference)
        signs = signs if direction > 0 else mirrored(signs)
        possible = possible_signs(plane, self.box)
        if not possible & signs or not possible & ~signs:
            return None, possible & signs
        # "Not equal" is no convex set, so equality has three answers.
        split = (NEGATIVE, ZERO, POSITIVE) if signs in (ZERO, ANY_SIGN ^ ZERO) else (signs, ANY_SIGN ^ signs)
        answers = tuple(sorted(answer for answer in split if answer & possible))
        if (plane, answers) not in self._cuts:
            self._cuts[plane, answers] = Cut(plane, answers)
        return self._cuts[plane, answers], signs

    def points_on(self, side: Side) -> int:
        """The pooled points on a side, as bits."""
        if side.seen < len(self.pool):
            plane, signs = side.condition
            for index in range(side.seen, len(self.pool)):
                if sign_at(plane, self.pool[index].integers) & signs:
                    side.points |= 1 << index
            side.seen = len(self.pool)
        return side.points

    def points_within(self, bounds: Sequence[Side]) -> int:
        inside = (1 << len(self.pool)) - 1
        for side in bounds:
            inside &= self.points_on(side)
        return inside

    def start(self) -> Point | None:
        """A point of the whole domain, unless it is empty."""
        return self.pool[0] if self.pool else self._solve(())

    def fixed_point(self, sides: frozenset[Side]) -> Point:
        """A point on sides known to meet, the same whatever the pool holds."""
        if sides not in self._fixed:
            conditions = [*self.base, *sorted(side.condition for side in sides)]
            found = inner_point(conditions, len(self.box), self.avoid)
            self._fixed[sides] = self._points.setdefault(found, Point(found))
        return self._fixed[sides]

    def cross(
        self, bounds: Sequence[Side], inside: int, known: Mapping[Cut, Side], side: Side
    ) -> Point | None:
        """A point on `side` within `bounds`, if there is one.

        `inside` are pooled points within `bounds`, and every side in `known` holds throughout them.
        """
        if shared := inside & self.points_on(side):
            return self.pool[(shared & -shared).bit_length() - 1]
        for conflict in side.conflicts:
            for other in conflict:
                if known.get(other.cut) is not other:
                    break
            else:
                return None
        return self._solve((*bounds, side))

    def _solve(self, sides: Sequence[Side]) -> Point | None:
        # Each bound narrowed the region, so it replaces an earlier parallel one from the same end.
        latest = {(side.cut.direction, side.signs & ~ZERO): side for side in sides[:-1]}
        tightest = [*latest.values(), *sides[-1:]]
        conditions = [*self.base, *(side.condition for side in tightest)]
        found = find_point(conditions, len(self.box), self.avoid)
        if isinstance(found, frozenset):
            if sides:
                self._conflicts += 1
                rest = (side for side in tightest if side.condition in found and side is not sides[-1])
                sides[-1].conflicts.append(tuple(rest))
            return None
        # A replay at a corner such as h = 0 would tell fewer outcomes apart.
        point = Point(inner_point(conditions, len(self.box), self.avoid))
        if len(self.pool) < _POOLED_POINTS:
            self.pool.append(point)
        return point
