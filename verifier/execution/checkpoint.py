"""Saving finished shards, and deciding whether saved ones belong to the search at hand."""

import os
import time
from collections.abc import Mapping
from pathlib import Path

from verifier.display.files import write_atomically
from verifier.errors import InputError
from verifier.execution.checkpoint_file import Entry, header_line, read_journal
from verifier.execution.fingerprint import Fingerprinter
from verifier.version import __version__

_SECONDS_BETWEEN_SYNCS = 10


class Checkpoint:
    """One file for all searches of a run. `command` is the digest of what the whole run was asked to do."""

    def __init__(self, path: str | Path, resume: bool, command: str | None = None) -> None:
        self._given, self._resume, self._command = Path(path), resume, command
        self._path = Path(path).absolute()
        self._fingerprint = Fingerprinter()
        self._opened = False
        self._holds_work = resume
        # Whether a search ended at a limit, so that resuming could get further.
        self.cut_short = False
        self._searches = 0
        self._unclaimed: list[Entry] = []
        self._unwritten: list[str] = []
        # Bytes of whole lines on disk, and of a cut line after them.
        self._size = self._cut = 0
        self._synced = time.monotonic()

    def serves(self, path: str | Path, resume: bool) -> bool:
        return (Path(path), resume) == (self._given, self._resume)

    def open(self) -> None:
        """Read the file, or make sure that there is none. Nothing is written before the first search."""
        if self._opened:
            return
        if self._resume:
            self._restore()
        else:
            self._require_free_path()
        self._opened = True

    def _require_free_path(self) -> None:
        if os.path.lexists(self._path):
            raise InputError(
                f"{self._given} exists already; continue it with --resume, delete it, "
                "or name another checkpoint"
            )

    def _restore(self) -> None:
        journal = read_journal(self._given)
        if journal.version != __version__:
            raise self._refusal(f"it was written by qverify {journal.version}, and this is {__version__}")
        if None not in (journal.command, self._command) and journal.command != self._command:
            raise self._refusal("the command's rule, axioms or domain changed since it was written")
        self._unclaimed, self._searches = journal.entries, len(journal.entries)
        self._size, self._cut = journal.size, self._path.stat().st_size - journal.size

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"cannot resume from checkpoint {self._given}: {reason}; start again without it")

    def search(self, label: str, identity: object) -> "SavedSearch":
        """A run that is repeated meets every saved search before any new one."""
        self.open()
        try:
            fingerprint = self._fingerprint(identity)
        except Exception as error:
            reason = f"the rule's data cannot be compared ({type(error).__name__})"
            return self.unsaved(InputError(f"cannot use checkpoint {self._given}: {reason}"))
        for place, entry in enumerate(self._unclaimed):
            if entry.fingerprint == fingerprint:
                return SavedSearch(self, self._unclaimed.pop(place))
        if self._unclaimed:
            saved = self._unclaimed[0].label
            raise self._refusal(f"the rule, axiom or domain changed since it saved the search {saved!r}")
        entry = Entry(self._searches, fingerprint, label)
        self._searches += 1
        self._unwritten.append(entry.opening_line())
        self.flush()
        return SavedSearch(self, entry)

    def unsaved(self, error: InputError) -> "SavedSearch":
        raise error

    def add(self, entry: Entry, index: int, value: str) -> None:
        self._unwritten.append(entry.shard_line(index, value))
        self._holds_work = True

    def flush(self) -> None:
        if not self._unwritten:
            return
        if not self._size:
            self._require_free_path()
            header = header_line(self._command)
            write_atomically(self._path, header)
            self._size = len(header)
        data, self._unwritten = "".join(self._unwritten).encode(), []
        try:
            self._write(data)
        except OSError as error:
            raise InputError(f"cannot write checkpoint {self._given}: {error.strerror}") from None

    def _write(self, data: bytes) -> None:
        with self._path.open("r+b") as file:
            if file.seek(0, os.SEEK_END) != self._size + self._cut:
                raise InputError(f"checkpoint {self._given} was changed meanwhile; is another run using it?")
            if self._cut:
                file.truncate(file.seek(self._size))
            file.write(data)
            file.flush()
            self._size, self._cut = self._size + len(data), 0
            # What is written survives a kill at once; only a power cut needs the slow sync.
            if time.monotonic() > self._synced + _SECONDS_BETWEEN_SYNCS:
                os.fsync(file.fileno())
                self._synced = time.monotonic()


class SavedSearch:
    """One search's part of a checkpoint. Without a checkpoint it saves nothing."""

    def __init__(self, checkpoint: Checkpoint | None = None, entry: Entry | None = None) -> None:
        self._checkpoint, self._entry = checkpoint, entry
        self.values: Mapping[int, str] = entry.values if entry else {}

    def add(self, index: int, value: str) -> None:
        if self._checkpoint and self._entry:
            self._checkpoint.add(self._entry, index, value)

    def flush(self) -> None:
        if self._checkpoint:
            self._checkpoint.flush()
