"""Pivoting rules: the dual simplex reaches a feasible basis, the primal simplex an optimal one.

Both choose greedily at first and then follow Bland's rule, which cannot cycle. A `free` variable
never leaves the basis and a `fixed` one (an equality's slack) never enters it.
"""

from collections.abc import Set
from itertools import count

from verifier.solvers.tableau import Integers, Tableau

# A row or column number, and 1 or -1 for the way in which its variable has to move.
Move = tuple[int, int]

GREEDY_PIVOTS_PER_ROW = 10


def make_feasible(tableau: Tableau, free: Set[int], fixed: Set[int]) -> Move | None:
    """Pivot to a feasible basis, or return a row that cannot be satisfied."""
    # Costs that start out optimal are kept so, which leaves nothing for `maximise` to do.
    costs = tableau.costs()
    priced = any(costs) and _improving_column(tableau, costs, free, fixed, bland=True) is None
    for pivots in count():
        bland = pivots >= GREEDY_PIVOTS_PER_ROW * tableau.height
        violated = _violated_row(tableau, free, fixed, bland)
        if violated is None:
            break
        column = _repairing_column(tableau, violated, free, fixed, priced)
        if column is None:
            return violated
        tableau.pivot(violated[0], column)
    return None


def maximise(tableau: Tableau, free: Set[int], fixed: Set[int]) -> Move | None:
    """Pivot from a feasible basis to an optimal one, or return a column that gains for ever."""
    for pivots in count():
        bland = pivots >= GREEDY_PIVOTS_PER_ROW * tableau.height
        improving = _improving_column(tableau, tableau.costs(), free, fixed, bland)
        if improving is None:
            break
        row = _blocking_row(tableau, improving, free, fixed)
        if row is None:
            return improving
        tableau.pivot(row, improving[0])
    return None


def _violated_row(tableau: Tableau, free: Set[int], fixed: Set[int], bland: bool) -> Move | None:
    return _most_negative(tableau.basic, tableau.values(), fixed, free, bland)


def _improving_column(
    tableau: Tableau, costs: Integers, free: Set[int], fixed: Set[int], bland: bool
) -> Move | None:
    return _most_negative(tableau.nonbasic, costs, free, fixed, bland)


def _most_negative(
    variables: list[int], entries: Integers, two_way: Set[int], barred: Set[int], bland: bool
) -> Move | None:
    """The largest negative entry, where `two_way` variables count with either sign."""
    candidates = [
        (0 if bland else -abs(entry), variable, place)
        for place, (variable, entry) in enumerate(zip(variables, entries, strict=False))
        if entry and (entry < 0 or variable in two_way) and variable not in barred
    ]
    if not candidates:
        return None
    place = min(candidates)[2]
    return place, 1 if entries[place] < 0 else -1


def _repairing_column(
    tableau: Tableau, violated: Move, free: Set[int], fixed: Set[int], priced: bool
) -> int | None:
    """The cheapest nonbasic variable that moves a violated row towards its bound."""
    i, sign = violated
    costs = tableau.costs() if priced else [0] * tableau.width
    return _least_ratio(tableau.nonbasic, costs, tableau.row(i), -sign, free, fixed)


def _blocking_row(tableau: Tableau, improving: Move, free: Set[int], fixed: Set[int]) -> int | None:
    """The basic variable that first meets its bound as a nonbasic one moves."""
    j, sign = improving
    return _least_ratio(tableau.basic, tableau.values(), tableau.column(j), sign, fixed, free)


def _least_ratio(
    variables: list[int],
    room: Integers,
    rates: Integers,
    sign: int,
    two_way: Set[int],
    barred: Set[int],
) -> int | None:
    """The place of the least `room / rate` among rates of this sign; ties go to the lowest variable."""
    best, best_room, best_rate = None, 0, 0
    for place, (variable, rate) in enumerate(zip(variables, rates, strict=False)):
        if not rate or variable in barred:
            continue
        if variable in two_way:
            return place  # it has no room, and this exchange is never undone
        rate *= sign
        if rate < 0:
            continue
        excess = room[place] * best_rate - best_room * rate
        if best is None or excess < 0 or (not excess and variable < variables[best]):
            best, best_room, best_rate = place, room[place], rate
    return best
