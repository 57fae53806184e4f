"""The errors a user can meet. Each message is complete without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_NAME = 120


class InputError(ValueError):
    """Something the user gave cannot be used; the message names the cause and the place."""


class FloatError(InputError, TypeError):
    """A float was given where an exact number is needed."""


class MissingQuantile(InputError):
    """Something read the quantile of an agent who has none. The argument is her name."""

    def __str__(self) -> str:
        return (
            f"agent {self.args[0]!r} has no quantile, and one is needed here; "
            "add --quantiles 1/2, or one an agent: --quantiles 0,1/3,…"
        )


class RuleError(InputError):
    """A rule raised, or returned something that is no lottery."""


class Undecided(Exception):
    """A limit was reached or the method does not apply; the message says which."""


class Note(UserWarning):
    """The input was read, but perhaps not as its author meant."""


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest known one."""
    names = list(known)
    nearest = get_close_matches(str(name).lower()[:_LONGEST_NAME], names, n=1, cutoff=0.5)
    listed = ", ".join(map(repr, names[:12])) + (", …" if len(names) > 12 else "")
    advice = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {listed}"
    shown = repr(name)
    return InputError(f"unknown {kind} {shown[:_LONGEST_NAME]}{'…' * (len(shown) > _LONGEST_NAME)}; {advice}")
