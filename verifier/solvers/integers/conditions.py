"""Conditions on whole numbers that are at least 0: inequalities, joined by "and" and "or"."""

from typing import NamedTuple, TypeAlias

from verifier.solvers.integers.forms import (
    Form,
    Point,
    Quotient,
    combine,
    excess,
    negated,
    parted,
    primitive,
    remembered,
    total,
    value,
)


class Fact(NamedTuple):
    """`terms >= low`, where the coefficients have no common divisor."""

    terms: Form
    low: int

    @property
    def opposite(self) -> "Fact":
        return Fact(negated(self.terms), 1 - self.low)

    def holds_at(self, point: Point) -> bool:
        return value(self.terms, point) >= self.low


class Choice(NamedTuple):
    """At least one of these holds."""

    ways: tuple["Way", ...]


Way: TypeAlias = tuple[Fact | Choice, ...]
# All the parts of a way hold. None never holds.
Condition: TypeAlias = Way | None
ALWAYS: Way = ()


@remembered
def at_least(form: Form, low: int) -> tuple[Fact, ...] | None:
    """Dividing by the common divisor rounds the bound up, which is a Chvátal–Gomory cut."""
    terms, constant = parted(form)
    if low <= constant and all(coefficient > 0 for _, coefficient in terms):
        return ()
    if low > constant and all(coefficient < 0 for _, coefficient in terms):
        return None
    divisor, terms = primitive(terms)
    return (Fact(terms, -((constant - low) // divisor)),)


def at_most(form: Form, high: int) -> Condition:
    return at_least(negated(form), -high)


def equal(form: Form, number: int) -> Condition:
    return both(at_least(form, number), at_most(form, number))


def congruent(form: Form, remainder: int, modulus: int) -> Condition:
    """The quotient is one more variable, whose name says what was divided."""
    terms, constant = parted(form)
    kept = frozenset((name, c % modulus) for name, c in terms if c % modulus)
    name = "(" + " + ".join(f"{c}*{name}" for name, c in sorted(kept)) + f") // {modulus}"
    return equal(combine((1, kept), (-modulus, total([name]))), (remainder - constant) % modulus)


@remembered
def below(left: Quotient, right: Quotient, strictly: bool = True) -> Condition:
    """A comparison that is not linear is left out, which can only add solutions."""
    gap = excess(right, left)
    return ALWAYS if gap is None else at_least(gap, int(strictly))


def both(*conditions: Condition) -> Condition:
    way: Way = ()
    for condition in conditions:
        if condition is None:
            return None
        way += condition
    return way


def either(*conditions: Condition) -> Condition:
    ways = tuple(way for way in conditions if way is not None)
    if ALWAYS in ways:
        return ALWAYS
    return (Choice(ways),) if len(ways) > 1 else ways[0] if ways else None
