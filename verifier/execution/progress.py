"""Measuring how far a search has come."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass(frozen=True)
class Progress:
    """`done` and `total` count shards. `rate` is cases a second, or shards where cases are not counted.

    `ended` marks a search's last report, whether or not it ran to its end.
    """

    label: str
    done: int
    total: int
    rate: float
    seconds_left: float | None
    ended: bool = False


@dataclass
class Meter:
    """Shards restored from a checkpoint count as done, but not towards the rate."""

    callback: Callable[[Progress], None] | None
    label: str
    total: int
    restored: int = 0
    cases_of: Callable[[int], int] | None = None

    def __post_init__(self) -> None:
        self._shards = self._cases = 0
        self._started = self._next_report = time.monotonic()

    def count(self, index: int) -> None:
        self._shards += 1
        self._cases += self.cases_of(index) if self.cases_of and self.callback else 1

    def report(self, *, ended: bool = False) -> None:
        now = time.monotonic()
        if self.callback is None or (now < self._next_report and not ended):
            return
        self._next_report = now + _SECONDS_BETWEEN_REPORTS
        elapsed, done = max(now - self._started, 1e-9), self.restored + self._shards
        left = _capped(self.total - done) * elapsed / self._shards if self._shards else None
        self.callback(Progress(self.label, done, self.total, _capped(self._cases) / elapsed, left, ended))


def as_part(
    callback: Callable[[Progress], None] | None, part: int, parts: int, began: float
) -> Callable[[Progress], None] | None:
    """Report one of many similar searches, number `part`, as progress through all of them."""
    if callback is None or parts == 1:
        return callback

    def report(step: Progress) -> None:
        left = step.seconds_left
        if left is not None:
            left += (time.monotonic() - began + left) / (part + 1) * _capped(parts - part - 1)
        callback(
            replace(step, done=part * step.total + step.done, total=parts * step.total, seconds_left=left)
        )

    return report


def _capped(count: int) -> int:
    """The size of a domain can exceed the range of a float."""
    return min(count, 10**200)
