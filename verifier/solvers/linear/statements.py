"""Statements that list linear cases, of which one holds, and how one statement follows from others."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

Number: TypeAlias = Fraction | int
Terms: TypeAlias = tuple[tuple[int, int], ...]


class Condition(NamedTuple):
    """`sum(coefficient * x[unknown])  relation  bound`, on unknowns that are all at least 0."""

    terms: Terms
    relation: Literal[">=", ">", "=="] = ">="
    bound: Number = 0

    def negated(self) -> "Condition":
        """Not for equations."""
        return Condition(opposite(self.terms), ">=" if self.relation == ">" else ">", -self.bound)

    def holds(self, point: Sequence[Number]) -> bool:
        excess = sum(c * point[x] for x, c in self.terms if point[x]) - self.bound
        return self.relation != ">" if excess == 0 else excess > 0 and self.relation != "=="


def difference(plus: Iterable[int], minus: Iterable[int] = ()) -> Terms:
    """The sum of some unknowns less the sum of others."""
    total: dict[int, int] = {}
    for x in plus:
        total[x] = total.get(x, 0) + 1
    for x in minus:
        total[x] = total.get(x, 0) - 1
    return tuple(sorted(term for term in total.items() if term[1]))


def opposite(terms: Terms) -> Terms:
    return tuple([(x, -c) for x, c in terms])


@dataclass(eq=False, slots=True)
class Statement:
    """One of the `cases` holds. With no case, it is a contradiction.

    A premise has a `source`. Any other statement is shown by supposing that all its cases fail:
    - with `weights`, by a Farkas sum: a weight for each of `uses`, which has one case left, and then for
      each supposition;
    - without, by going through `uses`: each has one case left, which then holds, and the last has none.
    """

    cases: tuple[Condition, ...]
    source: Any = None
    uses: tuple["Statement", ...] = ()
    weights: tuple[Number, ...] | None = None

    def summands(self) -> list[Condition]:
        """What the `weights` multiply."""
        left = [next(case for case in used.cases if case not in self.cases) for used in self.uses]
        return [*left, *(case.negated() for case in self.cases)]


def steps_to(conclusion: Statement) -> list[Statement]:
    """All that the conclusion rests on, each after those that it uses."""
    done: dict[Statement, None] = {}
    pending = [(conclusion, iter(conclusion.uses))]
    while pending:
        statement, rest = pending[-1]
        if (used := next((each for each in rest if each not in done), None)) is None:
            done[statement] = None
            pending.pop()
        else:
            pending.append((used, iter(used.uses)))
    return list(done)


def weighted_sum(
    summands: Iterable[tuple[Condition, Number]],
) -> tuple[Mapping[int, Number], bool, Number]:
    """The coefficients of the sum, whether it is strict, and its bound."""
    total: dict[int, Number] = {}
    strict, bound = False, Fraction(0)
    for condition, weight in summands:
        for x, c in condition.terms:
            total[x] = total.get(x, 0) + weight * c
        strict |= condition.relation == ">" and weight > 0
        if condition.bound:
            bound += weight * condition.bound
    return {x: c for x, c in total.items() if c}, strict, bound


def is_farkas_vector(conditions: Sequence[Condition], weights: Sequence[Number]) -> bool:
    """The weighted conditions say that something which is at most 0 is above 0."""
    summands = list(zip(conditions, weights, strict=True))
    total, strict, bound = weighted_sum(summands)
    signs_fit = all(weight >= 0 or condition.relation == "==" for condition, weight in summands)
    return signs_fit and all(c < 0 for c in total.values()) and (bound > 0 or (strict and bound == 0))
