"""Sets of quantile vectors, and what a statement about all rules fixes."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from math import factorial

from .lotteries import Setting, sized
from .reading import Json, at, integer, listed, need, number, only, quantile

Vector = tuple[Fraction, ...]
# (c, a1, …, an) stands for c + a1·h1 + … + an·hn.
Form = tuple[Fraction, ...]
Profile = tuple[str, ...]
RULE_AXIOMS = (
    *("efficient", "strategyproof", "quantile-strategyproof", "proportional", "envy-free"),
    *("individually-rational", "non-dictatorial", "no-top-guarantee", "anonymous", "neutral"),
)
MAX_CASES = 1_000_000


def value_at(form: Sequence[Fraction | int], point: Vector) -> Fraction:
    return sum((h * a for a, h in zip(form[1:], point, strict=True) if a), Fraction(form[0]))


class Cell:
    """The relative interior of a polytope: a point, an open segment, an open polygon, and so on.

    Each corner is kept with the walls that it lies on.
    """

    def __init__(self, corners: dict[Vector, frozenset[object]]) -> None:
        self.corners = corners

    def split(self, plane: Sequence[Fraction | int]) -> "list[Cell] | None":
        """The parts below, on and above a plane, if it passes through."""
        values = {corner: value_at(plane, corner) for corner in self.corners}
        below = {corner: walls for corner, walls in self.corners.items() if values[corner] < 0}
        above = {corner: walls for corner, walls in self.corners.items() if values[corner] > 0}
        if not below or not above:
            return None
        on = {corner: walls | {tuple(plane)} for corner, walls in self.corners.items() if not values[corner]}
        for p, q in product(below, above):
            # Two corners span an edge when no third lies on all the walls that they share.
            shared = below[p] & above[q]
            if sum(shared <= walls for walls in self.corners.values()) == 2:
                t = values[p] / (values[p] - values[q])
                on[tuple(x + t * (y - x) for x, y in zip(p, q, strict=True))] = shared | {tuple(plane)}
        return [Cell(below | on), Cell(on), Cell(above | on)]

    def has_equal_quantiles(self) -> bool:
        columns = list(zip(*self.corners, strict=True))
        return any(first == second for first, second in combinations(columns, 2))


def _pieces(quantiles: str) -> list[Vector]:
    """The points and open intervals of `1/3`, `{0,1/2}`, `grid:6` or `[1/3,1/2)`."""
    if box := re.fullmatch(r"([\[(])(.*),(.*)([\])])", quantiles):
        low, high = quantile(box[2]), quantile(box[3]) if box[4] == "]" else number(box[3])
        need(low < high <= 1 or (low == high and box[1] + box[4] == "[]"), "the range of quantiles is empty")
        ends = [(end,) for end, sign in ((low, box[1]), (high, box[4])) if sign in "[]"]
        return [*ends, (low, high)] if low < high else [(low,)]
    if grid := re.fullmatch(r"grid:([0-9]+)", quantiles):
        size = integer(int(grid[1]), 1, MAX_CASES)
        return [(Fraction(k, size),) for k in range(size)]
    listing = re.fullmatch(r"\{(.*)\}", quantiles)
    values = [(quantile(h),) for h in (listing[1].split(",") if listing else [quantiles])]
    need(len(set(values)) == len(values), "a quantile is listed twice")
    return list(values)


def _one_each(quantiles: str) -> Vector:
    """The vector that `0,1/2` names; empty for the other forms."""
    return tuple(map(quantile, quantiles.split(","))) if re.match(r"[0-9].*,", quantiles) else ()


def lies_in(quantiles: str, vector: Vector) -> bool:
    if grid := re.fullmatch(r"grid:([1-9][0-9]*)", quantiles):
        return all((h * int(grid[1])).denominator == 1 for h in vector)
    if _one_each(quantiles):
        return vector == _one_each(quantiles)
    pieces = _pieces(quantiles)
    return all(any(piece == (h,) or piece[0] < h < piece[-1] for piece in pieces) for h in vector)


def faces(quantiles: str, agents: int, common: bool) -> list[Cell]:
    """Cells that partition a set of quantile vectors."""
    if vector := _one_each(quantiles):
        need(len(vector) == agents, "there must be one quantile an agent")
        need(not common, "one quantile an agent is no common quantile")
        return [Cell({vector: frozenset()})]
    pieces = _pieces(quantiles)
    need(common or len(pieces) ** agents <= MAX_CASES, "too many quantile vectors")
    if common:
        shapes = [[(h,) * agents for h in piece] for piece in pieces]
    else:
        shapes = [list(product(*sides)) for sides in product(pieces, repeat=agents)]
    return [Cell({corner: frozenset(enumerate(corner)) for corner in shape}) for shape in shapes]


class Statement(Setting):
    """Sizes and axioms. Options are letters, so a strict ranking is a word."""

    def __init__(self, data: Json, more: str = "quantiles common distinct scope") -> None:
        with at("statement"):
            only(data, "setting agents options axioms reportable endowment", more)
            self.n = integer(data["agents"], 1, 64)
            super().__init__(data["setting"], [str(i + 1) for i in range(self.n)], data["options"])
            need(self.options == list("abcdef"[: len(self.options)]), "the options must be a, b, c, …")
            need(factorial(len(self.options)) ** self.n <= MAX_CASES, "too many profiles")
            need(self.rows <= 6, "too many agents for a matching")
            self.axioms = listed(data["axioms"])
            need(self.axioms and set(self.axioms) <= set(RULE_AXIOMS), "unknown or no axioms")
            need(not self.voting or "envy-free" not in self.axioms, "envy is defined for matching")
            self.reportable = [quantile(h) for h in listed(data["reportable"])]
            may_lie = "quantile-strategyproof" in self.axioms
            need(bool(self.reportable) == may_lie, "reportable goes with quantile-strategyproof")
            self.endowment = [] if data["endowment"] is None else self.lottery(data["endowment"])
            need(self.endowment or "individually-rational" not in self.axioms, "there is no endowment")
        self.words = ["".join(ranking) for ranking in permutations(self.options)]
        self.depth = len(self.outcomes) - 1

    def profiles(self) -> Iterator[Profile]:
        return product(self.words, repeat=self.n)

    def deterministic(self) -> list[tuple[str, ...]]:
        """Each option, or each matching. Every lottery is a mixture of these (Birkhoff)."""
        outcomes: list[tuple[str, ...]] = [()]
        for _ in range(self.rows):
            outcomes = [(*so, o) for so in outcomes for o in self.outcomes if o in self.spare or o not in so]
        return outcomes

    def dictators(self) -> Iterator[tuple[int, ...]]:
        """Each agent alone in voting; each order of the agents in matching."""
        return permutations(range(self.n), 1 if self.voting else self.n)

    def dictated(self, profile: Profile, order: Sequence[int]) -> list[int]:
        """Each agent's rank under that deterministic dictatorship."""
        taken: dict[int, str] = {}
        for i in order[: len(self.options)]:
            taken[self.row(i)] = next(option for option in profile[i] if option not in taken.values())
        shares = (taken.get(self.row(i)) for i in range(self.n))
        return [len(w) + 1 if o is None else w.index(o) + 1 for w, o in zip(profile, shares, strict=True)]

    def allows(self, quantiles: Sequence[object], source: Sequence[int], name: dict[str, str]) -> bool:
        """Do the axioms cover the trade in which agent i takes the place of source[i], renaming options?"""
        moved, renamed = list(source) != list(range(self.n)), any(o != name[o] for o in name)
        if (moved and "anonymous" not in self.axioms) or (renamed and "neutral" not in self.axioms):
            return False
        if any(quantiles[i] != quantiles[j] for i, j in enumerate(source)):
            return False
        rows = [self.endowment[self.row(j)] for j in source[: len(self.endowment)]]
        return self.endowment == [{name.get(o, o): p for o, p in row.items()} for row in rows]

    def describe(self) -> str:
        text = f"{'voting rule' if self.voting else 'matching mechanism'} for "
        text += f"{sized(self.n, len(self.options))} is {', '.join(self.axioms)}"
        if self.reportable:
            text += f" (reportable quantiles {', '.join(map(str, self.reportable))})"
        if self.endowment:
            rows = (" + ".join(f"{p} {option}" for option, p in row.items()) for row in self.endowment)
            text += f" (endowment {'; '.join(rows)})"
        return text
