"""Unit propagation, which is all that checking a RUP proof takes."""

from collections import defaultdict
from collections.abc import Iterable


class Propagation:
    """Clauses, and the literals that they force. Long clauses are watched by their first two literals."""

    def __init__(self) -> None:
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        # Clauses of two literals. One may be entered here directly, both ways round, until a literal is true.
        self.implied: dict[int, list[int]] = defaultdict(list)
        self.true: set[int] = set()
        self.contradictory = False

    def add(self, literals: Iterable[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if -literal not in self.true]
        if len(clause) == 2:
            self.implied[-clause[0]].append(clause[1])
            self.implied[-clause[1]].append(clause[0])
        elif len(clause) > 2:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self.conflicts(clause, []):
            self.contradictory = True

    def add_pairs(self, firsts: Iterable[int], seconds: Iterable[int]) -> None:
        """Many clauses of two literals. This too is for before any literal is true."""
        implied = self.implied
        for first, second in zip(firsts, seconds, strict=True):
            implied[-first].append(second)
            implied[-second].append(first)

    def implies(self, clause: Iterable[int]) -> bool:
        """Does denying every literal of the clause lead to a conflict?"""
        before: list[int] = []
        follows = self.contradictory or self.conflicts([-literal for literal in clause], before)
        self.true.difference_update(before)
        return follows

    def conflicts(self, forced: list[int], made_true: list[int]) -> bool:
        true, implied = self.true, self.implied
        for literal in forced:
            if literal in true:
                continue
            if -literal in true:
                return True
            true.add(literal)
            made_true.append(literal)
            forced += implied.get(literal, ())
            for clause in self.watching.pop(-literal, ()):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in true:
                    for k in range(2, len(clause)):
                        if -clause[k] not in true:
                            clause[1], clause[k] = clause[k], clause[1]
                            if k > 64:  # Do not pass the same false literals again and again.
                                clause[2:] = clause[k:] + clause[2:k]
                            break
                    else:
                        forced.append(clause[0])
                self.watching[clause[1]].append(clause)
        return False
