"""Splitting a set of quantile vectors into cells on which the question does not change.

Within a cell the same classes of lotteries exist, the same quantiles are equal, and each benchmark has the
same ranks. The formula is then the same throughout, so one sample decides the cell.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, cmp_to_key, lru_cache
from itertools import combinations, combinations_with_replacement, pairwise
from math import gcd
from typing import Any, TypeAlias

from verifier.errors import InputError
from verifier.model import VOTING, shares
from verifier.model.encoding import Json
from verifier.recheck.definitions.questions import Cell, faces
from verifier.results.quantiles import Box, Quantiles, Vector
from verifier.search.synthesis.classes import Lotteries, Ties, members
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.variables import Variables
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.regions.halfspaces import NEGATIVE, POSITIVE, homogeneous, sign_at

_LARGEST_DENOMINATOR = 200
# (c, a1, …, an): the points at which c + a1·h1 + … + an·hn = 0.
Plane = tuple[int, ...]
# A cell's number, or a plane with the trees below, on and above it. None leaves a cell out.
Tree: TypeAlias = "int | tuple[Plane, list[Tree]] | None"


@dataclass(frozen=True)
class Region:
    """The relative interior of the hull of `corners`, which for a polygon are in order around it."""

    corners: tuple[Vector, ...]
    sample: Vector
    verdict: str = "undecided"

    @cached_property
    def centre(self) -> Vector:
        return _centre(self.corners)

    @cached_property
    def dimension(self) -> int:
        rows = [[x - y for x, y in zip(c, self.corners[0], strict=True)] for c in self.corners[1:]]
        rank = 0
        while rows := [row for row in rows if any(row)]:
            first, rank = rows[0], rank + 1
            k = next(k for k, x in enumerate(first) if x)
            rows = [[x - y * row[k] / first[k] for x, y in zip(row, first, strict=True)] for row in rows]
        return rank

    def cloned(self, agents: int) -> "Region":
        """The same common quantiles for more agents."""
        return Region(tuple(c[:1] * agents for c in self.corners), self.sample[:1] * agents, self.verdict)

    def __str__(self) -> str:
        if all(len(set(corner)) == 1 for corner in self.corners):
            ends = sorted(corner[0] for corner in self.corners)
            return f"h = {ends[0]}" if len(ends) == 1 else f"{ends[0]} < h < {ends[1]}"
        shape = ("", "open segment ", "open polygon ", "open polytope ")[min(self.dimension, 3)]
        return shape + " ".join(map(vector_text, self.corners))

    def to_json(self) -> Json:
        return {
            "text": str(self),
            "verdict": self.verdict,
            "dimension": self.dimension,
            "corners": [list(map(str, corner)) for corner in self.corners],
            "sample": list(map(str, self.sample)),
        }


@dataclass(frozen=True)
class Partition:
    """`trees` has one entry for each face of the set, in the checker's order."""

    regions: list[Region]
    trees: list[Tree]


def partition(question: Question, quantiles: Quantiles, common: bool, distinct: bool) -> Partition:
    planes = _planes(question, quantiles, common) if isinstance(quantiles, Box) else []
    regions: list[Region] = []

    def grow(cell: Cell, walls: list[Plane], candidates: list[Plane]) -> Tree:
        if crossing := _crossing(candidates, cell):
            plane, *rest = crossing
            return plane, [grow(part, [*walls, plane], rest) for part in cell.split(plane) or ()]
        if distinct and cell.has_equal_quantiles():
            return None
        corners = _in_order(sorted(cell.corners))
        regions.append(Region(corners, _sample(corners, walls)))
        return len(regions) - 1

    sides = _sides(question.agents, quantiles, common) if isinstance(quantiles, Box) else []
    whole = faces(str(quantiles), question.agents, common)
    trees = [grow(face, sides, planes) for face in whole if not (distinct and face.has_equal_quantiles())]
    return Partition(regions, trees)


def with_leaves(tree: Tree, leaves: dict[int, Json]) -> Any:
    if not isinstance(tree, tuple):
        return None if tree is None else leaves.get(tree)
    plane, parts = tree
    return {"plane": list(plane), "parts": [with_leaves(part, leaves) for part in parts]}


def _crossing(planes: list[Plane], cell: Cell) -> list[Plane]:
    """The planes that pass through the cell."""
    corners = list(map(homogeneous, cell.corners))
    return [plane for plane in planes if {NEGATIVE, POSITIVE} <= {_side(plane, corner) for corner in corners}]


def _side(plane: Plane, integers: Sequence[int]) -> int:
    """The checker's planes have their constant first, and `homogeneous` has its denominator last."""
    return sign_at((*plane[1:], plane[0]), integers)


def require_splittable(question: Question, common: bool) -> None:
    small = question.options <= 3 and question.agents <= 3
    if not (common or (small and question.setting == VOTING) or max(question.agents, question.options) <= 2):
        raise InputError(
            "ranges of quantile vectors are decided for voting with up to 3 options and 3 agents, and for "
            f"matching with 2; for {question.agents} agents and {question.options} options give a grid, "
            "or ask for one common quantile"
        )


def vector_text(vector: Vector) -> str:
    return f"({', '.join(map(str, vector))})"


def _planes(question: Question, box: Box, common: bool) -> list[Plane]:
    n = question.agents
    planes = _diagonal(n, _breakpoints(question, box)) if common else _meeting_lines(n)
    return [*planes, *(p for h in _benchmark_quantiles(question) for p in _level(n, h, common))]


def _meeting_lines(agents: int) -> list[Plane]:
    """With three options, each bit compares one probability with some h or 1 − h.

    So the classes are cut from the triangle by lines parallel to its sides, and change only when two such
    lines coincide or three meet in a point. The lines of a stabiliser, x(a) = x(b), add no other event.
    """
    unit = [tuple(int(k == i) for k in range(agents + 1)) for i in range(agents + 1)]
    one, zero = unit[0], (0,) * (agents + 1)
    levels = [zero, *unit[1:], *(tuple(a - b for a, b in zip(one, h, strict=True)) for h in unit[1:])]
    forms = [tuple(a - b for a, b in zip(u, v, strict=True)) for u, v in combinations(levels, 2)]
    forms += [
        tuple(map(sum, zip(*three, (-1, *zero[1:]), strict=True)))
        for three in combinations_with_replacement(levels, 3)
    ]
    planes = set()
    for form in forms:
        if any(form[1:]):
            divisor = gcd(*form) * (1 if next(filter(None, form[1:])) > 0 else -1)
            planes.add(tuple(a // divisor for a in form))
    return sorted(planes, key=lambda plane: (sum(map(abs, plane)), plane))


def _breakpoints(question: Question, box: Box) -> list[Fraction]:
    """The common quantiles inside the box at which the classes change."""
    middle = (box.low + box.high) / 2
    stabilisers = {(), *Variables(replace(question, vectors=((middle,) * question.agents,))).ties.values()}
    return _class_changes(question.options, question.rows, frozenset(stabilisers), box)


@lru_cache(maxsize=32)
def _class_changes(options: int, rows: int, stabilisers: frozenset[Ties], box: Box) -> list[Fraction]:
    """Each class and each exclusion is feasible for an interval of h. Where none of those found at a sample
    begins or ends, the classes persist and the list stays complete.
    """
    found: list[Fraction] = []
    pending = [(box.low, box.high)] if box.low < box.high else []
    ends: dict[tuple[int, int, Ties], list[Fraction]] = {}
    while pending:
        low, high = pending.pop()
        lotteries = Lotteries(options, (((low + high) / 2,),) * rows)
        inside = set()
        for ties in stabilisers:
            classes, exclusions = lotteries.list_classes(ties)
            for on, off in [*((c, lotteries.everything ^ c) for c in classes), *(e[:2] for e in exclusions)]:
                if (on, off, ties) not in ends:
                    ends[on, off, ties] = _extent(lotteries, on, off, ties)
                inside |= {h for h in ends[on, off, ties] if low < h < high}
        found += inside
        pending += pairwise([low, *sorted(inside), high]) if inside else ()
    return sorted(found)


def _extent(lotteries: Lotteries, on: int, off: int, ties: Ties) -> list[Fraction]:
    """The ends of the interval of common quantiles at which some lottery has these bits."""
    h = lotteries.entries
    bits = [
        Constraint({**lotteries.masses[k], h: 1}, ">=" if on >> k & 1 else "<", 1) for k in members(on | off)
    ]
    rows = [*lotteries.is_lottery(ties), *bits, Constraint({h: 1}, "<=", 1)]
    values = (solve(Problem(h + 1, rows, {h: sign})).value for sign in (-1, 1))
    return [abs(value) for value in values if value is not None]


def _benchmark_quantiles(question: Question) -> list[Fraction]:
    """Where an agent's rank for the uniform lottery, or for the endowment, changes."""
    benchmarks = [question.blank.uniform()] if "proportional" in question.axioms else []
    if "individually-rational" in question.axioms and question.endowment is not None:
        benchmarks.append(question.endowment)
    sets = [s for size in range(question.options) for s in combinations(question.names, size + 1)]
    return sorted({1 - row.mass(s) for b in benchmarks for row in shares(b, 1) for s in sets})


def _level(agents: int, h: Fraction, common: bool) -> Iterator[Plane]:
    for agent in range(1 if common else agents):
        yield -h.numerator, *(h.denominator * (i == agent) for i in range(agents))


def _diagonal(agents: int, values: Sequence[Fraction]) -> list[Plane]:
    return [plane for h in values for plane in _level(agents, h, common=True)]


def _sides(agents: int, box: Box, common: bool) -> list[Plane]:
    return [plane for h in (box.low, box.high) for plane in _level(agents, h, common)]


def _centre(corners: Sequence[Vector]) -> Vector:
    return tuple(sum(column, Fraction(0)) / len(corners) for column in zip(*corners, strict=True))


def _sample(corners: Sequence[Vector], walls: Sequence[Plane]) -> Vector:
    """The centre, rounded to the smallest denominator that keeps it in the cell."""
    centre = _centre(corners)
    if len(corners) == 1:
        return centre
    *amounts, unit = exact = homogeneous(centre)
    signs = [(wall, _side(wall, exact)) for wall in reversed(walls)]
    for denominator in range(1, _LARGEST_DENOMINATOR + 1):
        point = (*((2 * amount * denominator + unit) // (2 * unit) for amount in amounts), denominator)
        if all(_side(wall, point) == sign for wall, sign in signs):
            return tuple(Fraction(numerator, denominator) for numerator in point[:-1])
    return centre


def _in_order(corners: list[Vector]) -> tuple[Vector, ...]:
    """In the plane, anticlockwise from the least corner."""
    if len(corners[0]) != 2:
        return tuple(corners)
    (x, y), *rest = corners

    def turn(p: Vector, q: Vector) -> int:
        return 1 if (q[0] - x) * (p[1] - y) > (p[0] - x) * (q[1] - y) else -1

    return (x, y), *sorted(rest, key=cmp_to_key(turn))
