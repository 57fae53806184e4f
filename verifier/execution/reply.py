"""What comes back from a worker."""

import pickle
import traceback
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from verifier.errors import InputError, Undecided

# How long a wait may last before the clock and the workers are looked at again.
TICK = 0.1


@dataclass(frozen=True)
class Reply:
    """A value, an exception, how the worker was lost, or a request that it waits to have answered."""

    value: Any = None
    error: BaseException | None = None
    lost: str | None = None
    request: tuple[Any, ...] | None = None


def portable(error: BaseException) -> BaseException:
    """The error itself if it survives pickling, else its message in its nearest base class that does."""
    trace = "".join(traceback.format_exception(error))
    copy = _surviving_copy(error)
    if not isinstance(copy, InputError | Undecided):
        copy.add_note(f"In the worker:\n{trace}")
    return copy


def _surviving_copy(error: BaseException) -> BaseException:
    for kind in (None, *type(error).__mro__):
        with suppress(Exception):
            copy = pickle.loads(pickle.dumps(kind(str(error)) if kind else error))
            if isinstance(copy, BaseException) and str(copy) == str(error):
                return copy
    return RuntimeError(type(error).__name__)
