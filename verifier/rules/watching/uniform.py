"""What `random()` returns in a trial: a number of which only as much is drawn as its comparisons need."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn

from verifier.model import ONE, ZERO
from verifier.rules.watching.trial import KEEPS_STATE, Refusal, Trial, running

_ADVICE = "it may only be scaled, shifted, rounded, and compared with numbers or else with other such draws"


class Uniform:
    """`scale` times a variate that is uniform on [0, 1), plus `shift`. No float, so that C cannot read it."""

    __slots__ = ("_scale", "_shift", "_trial", "_variate")

    def __init__(self, trial: Trial, variate: int, scale: Fraction = ONE, shift: Fraction = ZERO) -> None:
        self._trial, self._variate, self._scale, self._shift = trial, variate, scale, shift

    @classmethod
    def drawn(cls, trial: Trial) -> "Uniform":
        trial.intervals.append([ZERO, ONE])
        return cls(trial, len(trial.intervals) - 1)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Uniform):
            self._refuse()
        return self._moved(ONE, self._trial.number(other)) if _is_number(other) else NotImplemented

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Uniform):
            self._refuse()
        return self._moved(self._trial.number(other), ZERO) if _is_number(other) else NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / self._trial.number(other)) if _is_number(other) else self._refuse()

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __lt__(self, other: Any) -> Any:
        if isinstance(other, Uniform):
            return self._before(other)
        if isinstance(other, float) and not math.isfinite(other):
            return other > 0
        return self._under(self._trial.number(other)) if _is_number(other) else NotImplemented

    def __gt__(self, other: Any) -> Any:
        if self == other:
            return False
        below = self.__lt__(other)
        return below if below is NotImplemented else not below

    def __le__(self, other: Any) -> Any:
        return self == other or self.__lt__(other)

    def __ge__(self, other: Any) -> Any:
        return self == other or self.__gt__(other)

    def __eq__(self, other: object) -> bool:
        """Equality with anything but itself has probability zero."""
        return isinstance(other, Uniform) and self._parts == other._parts

    def __floor__(self) -> int:
        low, high = self._range
        whole, last = math.floor(low), math.ceil(high) - 1
        self._trial.expect(last - whole + 1)
        while whole < last:
            middle = (whole + last + 1) // 2
            whole, last = (whole, middle - 1) if self._under(Fraction(middle)) else (middle, last)
        return whole

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __trunc__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> Any:
        return math.floor(self + Fraction(1, 2)) if digits is None else self._refuse()

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __deepcopy__(self, memo: object) -> "Uniform":
        return self

    def __repr__(self) -> str:
        return self._refuse() if running.trial else "random()"

    @property
    def _parts(self) -> tuple[int, Fraction, Fraction]:
        return self._variate, self._scale, self._shift

    @property
    def _range(self) -> list[Fraction]:
        ends = [end * self._scale + self._shift for end in self._interval]
        return ends if self._scale > 0 else ends[::-1]

    @property
    def _interval(self) -> list[Fraction]:
        if running.trial is not self._trial:
            (running.trial or self._trial).fail(Refusal(KEEPS_STATE))
        return self._trial.intervals[self._variate]

    def _moved(self, scale: Fraction, shift: Fraction) -> "Uniform | Fraction":
        if scale == 0:
            return shift
        return Uniform(self._trial, self._variate, self._scale * scale, self._shift * scale + shift)

    def _under(self, bound: Fraction) -> bool:
        """A bound inside the variate's interval cuts it, and the trial goes on in one part."""
        interval, cut = self._interval, (bound - self._shift) / self._scale
        if interval[0] < cut < interval[1]:
            if self._variate in self._trial.ranked:
                self._refuse()
            interval[1 - self._trial.branch(2)] = cut
        return (interval[1] <= cut) == (self._scale > 0)

    def _before(self, other: "Uniform") -> bool:
        if self._variate == other._variate:
            gap = self._shift - other._shift
            slope = self._scale - other._scale
            return bool(Uniform(self._trial, self._variate, slope, gap) < 0) if slope else gap < 0
        # Once each is cut at the other's ends, the two ranges are apart or the same.
        for one, two in ((self, other), (other, self)):
            for end in two._range:
                one._under(end)
        if self._range != other._range:
            return self._range[1] <= other._range[0]
        if (self._scale > 0) != (other._scale > 0):
            self._refuse()
        # How far along their intervals the variates lie is independent and alike, so each order is as likely.
        ranked = self._trial.ranked
        for variate in (self._variate, other._variate):
            if variate not in ranked:
                ranked.insert(self._trial.below(len(ranked) + 1), variate)
        return (ranked.index(self._variate) < ranked.index(other._variate)) == (self._scale > 0)

    def _refuse(self, *arguments: object) -> NoReturn:
        (running.trial or self._trial).refuse("uses a uniform draw in a way that cannot be followed", _ADVICE)

    __hash__: Callable[..., int] = _refuse
    __float__ = __format__ = __pow__ = __rpow__ = __mod__ = __rtruediv__ = __reduce__ = _refuse


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal)
