"""The entry point: runs one command, prints its result, and turns errors into exit codes."""

import errno
import io
import os
import sys
import traceback
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, TextIO

from verifier.cli.parser import build_parser
from verifier.errors import InputError, Note, Undecided

BAD_INPUT = 2
UNDECIDED = 3
# A fault of ours must never share an exit code with a verdict.
INTERNAL_ERROR = 70
INTERRUPTED = 130
CLOSED_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        with _writing_output():
            parser = build_parser()
            arguments = parser.parse_args(argv)
            if arguments.command is None:
                parser.print_help()
                return 0
        arguments.json |= vars(arguments).pop("json_first")
        return _execute(arguments)
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except Undecided as limit:
        return _fail(f"undecided: {limit}", UNDECIDED)
    except MemoryError:
        return _fail("undecided: out of memory", UNDECIDED)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return CLOSED_PIPE
    except Exception:
        with suppress(OSError):
            traceback.print_exc()
        return _fail("internal error: this is a fault in qverify, and no verdict", INTERNAL_ERROR)


def _execute(arguments: Namespace) -> int:
    from verifier.cli import commands, output

    output.require_usable(arguments)
    try:
        with _output_diverted(), _notes_shown():
            result, code = getattr(commands, arguments.command)(arguments)
    except Undecided as limit:
        with _writing_output():
            output.show_undecided(limit, arguments)
        raise
    # Neither a closed pipe nor a failed write may lose the other copy of the result.
    try:
        with _writing_output():
            output.show(result, arguments)
    finally:
        output.save(result, arguments)
    return int(code)


def _prepare_streams() -> None:
    """A file or a pipe gets UTF-8, and not the system's code page. A terminal keeps its own encoding."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def _writing_output() -> Iterator[None]:
    if sys.stdout is None:
        raise InputError("standard output is closed")
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        # Windows reports a closed pipe as an invalid argument.
        if error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32"):
            raise BrokenPipeError from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def _abandon(stream: TextIO) -> None:
    """Python flushes it once more as it exits, and would fail again."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def _output_diverted() -> Iterator[None]:
    """What a user's rule prints, from Python or from C, must not mix with the result."""
    sys.stdout.flush()
    original = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(original, 1)
        os.close(original)


@contextmanager
def _notes_shown() -> Iterator[None]:
    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        _say(f"{'note' if issubclass(category, Note) else category.__name__}: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("default", Note)
        warnings.showwarning = show
        yield


def _fail(message: str, code: int) -> int:
    _say(message)
    return code


def _say(message: str) -> None:
    from verifier.display.text import printable

    try:
        print(f"qverify: {printable(message)}", file=sys.stderr)
    except OSError:  # The exit code must still be ours: Python's own, 1, would read as refuted.
        _abandon(sys.stderr)
