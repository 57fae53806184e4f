"""One call of a user's function, in which every draw and the order of every set is dictated."""

import sys
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping, MutableSequence, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any, Generic, NoReturn, TypeVar

from verifier.errors import FloatError, InputError, Undecided
from verifier.execution.ownership import is_users
from verifier.model.numbers import SNAPPED, exact, is_float, snapped, unrounded

Answer = TypeVar("Answer")
CACHED = type(cache(len))
MAX_BRANCHES = 100_000
MAX_DRAWS = 1_000
DRAWS_FOLLOWED = "The rule's random draws were followed, each as a branch with its exact probability."
UNROUNDED = "each float in a draw stands for the simple number that rounds to it, as 0.002 for 1/500"
KEEPS_STATE = (
    "does not repeat its draws when run again; it must keep no state, and cache nothing that is drawn"
)


class Refusal(InputError):
    """The function cannot be judged. The message continues "rule 'name' …"."""


@dataclass
class Job(Generic[Answer]):
    """`merge` makes one answer of the values that `call` returns, each with its probability."""

    call: Callable[[], object]
    merge: Callable[[Iterator[tuple[Fraction, Any]]], Answer]
    same: Callable[[Answer, Answer], bool]
    snap: bool = False


class _Running(threading.local):
    trial: "Trial | None" = None


running = _Running()


class Trial:
    """`script` has, for each draw, the way taken and the number of ways. Later draws take their first way.

    `order` is a number and a place for each set member; `members` and `set_lines` collect what it bore on.
    """

    def __init__(
        self, script: list[list[int]], order: tuple[int, Mapping[Hashable, int]], snap: bool
    ) -> None:
        self.script, self.order, self.snap = script, order, snap
        self.modules = len(sys.modules)
        self.depth = 0
        self.fault: Exception | None = None
        self.remarks: set[str] = set()
        self.members: set[Hashable] = set()
        self.set_lines: dict[str, None] = {}
        self.draw_line = ""
        # Each uniform variate is known to lie in its interval; `ranked` orders those that were compared.
        self.intervals: list[list[Fraction]] = []
        self.ranked: list[int] = []
        self.shuffled: list[tuple[MutableSequence[Any], Any]] = []
        self.keyed: set[object] = set()
        self._ways = 1
        self._shares: list[Fraction] = []

    def call(self, function: Any) -> Any:
        """A fault is raised even if the function caught it."""
        outer, running.trial = running.trial, self
        try:
            value = function()
        except Exception:
            if self.fault is None:
                raise
        finally:
            running.trial = outer
        if self.fault is not None:
            raise self.fault
        if self.depth < len(self.script):
            raise Refusal(KEEPS_STATE)
        return value

    @property
    def probability(self) -> Fraction:
        probability = Fraction(1, self._ways)
        for share in (*self._shares, *(high - low for low, high in self.intervals)):
            probability *= share
        return probability

    def branch(self, ways: int) -> int:
        """Which of so many ways to go. The caller accounts for the probability."""
        self.remarks.add(DRAWS_FOLLOWED)
        if ways == 1:
            return 0
        if self.depth == len(self.script):
            self.expect(ways)
            if self.depth == MAX_DRAWS:
                self.fail(Undecided(f"one call drew over {MAX_DRAWS:,} times{place()}; {_ENDLESS}"))
            self.draw_line = self.draw_line if self.script else place()
            self.script.append([0, ways])
        taken, expected = self.script[self.depth]
        if ways != expected:
            self.fail(Refusal(KEEPS_STATE))
        self.depth += 1
        return taken

    def expect(self, branches: int) -> None:
        if branches > MAX_BRANCHES:
            self.fail(too_many_branches(place()))

    def below(self, ways: int) -> int:
        """A whole number below this one, each equally likely."""
        self._ways *= ways
        return self.branch(ways)

    def weighted(self, weights: Sequence[Fraction]) -> int:
        """An index, with probability in proportion to its weight."""
        if any(weight < 0 for weight in weights):
            raise ValueError("a weight is negative")
        possible = [index for index, weight in enumerate(weights) if weight > 0]
        if not possible:
            raise ValueError("the weights sum to zero")
        index = possible[self.branch(len(possible))]
        if len(possible) > 1:
            self._shares.append(Fraction(weights[index]) / sum(weights))  # A symbolic count is no Fraction.
        return index

    def number(self, value: object) -> Fraction:
        """A weight or a threshold, exactly."""
        if not is_float(value):
            return exact(int(value) if isinstance(value, bool) else value)
        meant = unrounded(value)
        if meant is None and self.snap:
            self.remarks.add(SNAPPED)
            with suppress(FloatError):
                return snapped(value)
        if meant is None:
            self.refuse(f"draws with the float {value}", "that is no simple fraction; write it as a Fraction")
        if meant != Fraction(float(value)):  # type: ignore[arg-type]
            self.remarks.add(UNROUNDED)
        return meant

    def refuse(self, what: str, why: str) -> NoReturn:
        self.fail(Refusal(f"{what}{place()}: {why}"))

    def fail(self, fault: Exception) -> NoReturn:
        self.fault = self.fault or fault
        raise fault

    def unshuffle(self) -> None:
        """A list that outlives the call must start each branch as it started the first."""
        for sequence, before in reversed(self.shuffled):
            for index, item in zip(range(len(sequence)), before, strict=False):
                sequence[index] = item


_ENDLESS = "if it draws until it succeeds, draw once among the outcomes that succeed"


def too_many_branches(where: str) -> Undecided:
    return Undecided(
        f"the draws{where} have over {MAX_BRANCHES:,} branches on one instance; "
        "use a smaller one, or return the probabilities"
    )


def current() -> Trial | None:
    """The trial in progress. None during an import, which happens once and is no part of it."""
    trial = running.trial
    if trial is None or len(sys.modules) == trial.modules:
        return trial
    return None if any(frame.f_code.co_name == "<module>" for frame in frames()) else trial


def frames() -> Iterator[FrameType]:
    """The calls under way within the trial, innermost first."""
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_code is not Trial.call.__code__:
        yield frame
        frame = frame.f_back


def package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def place() -> str:
    """` (file, line N)` of the user's own code that is running, or else of a library's."""
    library = ""
    for frame in frames():
        package = package_of(frame)
        if package != "verifier" and is_users(frame.f_globals):
            return at(frame)
        if not library and package != "verifier" and package not in sys.stdlib_module_names:
            library = at(frame)
    return library


def at(frame: FrameType) -> str:
    return f" ({Path(frame.f_code.co_filename).name}, line {frame.f_lineno})"
