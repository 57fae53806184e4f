"""Where a computation left affine arithmetic, told by the line its author would want to change."""

import fractions
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FrameType

from verifier.errors import Undecided

_PACKAGE = str(Path(__file__).parents[2] / "_")[:-1]
_MACHINERY = (
    *(str(Path(__file__).with_name(name)) for name in ("escapes", "affine", "refusals", "runs", "standard_")),
    *(str(Path(_PACKAGE, folder)) for folder in ("solvers/integers", "search/electorates")),
)
_STANDARD_LIBRARY = (str(Path(fractions.__file__).parent), "<frozen ")
_USER, _INSTALLED, _OURS, _PYTHON = range(4)


class Escape(Undecided):
    """An unknown was used in a way that regions cut by hyperplanes cannot follow."""

    reason = ""
    in_library = False  # no line of the user's code was running, as in a decorator or a built-in rule


def _author(code: CodeType) -> int:
    name = code.co_filename
    if name.startswith(_PACKAGE):
        return _PYTHON if name.startswith(_MACHINERY) else _OURS
    if "site-packages" in name or "dist-packages" in name:
        return _INSTALLED
    written_by_dataclass = name == "<string>" and code.co_name.startswith("__")
    return _PYTHON if written_by_dataclass or name.startswith(_STANDARD_LIBRARY) else _USER


def is_users(code: CodeType) -> bool:
    """Whether the user wrote or installed this code."""
    return _author(code) <= _INSTALLED


def _frames(boundary: CodeType) -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code is not boundary:
        yield frame
        frame = frame.f_back


def located(reason: str, boundary: CodeType) -> Escape:
    """An escape at the innermost call below `boundary`, preferring the user's code to libraries."""
    frame = min(_frames(boundary), key=lambda frame: _author(frame.f_code))
    fault = Escape(at_line(frame.f_code, frame.f_lineno, reason))
    fault.reason, fault.in_library = reason, _author(frame.f_code) >= _OURS
    return fault


def at_line(code: CodeType, line: int, reason: str) -> str:
    return f"{Path(code.co_filename).name}, line {line}: {reason}"
