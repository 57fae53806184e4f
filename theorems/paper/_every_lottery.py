"""Axioms for a mechanism that fixes rank requirements r and may then return any solution of LP(profile; r).

They judge all those solutions, so they look at the requirements and not at the lottery they are handed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil

from verifier import (
    AXIOMS,
    Agent,
    Axiom,
    Constraint,
    Instance,
    LotteryProgram,
    Outcome,
    Results,
    Rule,
    Witness,
    explain,
    improvement,
    meeting,
    ranks,
    serial_ranks,
)

Requirements = Callable[[Instance], list[int]]
Lies = Callable[[Agent], Iterable[tuple[str, ...]]]


def by_number(instance: Instance) -> list[int]:
    return list(range(len(instance.agents)))


def by_falling_quantile(instance: Instance) -> list[int]:
    return sorted(by_number(instance), key=lambda index: -instance.agents[index].quantile)


def every_ranking(agent: Agent) -> Iterable[tuple[str, ...]]:
    return permutations(agent.ranking)


def one_swap_away(agent: Agent) -> Iterator[tuple[str, ...]]:
    yield agent.ranking
    for first, second in combinations(agent.ranking, 2):
        yield tuple(second if item == first else first if item == second else item for item in agent.ranking)


def with_rank(required: Sequence[int], agent: int, rank: int) -> list[int]:
    return [*required[:agent], rank, *required[agent + 1 :]]


def reaches(instance: Instance, index: int, agent: Agent, rank: int, reached: bool = True) -> Constraint:
    """Row `index` gives this agent, who may be the true self of a liar, that rank or better; or does not."""
    mass = LotteryProgram(instance).mass(index, agent.top(rank))
    return Constraint(mass, ">=" if reached else "<", 1 - agent.quantile)


def solution(instance: Instance, required: Sequence[int], *further: Constraint) -> Outcome | None:
    program = LotteryProgram(instance)
    return program.find([*program.meets(required), *further])


@dataclass(frozen=True)
class Mechanism:
    name: str
    requirements: Requirements

    @property
    def rule(self) -> Rule:
        """The mechanism with one of its lotteries."""
        return Rule(self.name, self._some_lottery, "matching")

    @property
    def efficient(self) -> Axiom:
        return Axiom("every-lottery-efficient", self._inefficiency, setting="matching")

    @property
    def proportional(self) -> Axiom:
        return Axiom("every-lottery-proportional", self._shortfall, setting="matching")

    def strategyproof(self, *, all_lies: bool = True, false_quantiles: bool = False) -> Axiom:
        """No liar's best solution beats the worst solution she may get for the truth."""
        return Axiom(
            f"every-lottery-{'quantile-' if false_quantiles else ''}strategyproof",
            self._manipulation,
            "rule",
            "matching",
            covers=f"every {'strict ranking' if all_lies else 'swap of two items'} as a misreport",
            needs_reportable=false_quantiles,
            arguments={"lies": every_ranking if all_lies else one_swap_away},
        )

    def _some_lottery(self, instance: Instance) -> Outcome | None:
        return meeting(instance, self.requirements(instance))

    def _inefficiency(self, instance: Instance, _: object) -> Witness | None:
        required = self.requirements(instance)
        # If no lottery betters the requirements, each solution has exactly those ranks and is efficient.
        if improvement(instance, required) is None:
            return None
        for exact in product(*(range(rank, 0, -1) for rank in required)):
            no_better = [
                reaches(instance, i, a, r - 1, False)
                for i, (a, r) in enumerate(zip(instance.agents, exact, strict=True))
            ]
            lottery = solution(instance, exact, *no_better)
            if lottery and (witness := AXIOMS["efficient"].judge(instance, lottery)):
                return witness
        return None

    def _shortfall(self, instance: Instance, _: object) -> Witness | None:
        required = self.requirements(instance)
        for index, agent in enumerate(instance.agents):
            # She is owed rank ⌈n(1 − h)⌉. Rounding only where it matters spares most of the regions.
            unrounded = len(required) * (1 - agent.quantile)
            if required[index] - 1 >= unrounded:
                short = reaches(instance, index, agent, ceil(unrounded), False)
                if lottery := solution(instance, required, short):
                    return AXIOMS["proportional"].judge(instance, lottery)
        return None

    def _manipulation(
        self, instance: Instance, _: object, lies: Lies, reportable: Sequence[Fraction] = ()
    ) -> Witness | None:
        required = self.requirements(instance)
        for index, agent in enumerate(instance.agents):
            for quantile, ranking in product((None, *reportable), lies(agent) if required[index] > 1 else ()):
                liar = agent.replace(
                    ranking=ranking, quantile=agent.quantile if quantile is None else quantile
                )
                if found := self._gain(instance, required, index, liar):
                    return Witness(
                        instance.replace(lottery=found[0]),
                        agent=agent.name,
                        misreport=ranking,
                        misreported_quantile=quantile,
                        changed_lottery=found[1],
                        explain=explain.manipulation,
                    )
        return None

    def _gain(
        self, instance: Instance, required: Sequence[int], index: int, liar: Agent
    ) -> tuple[Outcome, Outcome] | None:
        """A solution for the truth, and one for the lie that the agent likes better."""
        agent, lying = instance.agents[index], instance.with_agent(index, liar)
        after = self.requirements(lying)
        for hoped in range(required[index] - 1, 0, -1):
            # The program without the liar's own reported requirement is a flow, and nearly always says no.
            if meeting(instance, with_rank(after, index, hoped)) is None:
                return None
            honest = solution(instance, required, reaches(instance, index, agent, hoped, False))
            if honest and (gained := solution(lying, after, reaches(instance, index, agent, hoped))):
                return honest, gained
        return None


def certified(results: Results) -> Results:
    """One lottery that may be returned breaks the plain axiom, which is what a certificate can show."""
    return Results(
        replace(r, witness=replace(r.witness, axiom=r.axiom.removeprefix("every-lottery-")))
        if r.witness
        else r
        for r in results
    )


def serial(name: str, order: Callable[[Instance], list[int]]) -> Mechanism:
    return Mechanism(name, lambda instance: serial_ranks(instance, order(instance)))


def as_defined(order: Callable[[Instance], list[int]]) -> Axiom:
    """The paper's loop, one program at a time, gives the ranks of the lottery and of `serial_ranks`."""

    def ranks_as_defined(instance: Instance, lottery: Outcome) -> Witness | None:
        n = len(instance.agents)
        required = [n] * n
        for index in order(instance):
            required[index] = next(
                t for t in range(1, n + 1) if meeting(instance, with_rank(required, index, t))
            )
        if required == list(ranks(lottery, instance.agents)) == serial_ranks(instance, order(instance)):
            return None
        return Witness(instance.replace(lottery=lottery), note=f"The definition gives the ranks {required}.")

    return Axiom("ranks-as-defined", ranks_as_defined, setting="matching")


SD = serial("sd", by_number)
SDP = serial("sdp", by_falling_quantile)
EVERY_LOTTERY = (
    "The mechanism may return any solution of its final program, so the every-lottery checks cover them all. "
    "For strategyproofness, the truth gets the agent's worst solution and the lie her best."
)
