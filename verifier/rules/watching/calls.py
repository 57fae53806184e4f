"""All the calls on one instance: one for each way that the draws can go, in each order of the sets."""

import sys
import threading
from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from types import FrameType
from typing import Any, Generic

from verifier.errors import Undecided
from verifier.rules.watching import sets, sources
from verifier.rules.watching.preparation import Preparation
from verifier.rules.watching.trial import (
    MAX_BRANCHES,
    Answer,
    Job,
    Refusal,
    Trial,
    package_of,
    place,
    too_many_branches,
)

_LINES_SHOWN = 3


class Calls(Generic[Answer]):
    def __init__(self, job: Job[Answer], prepared: Preparation) -> None:
        self._job, self._prepared = job, prepared
        self.first_draw = ""
        self._remarks = set(prepared.assumptions)
        self._members: set[Hashable] = set()
        self._set_lines: dict[str, None] = {}

    def answer(self) -> tuple[Answer, set[str]]:
        job, prepared = self._job, self._prepared
        states, misses = self._states(), [cache.cache_info().misses for cache in prepared.caches]
        with prepared.swaps.applied():
            try:
                answer = job.merge(self._branches((0, {})))
            finally:
                if self._states() != states and prepared.modules == len(sys.modules):
                    self._refuse_unseen_draw()
            filled = [
                c for c, old in zip(prepared.caches, misses, strict=True) if c.cache_info().misses > old
            ]
            lines, self._set_lines = self._set_lines, {}
            for order in enumerate(sets.other_orders(self._members) if self._members else (), 1):
                for cache in filled:
                    cache.cache_clear()
                if not self._agrees(answer, order):
                    raise Refusal(
                        f"depends on the order of a set, or on a hash{_listed(lines)}, which differs from "
                        "run to run; use sorted(…) or instance.options, or break the tie with random.choice"
                    )
            if lines.keys() - self._set_lines.keys():
                self._require_sets_met_again(lines, filled)
        return answer, self._remarks

    def _require_sets_met_again(self, lines: Iterable[str], caches: Iterable[Any]) -> None:
        """The other orders agree for nothing if they only looked up what the first one left behind."""
        for cache in caches:
            cache.cache_clear()
        self._job.merge(self._branches((0, {})))
        if missed := [line for line in lines if line not in self._set_lines]:
            raise Refusal(
                f"keeps what it got from the order of a set{_listed(missed)}, so that no other order can be "
                "tried; use sorted(…) there, or remember results with functools.cache"
            )

    def _agrees(self, answer: Answer, order: tuple[int, Mapping[Hashable, int]]) -> bool:
        try:
            return self._job.same(answer, self._job.merge(self._branches(order)))
        except (Refusal, Undecided, MemoryError):
            raise
        except Exception:
            return False

    def _branches(self, order: tuple[int, Mapping[Hashable, int]]) -> Iterator[tuple[Fraction, Any]]:
        """Depth first: each trial repeats the draws of the one before, up to the last that has a way left."""
        script: list[list[int]] = []
        call = self._profiled if self._prepared.needs_profiler(order[0]) else self._job.call
        for _ in range(MAX_BRANCHES):
            trial = Trial(script, order, self._job.snap)
            try:
                value = trial.call(call)
                yield trial.probability, value
            finally:
                trial.unshuffle()
            self.first_draw = self.first_draw or trial.draw_line
            self._remarks |= trial.remarks
            self._members |= trial.members
            self._set_lines |= trial.set_lines
            while script and script[-1][0] + 1 == script[-1][1]:
                script.pop()
            if not script:
                return
            script[-1][0] += 1
        raise too_many_branches(self.first_draw)

    def _profiled(self) -> object:
        previous = sys.getprofile()
        sys.setprofile(self._prepared.profile)
        try:
            return self._job.call()
        finally:
            # cProfile's profiler is no function, and installs itself.
            sys.setprofile(previous if callable(previous) else None)
            if previous is not None and not callable(previous):
                previous.enable()  # type: ignore[unreachable, unused-ignore]

    def _states(self) -> list[object]:
        return [state() for state in self._prepared.states]

    def _refuse_unseen_draw(self) -> None:
        """A generator has moved. Run again, looking at the generators after each line, to tell which."""
        found: list[str] = []
        states, line = self._states(), ""

        def trace(frame: FrameType, event: str, argument: object) -> Any:
            nonlocal line
            if found or package_of(frame) == "verifier":
                return None
            if self._states() != states:
                found.append(line)
            line = place() or line
            return trace

        previous = sys.gettrace()
        sys.settrace(trace)
        try:
            # Twice, as normal variates come in pairs and every second one leaves the state alone.
            for _ in chain(self._branches((0, {})), self._branches((0, {}))):
                if found:
                    break
        except Exception:
            pass  # The first run has told what else is wrong.
        finally:
            sys.settrace(previous)
        # If it does not happen again, it may have been another thread's doing.
        if found or threading.active_count() == 1:
            source = f"{sources.PRIVATE}, or from a draw that is not followed"
            raise Refusal(f"takes chance from {source}{''.join(found)}: {sources.ADVICE}")


def _listed(places: Iterable[str]) -> str:
    lines = [line[2:-1] for line in places if line][:_LINES_SHOWN]
    return f" ({'; '.join(lines)})" if lines else ""
