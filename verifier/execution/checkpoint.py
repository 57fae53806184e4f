"""Saving finished shards, and deciding whether saved ones belong to the search at hand."""

import os
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from verifier.display.files import write_atomically
from verifier.errors import InputError, Note
from verifier.execution.checkpoint_file import Entry, header_line, read_journal, this_build
from verifier.execution.fingerprint import Fingerprinter
from verifier.execution.released import ReleasedFingerprinter

_SECONDS_BETWEEN_SYNCS = 10
# Part of every fingerprint. Raise it with any correction after which saved shards could be wrong.
_REVISION = 2


class Digests(NamedTuple):
    """A search's fingerprint, and those under which the first release would have saved it."""

    current: str
    released: tuple[str, ...]


class Checkpoint:
    """One file for all searches of a run. `command` is the digest of what the whole run was asked to do."""

    def __init__(self, path: str | Path, resume: bool, command: str | None = None) -> None:
        self._given, self._resume, self._command = Path(path), resume, command
        self._path = Path(path).absolute()
        self._fingerprint, self._released = Fingerprinter(), ReleasedFingerprinter()
        self._opened = False
        self._holds_work = resume
        # Whether a search ended at a limit, so that resuming could get further.
        self.cut_short = False
        self._searches = 0
        # The saved searches not yet met: this build's, and those of others.
        self._unclaimed: list[Entry] = []
        self._inherited: list[Entry] = []
        self._noted = False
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
        if None not in (journal.command, self._command) and journal.command != self._command:
            raise self._refusal("the command's rule, axioms or domain changed since it was written")
        for entry in journal.entries:
            (self._unclaimed if entry.build == this_build() else self._inherited).append(entry)
        self._searches = len(journal.entries)
        self._size, self._cut = journal.size, self._path.stat().st_size - journal.size

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"cannot resume from checkpoint {self._given}: {reason}; start again without it")

    def search(self, label: str, identity: object) -> "SavedSearch":
        self.open()
        return self.claim(label, self.digests(identity))

    def digests(self, identity: object) -> Digests | None:
        try:
            current = self._fingerprint((_REVISION, identity))
        except Exception:
            return None
        return Digests(current, self._released.digests(identity) if self._resume else ())

    def claim(self, label: str, digests: Digests | None) -> "SavedSearch":
        """A run that is repeated by the same build meets every saved search before any new one."""
        if digests is None:
            reason = "the rule's data cannot be compared"
            return self.unsaved(InputError(f"cannot use checkpoint {self._given}: {reason}"))
        inherited = self._inherit(digests)
        for place, entry in enumerate(self._unclaimed):
            if entry.fingerprint == digests.current:
                return SavedSearch(self, self._unclaimed.pop(place))
        if self._unclaimed:
            saved = self._unclaimed[0].label
            raise self._refusal(f"the rule, axiom or domain changed since it saved the search {saved!r}")
        # Only words have spaces. They say why a shard is undecided, which this build may see differently.
        values = {index: value for index, value in inherited.items() if " " not in value}
        if len(values) < len(inherited) or (self._inherited and not inherited):
            self._note_redoing()
        entry = Entry(self._searches, digests.current, label, this_build(), values)
        self._searches += 1
        self._unwritten += [entry.opening_line(), *(entry.shard_line(*shard) for shard in values.items())]
        self.flush()
        return SavedSearch(self, entry)

    def _inherit(self, digests: Digests) -> dict[int, str]:
        """Take the shards that other builds saved of this search."""
        values: dict[int, str] = {}
        rest = []
        for entry in self._inherited:
            if entry.fingerprint in (digests.released if entry.build is None else (digests.current,)):
                values |= entry.values
            elif entry.values:
                rest.append(entry)
        self._inherited = rest
        return values

    def _note_redoing(self) -> None:
        if not self._noted:
            self._noted = True
            message = "is from another version of qverify or Python; shards that no longer match are redone"
            warnings.warn(Note(f"checkpoint {self._given} {message}"), stacklevel=1)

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
