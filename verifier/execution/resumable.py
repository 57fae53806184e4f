"""Checkpoints for whole commands, including the one kept unasked so that `--resume` alone works."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from verifier.errors import InputError
from verifier.execution.checkpoint import Checkpoint, SavedSearch
from verifier.execution.fingerprint import Fingerprinter
from verifier.execution.settings import Execution

_SECONDS_BEFORE_SAVING = 2


@contextmanager
def resumable(
    execution: Execution,
    command: object,
    *,
    resume: bool = False,
    notify: Callable[[str], None] = lambda _: None,
) -> Iterator[Execution]:
    """Apply the execution to one command, with a checkpoint that is tied to that command.

    `command` holds the arguments that decide the answer: not jobs, time limit or output. If the execution
    names no checkpoint, one in the user's cache folder is used, and `resume` continues from it. `notify`
    receives lines for the user.
    """
    key = Fingerprinter()(command)
    resume = resume or execution.resume
    if execution.checkpoint is not None:
        store = Checkpoint(execution.checkpoint, resume, key)
        with replace(execution, resume=resume, store=store).applied() as applied:
            yield applied
        return
    path = _cache_folder() / f"{key}.jsonl"
    if resume and not os.path.exists(path):
        raise InputError(
            "nothing to resume: no checkpoint of this command was saved; "
            "the arguments must be those of the interrupted run"
        )
    automatic = _AutomaticCheckpoint(path, resume, key, notify)
    with replace(execution, checkpoint=path, resume=resume, store=automatic).applied() as applied:
        try:
            yield applied
        except InputError:
            raise
        except BaseException:
            automatic.keep()
            raise
    if automatic.cut_short or execution.remaining() == 0:
        automatic.keep()
    else:
        automatic.remove()


def _cache_folder() -> Path:
    usual = {"darwin": "~/Library/Caches", "win32": "~/AppData/Local"}.get(sys.platform, "~/.cache")
    chosen = os.environ.get("XDG_CACHE_HOME", "")
    return Path(chosen if os.path.isabs(chosen) else os.path.expanduser(usual)) / "qverify" / "checkpoints"


class _AutomaticCheckpoint(Checkpoint):
    """Written only once the command has run a while. Failing to write it never fails the command."""

    def __init__(self, path: Path, resume: bool, command: str, notify: Callable[[str], None]) -> None:
        super().__init__(path, resume, command)
        self._notify = notify
        self._due = time.monotonic() + (0 if resume else _SECONDS_BEFORE_SAVING)
        self._given_up = False

    def open(self) -> None:
        if not (self._opened or self._resume) and os.path.exists(self._path):
            self._notify("Starting over. To continue the interrupted run instead, stop now and add --resume.")
        super().open()

    def _require_free_path(self) -> None:
        """The file is this command's own, and `open` has announced that it is replaced."""

    def unsaved(self, error: InputError) -> SavedSearch:
        return SavedSearch()

    def flush(self) -> None:
        if self._given_up:
            self._unwritten.clear()
        elif self._holds_work and time.monotonic() >= self._due:
            try:
                super().flush()
            except InputError:
                self._given_up = True

    def keep(self) -> None:
        self.flush()
        if self._size and not self._given_up:
            self._notify("Finished work is saved. To continue, add --resume to the same command.")

    def remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()
