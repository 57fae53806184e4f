"""Work that can be stopped from outside, while checkpoint and progress stay with this process."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from verifier.errors import Undecided
from verifier.execution.checkpoint import Checkpoint, Digests, SavedSearch
from verifier.execution.inside_worker import ask_parent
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
            store=_RelayedCheckpoint(ask, os.fspath(path), self.execution.resume, saves=store is not None),
            progress=partial(ask, "show") if self.execution.progress else None,
        )

    def claim(self, label: str, digests: Digests | None) -> tuple[int, Mapping[int, str]]:
        store = self.execution.store
        self.searches.append(store.claim(label, digests) if store else SavedSearch())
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
        return _under(execution, work)
    inner = partial(_under, desk.relayed(ask_parent), work)
    try:
        with Execution().applied():
            return within_time(inner, left + _SECONDS_OF_GRACE, answer=desk.ask)
    except Undecided:
        desk.cut_short()
        execution.require_time()
        raise


def _under(execution: Execution, work: Callable[[], Value]) -> Value:
    with execution.applied():
        return work()


class _RelayedCheckpoint(Checkpoint):
    """A rule cannot travel to the desk, so its digests do."""

    def __init__(self, ask: Ask, path: str, resume: bool, saves: bool) -> None:
        super().__init__(path, resume)
        self._ask, self._saves = ask, saves

    def open(self) -> None:
        """The desk has opened the file."""

    def digests(self, identity: object) -> Digests | None:
        return super().digests(identity) if self._saves else None

    def claim(self, label: str, digests: Digests | None) -> SavedSearch:
        return _RelayedSearch(self._ask, *self._ask("claim", label, digests))

    def __setattr__(self, name: str, value: object) -> None:
        if name == "cut_short" and hasattr(self, "_ask"):
            self._ask("cut_short", value)
        super().__setattr__(name, value)


class _RelayedSearch(SavedSearch):
    def __init__(self, ask: Ask, number: int, values: Mapping[int, str]) -> None:
        self._ask, self._number, self.values = ask, number, values

    def add(self, index: int, value: str) -> None:
        self._ask("add", self._number, index, value)

    def flush(self) -> None:
        self._ask("flush", self._number)
