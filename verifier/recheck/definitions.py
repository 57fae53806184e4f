"""Numbers, lotteries and representatives, straight from their definitions."""

import re
import reprlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

Json = Any
Row = dict[str, Fraction]
Tiers = list[list[str]]
# Row number `row` must give `options` at least 1 − h: (row, h, options).
Demand = tuple[int, Fraction, frozenset[str]]
UNASSIGNED = "unassigned"


class Rejected(Exception):
    """The evidence does not establish the statement."""


def need(holds: object, fault: str) -> None:
    if not holds:
        raise Rejected(fault)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name the place of any fault inside. Data of the wrong shape is a fault like any other."""
    try:
        yield
    except Rejected as fault:
        raise Rejected(f"{place}: {fault}") from None
    except KeyError as fault:
        raise Rejected(f"{place}: {reprlib.repr(fault.args[0])} is missing or unknown") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError, RecursionError) as fault:
        raise Rejected(f"{place}: malformed ({fault})") from None


def number(value: Json) -> Fraction:
    plain = type(value) is int or (type(value) is str and re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", value))
    if not plain:
        raise Rejected(f'{reprlib.repr(value)} is not an exact number such as "3/10"')
    return Fraction(value)


def quantile(value: Json) -> Fraction:
    need(0 <= number(value) < 1, f"quantile {value} is outside [0, 1)")
    return number(value)


def integer(value: Json, low: int, high: float) -> int:
    if type(value) is not int or not low <= value <= high:
        raise Rejected(f"{reprlib.repr(value)} is not a whole number from {low} to {high}")
    return value


def listed(value: Json) -> list[Any]:
    if type(value) is not list:
        raise Rejected(f"{reprlib.repr(value)} is not a list")
    return value


def only(data: Json, *fields: str) -> None:
    """A field that nothing reads could tell a reader what was never checked."""
    unread = sorted(data.keys() - " ".join(fields).split())
    need(not unread, f"{reprlib.repr(unread)} has no meaning here")


def pick(values: Sequence[Any], index: Json) -> Any:
    return values[integer(index, 0, len(values) - 1)]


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
