"""From a path to text: the one place that opens input and settles its encoding."""

import codecs
import os
import re
import sys
from typing import TypeAlias

from verifier.errors import InputError
from verifier.formats.limits import MAX_BYTES, require_at_most
from verifier.formats.messages import note

FilePath: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ADVICE = "save the file as UTF-8, or name its encoding, such as --encoding cp1250"


def display_name(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: FilePath) -> bytes:
    """The file's content; `-` is standard input."""
    try:
        if path == "-":
            data = _read_standard_input()
        else:
            with open(path, "rb") as file:
                require_at_most(os.fstat(file.fileno()).st_size, MAX_BYTES, "bytes")
                data = file.read(MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    require_at_most(len(data), MAX_BYTES, "bytes")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with plain line ends. A byte-order mark outranks `encoding`."""
    known = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding or _wide(data)
    text = _decode_as(data, known) if known else _decode_unmarked(data)
    # Ctrl-Z ends old DOS files.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = re.sub(r"\r{1,2}\n|\r", "\n", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a NUL byte, so this is not JSON, CSV, TSV or PrefLib text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _read_standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("it is closed")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    return sys.stdin.read(MAX_BYTES + 1).encode()


def _wide(data: bytes) -> str | None:
    """UTF-16 without a mark shows as a zero in every other byte."""
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) * 4 <= len(data[:400]):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"line {_line(data, error)}: not valid {encoding}; {_ADVICE}") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, cp1252 or shift_jis") from None


def _decode_unmarked(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = _line(data, error)
    if b"\0" in data:
        return data.decode("latin-1")
    # One character a byte keeps equal names equal and others apart, so only their spelling can be off.
    # That fails when part of the file is UTF-8.
    if data.decode(errors="ignore").isascii() and "\ufffd" not in (text := data.decode("cp1252", "replace")):
        note(f"line {line} is not UTF-8, so the file is read as Windows-1252; if names look wrong, {_ADVICE}")
        return text
    raise InputError(f"line {line}: not valid UTF-8; {_ADVICE}")


def _line(data: bytes, error: UnicodeDecodeError) -> int:
    return data.count(b"\n", 0, error.start) + 1
