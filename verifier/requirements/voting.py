"""Rank requirements in voting. Work grows with the distinct top sets, not with the agents."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from verifier.model import Instance, Outcome, is_plain, scaled
from verifier.requirements.program import LotteryProgram
from verifier.solvers.linear.problem import Constraint

# A set of options, and the mass it must get.
Demand = tuple[tuple[str, ...], Fraction]
_FIRST_DEMANDS = 8


def improvement(instance: Instance, current: Sequence[int]) -> Outcome | None:
    pairs = list(zip(instance.agents, current, strict=True))
    kept = [(agent.top(rank), 1 - agent.quantile) for agent, rank in pairs if rank < len(agent.ranking)]
    hoped = [(agent.top(rank - 1), 1 - agent.quantile) for agent, rank in pairs if rank > 1]
    demands = _merged(kept, strictest=True)
    # Most demands never bind, so they enter the program only once a solution has broken them.
    active = demands[:_FIRST_DEMANDS]
    program = LotteryProgram(instance)
    for hope in _merged(hoped, strictest=False):
        while True:
            solution = program.solve(
                Constraint(program.mass(0, options), ">=", mass) for options, mass in (hope, *active)
            )
            if not solution.feasible:
                break
            broken = _first_broken(demands, instance, solution.point) if len(active) < len(demands) else None
            if broken is None:
                return program.outcome(solution.point)
            active.append(broken)
    return None


def _merged(demands: list[Demand], strictest: bool) -> list[Demand]:
    """One demand a set of options. Symbolic masses stay apart: comparing them would split the search."""
    if not all(is_plain(mass) for _, mass in demands):
        return demands
    merged: dict[frozenset[str], Demand] = {}
    for options, mass in demands:
        key = frozenset(options)
        if key not in merged or (mass > merged[key][1]) == strictest:
            merged[key] = options, mass
    return sorted(merged.values(), key=lambda demand: len(demand[0]))


def _first_broken(demands: Iterable[Demand], instance: Instance, point: Sequence[Fraction]) -> Demand | None:
    unit, amounts = scaled(point)
    amount = dict(zip(instance.options, amounts, strict=True))
    for options, mass in demands:
        if sum(map(amount.__getitem__, options)) < mass * unit:
            return options, mass
    return None
