"""Carrying a voting rule for three options over to nearby quantiles, which is cheaper than solving anew.

What is carried is each agent's rank at each profile. The outcome is only a proposal, to be verified.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement, permutations, product

from verifier.model import VOTING, scaled
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Point
from verifier.search.synthesis.question import Question

# For each ranking, its first 0, 1, 2 and 3 options as binary digits.
_TOPS = [[0, *accumulate(1 << option for option in order)] for order in permutations(range(3))]
# From a vertex of the arrangement into each edge and polygon around it.
_STEPS = sorted({s for way in ((0, 0, 0), (1, -1, 0), (1, 1, -2), (-1, -1, 2)) for s in permutations(way)})


def can_reuse(question: Question) -> bool:
    plain = question.part is None and {"neutral", "condorcet-consistent"}.isdisjoint(question.axioms)
    return plain and (question.setting, question.options, question.rankings) == (VOTING, 3, "strict")


def fact(agent: int, options: int) -> int:
    """The binary digit that says: these options get at least 1 − h, for this agent's h."""
    return 1 << 8 * agent + options


def facts_of(amounts: Sequence[Fraction | int], needs: Sequence[Fraction | int]) -> int:
    a, b, c = amounts
    masses = list(enumerate((0, a, b, a + b, c, a + c, b + c, a + b + c)))
    return sum(fact(i, options) for i, need in enumerate(needs) for options, mass in masses if mass >= need)


def triangle_classes(vector: Vector) -> dict[int, Point]:
    """A lottery of each class, by its facts. Each class touches a point where two facts change."""
    denominator, numerators = scaled(vector)
    unit = 3 * int(denominator)
    needs = [unit - 3 * int(numerator) for numerator in numerators]
    levels = sorted({0, *needs, *(unit - need for need in needs)})
    vertices = [(u, v, unit - u - v) for u, v in combinations_with_replacement(levels, 2) if u + v <= unit]
    near = ((u + x, v + y, w + z) for x, y, z in _STEPS for u, v, w in vertices)
    points = {order for point in near if min(point) >= 0 for order in permutations(point)}
    # Each fact depends on one probability, so one point will do for each way to lie among the levels.
    place = {x: sum((x > level) + (x >= level) for level in levels) for x in {p[0] for p in points}}
    kinds = {(place[a], place[b], place[c]): (a, b, c) for a, b, c in sorted(points)}
    found = {facts_of(point, needs): point for point in kinds.values()}
    return {facts: tuple(Fraction(x, unit) for x in point) for facts, point in found.items()}


class Ranks:
    """What lotteries must do to give the ranks of a rule, and to keep it efficient and strategyproof."""

    def __init__(self, question: Question, vector: Vector, points: Sequence[Point]) -> None:
        agents, needs = range(question.agents), [1 - h for h in vector]
        facts = {point: facts_of(point, needs) for point in set(points)}
        self.equalities = _equalities(question, vector)
        self.improvements: set[int] = set()
        everyone, tempting, rows = "strategyproof" in question.axioms, defaultdict[object, int](int), []
        for profile, point in zip(product(range(6), repeat=len(agents)), points, strict=True):
            ladders, held = [[fact(i, top) for top in _TOPS[r]] for i, r in enumerate(profile)], facts[point]
            ranks = [sum(not held & step for step in ladder) for ladder in ladders]
            on = sum(ladder[rank] for ladder, rank in zip(ladders, ranks, strict=True))
            situations = [(i, profile[:i] + profile[i + 1 :] if everyone else profile) for i in agents]
            for i, (ladder, rank) in enumerate(zip(ladders, ranks, strict=True)):
                tempting[situations[i]] |= ladder[rank - 1]
                if rank > 1 and "efficient" in question.axioms:
                    self.improvements.add(on - ladder[rank] + ladder[rank - 1])
            rows.append((on, situations))
        self.demands = [(on, sum(map(tempting.__getitem__, situations))) for on, situations in rows]

    def realise(self, classes: dict[int, Point]) -> list[Point] | None:
        chosen = {}
        for on, off in dict.fromkeys(self.demands):
            point = next((point for facts, point in classes.items() if facts & (on | off) == on), None)
            if point is None:
                return None
            chosen[on, off] = point
        if any(facts & better == better for better in self.improvements for facts in classes):
            return None
        return [chosen[demand] for demand in self.demands]


def proposal(question: Question, vector: Vector, known: list[Ranks]) -> list[Point] | None:
    """A lottery for each profile from the latest of the known rules that fits, which becomes the last."""
    classes = triangle_classes(vector) if known else {}
    for ranks in reversed(known):
        if ranks.equalities == _equalities(question, vector) and (points := ranks.realise(classes)):
            known.append(known.pop(known.index(ranks)))
            return points
    return None


def _equalities(question: Question, vector: Vector) -> list[int]:
    return list(map(vector.index, vector)) if "anonymous" in question.axioms else []
