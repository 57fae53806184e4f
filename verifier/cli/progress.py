"""A progress line on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from verifier.execution import Progress

# Quicker commands draw nothing, and do not pay for importing rich.
_SECONDS_BEFORE_DRAWING = 0.5
_BAR_WIDTH = 20
_UNITS = (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60))


@contextmanager
def terminal_progress() -> Iterator[Callable[[Progress], None] | None]:
    """A callback for `Execution.progress`, or None when standard error is no terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    line = _Line()
    try:
        yield line.draw
    finally:
        line.erase()


class _Line:
    """Drawn only from the callback: a refreshing thread could hold a lock when a worker is forked."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _SECONDS_BEFORE_DRAWING
        self._drawn = False

    def draw(self, progress: Progress) -> None:
        if progress.ended:
            self.erase()
        elif time.monotonic() >= self._due:
            self._write(_render(progress))

    def erase(self) -> None:
        if self._drawn:
            self._write("")

    def _write(self, text: str) -> None:
        if text or self._drawn:
            self._drawn = bool(text)
            sys.stderr.write(f"\r{text}\x1b[K")
            sys.stderr.flush()


def _render(progress: Progress) -> str:
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    if console.is_dumb_terminal:
        return ""
    filled = _BAR_WIDTH * progress.done // max(1, progress.total)
    full, empty = "#-" if console.options.ascii_only else "━─"
    bar = Text.assemble(" ", (full * filled, "green"), (empty * (_BAR_WIDTH - filled), "dim"))
    figures = Text(f" {_figures(progress)}")
    line = Text("".join(letter if letter.isprintable() else " " for letter in progress.label))
    line.truncate(max(10, console.width - 1 - len(bar) - len(figures)), overflow="ellipsis")
    line = line + bar + figures
    line.truncate(console.width - 1)
    with console.capture() as capture:
        console.print(line, end="", soft_wrap=True)
    return capture.get()


def _figures(progress: Progress) -> str:
    share = f"{100 * progress.done // max(1, progress.total)}%"
    if progress.seconds_left is None:
        return share
    return f"{share}  {_rounded(progress.rate)}/s  {_duration(progress.seconds_left)} left"


def _duration(seconds: float) -> str:
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            return f"{_rounded(round(seconds / length))} {unit}"
    return f"{seconds:.0f} s"


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if 10 <= number < 1e9 else f"{number:.2g}"
