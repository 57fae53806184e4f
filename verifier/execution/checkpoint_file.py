"""The checkpoint file: JSON lines that are only ever appended, so that a kill can cut at most the last.

A header comes first. Then `{"search": FINGERPRINT, "label": …, "build": …}` opens a search, and
`[SEARCH, SHARD, CHECKSUM, VALUE]` is a finished shard of the search with that position.
"""

import json
import sys
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

from verifier.errors import InputError
from verifier.version import __version__

FORMAT = 1
_KIND = "qverify checkpoint"
_LONGEST_HEADER = 4096


@cache
def this_build() -> str:
    """Tells this qverify from any other, also one with the same version number or on another Python."""
    checksum = 0
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        checksum = crc32(source.read_bytes(), checksum)
    return f"{__version__} {checksum:08x} {sys.implementation.cache_tag}"


@dataclass
class Entry:
    """A search, with the JSON text of each finished shard. The first release recorded no `build`."""

    position: int
    fingerprint: str
    label: str
    build: str | None
    values: dict[int, str] = field(default_factory=dict)

    def opening_line(self) -> str:
        return json.dumps({"search": self.fingerprint, "label": self.label, "build": self.build}) + "\n"

    def shard_line(self, index: int, value: str) -> str:
        checksum = crc32(f"{self.fingerprint} {index} {value}".encode())
        return f"[{self.position},{index},{checksum},{value}]\n"


@dataclass
class Journal:
    """`size` counts the bytes of whole lines."""

    command: str | None
    size: int
    entries: list[Entry] = field(default_factory=list)


def header_line(command: str | None) -> str:
    return json.dumps({"format": FORMAT, "kind": _KIND, "qverify": __version__, "command": command}) + "\n"


def read_journal(path: Path) -> Journal:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a qverify checkpoint")
        with path.open("rb") as file:
            journal = _read_header(path, file.readline(_LONGEST_HEADER))
            texts: dict[str, str] = {}
            for number, line in enumerate(file, start=2):
                if not line.endswith(b"\n"):
                    break
                try:
                    _read_line(journal.entries, line.decode(), texts)
                except (ValueError, LookupError, TypeError, RecursionError):
                    raise InputError(
                        f"checkpoint {path} is damaged at line {number}; delete it and start again"
                    ) from None
                journal.size += len(line)
    except OSError as error:
        raise InputError(f"cannot resume from checkpoint {path}: {error.strerror}") from None
    return journal


def _read_header(path: Path, line: bytes) -> Journal:
    try:
        header: Any = json.loads(line)
        if header["kind"] != _KIND or not line.endswith(b"\n"):
            raise ValueError
        if header["format"] == FORMAT:
            return Journal(header["command"], len(line))
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(f"{path} is not a qverify checkpoint, or its first line is damaged") from None
    raise InputError(
        f"checkpoint {path} has format {header['format']!r}, and this qverify reads format {FORMAT}; "
        "upgrade qverify"
    )


def _read_line(entries: list[Entry], line: str, texts: dict[str, str]) -> None:
    if line.startswith("{"):
        opening = json.loads(line)
        entries.append(
            Entry(len(entries), str(opening["search"]), str(opening["label"]), opening.get("build"))
        )
        return
    position, index, _, value = line[1:-2].split(",", 3)
    entry = entries[int(position)]
    if entry.shard_line(int(index), value) != line:
        raise ValueError
    # Most shards give the same value, which is then held once.
    entry.values[int(index)] = texts.setdefault(value, value)
