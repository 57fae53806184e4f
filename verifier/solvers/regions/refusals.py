"""What an unknown cannot do, and the change that would let a function be followed."""

import inspect
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from verifier.solvers.regions.runs import escape
from verifier.solvers.regions.standard_library import HASHING, taught, teach

BY_UNKNOWN = "a number is divided by an unknown; multiply the other side of the comparison instead"
HASHED = (
    "an unknown is hashed; key a dictionary by the agent, keep quantiles in a list and use `in` or "
    "`quantiles.count(h)`, go through a set of them as sorted(…), or remove functools.cache"
)
_TAKEN_APART = (
    "an unknown is taken apart into numerator and denominator, as Decimal, sympy and other libraries of "
    "numbers do; compute with h itself and with Fractions"
)
_REASONS = {
    "an unknown is turned into a float; keep it a Fraction, as +, - and statistics.mean do": (
        "__float__ __complex__"
    ),
    HASHED: "__hash__",
    "an unknown is turned into text; remove the print or the f-string": "__str__ __repr__ __format__",
    "an unknown is pickled; use copy.deepcopy": "__reduce__ __reduce_ex__ __getstate__",
    "an unknown is used in a power": "__pow__ __rpow__",
    BY_UNKNOWN: "__rtruediv__ __rfloordiv__ __rmod__ __rdivmod__",
    _TAKEN_APART: "numerator denominator _numerator _denominator as_integer_ratio",
}
# These are written in terms of the operators above, or concern the class and not the value.
_HARMLESS = {"real", "imag", "conjugate", "__class_getitem__", "__init_subclass__", "__subclasshook__"}


def _refusal(reason: str, unknown: Any) -> Callable[..., NoReturn]:
    def refuse(self: Any = None, *arguments: object, **keywords: object) -> NoReturn:
        if reason is _TAKEN_APART:
            teach(sys._getframe().f_back, unknown)
        if reason is HASHED and HASHING not in taught:
            taught.append(HASHING)
        escape(self._run if type(self) is unknown else None, reason)

    return refuse


def refuse_the_rest(unknown: type) -> None:
    """Close everything else that this Python's Fraction offers, so that a new method is no new hole."""
    reasons = {name: reason for reason, names in _REASONS.items() for name in names.split()}
    offered = {name for base in Fraction.__mro__[:-1] for name in vars(base)}
    for name in (offered | set(reasons)) - _HARMLESS:
        inherited = inspect.getattr_static(Fraction, name, None)
        refuse = _refusal(reasons.get(name, f"{name} is not an affine operation on an unknown"), unknown)
        if name not in reasons and name in vars(unknown):
            continue
        if inspect.isdatadescriptor(inherited):
            setattr(unknown, name, property(refuse, refuse))
        elif name in reasons or hasattr(inherited, "__get__"):
            setattr(unknown, name, refuse)
