"""Lotteries, representatives, instances and Farkas vectors, straight from their definitions."""

import reprlib
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from math import inf
from operator import ge

from .reading import NEWEST_FORMAT, Json, Rejected, at, integer, listed, need, number, only, quantile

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

    An item has `seats`. With too few of them, "unassigned" is one more option, which is everyone's last and
    never runs out. With `short_lists` it always is one, and comes before the items that an agent leaves out.
    """

    def __init__(
        self, setting: Json, names: list[str], options: Json, seats: Json = None, short_lists: bool = False
    ) -> None:
        need(setting in ("voting", "matching"), f"unknown setting {reprlib.repr(setting)}")
        self.voting, self.names, self.options = setting == "voting", names, listed(options)
        self.rows = 1 if self.voting else len(names)
        need(not self.voting or (seats is None and not short_lists), "seats and short lists are for matching")
        need(seats is None or set(seats) == set(options), "each item needs a capacity")
        self.seats = {option: 1 if seats is None else integer(seats[option], 1, inf) for option in options}
        self.short_lists = short_lists
        self.spare = [UNASSIGNED] if short_lists or self.rows > sum(self.seats.values()) else []
        self.outcomes: list[str] = [*options, *self.spare]
        for kind, values in (("agents", names), ("options", options), ("options", self.outcomes)):
            distinct = values and set(map(type, values)) == {str} and len(set(values)) == len(values)
            need(distinct, f"the {kind} need distinct names")

    def row(self, agent: int) -> int:
        return agent % self.rows

    def tiers(self, ranking: Json) -> Tiers:
        tiers = [[entry] if type(entry) is str else sorted(listed(entry)) for entry in listed(ranking)]
        ranked = sorted(option for tier in tiers for option in tier)
        left_out = sorted(set(self.options) - set(ranked)) if self.short_lists else []
        whole = sorted(ranked + left_out) == sorted(self.options)
        need(all(tiers) and whole, "a ranking must hold each option once")
        return [tier for tier in (*tiers, self.spare, left_out) if tier]

    def lottery(self, data: Json) -> list[Row]:
        need(self.voting or set(data) == set(self.names), "a matching lottery has one row an agent")
        given = [data] if self.voting else [data[name] for name in self.names]
        rows = [{option: number(p) for option, p in row.items() if number(p)} for row in given]
        columns: Counter[str] = Counter()
        for row in rows:
            need(set(row) <= set(self.outcomes), "a lottery names an unknown option")
            need(sum(row.values()) == 1 and min(row.values()) > 0, "probabilities must be ≥ 0 and sum to 1")
            columns.update(row)
        need(
            all(columns[o] <= self.seats[o] for o in self.options),
            "an item or seat is given out more than once",
        )
        return rows

    def uniform(self) -> list[Row]:
        return [self.even_share(self.options)] * self.rows

    def even_share(self, acceptable: Iterable[str]) -> Row:
        """An equal chance of each seat. A seat that is not acceptable is declined."""
        total = max(self.rows, sum(self.seats.values()))
        row = {option: Fraction(self.seats[option], total) for option in acceptable}
        return row | dict.fromkeys(self.spare, 1 - mass(row, row))

    def refute(self, demands: Iterable[tuple[Demand, Json]], prices: Json) -> None:
        """Farkas: the weighted demands add up to more than any lottery supplies.

        No seat is given out more than once, so the supply is at most the price of all seats plus, for each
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
        supply = sum((max([Fraction(0), *net.values()]) for net in worth.values()), Fraction(0))
        supply += sum(self.seats[option] * value for option, value in price.items())
        need(supply < asked, f"the weights give no contradiction: supply {supply}, demand {asked}")


class Case(Setting):
    """An instance as a certificate records it."""

    def __init__(self, data: Json) -> None:
        with at("instance"):
            agents = listed(data["agents"])
            only(data, "format setting options agents lottery endowment capacities unranked")
            integer(data.get("format", 1), 1, NEWEST_FORMAT)
            need(
                data.get("unranked", "last") in ("last", "unacceptable"), "unknown meaning of unranked items"
            )
            for agent in agents:
                only(agent, "name quantile ranking count", "rank representative" if "lottery" in data else "")
            names, short_lists = [agent["name"] for agent in agents], data.get("unranked") == "unacceptable"
            super().__init__(data["setting"], names, data["options"], data.get("capacities"), short_lists)
            self.agents = range(len(agents))
            self.number = dict(zip(self.names, self.agents, strict=True))
            # An agent's quantile may be missing, until something asks for it.
            self.stated = [quantile(agent["quantile"]) if "quantile" in agent else None for agent in agents]
            self.rankings = [self.tiers(agent["ranking"]) for agent in agents]
            self.counts = [
                integer(agent.get("count", 1), 1, 10**1000 if self.voting else 1) for agent in agents
            ]
        self.given, self.endowment = (
            self.read(data, key) if key in data else [] for key in ("lottery", "endowment")
        )
        for i, agent in enumerate(agents):
            if not agent.keys() & {"rank", "representative"}:
                continue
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

    def quantile(self, i: int) -> Fraction:
        h = self.stated[i]
        if h is None:
            raise Rejected(f"agent {self.names[i]} has no quantile")
        return h

    def uniform(self) -> list[Row]:
        if not self.short_lists:
            return super().uniform()
        return [self.even_share(top(tiers, tiers.index(self.spare))) for tiers in self.rankings]

    def rank(self, lottery: list[Row], i: int, owner: int | None = None) -> int:
        """Agent i's rank for her own share of the lottery, or for that of `owner`."""
        return rank_of(lottery[self.row(i if owner is None else owner)], self.rankings[i], self.quantile(i))

    def dominates(self, first: Row, second: Row, i: int) -> bool:
        return all(map(ge, top_masses(first, self.rankings[i]), top_masses(second, self.rankings[i])))

    def demand(self, i: int, rank: int) -> Demand:
        return self.row(i), self.quantile(i), top(self.rankings[i], rank)

    def refute_ranks(self, ranks: list[int], proof: Json) -> None:
        only(proof, "weights prices")
        weights = ((self.number[name], weight) for name, weight in proof["weights"].items())
        self.refute(((self.demand(i, ranks[i]), weight) for i, weight in weights), proof["prices"])

    def __str__(self) -> str:
        kind = "voting" if self.voting else "matching"
        seats = sum(self.seats.values())
        more = (
            f", with {seats} seats" * (seats > len(self.options))
            + ", unlisted ones unacceptable" * self.short_lists
        )
        return f"a {kind} instance with {sized(sum(self.counts), len(self.options))}{more}"
