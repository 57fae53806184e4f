"""Where a computation left affine arithmetic, told by the line its author would want to change."""

import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FrameType

from verifier.errors import Undecided

_PACKAGE = str(Path(__file__).parents[2] / "_")[:-1]
_MACHINERY = tuple(str(Path(__file__).with_name(name)) for name in ("escapes.py", "affine.py", "runs.py"))
_STANDARD_LIBRARY = (sysconfig.get_path("stdlib"), "<frozen ")
_USER, _INSTALLED, _OURS, _PYTHON = range(4)


class Escape(Undecided):
    """An unknown was used in a way that regions cut by hyperplanes cannot follow."""

    reason = ""
    in_library = False  # no line of the user's code was running, as in a decorator or a built-in rule


def _author(code: CodeType) -> int:
    name = code.co_filename
    if name.startswith(_PACKAGE):
        return _PYTHON if name in _MACHINERY else _OURS
    if "site-packages" in name or "dist-packages" in name:
        return _INSTALLED
    written_by_dataclass = name == "<string>" and code.co_name.startswith("__")
    return _PYTHON if written_by_dataclass or name.startswith(_STANDARD_LIBRARY) else _USER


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
