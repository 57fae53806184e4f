"""Satisfiability through python-sat, in slices short enough for a time limit to get a word in."""

from collections.abc import Iterable, Sequence
from types import TracebackType

from pysat.solvers import Solver

from verifier.solvers.sat.interrupts import interrupt_deferred

Clause = Sequence[int]
_SLICE = 2000  # conflicts


class Sat:
    """An incremental solver. Equal calls give equal answers, since no clock steers it.

    CaDiCaL decides; Glucose is used for proofs, as each clause it learns follows by unit propagation. It is
    also the `light` one, which is quicker where there are millions of clauses and few conflicts.
    """

    def __init__(self, clauses: Iterable[Clause] = (), proof: bool = False, light: bool = False) -> None:
        self._solver = Solver("glucose4", with_proof=proof) if proof or light else Solver("cadical153")
        self._has_empty_clause = False
        self._learned: list[str] | None = [] if proof else None
        self.add(clauses)

    def __enter__(self) -> "Sat":
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._solver.delete()

    def add(self, clauses: Iterable[Clause]) -> None:
        add = self._solver.solver.add_clause
        for clause in clauses:
            if clause:
                add(clause)
            else:
                self._has_empty_clause = True

    def solve(self, assumptions: Clause = (), slices: int | None = None) -> bool | None:
        """Whether there is a model; None if `slices` did not suffice."""
        if self._has_empty_clause:
            return False
        if self._learned is None:
            return self._search(assumptions, slices)
        # Until now the proof has only gained added clauses, less the literals that were false already.
        start = len(self._solver.get_proof())
        answer = self._search(assumptions, slices)
        self._learned += self._solver.get_proof()[start:]
        return answer

    def _search(self, assumptions: Clause, slices: int | None) -> bool | None:
        done = 0
        while slices is None or done < slices:
            self._solver.conf_budget(_SLICE)
            with interrupt_deferred():
                answer: bool | None = self._solver.solve_limited(assumptions=list(assumptions))
            if answer is not None:
                return answer
            done += 1
        return None

    def model(self, variables: int) -> list[bool]:
        """The value of each variable, by its number. One that no clause mentions is true."""
        values = [True, *(literal > 0 for literal in self._solver.get_model() or ())]
        return values + [True] * (variables + 1 - len(values))

    def core(self) -> list[int]:
        """Assumptions that suffice for the last contradiction."""
        return [] if self._has_empty_clause else sorted(self._solver.get_core() or ())

    def lemmas(self) -> list[list[int]]:
        """The learned clauses, then the empty one, which Glucose omits after a conflict at the root."""
        lines = self._learned or ()
        learned = [[int(word) for word in line.split()[:-1]] for line in lines if line and line[0] != "d"]
        return [*filter(None, learned), []]
