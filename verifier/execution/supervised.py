"""Work that can be stopped from outside, while checkpoint and progress stay with this process."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, TypeVar

from verifier.errors import InputError, Undecided
from verifier.execution.checkpoint import Checkpoint, SavedSearch
from verifier.execution.fingerprint import Fingerprinter
from verifier.execution.progress import Progress
from verifier.execution.settings import Execution
from verifier.execution.shards import within_time

Value = TypeVar("Value")
# Calls the method of that name on a `Desk`, which may be in another process.
Ask = Callable[..., Any]
# A search that meets the deadline gets this long to say how far it came.
_SECONDS_OF_GRACE = 0.5


@dataclass
class Desk:
    """Keeps the execution's checkpoint. `finished` has the latest search's shards, in turn or not."""

    execution: Execution
    finished: dict[int, str] = field(default_factory=dict)
    searches: list[SavedSearch] = field(default_factory=list)

    def ask(self, name: str, *arguments: object) -> Any:
        return getattr(self, name)(*arguments)

    def relayed(self, ask: Ask | None = None) -> Execution:
        """The execution, with its finished shards and its progress sent to this desk."""
        ask, store = ask or self.ask, self.execution.store
        path = self.execution.checkpoint or os.devnull
        if store:
            store.open()
        return replace(
            self.execution,
            checkpoint=path,
            store=_RelayedCheckpoint(ask, (Path(path), self.execution.resume), saves=store is not None),
            progress=partial(ask, "show") if self.execution.progress else None,
        )

    def search(self, label: str, digest: str | None) -> tuple[int, Mapping[int, str]]:
        store = self.execution.store
        if store and digest is None:
            refusal = f"cannot use checkpoint {self.execution.checkpoint}: the rule's data cannot be compared"
            self.searches.append(store.unsaved(InputError(refusal)))
        else:
            self.searches.append(store.search(label, digest) if store else SavedSearch())
        self.finished = dict(self.searches[-1].values)
        return len(self.searches) - 1, self.searches[-1].values

    def add(self, search: int, index: int, value: str) -> None:
        self.searches[search].add(index, value)
        self.finished[index] = value

    def flush(self, search: int) -> None:
        self.searches[search].flush()

    def cut_short(self, value: bool = True) -> None:
        if self.execution.store:
            self.execution.store.cut_short = value

    def show(self, progress: Progress) -> None:
        if self.execution.progress:
            self.execution.progress(progress)


def supervised(work: Callable[[], Value], execution: Execution) -> Value:
    """The value of `work` under the execution. With a time limit, `Undecided` even if it hangs."""
    desk, left = Desk(execution), execution.remaining()
    if left is None:
        return _under(desk.relayed() if execution.store else execution, work)
    with _line_to(desk) as ask:
        # Only a forked worker inherits the line.
        inner = (
            desk.relayed(ask)
            if hasattr(os, "fork")
            else replace(execution, checkpoint=None, resume=False, progress=None)
        )
        try:
            with Execution().applied():
                return within_time(partial(_under, inner, work), left + _SECONDS_OF_GRACE)
        except Undecided:
            desk.cut_short()
            execution.require_time()
            raise


def _under(execution: Execution, work: Callable[[], Value]) -> Value:
    with execution.applied():
        return work()


@contextmanager
def _line_to(desk: Desk) -> Iterator[Ask]:
    ours, theirs = Pipe()

    def ask(*request: object) -> Any:
        theirs.send(request)
        answer = theirs.recv()
        if isinstance(answer, Exception):
            raise answer
        return answer

    clerk = threading.Thread(target=_answer, args=(desk, ours), daemon=True)
    clerk.start()
    try:
        yield ask
    finally:
        theirs.close()
        clerk.join(timeout=1)


def _answer(desk: Desk, line: Connection) -> None:
    with line, suppress(EOFError, OSError):
        while True:
            request = line.recv()
            try:
                answer = desk.ask(*request)
            except Exception as error:
                answer = error
            line.send(answer)


class _RelayedCheckpoint(Checkpoint):
    """A rule cannot travel to the desk, so its digest does."""

    cut_short = False

    def __init__(self, ask: Ask, served: tuple[Path, bool], saves: bool) -> None:
        self._ask, self._served, self._saves, self._digest = ask, served, saves, Fingerprinter()

    def serves(self, path: str | Path, resume: bool) -> bool:
        return (Path(path), resume) == self._served

    def open(self) -> None:
        """The desk has opened the file."""

    def search(self, label: str, identity: object) -> SavedSearch:
        digest = None
        with suppress(Exception):
            digest = self._digest(identity) if self._saves else None
        return _RelayedSearch(self._ask, *self._ask("search", label, digest))

    def __setattr__(self, name: str, value: object) -> None:
        if name == "cut_short":
            self._ask("cut_short", value)
        super().__setattr__(name, value)


class _RelayedSearch(SavedSearch):
    def __init__(self, ask: Ask, number: int, values: Mapping[int, str]) -> None:
        self._ask, self._number, self.values = ask, number, values

    def add(self, index: int, value: str) -> None:
        self._ask("add", self._number, index, value)

    def flush(self) -> None:
        self._ask("flush", self._number)
