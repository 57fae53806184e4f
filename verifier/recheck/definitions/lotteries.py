"""Lotteries, representatives, instances and Farkas vectors, straight from their definitions."""

import reprlib
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import inf
from operator import ge

from .reading import Json, at, integer, listed, need, number, only, quantile

Row = dict[str, Fraction]
Tiers = list[list[str]]
# Row number `row` must give `options` at least 1 − h: (row, h, options).
Demand = tuple[int, Fraction, frozenset[str]]
UNASSIGNED = "unassigned"


def sized(agents: int, options: int) -> str:
    return f"{agents} agent{'s' * (agents != 1)} and {options} option{'s' * (options != 1)}"


def mass(row: Row, options: Iterable[str]) -> Fraction:
    return sum((row[option] for option in options if option in row), Fraction(0))


def top(tiers: Tiers, rank: int) -> frozenset[str]:
    return frozenset(option for tier in tiers[:rank] for option in tier)


def top_masses(row: Row, tiers: Tiers) -> list[Fraction]:
    masses = [Fraction(0)]
    for tier in tiers:
        masses.append(masses[-1] + mass(row, tier))
    return masses[1:]


def rank_of(row: Row, tiers: Tiers, h: Fraction) -> int:
    """The representative's rank: the first tier at which the mass from the top reaches 1 − h."""
    return 1 + sum(total < 1 - h for total in top_masses(row, tiers))


class Setting:
    """Who gets what. A lottery is one row in voting and one row an agent in matching.

    With too few items, "unassigned" is one more option, which is everyone's last and never runs out.
    """

    def __init__(self, setting: Json, names: list[str], options: Json) -> None:
        need(setting in ("voting", "matching"), f"unknown setting {reprlib.repr(setting)}")
        self.voting, self.names, self.options = setting == "voting", names, listed(options)
        self.rows = 1 if self.voting else len(names)
        self.spare = [UNASSIGNED] if self.rows > len(options) else []
        self.outcomes: list[str] = [*options, *self.spare]
        for kind, values in (("agents", names), ("options", options), ("options", self.outcomes)):
            distinct = values and set(map(type, values)) == {str} and len(set(values)) == len(values)
            need(distinct, f"the {kind} need distinct names")

    def row(self, agent: int) -> int:
        return agent % self.rows

    def tiers(self, ranking: Json) -> Tiers:
        tiers = [[entry] if type(entry) is str else sorted(listed(entry)) for entry in listed(ranking)]
        ranked = sorted(option for tier in tiers for option in tier)
        need(all(tiers) and ranked == sorted(self.options), "a ranking must hold each option once")
        return [*tiers, self.spare] if self.spare else tiers

    def lottery(self, data: Json) -> list[Row]:
        need(self.voting or set(data) == set(self.names), "a matching lottery has one row an agent")
        given = [data] if self.voting else [data[name] for name in self.names]
        rows = [{option: number(p) for option, p in row.items() if number(p)} for row in given]
        columns: Counter[str] = Counter()
        for row in rows:
            need(set(row) <= set(self.outcomes), "a lottery names an unknown option")
            need(sum(row.values()) == 1 and min(row.values()) > 0, "probabilities must be ≥ 0 and sum to 1")
            columns.update(row)
        need(all(columns[option] <= 1 for option in self.options), "an item is given out more than once")
        return rows

    def uniform(self) -> list[Row]:
        share = Fraction(1, max(self.rows, len(self.options)))
        rest = dict.fromkeys(self.spare, 1 - share * len(self.options))
        return [dict.fromkeys(self.options, share) | rest] * self.rows

    def refute(self, demands: Iterable[tuple[Demand, Json]], prices: Json) -> None:
        """Farkas: the weighted demands add up to more than any lottery supplies.

        No item is given out more than once, so the supply is at most the sum of the prices plus, for each
        row, its best weight net of the price.
        """
        price = {option: number(value) for option, value in prices.items()}
        need(set(price) <= set(self.options) and min(price.values(), default=0) >= 0, "bad prices")
        worth: dict[int, Row] = {}
        asked = Fraction(0)
        for (row, h, options), value in demands:
            weight = number(value)
            need(weight >= 0, "a negative weight")
            asked += weight * (1 - h)
            net = worth.setdefault(row, {})
            for option in options:
                net[option] = net.get(option, -price.get(option, 0)) + weight
        supply = sum(price.values()) + sum(max([Fraction(0), *net.values()]) for net in worth.values())
        need(supply < asked, f"the weights give no contradiction: supply {supply}, demand {asked}")


class Case(Setting):
    """An instance as a certificate records it."""

    def __init__(self, data: Json) -> None:
        with at("instance"):
            agents = listed(data["agents"])
            only(data, "format setting options agents lottery endowment")
            integer(data.get("format", 1), 1, 1)
            for agent in agents:
                only(agent, "name quantile ranking count", "rank representative" if "lottery" in data else "")
            super().__init__(data["setting"], [agent["name"] for agent in agents], data["options"])
            self.agents = range(len(agents))
            self.number = dict(zip(self.names, self.agents, strict=True))
            self.quantiles = [quantile(agent["quantile"]) for agent in agents]
            self.rankings = [self.tiers(agent["ranking"]) for agent in agents]
            self.counts = [
                integer(agent.get("count", 1), 1, 10**1000 if self.voting else 1) for agent in agents
            ]
        self.given, self.endowment = (
            self.read(data, key) if key in data else [] for key in ("lottery", "endowment")
        )
        for i, agent in enumerate(agents if self.given else ()):
            with at(f"instance: agent {agent['name']}"):
                rank = self.rank(self.given, i)
                named = agent.get("representative", self.rankings[i][rank - 1])
                tier = [named] if type(named) is str else sorted(named)
                right = (
                    integer(agent.get("rank", rank), 1, inf) == rank and tier == self.rankings[i][rank - 1]
                )
                need(right, "the recorded representative is not the lottery's")

    def read(self, data: Json, key: str) -> list[Row]:
        with at(key):
            return self.lottery(data[key])

    def rank(self, lottery: list[Row], i: int, owner: int | None = None) -> int:
        """Agent i's rank for her own share of the lottery, or for that of `owner`."""
        return rank_of(lottery[self.row(i if owner is None else owner)], self.rankings[i], self.quantiles[i])

    def dominates(self, first: Row, second: Row, i: int) -> bool:
        return all(map(ge, top_masses(first, self.rankings[i]), top_masses(second, self.rankings[i])))

    def demand(self, i: int, rank: int) -> Demand:
        return self.row(i), self.quantiles[i], top(self.rankings[i], rank)

    def refute_ranks(self, ranks: list[int], proof: Json) -> None:
        only(proof, "weights prices")
        weights = ((self.number[name], weight) for name, weight in proof["weights"].items())
        self.refute(((self.demand(i, ranks[i]), weight) for i, weight in weights), proof["prices"])

    def __str__(self) -> str:
        kind = "voting" if self.voting else "matching"
        return f"a {kind} instance with {sized(sum(self.counts), len(self.options))}"
