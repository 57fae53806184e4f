"""A number that stands for many whole-number points at once.

Sums, multiples, quotients and floors are followed while they stay a quotient of two affine forms. A
comparison is a recorded question, and anything else spoils the run.
"""

import math
import numbers
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NoReturn

from verifier.solvers.integers import forms
from verifier.solvers.integers.forms import UNIT, Quotient, combine, negated, parted, primitive
from verifier.solvers.integers.refusals import (
    FLOAT,
    FOREIGN,
    MAX_MODULUS,
    NONLINEAR,
    ONLY,
    REMAINDERS,
    refuse_the_rest,
)
from verifier.solvers.integers.runs import Run

# Quotients of numbers below this differ by more than a float's rounding, from each other and from constants.
EXACT_FLOATS_BELOW = 10**7


class Unknown(Fraction):
    """Valid only during its run. `_kind` is the type that the plain number has: int, Fraction or float.

    If `_floored`, the value is the floor of `_quotient`: a comparison then needs no branch on the remainder.
    """

    __slots__ = ("_floored", "_kind", "_quotient", "_run")
    _floored: bool
    _kind: type
    _quotient: Quotient
    _run: Run

    def __add__(self, other: Any) -> Any:
        return _sum(self, other, 1)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return _sum(self, other, -1)

    def __rsub__(self, other: Any) -> Any:
        return _sum(-self, other, 1)

    def __neg__(self) -> Any:
        top, bottom = self._quotient
        turned = combine((-1, top), (1, bottom), (-1, UNIT)) if self._floored else negated(top)
        return unknown(Quotient(turned, bottom), self._run, self._kind, self._floored)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __mul__(self, other: Any) -> Any:
        # Multiplying by a half or a quarter rounds nothing.
        if type(other) is float and self._kind is int and abs(other) <= 16 and (other * 16).is_integer():
            return _made(forms.multiplied(exactly(self), Quotient.of(Fraction(other))), self._run, float)
        if not _is_exact(self, other):
            return NotImplemented
        return _made(forms.multiplied(exactly(self), exactly(other)), self._run, _kind(self, other))

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return _divided(self, other, self)

    def __rtruediv__(self, other: Any) -> Any:
        return _divided(other, self, self)

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(_divided(self, other, self, Fraction)) if _is_exact(self, other) else NotImplemented

    def __rfloordiv__(self, other: Any) -> Any:
        return math.floor(_divided(other, self, self, Fraction)) if _is_exact(self, other) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return self - (self // other) * other

    def __divmod__(self, other: Any) -> Any:
        return self // other, self % other

    def __floor__(self) -> Any:
        if self._kind is int:
            return self
        self._run.rounded |= self._kind is float
        return unknown(self._quotient, self._run, int, self._quotient.bottom != UNIT)

    def __ceil__(self) -> Any:
        return -math.floor(-self)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __copy__(self) -> "Unknown":
        return self

    def __deepcopy__(self, memo: object) -> "Unknown":
        return self

    def __getattr__(self, name: str) -> NoReturn:
        self._run.escape(FOREIGN if name.startswith("_") else f"`{name}` of a count is read; {ONLY}")


def unknown(quotient: Quotient, run: Run, kind: type = int, floored: bool = False) -> Any:
    """The number that `quotient` stands for in `run`: a plain one if it is the same everywhere."""
    run.require_open()
    (above, top), (below, bottom) = map(primitive, quotient)
    if not top or bottom in (top, negated(top)):
        constant = Fraction(above if top == bottom else -above, below)
        return math.floor(constant) if kind is int else kind(constant)
    number = object.__new__(Unknown)
    number._quotient, number._run, number._kind, number._floored = quotient, run, kind, floored
    return number


def exactly(number: Any) -> Quotient:
    """An unknown or plain number as a quotient. For a floor, this asks for the remainder."""
    if type(number) is not Unknown:
        return Quotient.of(number)
    number._run.require_open()
    top, bottom = number._quotient
    if not number._floored:
        return number._quotient
    varies, modulus = parted(bottom)
    if varies or modulus > MAX_MODULUS:
        number._run.escape(REMAINDERS)
    return Quotient(combine((1, top), (-number._run.remainder(top, modulus), UNIT)), bottom)


def _made(quotient: Quotient | None, run: Run, kind: type, floored: bool = False) -> Any:
    return run.escape(NONLINEAR) if quotient is None else unknown(quotient, run, kind, floored)


def _type(number: Any) -> type:
    return number._kind if type(number) is Unknown else int if isinstance(number, int) else type(number)


def _kind(*operands: Any) -> type:
    return int if all(_type(operand) is int for operand in operands) else Fraction


def _is_number(own: Unknown, other: Any) -> bool:
    """False leaves the operation to the other operand."""
    if _type(other) in (int, Fraction, float):
        return True
    return own._run.escape(FOREIGN) if isinstance(other, numbers.Number) else False


def _is_exact(own: Unknown, other: Any) -> bool:
    if float in (own._kind, _type(other)):
        own._run.escape(FLOAT)
    return _is_number(own, other)


def _sum(own: Any, other: Any, sign: int) -> Any:
    if type(own) is not Unknown:
        return own + sign * other
    if not _is_exact(own, other):
        return NotImplemented
    kind = _kind(own, other)
    if kind is int and own._floored:
        return _made(forms.added(own._quotient, exactly(other), sign), own._run, int, floored=True)
    if kind is int and type(other) is Unknown and other._floored:
        return _sum(other if sign > 0 else -other, own, 1)
    return _made(forms.added(exactly(own), exactly(other), sign), own._run, kind)


def _divided(top: Any, bottom: Any, own: Unknown, kind: type | None = None) -> Any:
    if not _is_exact(own, bottom if top is own else top):
        return NotImplemented
    if bottom == 0:
        raise ZeroDivisionError("division by zero")
    above, below = exactly(bottom)
    inverse = Quotient(below, above) if bottom > 0 else Quotient(negated(below), negated(above))
    kind = kind or (float if _kind(top, bottom) is int else Fraction)
    return _made(forms.multiplied(exactly(top), inverse), own._run, kind)


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Unknown, Any], Any]:
    def method(own: Unknown, other: Any) -> Any:
        if not _is_number(own, other):
            return NotImplemented
        if type(other) is float and not math.isfinite(other):
            return compare(0, other)
        run, tie = own._run, compare(0, 0)
        if own._kind is float or (type(other) is Unknown and other._kind is float):
            other, tie = _against_float(own, other, compare)
        elif type(other) is float:
            other = Fraction(other)
        if _kind(own, other) is int:
            gap = own - other
            if type(gap) is not Unknown:
                return compare(gap, 0)
            top, bottom = gap._quotient
            # A floor is positive once the quotient reaches 1.
            positive = (combine((1, top), (-1, bottom)), 0) if gap._floored else (top, 1)
        else:
            excess = forms.excess(exactly(own), exactly(other))
            top = run.escape(NONLINEAR) if excess is None else excess
            positive = top, 1
        less, more = compare(0, 1), compare(1, 0)
        if more != tie and run.reaches(*positive):
            return more
        return less if less != tie and not run.reaches(top, 0) else tie

    return method


def _against_float(own: Unknown, other: Any, compare: Callable[[Any, Any], bool]) -> tuple[Any, bool]:
    """What to compare with instead, and the outcome if they are equal: only there does rounding matter."""
    own._run.rounded = True
    if type(other) is Unknown:
        return own._run.escape(FLOAT) if Fraction in (own._kind, other._kind) else (other, compare(0, 0))
    simple = Fraction(other).limit_denominator(EXACT_FLOATS_BELOW)
    if float(simple) != float(other) or abs(simple.numerator) > EXACT_FLOATS_BELOW:
        own._run.escape(FLOAT)
    return simple, compare(float(simple), other)


@contextmanager
def fractions_of_unknowns() -> Iterator[None]:
    """Let `Fraction(count, voters)` be a share. Fraction offers no hook, so its constructor is wrapped."""
    original = vars(Fraction)["__new__"]

    def build(cls: type, numerator: Any = 0, denominator: Any = None, **keywords: Any) -> Any:
        own = numerator if type(numerator) is Unknown else denominator
        if type(own) is not Unknown:
            return original(cls, numerator, denominator, **keywords)
        return _divided(numerator, 1 if denominator is None else denominator, own, Fraction)

    Fraction.__new__ = staticmethod(build)  # type: ignore[method-assign]
    try:
        yield
    finally:
        Fraction.__new__ = original  # type: ignore[method-assign]


for _name in ("lt", "le", "eq", "ne", "ge", "gt"):
    setattr(Unknown, f"__{_name}__", _comparison(getattr(operator, _name)))
refuse_the_rest(Unknown)
