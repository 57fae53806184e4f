"""Small reasons why clauses contradict each other: few groups of clauses, and a short RUP proof."""

import random
from collections import defaultdict
from collections.abc import Collection, Sequence

from verifier.solvers.sat import Clause, Sat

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
    tracer = _Tracer()
    for clause in clauses:
        tracer.add(clause)
    causes: dict[int, list[int]] = {}
    for lemma in lemmas:
        if tracer.conflict is not None:
            break
        causes[len(clauses) + len(causes)] = tracer.add(lemma, learned=True)
    if tracer.conflict is None:
        raise ValueError("the solver's proof does not reach the empty clause")
    used, pending = set(), [tracer.conflict]
    while pending:
        if (number := pending.pop()) not in used:
            used.add(number)
            pending += [*causes.get(number, ()), *tracer.facts_behind(number)]
    kept = [lemmas[k - len(clauses)] for k in sorted(used) if k >= len(clauses)]
    return [k for k in sorted(used) if k < len(clauses)], [*filter(None, kept), []]


class _Tracer:
    """Unit propagation that remembers which clause forced each literal."""

    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.watching: dict[int, list[int]] = defaultdict(list)
        self.reason: dict[int, int] = {}  # for each true literal; −1 if it is assumed
        self.conflict: int | None = None

    def add(self, literals: Clause, learned: bool = False) -> list[int]:
        """Add a clause. For a learned one, return the clauses from which it follows."""
        causes = self._causes(literals) if learned else []
        number = len(self.clauses)
        clause = list(dict.fromkeys(literals))
        self.clauses.append(clause)
        if self.conflict is not None or not self.reason.keys().isdisjoint(clause):
            return causes
        if len(clause) > 1 and (-clause[0] in self.reason or -clause[1] in self.reason):
            clause.sort(key=lambda literal: -literal in self.reason)
        if len(clause) > 1 and -clause[1] not in self.reason:
            self.watching[clause[0]].append(number)
            self.watching[clause[1]].append(number)
        elif not clause or -clause[0] in self.reason:
            self.conflict = number
        else:
            self.reason[clause[0]] = number
            self.conflict = self._propagate([clause[0]])
        return causes

    def facts_behind(self, number: int) -> list[int]:
        """If the clause forced a literal for good, or is the last conflict: what made its others false."""
        clause = self.clauses[number]
        if number == self.conflict or any(self.reason.get(literal) == number for literal in clause[:2]):
            return [self.reason[-literal] for literal in clause if -literal in self.reason]
        return []

    def _causes(self, lemma: Clause) -> list[int]:
        reason = self.reason
        for literal in lemma:
            if literal in reason:
                return [reason[literal]]
        trail = [-literal for literal in dict.fromkeys(lemma) if -literal not in reason]
        reason.update(dict.fromkeys(trail, -1))
        conflict = self._propagate(trail)
        if conflict is None:
            raise ValueError("a lemma of the solver does not follow by unit propagation")
        temporary, causes, seen = set(trail), [], {conflict, -1}
        pending = [conflict]
        while pending:
            causes.append(number := pending.pop())
            for literal in self.clauses[number]:
                if (cause := reason.get(-literal, -1)) not in seen:
                    seen.add(cause)
                    (pending if -literal in temporary else causes).append(cause)
        for literal in trail:
            del reason[literal]
        return causes

    def _propagate(self, trail: list[int]) -> int | None:
        reason, watching = self.reason, self.watching
        for literal in trail:
            watchers = iter(watching.pop(-literal, ()))
            for number in watchers:
                clause = self.clauses[number]
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in reason:
                    for k in range(2, len(clause)):
                        if -clause[k] not in reason:
                            clause[1], clause[k] = clause[k], clause[1]
                            break
                    else:
                        if -clause[0] in reason:
                            watching[-literal] += [number, *watchers]
                            return number
                        reason[clause[0]] = number
                        trail.append(clause[0])
                watching[clause[1]].append(number)
        return None
