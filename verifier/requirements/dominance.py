"""Improvements in the classical sense: by stochastic dominance, and ex post."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice

from verifier.errors import Undecided
from verifier.model import ONE, UNACCEPTABLE, Instance, Lottery, Outcome, shares, top_masses
from verifier.model.lottery import acceptable_part
from verifier.requirements import Engine
from verifier.requirements.program import LotteryProgram
from verifier.requirements.trades import trade_up
from verifier.solvers.linear.problem import Constraint, Problem

MAX_MATCHINGS = 50_000
Matching = tuple[str | None, ...]


def sd_improvement(instance: Instance, lottery: Outcome, engine: Engine = "fast") -> Outcome | None:
    """A lottery that stochastically dominates this one for all agents, and strictly for one."""
    if better := _without_unacceptable_items(instance, lottery):
        return better
    if engine == "fast" and not isinstance(lottery, Lottery):
        return trade_up(instance, lottery)
    program = LotteryProgram(instance)
    floors: dict[frozenset[int], Fraction] = {}
    for index, (agent, share) in enumerate(
        zip(instance.agents, shares(lottery, len(instance.agents)), strict=True)
    ):
        for rank, mass in enumerate(top_masses(share, agent)[: len(agent.ranking)], 1):
            floors[frozenset(program.mass(index, agent.top(rank)))] = mass
    kept = [Constraint(dict.fromkeys(sorted(entries), 1), ">=", mass) for entries, mass in floors.items()]
    gain = Counter(entry for entries in floors for entry in sorted(entries))
    return program.find([*kept, Constraint(gain, ">", sum(floors.values()))])


def ex_post_improvement(instance: Instance, lottery: Outcome) -> Outcome | None:
    """If the lottery is no mixture of Pareto-optimal outcomes: a lottery that stochastically dominates it."""
    if isinstance(lottery, Lottery):
        return _without_dominated_option(instance, lottery)
    if better := _without_unacceptable_items(instance, lottery):
        return better
    better = trade_up(instance, lottery)
    # With no trade at all, every matching in the support is Pareto-optimal.
    return None if better is None or _mixes_optimal_matchings(instance, lottery) else better


def _without_unacceptable_items(instance: Instance, lottery: Outcome) -> Outcome | None:
    if isinstance(lottery, Lottery) or instance.unranked != UNACCEPTABLE:
        return None
    if any(row.mass(agent.unacceptable) > 0 for row, agent in zip(lottery, instance.agents, strict=True)):
        return tuple(map(acceptable_part, lottery, instance.agents))
    return None


def _without_dominated_option(instance: Instance, lottery: Lottery) -> Lottery | None:
    for worse, probability in lottery.items():
        for better in instance.options:
            gains = {agent.rank_of[worse] - agent.rank_of[better] for agent in instance.agents}
            if min(gains) >= 0 and max(gains) > 0 and probability > 0:
                moved = {**lottery, worse: Fraction(0), better: lottery[better] + probability}
                return Lottery.sparse(
                    (option, moved[option]) for option in instance.options if option in moved
                )
    return None


def _mixes_optimal_matchings(instance: Instance, rows: Sequence[Lottery]) -> bool:
    from verifier.solvers.linear.simplex import solve  # Loading flint would slow commands that never need it.

    steps = list(islice(_matchings_within(rows, instance.capacities), MAX_MATCHINGS + 1))
    if len(steps) > MAX_MATCHINGS:
        raise Undecided(f"listing the matchings in the lottery's support takes over {MAX_MATCHINGS:,} steps")
    optimal = [
        matching
        for matching in steps
        if len(matching) == len(rows)
        and trade_up(instance, [Lottery() if item is None else Lottery({item: ONE}) for item in matching])
        is None
    ]
    entries = [
        Constraint({k: 1 for k, matching in enumerate(optimal) if matching[agent] == item}, "==", probability)
        for agent, row in enumerate(rows)
        for item, probability in row.items()
    ]
    total = Constraint(dict.fromkeys(range(len(optimal)), 1), "==", 1)
    return solve(Problem(len(optimal), [total, *entries])).feasible


def _matchings_within(rows: Sequence[Lottery], seats: Mapping[str, int]) -> Iterator[Matching]:
    """Every matching in the support, and each beginning of one, so that a limit also counts dead ends."""
    choices = [[*row, *([None] if row.mass(row) < 1 else [])] for row in rows]
    pending: list[Matching] = [()]
    while pending:
        begun = pending.pop()
        yield begun
        if len(begun) < len(rows):
            free = (item for item in choices[len(begun)] if item is None or begun.count(item) < seats[item])
            pending += [(*begun, item) for item in free]
