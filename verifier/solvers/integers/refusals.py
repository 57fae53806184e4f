"""What an unknown count cannot follow, each with the way to rewrite it."""

import inspect
from collections.abc import Callable
from fractions import Fraction
from typing import NoReturn

MAX_MODULUS = 24
NONLINEAR = (
    "counts are multiplied, or shares of different totals are combined, which is not linear; "
    "compare sums of counts, or shares of one total"
)
FLOAT = (
    "arithmetic on a float is rounded; write shares as Fraction(count, voters), and 0.05 as Fraction(1, 20)"
)
FOREIGN = "a count is handed to another library's numbers; use int and Fraction"
REMAINDERS = (
    f"a rounded quotient is used further, which is followed only for a constant divisor up to {MAX_MODULUS}; "
    "multiply the other side of the comparison instead of dividing"
)
ONLY = "only add, subtract, divide and compare counts, and multiply them by constants"
_BITS = "the bits of a count are read; use %, // and * instead"
_REASONS = {
    "__index__": "a count is used as a length, an index or a range; multiply by it instead of repeating",
    "__int__ __trunc__ __round__": "a count is passed to int or round; leave that out, or use //",
    "__float__ __complex__": "a count is turned into a float; write shares as Fraction(count, voters)",
    "__hash__": "a count is hashed, as a key, a set member or a cached argument; compare with == instead",
    "__str__ __repr__ __format__": "a count is turned into text; leave out the printing or formatting",
    "as_integer_ratio": "a count is taken apart, as statistics.mean does; write Fraction(sum(xs), len(xs))",
    "__pow__ __rpow__": NONLINEAR,
    "__rmod__ __rdivmod__": REMAINDERS,
    "__and__ __rand__ __or__ __ror__ __xor__ __rxor__": _BITS,
    "__lshift__ __rlshift__ __rshift__ __rrshift__ __invert__": _BITS,
}
# These are written in terms of the operators above, or concern the class and not the value.
_HARMLESS = {
    "real",
    "imag",
    "conjugate",
    "__new__",
    "__class_getitem__",
    "__init_subclass__",
    "__subclasshook__",
}


def _refusal(reason: str) -> Callable[..., NoReturn]:
    return lambda self, *arguments, **keywords: self._run.escape(reason)


def refuse_the_rest(unknown: type) -> None:
    """Close everything else that this Python's Fraction offers, so that a new method is no new hole."""
    reasons = {name: reason for names, reason in _REASONS.items() for name in names.split()}
    offered = {name for base in Fraction.__mro__[:-1] for name in vars(base)} | {"__reduce_ex__"}
    for name in (offered - vars(unknown).keys() - _HARMLESS) | reasons.keys():
        inherited = inspect.getattr_static(Fraction, name, None)
        refuse = _refusal(reasons.get(name, f"`{name.strip('_')}` of a count is read; {ONLY}"))
        if inspect.isdatadescriptor(inherited):
            setattr(unknown, name, property(refuse, refuse))
        elif name in reasons or hasattr(inherited, "__get__"):
            setattr(unknown, name, refuse)
