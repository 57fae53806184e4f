"""A number that stands for every point of a region at once.

An `Affine` is an affine form in the unknowns of one run. Sums and multiples stay affine, a comparison
is a recorded branch, and anything else spoils the run.
"""

import math
import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from verifier.solvers.regions import forms
from verifier.solvers.regions.forms import Form
from verifier.solvers.regions.halfspaces import NEGATIVE, POSITIVE, ZERO, extent
from verifier.solvers.regions.refusals import BY_UNKNOWN, refuse_the_rest
from verifier.solvers.regions.runs import Run, all_ended, escape

_STALE = "an unknown was kept from another run, in a cache or a global variable; remove functools.cache"
_WITH_FLOAT = "arithmetic mixes an unknown with a float; write the constant as a Fraction"
_HALF = Fraction(1, 2)
_allocate = object.__new__


def bind(form: Form | Fraction, run: Run) -> Fraction:
    """The number that `form` stands for in `run`."""
    if not run.open:
        escape(run, _STALE)
    if type(form) is not tuple:
        return form  # type: ignore[return-value]
    number = _allocate(Affine)
    number._form = form
    number._run = run
    return number


def form_in(number: "Affine", run: Run) -> Form:
    """The form of a number that must belong to `run`."""
    if number._run is not run:
        escape(run, _STALE)
    return number._form


def _ratio(number: "Affine", other: object) -> tuple[int, int] | None:
    """A plain operand as numerator and denominator; None leaves the operation to the operand.

    A plain `Fraction` hands itself to another library's number, and the result is of that library's type.
    Only numpy's integers hand it back, as they do an unknown.
    """
    if type(other) is Fraction or isinstance(other, int):
        numerator, denominator = other.as_integer_ratio()
        # A Fraction keeps the fixed-width integers that it was built from.
        return int(numerator), int(denominator)
    if isinstance(other, float | complex):
        escape(number._run, _WITH_FLOAT)
    if isinstance(other, numbers.Number) and not _is_numpy_integer(other):
        escape(number._run, _foreign(other))
    return None


def _is_numpy_integer(number: object) -> bool:
    return type(number).__module__ == "numpy" and isinstance(number, numbers.Integral)


def _foreign(number: object) -> str:
    return f"an unknown meets a number of type {type(number).__name__}; write that number as a Fraction"


def _sum(own_sign: int, other_sign: int) -> Callable[["Affine", Any], Any]:
    def operator(self: "Affine", other: Any) -> Any:
        run = self._run
        if type(other) is Affine:
            mine, theirs = self._form, form_in(other, run)
            form = forms.add(mine, theirs, other_sign) if own_sign > 0 else forms.add(theirs, mine, -1)
        elif ratio := _ratio(self, other):
            form = forms.shift(self._form, own_sign, other_sign * ratio[0], ratio[1])
        else:
            return NotImplemented
        return bind(form, run)

    return operator


def _comparison(signs: int) -> Callable[["Affine", Any], Any]:
    def operator(self: "Affine", other: Any) -> Any:
        run, kind = self._run, type(other)
        if not run.open:
            if signs == ZERO and all_ended():
                return False  # A cache that kept an unknown as a key still serves plain numbers.
            escape(run, _STALE)
        key: tuple[Any, ...]
        if kind is Affine:
            key = (self._form, signs, form_in(other, run))
        elif kind is int:
            key = (self._form, signs, other, 1)
        elif kind is Fraction:
            key = (self._form, signs, *other.as_integer_ratio())
        elif isinstance(other, float):
            # As Fraction does: against the float's exact binary value.
            if not math.isfinite(other):
                return bool(signs & (NEGATIVE if other > 0 else POSITIVE)) if other == other else signs == 5
            key = (self._form, signs, *other.as_integer_ratio())
        elif _is_numpy_integer(other):
            answer = operator(self, int(other))
            # As for a Fraction, an order comes as numpy's bool, whose + and ~ are logical.
            return answer if signs in (ZERO, NEGATIVE | POSITIVE) else type(other < other)(answer)
        elif ratio := _ratio(self, other):
            key = (self._form, signs, *ratio)
        else:
            return NotImplemented
        question = run.questions.get(key)
        if question is None:
            if kind is Affine:
                difference = forms.add(key[0], key[2], -1)
            else:
                difference = forms.shift(key[0], 1, -int(key[2]), int(key[3]))
            question = run.questions[key] = run.arrangement.question(difference, signs)
        cut, yes = question
        if cut is None:
            return yes != 0
        return (run.path.get(cut) or run.take(cut)).signs & yes != 0

    return operator


class Affine(Fraction):
    """Made by `explore`, and valid only during the call it was passed to."""

    __slots__ = ("_form", "_run")
    _form: Form
    _run: Run

    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        return Fraction(*arguments, **keywords)

    @property
    def sample(self) -> Fraction:
        """The value at the run's point. It may steer a search, but only comparisons prove anything."""
        return forms.value(self._form, self._run.guide().integers)

    __add__ = __radd__ = _sum(1, 1)
    __sub__ = _sum(1, -1)
    __rsub__ = _sum(-1, 1)

    __lt__ = _comparison(NEGATIVE)
    __le__ = _comparison(NEGATIVE | ZERO)
    __eq__ = _comparison(ZERO)
    __ne__ = _comparison(NEGATIVE | POSITIVE)
    __ge__ = _comparison(ZERO | POSITIVE)
    __gt__ = _comparison(POSITIVE)

    def __mul__(self, other: Any) -> Any:
        if type(other) is Affine:
            escape(self._run, "two unknowns are multiplied")
        ratio = _ratio(self, other)
        return bind(forms.scale(self._form, *ratio), self._run) if ratio else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        if type(other) is Affine:
            escape(self._run, BY_UNKNOWN)
        ratio = _ratio(self, other)
        if not ratio:
            return NotImplemented
        if ratio[0] == 0:
            raise ZeroDivisionError("division by zero")
        return bind(forms.scale(self._form, ratio[1], ratio[0]), self._run)

    def __floordiv__(self, other: Any) -> Any:
        quotient = self.__truediv__(other)
        return quotient if quotient is NotImplemented else math.floor(quotient)

    def __divmod__(self, other: Any) -> Any:
        whole = self.__floordiv__(other)
        return whole if whole is NotImplemented else (whole, self - whole * other)

    def __mod__(self, other: Any) -> Any:
        parts = self.__divmod__(other)
        return parts if parts is NotImplemented else parts[1]

    def __pos__(self) -> Fraction:
        return self

    def __neg__(self) -> Fraction:
        return bind(forms.scale(self._form, -1, 1), self._run)

    def __abs__(self) -> Fraction:
        return self if self >= 0 else -self

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __floor__(self) -> int:
        # Bisecting the box's range asks the same questions whatever the sample is.
        span = extent(self._form[:-1], self._run.arrangement.box)
        low, high = span.low // self._form[-1], span.high // self._form[-1]
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self >= middle else (low, middle - 1)
        return low

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    __int__ = __trunc__  # type: ignore[assignment]

    def __round__(self, ndigits: Any = None) -> Any:
        if ndigits is not None:
            unit = Fraction(10) ** ndigits
            return round(self * unit) / unit
        nearest = math.floor(self + _HALF)
        return nearest - 1 if nearest % 2 and self + _HALF <= nearest else nearest

    def __copy__(self) -> "Affine":
        return self

    def __deepcopy__(self, memo: object) -> "Affine":
        return self


# Libraries in C, such as gmpy2, know a fraction by this name. They then ask for its parts, which is noticed.
Affine.__name__ = "Fraction"
refuse_the_rest(Affine)
