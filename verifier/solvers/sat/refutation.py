"""Small reasons why clauses contradict each other: few groups of clauses, and a short RUP proof."""

import random
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from verifier.solvers.sat.solver import Clause, Sat

_SLICES_A_TRY = 5
_MOST_TO_RETRY = 20_000  # clauses


def needed_groups(
    clauses: Sequence[Clause], groups: Sequence[Collection[int]], tries: int = 0, seed: int = 0
) -> set[int] | None:
    """Groups whose clauses contradict each other, if any do. A clause counts when all its groups do.

    `tries` is the budget for leaving out one more group, in an order set by `seed`.
    """
    names = sorted({group for each in groups for group in each})
    first = 1 + max((abs(literal) for clause in clauses for literal in clause), default=0)
    switch = {group: first + k for k, group in enumerate(names)}
    switched = ([*clause, *(-switch[g] for g in each)] for clause, each in zip(clauses, groups, strict=True))
    with Sat(switched) as sat:
        order = list(switch.values())
        if seed:
            random.Random(seed).shuffle(order)
        if sat.solve(order):
            return None
        core = set(sat.core())
        for dropped in [s for s in reversed(order) if s in core][:tries]:
            rest = [s for s in order if s in core and s != dropped]
            if dropped in core and sat.solve(rest, _SLICES_A_TRY) is False:
                core = set(sat.core())
    return {names[s - first] for s in core}


def short_proof(clauses: Sequence[Clause], rounds: int = 3) -> tuple[list[int], list[list[int]]]:
    """The numbers of some contradictory clauses, and lemmas that lead from them to the empty clause."""
    kept = list(range(len(clauses)))
    lemmas: list[list[int]] = []
    for _ in range(rounds):
        given = [clauses[k] for k in kept]
        with Sat(given, proof=True) as sat:
            if sat.solve():
                raise ValueError("the clauses have a model")
            used, lemmas = _trimmed(given, sat.lemmas())
        kept = [kept[k] for k in used]
        if len(kept) > _MOST_TO_RETRY:
            break
    return kept, lemmas


def _trimmed(clauses: Sequence[Clause], lemmas: list[list[int]]) -> tuple[list[int], list[list[int]]]:
    """Going backwards, only the lemmas that turn out to be needed are traced."""
    tracer = _Tracer()
    for clause in clauses:
        tracer.add(clause)
    facts_before = []
    for lemma in lemmas:
        if tracer.conflict is None:
            facts_before.append(len(tracer.reason))
            tracer.add(lemma)
    if tracer.conflict is None:
        raise ValueError("the solver's proof does not reach the empty clause")
    tracer.use(tracer.conflict)
    while facts_before:
        number, lemma = tracer.take_back(facts_before.pop())
        if number in tracer.used:
            tracer.trace(lemma)
    used = sorted(tracer.used)
    kept = [lemmas[k - len(clauses)] for k in used if k >= len(clauses)]
    return [k for k in used if k < len(clauses)], [*filter(None, kept), []]


class _Tracer:
    """Unit propagation that remembers which clause forced each literal."""

    def __init__(self) -> None:
        self.clauses: list[Any] = []
        self.watching: dict[int, list[int]] = defaultdict(list)
        self.pairs: dict[int, list[int]] = defaultdict(
            list
        )  # most clauses have two literals: never rewatched
        self.reason: dict[int, int] = {}  # for each true literal, in order; −1 if it is assumed
        self.conflict: int | None = None
        self.used: set[int] = set()
        self._explained: set[int] = set()

    def add(self, literals: Clause) -> None:
        number, reason = len(self.clauses), self.reason
        if len(literals) == 2 and self.conflict is None:
            x, y = literals
            if x != y and -x not in reason and -y not in reason:
                self.clauses.append(literals)
                self.pairs[x].append(number)
                self.pairs[y].append(number)
                return
        clause = list(dict.fromkeys(literals))
        self.clauses.append(clause)
        if self.conflict is not None or not reason.keys().isdisjoint(clause):
            return
        if len(clause) > 1 and (-clause[0] in reason or -clause[1] in reason):
            clause.sort(key=lambda literal: -literal in reason)
        if len(clause) > 1 and -clause[1] not in reason:
            self.watching[clause[0]].append(number)
            self.watching[clause[1]].append(number)
        elif not clause or -clause[0] in reason:
            self.conflict = number
        else:
            reason[clause[0]] = number
            self.conflict = self._propagate([clause[0]])

    def take_back(self, facts: int) -> tuple[int, list[int]]:
        """Remove the last clause, and all but the first `facts` literals. Return its number and itself."""
        while len(self.reason) > facts:
            self._explained.discard(self.reason.popitem()[0])
        clause = self.clauses.pop()
        return len(self.clauses), clause

    def use(self, number: int) -> None:
        """Mark a clause, and the clauses that made its literals false."""
        pending = [number]
        for cause in pending:
            self.used.add(cause)
            for literal in self.clauses[cause]:
                if -literal not in self._explained and self.reason.get(-literal, -1) >= 0:
                    self._explained.add(-literal)
                    pending.append(self.reason[-literal])

    def trace(self, lemma: Clause) -> None:
        """Mark the clauses from which the lemma follows."""
        reason = self.reason
        trail = [-literal for literal in lemma if -literal not in reason]
        reason.update(dict.fromkeys(trail, -1))
        conflict = self._propagate(trail)
        if conflict is None:
            raise ValueError("a lemma of the solver does not follow by unit propagation")
        self.use(conflict)
        for literal in trail:
            del reason[literal]
        self._explained.difference_update(trail)

    def _propagate(self, trail: list[int]) -> int | None:
        reason, watching, present = self.reason, self.watching, len(self.clauses)
        for literal in trail:
            for number in self.pairs.get(-literal, ()):
                if number < present and (other := sum(self.clauses[number]) + literal) not in reason:
                    if -other in reason:
                        return number
                    reason[other] = number
                    trail.append(other)
            watchers = iter(watching.pop(-literal, ()))
            for number in watchers:
                if number >= present:
                    continue
                clause = self.clauses[number]
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in reason:
                    for k in range(2, len(clause)):
                        if -clause[k] not in reason:
                            clause[1], clause[k] = clause[k], clause[1]
                            if k > 64:  # Do not pass the same false literals again and again.
                                clause[2:] = clause[k:] + clause[2:k]
                            break
                    else:
                        if -clause[0] in reason:
                            watching[-literal] += [number, *watchers]
                            return number
                        reason[clause[0]] = number
                        trail.append(clause[0])
                watching[clause[1]].append(number)
        return None
