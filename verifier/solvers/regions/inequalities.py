"""Conditions as people write them: `1/3 ≤ h1 < 1/2`, `h1 < h2`, `3*h1 + h2 = 7/5`."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

from verifier.solvers.regions.halfspaces import NEGATIVE, POSITIVE, ZERO, Condition, mirrored

_SYMBOLS = {NEGATIVE: "<", NEGATIVE | ZERO: "≤", ZERO: "=", ZERO | POSITIVE: "≥", POSITIVE: ">"}


def readable(conditions: Sequence[Condition], names: Sequence[str]) -> tuple[str, ...]:
    """One line an expression, shortest first; a lower and an upper bound share theirs."""
    bounds: dict[tuple[int, ...], list[tuple[Fraction, int]]] = {}
    for plane, signs in conditions:
        divisor = gcd(*plane[:-1])
        direction = tuple(a // divisor for a in plane[:-1])
        bounds.setdefault(direction, []).append((Fraction(-plane[-1], divisor), signs))
    order = sorted(bounds, key=lambda direction: (sum(map(bool, direction)), [not a for a in direction]))
    return tuple(line for direction in order for line in _lines(direction, sorted(bounds[direction]), names))


def _lines(direction: Sequence[int], bounds: list[tuple[Fraction, int]], names: Sequence[str]) -> list[str]:
    if len(bounds) == 2 and bounds[0][1] & POSITIVE and bounds[1][1] & NEGATIVE:
        (low, above), (high, below) = bounds
        return [f"{low} {_SYMBOLS[mirrored(above)]} {_sum(direction, names)} {_SYMBOLS[below]} {high}"]
    return [_line(direction, signs, bound, names) for bound, signs in bounds]


def _line(direction: Sequence[int], signs: int, bound: Fraction, names: Sequence[str]) -> str:
    if bound == 0 and min(direction) < 0:
        left, right = (_sum([max(sign * a, 0) for a in direction], names) for sign in (1, -1))
        return f"{left} {_SYMBOLS[signs]} {right}"
    return f"{_sum(direction, names)} {_SYMBOLS[signs]} {bound}"


def _sum(coefficients: Sequence[int], names: Sequence[str]) -> str:
    terms = (
        f"{'+' if a > 0 else '-'} {name if abs(a) == 1 else f'{abs(a)}*{name}'}"
        for a, name in zip(coefficients, names, strict=True)
        if a
    )
    return " ".join(terms).removeprefix("+ ")
