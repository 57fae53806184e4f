"""The largest set that respects limits on groups, through python-sat's core-guided MaxSAT solver."""

from collections.abc import Sequence
from types import TracebackType

from pysat.examples.rc2 import RC2
from pysat.formula import WCNFPlus

from verifier.solvers.sat.interrupts import interrupt_restored


class LargestSet:
    """Subsets of `members`, which are numbers from 0. Conditions may be added between answers."""

    def __init__(self, members: Sequence[int]) -> None:
        self._members = members
        self._variable = {member: number for number, member in enumerate(members, 1)}
        formula = WCNFPlus()
        for variable in self._variable.values():
            formula.append([variable], weight=1)
        self._solver = RC2(formula, solver="gluecard4", exhaust=True, minz=True)

    def __enter__(self) -> "LargestSet":
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._solver.delete()

    def at_most(self, limit: int, group: Sequence[int]) -> None:
        variables = [self._variable[member] for member in group]
        self._solver.add_clause([-v for v in variables] if limit == len(group) - 1 else [variables, limit])

    def only_with(self, member: int, other: int) -> None:
        self._solver.add_clause([-self._variable[member], self._variable[other]])

    def solve(self) -> list[int]:
        """In the order of `members`. The empty set meets every condition, so there is an answer."""
        with interrupt_restored():
            model = set(self._solver.compute())
        return [member for member in self._members if -self._variable[member] not in model]
