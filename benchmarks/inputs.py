"""Seeded inputs, as plain lists that both sides convert for themselves."""

import random
from fractions import Fraction
from typing import NamedTuple

import verifier


class Market(NamedTuple):
    """Rankings of item numbers, and each agent's quantile in hundredths."""

    rankings: list[list[int]]
    hundredths: list[int]

    def instance(self) -> verifier.Instance:
        names = verifier.option_names(len(self.rankings))
        agents = [
            verifier.Agent(str(index + 1), Fraction(h, 100), map(names.__getitem__, ranking))
            for index, (ranking, h) in enumerate(zip(*self, strict=True))
        ]
        return verifier.Instance(agents, names, "matching")


def market(size: int) -> Market:
    """Correlated rankings: a common order, disturbed by noise of a quarter of its length."""
    generator, items = random.Random(size), list(range(size))
    rankings = [sorted(items, key=lambda item: generator.gauss(item, size / 4)) for _ in items]
    return Market(rankings, [generator.randrange(100) for _ in items])


def grown_election(election: verifier.Instance, times: int) -> verifier.Instance:
    """`times` as many distinct agents: copies of each ballot with neighbouring places traded at random."""
    generator = random.Random(times)
    agents = list(election.agents)
    for copy in range(1, times):
        for agent in election.agents:
            ranking, place = list(agent.ranking), generator.randrange(len(agent.ranking))
            ranking[place - 1], ranking[place] = ranking[place], ranking[place - 1]
            agents.append(verifier.Agent(f"{agent.name}.{copy}", agent.quantile, ranking, agent.count))
    return verifier.Instance(agents, election.options)
