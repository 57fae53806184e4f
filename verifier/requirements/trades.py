"""Stochastic dominance in matching, by trading cycles instead of a linear program."""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction

from verifier.model import ZERO, Instance, Lottery

# An agent gives up some of one item for another that she likes no less. None is "unassigned".
Move = tuple[int, str | None, str]


def trade_up(instance: Instance, rows: Sequence[Lottery]) -> tuple[Lottery, ...] | None:
    """Trade along a chain of moves, one of them strict, that closes up or ends at an item left over.

    Nobody may hold an item that is unacceptable to her.
    """
    holdings: list[dict[str | None, Fraction]] = [
        dict([*row.items(), (None, 1 - row.mass(row))]) for row in rows
    ]
    spare = {
        item: seats - sum((row[item] for row in rows if item in row), ZERO)
        for item, seats in instance.capacities.items()
    }
    chain = _chain(instance, holdings, {item for item in spare if spare[item] > 0})
    if chain is None:
        return None
    amounts = [holdings[agent][given] for agent, given, _ in chain]
    end = chain[-1][2]
    step = min(amounts if end == chain[0][1] else [*amounts, spare[end]])
    for agent, given, taken in chain:
        holdings[agent][given] -= step
        holdings[agent][taken] = holdings[agent].get(taken, ZERO) + step
    return tuple(
        Lottery.sparse((item, held[item]) for item in instance.options if item in held) for held in holdings
    )


def _chain(
    instance: Instance, holdings: Sequence[dict[str | None, Fraction]], left_over: set[str]
) -> list[Move] | None:
    moves: dict[str | None, dict[str, Move]] = {item: {} for item in (*instance.options, None)}
    strict: dict[str | None, dict[str, Move]] = {item: {} for item in moves}
    for index, (agent, held) in enumerate(zip(instance.agents, holdings, strict=True)):
        for given in (item for item in held if held[item] > 0):
            rank = len(agent.ranking) + 1 if given is None else agent.rank_of[given]
            for graph, limit in ((moves, rank), (strict, rank - 1)):
                for taken in agent.top(limit):
                    if taken not in graph[given]:
                        graph[given][taken] = (index, given, taken)
    for start, first_moves in strict.items():
        chains = {taken: [move] for taken, move in first_moves.items()}
        queue = deque(chains)
        while queue:
            item = queue.popleft()
            if item == start or item in left_over:
                return chains[item]
            for taken, move in moves[item].items():
                if taken not in chains:
                    chains[taken] = [*chains[item], move]
                    queue.append(taken)
    return None
