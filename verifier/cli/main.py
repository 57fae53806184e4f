"""The entry point: runs one command, prints its result, and turns errors into exit codes."""

import io
import os
import sys
import traceback
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from typing import Any

from verifier.cli.parser import build_parser
from verifier.errors import InputError, Note, Undecided

BAD_INPUT = 2
UNDECIDED = 3
# A fault of ours must never share an exit code with a verdict.
INTERNAL_ERROR = 70
INTERRUPTED = 130
CLOSED_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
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
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE
    except Exception:
        traceback.print_exc()
        return _fail("internal error: this is a fault in qverify, and no verdict", INTERNAL_ERROR)


def _execute(arguments: Namespace) -> int:
    from verifier.cli import commands, output

    output.require_usable(arguments)
    try:
        with _output_diverted(), _notes_shown():
            result, code = getattr(commands, arguments.command)(arguments)
    except Undecided as limit:
        output.show_undecided(limit, arguments)
        raise
    # Neither a closed pipe nor a failed write may lose the other copy of the result.
    try:
        output.show(result, arguments)
    finally:
        output.save(result, arguments)
    return int(code)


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

    print(f"qverify: {printable(message)}", file=sys.stderr)
