"""Mechanisms that search exactly for a lottery, in exponential time at worst."""

from collections.abc import Sequence

from verifier.display import Block, Displayable
from verifier.errors import InputError
from verifier.model import MATCHING, Instance, Outcome, ranks
from verifier.model.encoding import Json
from verifier.model.tables import capped
from verifier.requirements.frontier import efficient_ranks, most_satisfiable
from verifier.requirements.program import LotteryProgram, worst_rank
from verifier.requirements.questions import meeting
from verifier.rules.rule import describe, rule
from verifier.solvers.linear import Constraint


class NoLottery(Displayable, InputError):
    """No lottery is both efficient and envy-free. `ruled_out` are the rank vectors that had to be tried."""

    def __init__(self, instance: Instance, ruled_out: Sequence[tuple[int, ...]]) -> None:
        super().__init__(instance, ruled_out)
        self.instance, self.ruled_out = instance, ruled_out

    def __str__(self) -> str:
        return f"no lottery is both efficient and envy-free on the {describe(self.instance)}"

    def blocks(self) -> list[Block]:
        names = [f"agent {agent.name}" for agent in self.instance.agents]
        kind = "efficient"
        if _is_square(self.instance):
            kind += " and proportional (as an envy-free one is)"
        return [
            *self.instance.blocks(),
            f"No lottery is both efficient and envy-free. A lottery that is {kind} has one of these rank "
            "vectors, and for each the linear program that forbids envy has no solution.",
            capped(names, self.ruled_out, "Ranks"),
        ]

    def to_json(self) -> Json:
        ruled_out = [list(vector) for vector in self.ruled_out]
        return {**self.instance.to_json(), "lottery": None, "verdict": "impossible", "ruled_out": ruled_out}


@rule(name="efficient-envy-free", setting=MATCHING, source="Open Problem 3")
def efficient_envy_free(instance: Instance) -> Outcome:
    """An efficient and envy-free lottery, or the finding that there is none."""
    program = LotteryProgram(instance)
    limits: Sequence[int] = [worst_rank(instance, agent) for agent in range(len(instance.agents))]
    if _is_square(instance):
        limits = ranks(instance.uniform(), instance.agents)  # Theorem 19
    ruled_out = []
    for required in efficient_ranks(instance, limits):
        no_envy = [
            Constraint(program.mass(other, agent.top(rank - 1)), "<", 1 - agent.quantile)
            for agent, rank in zip(instance.agents, required, strict=True)
            for other in range(len(required))
            if rank > 1
        ]
        lottery = program.find([*program.meets(required), *no_envy])
        if lottery is not None:
            return lottery
        ruled_out.append(required)
    raise NoLottery(instance, ruled_out)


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


def _is_square(instance: Instance) -> bool:
    return len(instance.agents) == len(instance.options)
