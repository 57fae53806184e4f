"""Mechanisms that search exactly for a lottery, in exponential time at worst."""

from collections.abc import Sequence
from itertools import compress, permutations

from verifier.display import Block, Displayable
from verifier.errors import InputError, Undecided
from verifier.model import MATCHING, Instance, Outcome
from verifier.model.encoding import Json
from verifier.model.instance_tables import capped
from verifier.requirements.frontier import Frontier
from verifier.requirements.program import LotteryProgram, worst_rank
from verifier.requirements.questions import meeting
from verifier.requirements.satisfiable import most_satisfiable
from verifier.rules.rule import describe, rule
from verifier.solvers.linear.problem import Constraint

MAX_ENVY_ROWS = 5_000


class NoLottery(Displayable, InputError):
    """No lottery is both efficient and envy-free. `ruled_out` are the rank vectors that took an LP."""

    def __init__(self, instance: Instance, ruled_out: Sequence[tuple[int, ...]]) -> None:
        super().__init__(instance, ruled_out)
        self.instance, self.ruled_out = instance, ruled_out

    def __str__(self) -> str:
        return f"no lottery is both efficient and envy-free on the {describe(self.instance)}"

    def blocks(self) -> list[Block]:
        names = [f"agent {agent.name}" for agent in self.instance.agents]
        said = (
            "No lottery is both efficient and envy-free: each rank vector is out of reach, can be improved, "
            "or forces envy."
        )
        if not self.ruled_out:
            return [*self.instance.blocks(), said]
        tried = "For these efficient ones, it took a linear program to show the envy."
        return [*self.instance.blocks(), f"{said} {tried}", capped(names, self.ruled_out, "Ranks")]

    def to_json(self) -> Json:
        ruled_out = [list(vector) for vector in self.ruled_out]
        return {**self.instance.to_json(), "lottery": None, "verdict": "impossible", "ruled_out": ruled_out}


@rule(name="efficient-envy-free", setting=MATCHING, source="Open Problem 3")
def efficient_envy_free(instance: Instance) -> Outcome:
    """An efficient and envy-free lottery, or the finding that there is none."""
    program, agents = LotteryProgram(instance), instance.agents
    # In this order the first vector is SDEF's, which succeeds if no two quantiles are equal.
    frontier = Frontier(instance, sorted(range(len(agents)), key=lambda i: -agents[i].quantile))
    _exclude_plain_envy(frontier, instance)
    ruled_out = []
    for ranks in frontier:
        served = [i for i, rank in enumerate(ranks) if rank < worst_rank(instance, i)]
        pairs = [(i, j) for i, rank in enumerate(ranks) for j in range(len(agents)) if rank > 1]
        if len(pairs) > MAX_ENVY_ROWS:
            raise Undecided(
                f"ruling out envy among {len(agents)} agents takes {len(pairs):,} inequalities, over the "
                f"limit of {MAX_ENVY_ROWS:,}; with distinct quantiles, the rule sdef gives such a lottery"
            )
        no_envy = [
            Constraint(program.mass(j, agents[i].top(ranks[i] - 1)), "<", 1 - agents[i].quantile)
            for i, j in pairs
        ]
        solution = program.solve([*program.meets(ranks), *no_envy])
        if solution.feasible:
            return program.outcome(solution.point)
        ruled_out.append(ranks)
        # The rows of the Farkas proof contradict each other wherever they are as strict or stricter.
        used = solution.multipliers[len(program.is_lottery()) :]
        frontier.exclude(
            at_most=[(i, ranks[i]) for i in compress(served, used)],
            at_least=[(i, ranks[i]) for i, _ in compress(pairs, used[len(served) :])],
        )
    raise NoLottery(instance, ruled_out)


def _exclude_plain_envy(frontier: Frontier, instance: Instance) -> None:
    """Rule out what needs no linear program."""
    agents = instance.agents
    tops = [[set(a.top(r)) for r in range(1, worst_rank(instance, i))] for i, a in enumerate(agents)]
    for i, agent in enumerate(agents):
        # As in Theorem 19: of n(1 − h) seats, another agent holds 1 − h, or she can have that much herself.
        for rank, items in enumerate(tops[i], 1):
            if instance.seats_of(items) >= len(agents) * (1 - agent.quantile):
                frontier.exclude(at_least=[(i, rank + 1)])
                break
    for i, j in permutations(range(len(agents)), 2):
        # Agent j holds enough of her own top items to tempt an agent i who needs no more.
        for rank, held in enumerate(tops[j] if agents[j].quantile <= agents[i].quantile else (), 1):
            covering = next((r for r, items in enumerate(tops[i], 1) if held <= items), None)
            if covering is not None:
                frontier.exclude(at_most=[(j, rank)], at_least=[(i, covering + 1)])


@rule(name="max-satisfied", setting=MATCHING, source="Theorem 11")
def max_satisfied(instance: Instance) -> Outcome | None:
    """As many agents as possible get a representative that meets their rank requirement."""
    required = []
    for agent in instance.agents:
        if agent.requirement is None:
            raise InputError(
                f"rule 'max-satisfied' needs a rank requirement for agent {agent.name!r}; "
                'give each agent a "requirement", or pass --requirements'
            )
        required.append(agent.requirement)
    chosen = set(most_satisfiable(instance, required))
    return meeting(instance, [r if i in chosen else worst_rank(instance, i) for i, r in enumerate(required)])
