"""Deciding conditions with choices in them, while collecting lemmas: small sets of facts that conflict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verifier.solvers.integers.branching import Proof, decide, premises
from verifier.solvers.integers.conditions import Choice, Condition, Fact, Way, at_most, both
from verifier.solvers.integers.forms import Form, Point, negated, value

# The best bound known for some terms, and the depth of the choice that brought it.
_Known = dict[Form, tuple[int, int]]
# The depths of the choices that a conflict rests on.
_Blame = set[int]


class _Solved(NamedTuple):
    point: Point
    facts: tuple[Fact, ...]


class Prover:
    """Every way through a condition that `find` rejects has opposite bounds, or a lemma's premises."""

    def __init__(self) -> None:
        self.lemmas: list[Proof] = []
        self._watching: dict[Form, list[set[Fact]]] = {}
        self._points: dict[frozenset[Fact], Point] = {}

    def find(self, condition: Condition) -> Point | None:
        solved = self._solve(condition)
        return None if solved is None else solved.point

    def minimise(self, condition: Condition, size: Form, under: int | None = None) -> Point | None:
        """A solution at which `size`, which is never negative, is least; and below `under`, if given."""
        best = None
        while solved := self._solve(
            condition if under is None else both(at_most(size, under - 1), condition)
        ):
            best, low, under = solved.point, 0, value(size, solved.point)
            while low < under:
                middle = (low + under) // 2
                if (smaller := self.find(both(solved.facts, at_most(size, middle)))) is None:
                    low = middle + 1
                else:
                    best, under = smaller, value(size, smaller)
        return best

    def _solve(self, condition: Condition) -> _Solved | None:
        answer = None if condition is None else self._follow(condition, {}, (), 0)
        return answer if isinstance(answer, _Solved) else None

    def _follow(
        self, way: Way, known: _Known, waiting: tuple[tuple[Choice, int], ...], depth: int
    ) -> _Solved | _Blame:
        known = dict(known)
        for part in way:
            if isinstance(part, Fact) and (blame := self._add(part, known, depth)):
                return blame
        waiting = (*((part, depth) for part in way if isinstance(part, Choice)), *waiting)
        if not waiting:
            return self._settle(known)
        (choice, origin), rest = waiting[0], waiting[1:]
        blamed = {origin}
        for branch in choice.ways:
            answer = self._follow(branch, known, rest, depth + 1)
            # A conflict that this choice had no part in closes its other ways too.
            if isinstance(answer, _Solved) or depth + 1 not in answer:
                return answer
            blamed |= answer
        return blamed - {depth + 1}

    def _add(self, fact: Fact, known: _Known, depth: int) -> _Blame | None:
        terms, low = fact
        if terms in known and known[terms][0] >= low:
            return None
        known[terms] = low, depth
        opposite = known.get(negated(terms))
        if opposite and low + opposite[0] > 0:
            return {depth, opposite[1]}
        for lemma in self._watching.get(terms, ()):
            for needed, least in lemma:
                if needed not in known or known[needed][0] < least:
                    break
            else:
                return {known[needed][1] for needed, _ in lemma}
        return None

    def _settle(self, known: _Known) -> _Solved | _Blame:
        facts = tuple(Fact(terms, low) for terms, (low, _) in known.items())
        point: dict[str, int] = {}
        for block in _independent(facts):
            answer = self._points.get(frozenset(block)) or decide(block)
            if isinstance(answer, Proof):
                self.lemmas.append(answer)
                lemma = premises(answer)
                for terms, _ in lemma:
                    self._watching.setdefault(terms, []).append(lemma)
                return {known[terms][1] for terms, _ in lemma}
            self._points[frozenset(block)] = answer
            point |= answer
        return _Solved(point, facts)


def _independent(facts: Sequence[Fact]) -> Iterable[list[Fact]]:
    """The facts in blocks that share no variable, smallest first."""
    blocks: list[tuple[set[str], list[Fact]]] = []
    for fact in facts:
        names = {name for name, _ in fact.terms}
        joined = [block for block in blocks if not names.isdisjoint(block[0])]
        blocks = [block for block in blocks if names.isdisjoint(block[0])]
        blocks.append((names.union(*(b[0] for b in joined)), [*(f for b in joined for f in b[1]), fact]))
    return sorted((block for _, block in blocks), key=len)
