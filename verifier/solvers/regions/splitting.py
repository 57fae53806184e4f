"""Split a box into the convex regions on which a function takes one path.

The function is run on `Affine` unknowns at a sample point. Each comparison it made that could have
gone another way gives a new sample, until none is left. The regions, and their order, depend on the
function and the box alone, never on what an `Explorer` did before.

A function that reads `Affine.sample`, as the simplex does, may go on differently at another sample.
Its regions are still disjoint and complete, but only the path before that read has to repeat.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from verifier.errors import InputError, Undecided
from verifier.solvers.linear.problem import Constraint
from verifier.solvers.regions import forms, polytopes
from verifier.solvers.regions.affine import bind
from verifier.solvers.regions.arrangement import Arrangement, Cut, Point, Side
from verifier.solvers.regions.halfspaces import Condition, Plane, Range, Vector, condition
from verifier.solvers.regions.inequalities import readable
from verifier.solvers.regions.runs import Run
from verifier.solvers.regions.standard_library import taught

T = TypeVar("T")

NOT_REPEATABLE = "the same input did not lead to the same steps twice; is there a cache, a global or chance?"


@dataclass(frozen=True)
class Limits:
    """The most regions in one exploration, and different comparisons in one run."""

    regions: int = 200_000
    branches: int = 2_000


@dataclass(frozen=True)
class Region(Generic[T]):
    """A convex set on which the function took one path, and `value` is what it returned.

    Unknowns inside `value` have expired: only their `sample` may be read. `Explorer.attempts` also
    gives regions whose run was spoilt (`fault`) or raised (`error`); their `value` means nothing.
    """

    run: Run
    bounds: tuple[Side, ...]
    value: T
    error: Exception | None

    @property
    def fault(self) -> Undecided | None:
        return self.run.fault

    @property
    def sample(self) -> Vector:
        return self.run.point.vector

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The whole description, with the walls of the box."""
        return (*self.run.arrangement.base, *(side.condition for side in self.bounds))

    @property
    def constraints(self) -> tuple[Constraint, ...]:
        return tuple(condition.constraint() for condition in self.conditions)

    def __contains__(self, point: Sequence[Fraction]) -> bool:
        return all(condition.holds(point) for condition in self.conditions)

    def simplest(self) -> Vector:
        return polytopes.simplest_point(self.conditions, len(self.sample), self.run.arrangement.avoid)

    def describe(self, names: Sequence[str]) -> tuple[str, ...]:
        """Readable inequalities, none of which follows from the others."""
        return readable(polytopes.essential(self.conditions, len(self.sample)), names)


class _Branch(NamedTuple):
    """Unexplored ground: how a run there must start, the sides that mark it out, and a point in it."""

    path: tuple[Side, ...]
    bounds: tuple[Side, ...]
    point: Point


class Explorer:
    """Explores one domain for many functions, keeping what it learns of the domain's geometry.

    The domain is the box, cut by `constraints`, without the planes in `avoid`.
    """

    def __init__(
        self,
        box: Sequence[Range],
        constraints: Sequence[Constraint] = (),
        *,
        avoid: Sequence[Plane] = (),
        limits: Limits | None = None,
    ) -> None:
        given = [condition(constraint, len(box)) for constraint in constraints]
        self.arrangement = Arrangement(box, [c for c in given if isinstance(c, Condition)], avoid)
        self.limits = limits or Limits()
        start = None if False in given else self.arrangement.start()
        if start is None:
            raise InputError("the domain is empty: no point meets all its conditions")
        self._start = start
        self._unknowns = [
            Fraction(span.low) if span.low == span.high else forms.unknown(index, len(box))
            for index, span in enumerate(box)
        ]

    def explore(self, function: Callable[..., T]) -> Iterator[Region[T]]:
        """Disjoint regions that cover the domain. `function` gets one number an unknown."""
        for region in self.attempts(function):
            if trouble := region.fault or region.error:
                raise trouble
            yield region

    def attempts(self, function: Callable[..., T]) -> Iterator[Region[T]]:
        """As `explore`, but a run that was spoilt or raised is one more region."""
        stack: list[_Branch | Region[T]] = [_Branch((), (), self._start)]
        runs = 0
        while stack:
            top = stack.pop()
            if isinstance(top, Region):
                yield top
                continue
            runs += 1
            if runs > self.limits.regions:
                raise Undecided(f"there are more than {self.limits.regions:,} regions")
            stack.extend(reversed(self._follow(function, top)))

    def _follow(self, function: Callable[..., T], branch: _Branch) -> list[_Branch | Region[T]]:
        """Run at the branch's point: its region and the branches that leave it, in the order of sides."""
        run = Run(self.arrangement, branch.bounds, branch.point, self.limits.branches)
        value, error, lessons = None, None, len(taught)
        try:
            value = run.call(lambda: function(*(bind(form, run) for form in self._unknowns)))
        except Exception as raised:
            error = raised
        if len(taught) > lessons:
            return self._follow(function, branch)
        path = tuple(run.path.values())
        repeatable = path[: run.guided_from]
        if repeatable[: len(branch.path)] != branch.path:
            raise run.fault or Undecided(NOT_REPEATABLE)
        if len(path) >= self.limits.branches and run.fault:
            raise run.fault
        before, bounds, after = self._forks(branch, path, len(repeatable))
        return [*before, Region(run, bounds, value, error), *after]  # type: ignore[arg-type]

    def _forks(
        self, branch: _Branch, path: tuple[Side, ...], repeatable: int
    ) -> tuple[list[_Branch], tuple[Side, ...], list[_Branch]]:
        arrangement, bounds = self.arrangement, branch.bounds
        known: dict[Cut, Side] = {side.cut: side for side in (*branch.path, *bounds)}
        before: list[_Branch] = []
        after: list[_Branch] = []
        inside, pooled = 0, 0
        for depth in range(len(branch.path), len(path)):
            taken = path[depth]
            if taken.cut in known:
                continue
            if pooled != len(arrangement.pool):
                inside, pooled = arrangement.points_within(bounds), len(arrangement.pool)
            forks = [
                _Branch((*path[:depth], side)[:repeatable], (*bounds, side), point)
                for side in taken.cut.sides
                if side is not taken and (point := arrangement.cross(bounds, inside, known, side)) is not None
            ]
            known[taken.cut] = taken
            if forks:
                before += [fork for fork in forks if fork.bounds[-1].signs < taken.signs]
                after[:0] = [fork for fork in forks if fork.bounds[-1].signs > taken.signs]
                bounds = (*bounds, taken)
                inside &= arrangement.points_on(taken)
        return before, bounds, after


def explore(
    function: Callable[..., T],
    box: Sequence[Range],
    constraints: Sequence[Constraint] = (),
    *,
    limits: Limits | None = None,
) -> Iterator[Region[T]]:
    """Disjoint regions that exactly cover the part of `box` that meets `constraints`.

    Raises `Undecided` if the function leaves affine arithmetic, does not repeat itself, or passes a limit.
    """
    return Explorer(box, constraints, limits=limits).explore(function)
