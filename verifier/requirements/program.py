"""The paper's LP(profile; r), and the slow, obvious algorithms on it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from verifier.model import UNACCEPTABLE, VOTING, ZERO, Instance, Lottery, Outcome
from verifier.solvers.linear.problem import Coefficients, Constraint, Problem, Solution


class LotteryProgram:
    """Linear programs whose variables are the entries of a lottery for one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._rows = 1 if instance.setting == VOTING else len(instance.agents)
        self.variables = self._rows * len(instance.options)

    def mass(self, agent: int, options: Iterable[str]) -> dict[int, int]:
        """The probability that agent number `agent` gets one of these options, as coefficients."""
        start = agent % self._rows * len(self.instance.options)
        return {start + self.instance.positions[option]: 1 for option in options}

    def is_lottery(self) -> list[Constraint]:
        """No agent gets an unacceptable item: leaving her unassigned instead would serve everyone as well."""
        instance, options = self.instance, self.instance.options
        rows = [self.mass(agent, options) for agent in range(self._rows)]
        if instance.setting == VOTING:
            return [Constraint(rows[0], "==", 1)]
        columns = [dict.fromkeys(range(k, self.variables, len(options)), 1) for k in range(len(options))]
        all_given_out = instance.seats <= len(rows) and instance.unranked != UNACCEPTABLE
        refused = (self.mass(index, agent.unacceptable) for index, agent in enumerate(instance.agents))
        return [
            *(Constraint(row, "<=" if instance.allows_unassigned else "==", 1) for row in rows),
            *(
                Constraint(column, "==" if all_given_out else "<=", instance.capacities[item])
                for item, column in zip(options, columns, strict=True)
            ),
            *(Constraint(entries, "==", 0) for entries in refused if entries),
        ]

    def meets(self, required: Sequence[int]) -> list[Constraint]:
        """Each agent's representative has the required rank or a better one."""
        return [
            Constraint(self.mass(index, agent.top(rank)), ">=", 1 - agent.quantile)
            for index, (agent, rank) in enumerate(zip(self.instance.agents, required, strict=True))
            if rank < worst_rank(self.instance, index)
        ]

    def problem(self, constraints: Iterable[Constraint], objective: Coefficients | None = None) -> Problem:
        return Problem(self.variables, [*self.is_lottery(), *constraints], objective)

    def solve(self, constraints: Iterable[Constraint], objective: Coefficients | None = None) -> Solution:
        from verifier.solvers.linear.simplex import (
            solve,  # Loading flint would slow commands that never need it.
        )

        return solve(self.problem(constraints, objective))

    def find(self, constraints: Iterable[Constraint]) -> Outcome | None:
        """Some lottery that satisfies the constraints."""
        solution = self.solve(constraints)
        return self.outcome(solution.point) if solution.feasible else None

    def outcome(self, point: Sequence[Fraction]) -> Outcome:
        options = self.instance.options
        rows = tuple(
            Lottery.sparse(zip(options, point[start : start + len(options)], strict=True))
            for start in range(0, self.variables, len(options))
        )
        return rows[0] if self.instance.setting == VOTING else rows


def worst_rank(instance: Instance, agent: int) -> int:
    """The rank that every lottery meets, unless it gives out unacceptable items."""
    return len(instance.agents[agent].ranking) + instance.allows_unassigned


def raised(required: Sequence[int], agent: int) -> list[int]:
    """The requirements with this agent's one step stricter."""
    return [rank - (index == agent) for index, rank in enumerate(required)]


def meeting(instance: Instance, required: Sequence[int]) -> Outcome | None:
    program = LotteryProgram(instance)
    return program.find(program.meets(required))


def improvement(instance: Instance, current: Sequence[int]) -> Outcome | None:
    for agent, rank in enumerate(current):
        if rank > 1 and (better := meeting(instance, raised(current, agent))) is not None:
            return better
    return None


def serial_ranks(instance: Instance, order: Iterable[int]) -> list[int]:
    required = [worst_rank(instance, agent) for agent in range(len(instance.agents))]
    for agent in order:
        while required[agent] > 1 and meeting(instance, raised(required, agent)) is not None:
            required[agent] -= 1
    return required


def lexicographic(instance: Instance, required: Sequence[int], order: Iterable[int]) -> Outcome:
    program = LotteryProgram(instance)
    constraints = program.meets(required)
    point: Sequence[Fraction] = [ZERO] * program.variables
    for agent in order:
        for option in instance.agents[agent].ranked:
            entry = program.mass(agent, [option])
            point = program.solve(constraints, entry).point
            constraints.append(Constraint(entry, "==", sum(point[variable] for variable in entry)))
    return program.outcome(point)
