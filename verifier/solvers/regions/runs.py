"""One call of a function on unknowns: the branches it took, and whether it can be trusted."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import TYPE_CHECKING, NoReturn, TypeVar

from verifier.errors import Undecided
from verifier.solvers.regions.escapes import located

if TYPE_CHECKING:  # Every rule asks whether a run is in progress, and should not load flint for that.
    from verifier.solvers.regions.arrangement import Arrangement, Cut, Point, Side

T = TypeVar("T")
_GUIDED = "a linear program has an unknown in its bounds, and its choice among solutions is not followed"

current: ContextVar[Run | None] = ContextVar("run", default=None)
# A thread that a rule starts does not inherit `current`.
_open_runs: set[Run] = set()


class Run:
    """Answers every comparison as `point` would, and keeps the answers in order in `path`.

    `point` lies within `bounds`. `guided_from` is the length of the path when a sample was first read.
    """

    def __init__(self, arrangement: Arrangement, bounds: tuple[Side, ...], point: Point, limit: int) -> None:
        self.arrangement = arrangement
        self.questions = arrangement.questions
        self.bounds = bounds
        self.point = point
        self.limit = limit
        self.path: dict[Cut, Side] = {}
        self.fault: Undecided | None = None
        self.open = False
        self.guided_from: int | None = None
        self._isolated = False

    def call(self, function: Callable[..., T], *arguments: object) -> T:
        token = current.set(self)
        self.open = True
        _open_runs.add(self)
        try:
            return function(*arguments)
        finally:
            self.open = False
            _open_runs.discard(self)
            current.reset(token)

    def isolate(self, function: Callable[..., T], *arguments: object) -> tuple[T, list[Side]]:
        """A call's value, with the answers it depends on: it is the same wherever those are."""
        outer, self.path = self.path, {}
        was_isolated, self._isolated = self._isolated, True
        try:
            return function(*arguments), list(self.path.values())
        finally:
            outer.update(self.path)
            self.path, self._isolated = outer, was_isolated

    def take(self, cut: Cut) -> Side:
        if len(self.path) >= self.limit and cut not in self.path:
            self.fail(Undecided(f"one run made more than {self.limit:,} different comparisons of unknowns"))
        side = self.path[cut] = self.point[cut]
        return side

    def guide(self) -> Point:
        """The point, for code that lets it steer a search and then proves the answer by comparisons.

        The path from here on depends on the point, so the run first moves to one that the path so far fixes.
        """
        if self.open:
            if self._isolated:
                escape(self, _GUIDED)
            if self.guided_from is None:
                self.guided_from = len(self.path)
                self.point = self.arrangement.fixed_point(frozenset((*self.bounds, *self.path.values())))
        return self.point

    def fail(self, fault: Undecided) -> NoReturn:
        """Spoil this run, and the one in progress, before raising: catching the error changes nothing."""
        _spoil(self, fault)


def _spoil(culprit: Run | None, fault: Undecided) -> NoReturn:
    """Where nothing tells which run the fault belongs to, all that are in progress are spoilt."""
    own = current.get()
    is_known = own is not None or (culprit is not None and culprit.open)
    for run in (culprit, own) if is_known else (culprit, *_open_runs):
        if run is not None and run.fault is None:
            run.fault = fault
    raise fault


def all_ended() -> bool:
    return not _open_runs


def running() -> Run:
    """The run in progress, for code that an explorer has called."""
    run = current.get()
    assert run is not None
    return run


def escape(run: Run | None, reason: str) -> NoReturn:
    _spoil(run, located(reason, Run.call.__code__))
