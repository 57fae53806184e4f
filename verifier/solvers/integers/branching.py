"""A solution of some inequalities in whole numbers, or a proof by splits and Farkas vectors that none exists.

Splitting on single variables is quick, but need not end on an unbounded or thin polyhedron. So after a few
such splits the search starts again, and splits only along flat directions, which are bounded.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor, lcm
from operator import mul
from typing import NamedTuple, TypeAlias

from verifier.errors import Undecided
from verifier.solvers.integers.conditions import Fact
from verifier.solvers.integers.forms import Point
from verifier.solvers.integers.lattice import Vector, axes
from verifier.solvers.linear import simplex
from verifier.solvers.linear.problem import Constraint, Problem, Solution

QUICK_STEPS = 12
MAX_STEPS = 300
Real = Sequence[Fraction]


class Farkas(NamedTuple):
    """The weighted facts add up to one with no positive coefficient and a positive bound."""

    weights: tuple[tuple[Fact, int], ...]


class Split(NamedTuple):
    """A fact holds or its opposite does, and both are refuted. A cut is a split with one easy side."""

    fact: Fact
    holds: "Proof"
    fails: "Proof"


Proof: TypeAlias = Farkas | Split


def premises(proof: Proof) -> set[Fact]:
    """The facts that the proof shows cannot all hold."""
    if isinstance(proof, Farkas):
        return {fact for fact, _ in proof.weights}
    return (premises(proof.holds) - {proof.fact}) | (premises(proof.fails) - {proof.fact.opposite})


def decide(facts: Sequence[Fact]) -> Point | Proof:
    """A point with small entries, all at least 0, at which the facts hold; or a proof that there is none."""
    try:
        return _Search(facts, thorough=False).run(facts)
    except Undecided:
        return _Search(facts, thorough=True).run(facts)


class _Search:
    """Variables with the same coefficient in every fact count as one, which is their sum."""

    def __init__(self, facts: Sequence[Fact], thorough: bool) -> None:
        self.thorough, self.steps = thorough, MAX_STEPS if thorough else QUICK_STEPS
        rows = [dict(fact.terms) for fact in facts]
        alike: dict[Vector, list[str]] = {}
        for name in sorted({name for row in rows for name in row}):
            alike.setdefault(tuple(row.get(name, 0) for row in rows), []).append(name)
        self.groups = list(alike.values())
        self.size = len(self.groups)
        self.units = [tuple(int(i == j) for i in range(self.size)) for j in range(self.size)]
        self.vectors = dict(zip(facts, zip(*alike, strict=True), strict=True))

    def run(self, facts: Sequence[Fact]) -> Point | Proof:
        self.steps -= 1
        if self.steps < 0:
            raise Undecided(f"one system of inequalities took over {MAX_STEPS} splits")
        relaxed = self._maximise(facts, (-1,) * self.size)
        if not relaxed.feasible:
            weights = zip(facts, _whole(relaxed.multipliers), strict=True)
            return Farkas(tuple((fact, -weight) for fact, weight in weights if weight))
        real = relaxed.point
        if near := self._first_solution(facts, [tuple(map(ceil, real)), _whole(real)]):
            return near
        found = self._flat_split(facts, real) if self.thorough else self._quick_split(facts, real)
        if not isinstance(found, Fact):
            return found
        proofs = []
        for side in (found, found.opposite):
            answer = self.run([*facts, side])
            if not isinstance(answer, Proof) or side not in premises(answer):
                return answer
            proofs.append(answer)
        return Split(found, *proofs)

    def _quick_split(self, facts: Sequence[Fact], real: Real) -> Fact:
        """Along the rows that are bounded on both sides, if that helps; else along a variable."""
        lows = {self.vectors[fact]: fact.low for fact in facts}
        narrow = [
            (row, Fraction(-low - lows[other]))
            for row, low in lows.items()
            if (other := tuple(-entry for entry in row)) in lows and row > other
        ]
        flat = [axis.coordinate for axis in axes(narrow, self.size)[0]] if narrow else []
        return next(self._splits([*flat, *self.units], real))

    def _flat_split(self, facts: Sequence[Fact], real: Real) -> Fact | Point:
        """A solution near the middle of the polyhedron, or a split along its flattest direction."""
        narrow, corners, ray = [], [real], (0,) * self.size
        for row, low in [*((self.vectors[f], f.low) for f in facts), *((unit, 0) for unit in self.units)]:
            farthest = self._maximise(facts, row)
            if farthest.value is None:
                ray = tuple(a + b for a, b in zip(ray, _whole(farthest.ray), strict=True))
            else:
                narrow.append((row, farthest.value - low))
                corners.append(farthest.point)
        middle = [sum(entries, Fraction(0)) / len(corners) for entries in zip(*corners, strict=True)]
        flat, free = axes(narrow, self.size) if narrow else ([], [])
        near = [0] * self.size
        for step, coordinate in [*flat, *free] or zip(self.units, self.units, strict=True):
            times = round(_dot(coordinate, middle))
            near = [entry + times * move for entry, move in zip(near, step, strict=True)]
        # The ray leaves the narrow rows alone, and raises all the others.
        lacks = [(fact.low - _dot(self.vectors[fact], near), _dot(self.vectors[fact], ray)) for fact in facts]
        lacks += [(-entry, rise) for entry, rise in zip(near, ray, strict=True)]
        far = max([0, *(-(-lack // rise) for lack, rise in lacks if rise)])
        moved = tuple(entry + far * rise for entry, rise in zip(near, ray, strict=True))
        solution = self._first_solution(facts, [moved])
        return solution or next(self._splits([axis.coordinate for axis in flat], middle))

    def _splits(self, directions: Sequence[Vector], real: Real) -> Iterator[Fact]:
        """Those that cut the point off."""
        for row in directions:
            if (position := _dot(row, real)) != floor(position):
                terms = ((name, c) for names, c in zip(self.groups, row, strict=True) if c for name in names)
                fact = Fact(frozenset(terms), ceil(position))
                self.vectors |= {fact: row, fact.opposite: tuple(-entry for entry in row)}
                yield fact

    def _first_solution(self, facts: Sequence[Fact], candidates: Sequence[Vector]) -> Point | None:
        for entries in candidates:
            if min(entries) >= 0 and all(_dot(self.vectors[fact], entries) >= fact.low for fact in facts):
                return {names[0]: entry for names, entry in zip(self.groups, entries, strict=True)}
        return None

    def _maximise(self, facts: Sequence[Fact], objective: Vector) -> Solution:
        rows = [Constraint(_sparse(self.vectors[fact]), ">=", fact.low) for fact in facts]
        return simplex.solve(Problem(self.size, rows, _sparse(objective)))


def _sparse(row: Vector) -> dict[int, int]:
    return {j: entry for j, entry in enumerate(row) if entry}


def _dot(row: Vector, point: Sequence[Fraction | int]) -> int:
    product: int = sum(map(mul, row, point))
    return product


def _whole(numbers: Real) -> Vector:
    unit = lcm(*(number.denominator for number in numbers))
    return tuple(number.numerator * (unit // number.denominator) for number in numbers)
