"""Pivoting rules: the dual simplex reaches a feasible basis, the primal simplex an optimal one.

Both choose greedily for a limited number of pivots and then follow Bland's rule, the lowest
variable first, which cannot cycle. A `free` variable never leaves the basis, and a `fixed` one
(an equality's slack) never enters it.
"""

from collections.abc import Set

from verifier.solvers.linear.tableau import Integer, Tableau

# A row or a nonbasic variable, and 1 or -1 for the way in which it has to move.
Move = tuple[int, int]

GREEDY_PIVOTS_PER_DIMENSION = 20


def make_feasible(tableau: Tableau, free: Set[int], fixed: Set[int]) -> Move | None:
    """Pivot to a feasible basis, or return a row that cannot be satisfied."""
    greedy_pivots = _greedy_pivots(tableau)
    while violations := _violations(tableau, free, fixed):
        greedy = greedy_pivots > 0
        i = _worst_row(violations) if greedy else min(violations, key=tableau.basic.__getitem__)
        sign = 1 if violations[i] < 0 else -1
        repairs = {
            variable: entry
            for variable, entry in tableau.row(i).items()
            if ((entry < 0) == (sign > 0) or variable in free) and variable not in fixed
        }
        if not repairs:
            return i, sign
        if not free.isdisjoint(repairs):
            entering = min(free & repairs.keys())
        elif greedy and len(repairs) > 1:
            # The variable along which the sum of squared violations falls fastest.
            entering = max(zip(tableau.weighted_sums(violations, repairs), repairs, strict=True))[1]
        else:
            entering = min(repairs)
        tableau.pivot(i, entering)
        greedy_pivots -= 1
    return None


def maximise(tableau: Tableau, free: Set[int], fixed: Set[int], until_positive: bool = False) -> Move | None:
    """Pivot from a feasible basis to an optimal one, or return a variable that gains for ever."""
    greedy_pivots = _greedy_pivots(tableau)
    while True:
        values = tableau.values()
        if until_positive and values[-1] > 0:
            return None
        costs = tableau.row(tableau.height)
        improving = [
            (-abs(cost) if greedy_pivots > 0 else 0, variable)
            for variable, cost in costs.items()
            if (cost < 0 or variable in free) and variable not in fixed
        ]
        if not improving:
            return None
        entering = min(improving)[1]
        move = entering, 1 if costs[entering] < 0 else -1
        i = _blocking_row(tableau, values, move, free, fixed)
        if i is None:
            return move
        tableau.pivot(i, entering)
        greedy_pivots -= 1


def _greedy_pivots(tableau: Tableau) -> int:
    return GREEDY_PIVOTS_PER_DIMENSION * min(tableau.height, tableau.width)


def _violations(tableau: Tableau, free: Set[int], fixed: Set[int]) -> dict[int, Integer]:
    """The value of each row whose basic variable is out of bounds."""
    basic = tableau.basic
    return {
        i: value
        for i, value in enumerate(tableau.values()[:-1])
        if value and (basic[i] not in free if value < 0 else basic[i] in fixed)
    }


def _worst_row(violations: dict[int, Integer]) -> int:
    """The most negative row; equalities that are only short of their bound come last."""
    lowest = min(violations, key=violations.__getitem__)
    return lowest if violations[lowest] < 0 else max(violations, key=violations.__getitem__)


def _blocking_row(
    tableau: Tableau, values: list[Integer], move: Move, free: Set[int], fixed: Set[int]
) -> int | None:
    """The row that first meets its bound as a variable moves; ties go to the lowest variable."""
    entering, sign = move
    basic = tableau.basic
    best, best_rate = None, 0
    for i, rate in enumerate(tableau.column(entering)[:-1]):
        if not rate or basic[i] in free:
            continue
        if basic[i] in fixed:
            return i
        rate *= sign
        if rate > 0 and (
            best is None or (values[i] * best_rate, basic[i]) < (values[best] * rate, basic[best])
        ):
            best, best_rate = i, rate
    return best
