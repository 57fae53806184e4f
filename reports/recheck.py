"""Checks qverify's certificates from the definitions, with the standard library alone.

Usage: python recheck.py [--json] [FOLDER or FILE]
Exit code 0: all accepted. 1: something rejected. 2: nothing could be checked.

All arithmetic is exact, and `need` rejects. To trust a certificate, read the definitions and its kind.

definitions/reading    Reading exact values, and rejecting.
definitions/lotteries  Lotteries, representatives, instances and Farkas vectors, straight from their definitions.
definitions/questions  Sets of quantile vectors, and what a statement about all rules fixes.
definitions/orbits     Profiles that anonymity and neutrality tie together, and the first of them, their leader.
definitions/propagationUnit propagation, which is all that checking a RUP proof takes.
definitions/real_lotteriesQuestions about rules whose axioms read whole lotteries, and no quantiles.
efficiency             A lottery is efficient: raising any one agent's rank is refuted.
rule_table             A rule given as a table meets its axioms, at listed quantile vectors or throughout a cell.
endowments             With three agents and items, a mechanism exists whatever the endowment, at each quantile vector of a grid.
every_electorate       A tabled voting rule meets an axiom for every number of voters.
impossibility          No rule meets the axioms: proofs, and a cover that assigns one to each part of the stated quantiles.
existence              A rule exists throughout some cells of quantiles: for each, a table of lotteries that are affine in h.
lottery_impossibility  No rule meets axioms that read whole lotteries: a proof by case splits and Farkas vectors.
lottery_records        Holding what is said of all rules to a table of lotteries, or to an impossibility over real lotteries.
lottery_table          A rule given as a table meets axioms that read whole lotteries.
witness                A witness: one instance at which an axiom fails.
records                Holding a report's verdicts, witnesses and domains to certificates that are accepted already.
requirements           Some lottery gives the agents these ranks, or none does.
synthesis_records      Holding what is said of all rules to a rule table, to an impossibility, or to an existence.
files                  Finding certificates and their report, and the command line.
"""

import json
import os
import re
import reprlib
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, reduce
from itertools import combinations, combinations_with_replacement, count, groupby, pairwise, permutations, product
from math import comb, gcd, inf, prod
from operator import ge, le, or_
from pathlib import Path
from typing import Any, NamedTuple


# -------------------- definitions/reading
"""Reading exact values, and rejecting."""

Json = Any
# For each kind of certificate: what checks it, and the fields of its evidence.
KINDS: dict[str, tuple[Callable[[Json], str], str]] = {}
# For each kind: what holds a result to such a certificate, and lists what else the result says.
HOLDERS: dict[str, Callable[[Json, Json], list[str]]] = {}
# A result's place, the result, and the file that must certify it, if any.
Owed = tuple[str, Json, str | None]
# For each method of `synthesize`: the results that its `result.json` amounts to.
RESULT_READERS: dict[str, Callable[[Json], Iterator[Owed]]] = {}
NEWEST_FORMAT = 2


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


# -------------------- definitions/lotteries
"""Lotteries, representatives, instances and Farkas vectors, straight from their definitions."""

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


# -------------------- definitions/questions
"""Sets of quantile vectors, and what a statement about all rules fixes."""

Vector = tuple[Fraction, ...]
# (c, a1, …, an) stands for c + a1·h1 + … + an·hn.
Form = tuple[Fraction, ...]
# The number of each agent's ranking.
Profile = tuple[int, ...]
RULE_AXIOMS = (
    *("efficient", "strategyproof", "quantile-strategyproof", "proportional", "envy-free"),
    *("individually-rational", "non-dictatorial", "no-top-guarantee", "anonymous", "neutral"),
    *("equal-treatment", "condorcet-consistent"),
)
MAX_CASES = 1_000_000


def value_at(form: Sequence[Fraction | int], point: Vector) -> Fraction:
    return sum((h * a for a, h in zip(form[1:], point, strict=True) if a), Fraction(form[0]))


class Cell:
    """The relative interior of a polytope: a point, an open segment, an open polygon, and so on.

    Each corner is kept with the walls that it lies on.
    """

    def __init__(self, corners: dict[Vector, frozenset[object]]) -> None:
        self.corners = corners

    def split(self, plane: Sequence[Fraction | int]) -> "list[Cell] | None":
        """The parts below, on and above a plane, if it passes through."""
        values = {corner: value_at(plane, corner) for corner in self.corners}
        below = {corner: walls for corner, walls in self.corners.items() if values[corner] < 0}
        above = {corner: walls for corner, walls in self.corners.items() if values[corner] > 0}
        if not below or not above:
            return None
        on = {corner: walls | {tuple(plane)} for corner, walls in self.corners.items() if not values[corner]}
        for p, q in product(below, above):
            # Two corners span an edge when no third lies on all the walls that they share.
            shared = below[p] & above[q]
            if sum(shared <= walls for walls in self.corners.values()) == 2:
                t = values[p] / (values[p] - values[q])
                on[tuple(x + t * (y - x) for x, y in zip(p, q, strict=True))] = shared | {tuple(plane)}
        return [Cell(below | on), Cell(on), Cell(above | on)]

    def has_equal_quantiles(self) -> bool:
        columns = list(zip(*self.corners, strict=True))
        return any(first == second for first, second in combinations(columns, 2))


def _pieces(quantiles: str) -> list[Vector]:
    """The points and open intervals of `1/3`, `{0,1/2}`, `grid:6` or `[1/3,1/2)`."""
    if box := re.fullmatch(r"([\[(])(.*),(.*)([\])])", quantiles):
        low, high = quantile(box[2]), quantile(box[3]) if box[4] == "]" else number(box[3])
        need(low < high <= 1 or (low == high and box[1] + box[4] == "[]"), "the range of quantiles is empty")
        ends = [(end,) for end, sign in ((low, box[1]), (high, box[4])) if sign in "[]"]
        return [*ends, (low, high)] if low < high else [(low,)]
    if grid := re.fullmatch(r"grid:([0-9]+)", quantiles):
        size = integer(int(grid[1]), 1, MAX_CASES)
        return [(Fraction(k, size),) for k in range(size)]
    listing = re.fullmatch(r"\{(.*)\}", quantiles)
    values = [(quantile(h),) for h in (listing[1].split(",") if listing else [quantiles])]
    need(len(set(values)) == len(values), "a quantile is listed twice")
    return list(values)


def _one_each(quantiles: str) -> Vector:
    """The vector that `0,1/2` names; empty for the other forms."""
    return tuple(map(quantile, quantiles.split(","))) if re.match(r"[0-9].*,", quantiles) else ()


def lies_in(quantiles: str, vector: Vector) -> bool:
    if grid := re.fullmatch(r"grid:([1-9][0-9]*)", quantiles):
        return all((h * int(grid[1])).denominator == 1 for h in vector)
    if _one_each(quantiles):
        return vector == _one_each(quantiles)
    pieces = _pieces(quantiles)
    return all(any(piece == (h,) or piece[0] < h < piece[-1] for piece in pieces) for h in vector)


def faces(quantiles: str, agents: int, common: bool) -> list[Cell]:
    """Cells that partition a set of quantile vectors."""
    if vector := _one_each(quantiles):
        need(len(vector) == agents, "there must be one quantile an agent")
        need(not common, "one quantile an agent is no common quantile")
        return [Cell({vector: frozenset()})]
    pieces = _pieces(quantiles)
    need(common or len(pieces) ** agents <= MAX_CASES, "too many quantile vectors")
    if common:
        shapes = [[(h,) * agents for h in piece] for piece in pieces]
    else:
        shapes = [list(product(*sides)) for sides in product(pieces, repeat=agents)]
    return [Cell({corner: frozenset(enumerate(corner)) for corner in shape}) for shape in shapes]


def stated_cells(statement: Json) -> list[Cell]:
    with at("statement"):
        need({type(statement["common"]), type(statement["distinct"])} == {bool}, "true or false is needed")
        cells = faces(statement["quantiles"], statement["agents"], statement["common"])
        cells = [cell for cell in cells if not (statement["distinct"] and cell.has_equal_quantiles())]
        need(cells, "the set of quantiles is empty")
        return cells


def stated_quantiles(statement: Json) -> str:
    shared = ", the same for all agents" if statement["common"] else ""
    return str(statement["quantiles"]) + shared + (", no two equal" if statement["distinct"] else "")


def covered_cells(certificate: Json) -> Iterator[tuple[str, Cell, Json]]:
    """Each cell into which `cover` cuts the stated quantiles, with its place and its entry."""
    statement, trees = certificate["statement"], listed(certificate["cover"])
    cells = stated_cells(statement)
    need(len(trees) == len(cells), "cover: there must be one entry a face")
    for k, (face, tree) in enumerate(zip(cells, trees, strict=True)):
        with at(f"cover[{k}]"):
            leaves = list(_leaves(face, tree))
        for cell, leaf in leaves:
            if not (statement["distinct"] and cell.has_equal_quantiles()):
                corners = " ".join(f"({', '.join(map(str, corner))})" for corner in cell.corners)
                yield f"cover[{k}]: the cell with corners {corners}", cell, leaf


def _leaves(cell: Cell, tree: Json) -> Iterator[tuple[Cell, Json]]:
    if tree is None or "plane" not in tree:
        yield cell, tree
        return
    only(tree, "plane parts")
    parts = cell.split([number(a) for a in listed(tree["plane"])])
    need(parts, f"the plane {tree['plane']} misses its cell")
    for part, branch in zip(parts or (), listed(tree["parts"]), strict=True):
        yield from _leaves(part, branch)


def _orders(options: Sequence[str], ties: bool) -> Iterator[tuple[str, ...]]:
    """Each ranking, as its tiers."""
    if not options:
        yield ()
    for size in range(len(options) if ties else 1):
        for tier in combinations(options, size + 1):
            rest = [option for option in options if option not in tier]
            yield from (("".join(tier), *below) for below in _orders(rest, ties))


class Statement(Setting):
    """Sizes and axioms. Options are letters, and a set of them has one binary digit an option."""

    def __init__(self, data: Json, more: str = "quantiles common distinct scope") -> None:
        with at("statement"):
            only(data, "setting agents options axioms reportable endowment rankings unlike", more)
            self.n = integer(data["agents"], 1, 64)
            super().__init__(data["setting"], [str(i + 1) for i in range(self.n)], data["options"])
            need(self.options == list("abcdef"[: len(self.options)]), "the options must be a, b, c, …")
            need(self.rows <= 6, "too many agents for a matching")
            self.axioms = listed(data["axioms"])
            need(self.axioms and set(self.axioms) <= set(RULE_AXIOMS), "unknown or no axioms")
            foreign = {"envy-free", "equal-treatment"} if self.voting else {"condorcet-consistent"}
            need(foreign.isdisjoint(self.axioms), "an axiom is defined for the other setting")
            self.reportable = [quantile(h) for h in listed(data["reportable"])]
            may_lie = "quantile-strategyproof" in self.axioms
            need(bool(self.reportable) == may_lie, "reportable goes with quantile-strategyproof")
            self.endowment = [] if data["endowment"] is None else self.lottery(data["endowment"])
            need(self.endowment or "individually-rational" not in self.axioms, "there is no endowment")
            self.ties = {"strict": False, "weak": True}[data.get("rankings", "strict")]
            need(not self.ties or "non-dictatorial" not in self.axioms, "a dictator must rank strictly")
            self.unlike = data.get("unlike")
            need("unlike" not in data or type(self.unlike) is str, "the rule's name must be text")
        self.m, self.orders = len(self.options), sorted(_orders(self.options, self.ties))
        self.words = ["".join(f"({t})" if t[1:] else t for t in order) for order in self.orders]
        # For each ranking: its options of rank 1, of rank 2 or better, …, while a lottery can miss them.
        self.ladders = [
            [self.digits("".join(order[:rank])) for rank in range(1, len(order) + len(self.spare))]
            for order in self.orders
        ]

    def digits(self, letters: Json) -> int:
        need(list(letters) == list(dict.fromkeys(letters)), "an option is listed twice")
        return sum(1 << self.options.index(letter) for letter in letters)

    def letters(self, digits: int) -> list[str]:
        return [option for k, option in enumerate(self.options) if digits >> k & 1]

    def form(self, data: Json) -> Form:
        terms = data if type(data) is list else [data] + [0] * self.n
        need(len(terms) == self.n + 1, "a form has a constant and one coefficient an agent")
        return tuple(map(number, terms))

    def named(self, profile: Profile) -> str:
        return "profile " + " ".join(self.words[r] for r in profile)

    def supply(self, worth: dict[tuple[int, str], Fraction]) -> Fraction:
        """The most that a lottery is worth, if each row's probability for each option is worth this."""
        values = ([worth.get(entry, 0) for entry in enumerate(outcome)] for outcome in self.deterministic)
        return Fraction(max(map(sum, values)))

    @cached_property
    def deterministic(self) -> list[tuple[str, ...]]:
        """Each option, or each matching. Every lottery is a mixture of these (Birkhoff)."""
        outcomes: list[tuple[str, ...]] = [()]
        for _ in range(self.rows):
            outcomes = [(*so, o) for so in outcomes for o in self.outcomes if o in self.spare or o not in so]
        return outcomes

    def dictators(self) -> Iterator[tuple[int, ...]]:
        """Each agent alone in voting; each order of the agents in matching."""
        return permutations(range(self.n), 1 if self.voting else self.n)

    def dictated(self, profile: Profile, order: Sequence[int]) -> list[int]:
        """Each agent's rank under that deterministic dictatorship."""
        words, taken = [self.words[r] for r in profile], dict[int, str]()
        for i in order[: self.m]:
            taken[self.row(i)] = next(option for option in words[i] if option not in taken.values())
        shares = (taken.get(self.row(i)) for i in range(self.n))
        return [len(w) + 1 if o is None else w.index(o) + 1 for w, o in zip(words, shares, strict=True)]

    def condorcet_winner(self, profile: Profile) -> int:
        """As a set, which is empty if there is none."""
        places = [{o: k for k, tier in enumerate(self.orders[r]) for o in tier} for r in profile]
        beaten = {
            a
            for a, b in permutations(self.options, 2)
            if sum(p[a] < p[b] for p in places) <= sum(p[b] < p[a] for p in places)
        }
        return self.digits([option for option in self.options if option not in beaten])

    def references(self, certificate: Json) -> dict[Vector, dict[Profile, list[int]]]:
        """At each vector, the ranks that the certificate records for the rule to differ from."""
        need(("reference" in certificate) == (self.unlike is not None), "a reference goes with unlike")
        found: dict[Vector, dict[Profile, list[int]]] = {}
        with at("reference"):
            for entry in listed(certificate.get("reference", [])):
                only(entry, "quantiles ranks")
                vector, profiles = tuple(map(quantile, listed(entry["quantiles"]))), len(self.words) ** self.n
                need(vector not in found, "the same quantiles are listed twice")
                need(len(listed(entry["ranks"])) == profiles, "there must be ranks for each profile")
                found[vector] = {
                    p: [integer(int(k), 1, len(self.ladders[r]) + 1) for r, k in zip(p, ranks, strict=True)]
                    for p, ranks in zip(
                        product(range(len(self.words)), repeat=self.n), entry["ranks"], strict=True
                    )
                }
        return found

    def renumbered(self, cell: Cell, agents: Json) -> list[Vector]:
        """Renumbering the agents turns a rule into a rule with the same axioms, unless it names them."""
        order, same = [pick(range(self.n), i) for i in listed(agents)], list(range(self.n))
        need(sorted(order) == same, "the agents are not each listed once")
        need(order == same or len(self.endowment) < 2, "agents with endowments cannot be renumbered")
        need(order == same or self.unlike is None, "agents cannot be renumbered against a given rule")
        return [tuple(corner[i] for i in order) for corner in cell.corners]

    def describe(self) -> str:
        text = f"{'voting rule' if self.voting else 'matching mechanism'} for "
        text += f"{sized(self.n, self.m)}{', ties allowed,' * self.ties} is {', '.join(self.axioms)}"
        if self.unlike is not None:
            text += f", and somewhere gives other ranks than those recorded for rule {self.unlike!r}"
        if self.reportable:
            text += f" (reportable quantiles {', '.join(map(str, self.reportable))})"
        if self.endowment:
            rows = (" + ".join(f"{p} {option}" for option, p in row.items()) for row in self.endowment)
            text += f" (endowment {'; '.join(rows)})"
        return text


# -------------------- definitions/orbits
"""Profiles that anonymity and neutrality tie together, and the first of them, their leader."""

# For each row of a lottery and for each option, the one that stands for it at the leader.
Trade = tuple[tuple[int, ...], tuple[int, ...]]


class Symmetry:
    """What follows from those of `anonymous`, `neutral` and `equal-treatment` that are among `axioms`."""

    def __init__(self, rules: Statement, quantiles: Sequence[object], axioms: Collection[str]) -> None:
        self.rules, agents, options = rules, range(rules.n), tuple(range(rules.m))
        self.equals = [quantiles.index(h) for h in quantiles]
        # For each agent, the first who may trade places with her.
        self.first = self.equals if "anonymous" in axioms else list(agents)
        self.groups = [[i for i in agents if self.first[i] == j] for j in dict.fromkeys(self.first)]
        self.twins_trade = rules.rows > 1 and not {"anonymous", "equal-treatment"}.isdisjoint(axioms)
        for i, row in enumerate(rules.endowment):
            even = "neutral" not in axioms or len({row.get(o, 0) for o in rules.options}) == 1
            need(even and row == rules.endowment[self.first[i]], "a trade of names changes the endowment")
        numbers = {tuple(ladder): r for r, ladder in enumerate(rules.ladders)}
        self.renamed = {
            names: [numbers[tuple(renamed_set(s, names) for s in ladder)] for ladder in rules.ladders]
            for names in (permutations(options) if "neutral" in axioms else [options])
        }
        # A leader begins with a ranking that no renaming makes earlier.
        self.least = [min(images) for images in zip(*self.renamed.values(), strict=True)]
        self.ways = [
            [n for n, to in self.renamed.items() if to[r] == low] for r, low in enumerate(self.least)
        ]
        self.is_trivial = len(self.groups) == rules.n and len(self.renamed) == 1 and not self.twins_trade
        self.no_trade = ((tuple(range(rules.rows)), options),)

    def in_order(self, profile: Sequence[int]) -> Profile:
        """The rankings sorted within each group."""
        result = list(profile)
        for group in self.groups if len(self.groups) < len(profile) else ():
            for i, r in zip(group, sorted([profile[j] for j in group]), strict=True):
                result[i] = r
        return tuple(result)

    def leader(self, profile: Profile) -> tuple[Profile, tuple[Trade, ...]]:
        """The leader, and every trade that leads to it."""
        if self.is_trivial:
            return profile, self.no_trade
        ways = {names for i in self.groups[0] for names in self.ways[profile[i]]}
        images = [(names, [self.renamed[names][r] for r in profile]) for names in sorted(ways)]
        ordered = [self.in_order(image) for _, image in images]
        leader = min(ordered)
        found = (way for way, result in zip(images, ordered, strict=True) if result == leader)
        return leader, tuple((rows, names) for names, image in found for rows in self.places(image, leader))

    def places(self, profile: Sequence[int], leader: Profile) -> Iterable[tuple[int, ...]]:
        """The ways for each agent to take the row of one with her ranking and quantile at the leader."""
        if not self.twins_trade:
            return [self.no_trade[0][0]]
        kinds = list(zip(self.equals, leader, strict=True))
        wanted = list(zip(self.equals, profile, strict=True))
        return (rows for rows in permutations(range(len(kinds))) if [kinds[j] for j in rows] == wanted)

    def leaders(self) -> list[Profile]:
        """In dictionary order."""
        rankings = len(self.least)
        multisets = prod(comb(rankings + len(group) - 1, len(group)) for group in self.groups)
        need(multisets <= MAX_CASES * len(self.renamed), "too many profiles")
        first, *others = (combinations_with_replacement(range(rankings), len(g)) for g in self.groups)
        listed_agents = [i for group in self.groups for i in group]
        places = [listed_agents.index(i) for i in range(self.rules.n)]
        parts = product((part for part in first if self.least[part[0]] == part[0]), *others)
        profiles = (tuple(map(sum(each, ()).__getitem__, places)) for each in parts)
        return sorted(p for p in profiles if len(self.renamed) == 1 or self.leader(p)[0] == p)

    def situations(self, leaders: Iterable[Profile]) -> Iterator[tuple[int, list[Profile]]]:
        """An agent, and the profile for each report of hers. Up to names, no situation is left out."""
        seen: set[object] = set()
        for profile, i in product(leaders, range(self.rules.n)):
            before, after = profile[:i], profile[i + 1 :]
            others = self.in_order((*before, -1, *after))
            if others in seen or (profile, self.first[i], profile[i]) in seen:
                continue
            seen.add(others)
            profiles = [(*before, r, *after) for r in range(len(self.least))]
            # Under other names for the options, this is also her situation at the leader of each.
            for r, (leader, trades) in enumerate(map(self.leader, profiles)) if len(self.renamed) > 1 else ():
                seen.add((leader, self.first[i], self.renamed[trades[0][1]][r]))
            yield i, profiles

    def alike(self, order: Sequence[int]) -> list[tuple[int, ...]]:
        """The agents, in order, who take the places of these at some copy of a profile."""
        firsts = [self.first[i] for i in order]
        return [
            o for o in permutations(range(self.rules.n), len(order)) if [self.first[i] for i in o] == firsts
        ]


def renamed_set(digits: int, names: Sequence[int]) -> int:
    return sum(1 << name for option, name in enumerate(names) if digits >> option & 1)


# -------------------- definitions/propagation
"""Unit propagation, which is all that checking a RUP proof takes."""

class Propagation:
    """Clauses, and the literals that they force. Long clauses are watched by their first two literals."""

    def __init__(self) -> None:
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        # Clauses of two literals. One may be entered here directly, both ways round, until a literal is true.
        self.implied: dict[int, list[int]] = defaultdict(list)
        self.true: set[int] = set()
        self.contradictory = False

    def add(self, literals: Iterable[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if -literal not in self.true]
        if len(clause) == 2:
            self.implied[-clause[0]].append(clause[1])
            self.implied[-clause[1]].append(clause[0])
        elif len(clause) > 2:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self.conflicts(clause, []):
            self.contradictory = True

    def add_pairs(self, firsts: Iterable[int], seconds: Iterable[int]) -> None:
        """Many clauses of two literals. This too is for before any literal is true."""
        implied = self.implied
        for first, second in zip(firsts, seconds, strict=True):
            implied[-first].append(second)
            implied[-second].append(first)

    def implies(self, clause: Iterable[int]) -> bool:
        """Does denying every literal of the clause lead to a conflict?"""
        before: list[int] = []
        follows = self.contradictory or self.conflicts([-literal for literal in clause], before)
        self.true.difference_update(before)
        return follows

    def conflicts(self, forced: list[int], made_true: list[int]) -> bool:
        true, implied = self.true, self.implied
        for literal in forced:
            if literal in true:
                continue
            if -literal in true:
                return True
            true.add(literal)
            made_true.append(literal)
            forced += implied.get(literal, ())
            for clause in self.watching.pop(-literal, ()):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] not in true:
                    for k in range(2, len(clause)):
                        if -clause[k] not in true:
                            clause[1], clause[k] = clause[k], clause[1]
                            if k > 64:  # Do not pass the same false literals again and again.
                                clause[2:] = clause[k:] + clause[2:k]
                            break
                    else:
                        forced.append(clause[0])
                self.watching[clause[1]].append(clause)
        return False


# -------------------- definitions/real_lotteries
"""Questions about rules whose axioms read whole lotteries, and no quantiles."""

# A profile: for each agent a ranking, written like "a > b = c".
Ballots = tuple[str, ...]
# A profile, a row and a column: the probability of the column's option in that row of the profile's lottery.
Entry = tuple[Ballots, int, str]
REAL_LOTTERY_AXIOMS = {
    "sd-efficient": None,
    "ex-post-efficient": None,
    "sd-strategyproof": None,
    "weak-sd-strategyproof": None,
    "sd-envy-free": "matching",
    "equal-treatment": "matching",
    "condorcet-consistent": "voting",
    "anonymous": None,
    "neutral": None,
}


class LotteryQuestion(Setting):
    """Rules at one size with some axioms. They follow the `symmetries`, by default the axioms'."""

    def __init__(self, statement: Json, more: str = "", symmetries: Json = None) -> None:
        only(statement, "setting agents options axioms rankings", more)
        self.n, self.axioms = integer(statement["agents"], 1, 64), listed(statement["axioms"])
        super().__init__(statement["setting"], [str(i + 1) for i in range(self.n)], statement["options"])
        need(self.options == list("abcdef"[: len(self.options)]), "the options are a, b, c, … up to f")
        need(self.rows <= 6, "too many agents to match")
        need(self.axioms, "there are no axioms")
        for axiom in self.axioms:
            need(REAL_LOTTERY_AXIOMS[axiom] in (None, statement["setting"]), f"{axiom} does not apply")
        self.ties = {"strict": False, "weak": True}[statement["rankings"]]
        self.rankings: dict[str, list[list[str]]] = {}  # the tiers of each ranking of the domain
        for levels in product(range(len(self.options)), repeat=len(self.options)):
            level = dict(zip(self.options, levels, strict=True))
            tiers = [[o for o in self.options if level[o] == k] for k in sorted(set(levels))]
            if self.ties or len(tiers) == len(self.options):
                self.rankings[" > ".join(map(" = ".join, tiers))] = self.tiers(tiers)
        symmetries = self.axioms if symmetries is None else symmetries
        self.anonymous = "anonymous" in symmetries
        orders = permutations(self.options) if "neutral" in symmetries else [tuple(self.options)]
        self.renamings = [dict(zip(self.outcomes, [*new, *self.spare], strict=True)) for new in orders]
        self.renamed, self.least_form = cache(self._renamed), cache(self._least_form)
        self.tops, self.matchings = cache(self._tops), cache(self._matchings)

    def describe(self) -> str:
        noun = "voting rule" if self.voting else "matching mechanism"
        domain = "with ties" if self.ties else "without ties"
        return f"{noun} for {sized(self.n, len(self.options))}, {domain}, is {', '.join(self.axioms)}"

    def ballots(self, data: Json) -> Ballots:
        fits = len(listed(data)) == self.n and all(ranking in self.rankings for ranking in data)
        need(fits, "a profile needs one ranking of the domain for each agent")
        return tuple(data)

    def all_ballots(self, anonymous: bool) -> list[Ballots]:
        """Every profile or, if anonymous, every one up to the order of the agents."""
        k, n = len(self.rankings), self.n
        need((comb(k + n - 1, n) if anonymous else k**n) <= 10**6, "too many profiles to go through")
        return list(
            combinations_with_replacement(self.rankings, n) if anonymous else product(self.rankings, repeat=n)
        )

    def unknown(self, profile: Ballots, row: int, option: str) -> Entry:
        """The least entry that the symmetries make equal to this one.

        Under anonymity an agent's row is that of whoever has her ranking in the sorted profile.
        """
        least, ways = self.least_form(profile)
        moves = self.anonymous and not self.voting and row < self.n
        return min(
            (least, least.index(self.renamed(profile[row])[k]) if moves else row, self.renamings[k][option])
            for k in ways
        )

    def _least_form(self, profile: Ballots) -> tuple[Ballots, list[int]]:
        """The least profile that renaming leads to, and the renamings of the options that do."""
        images = zip(*map(self.renamed, profile), strict=True)
        forms = [tuple(sorted(image)) if self.anonymous else image for image in images]
        least = min(forms)
        return least, [k for k, form in enumerate(forms) if form == least]

    def _renamed(self, ranking: str) -> list[str]:
        tiers = [tier.split(" = ") for tier in ranking.split(" > ")]
        return [" > ".join(" = ".join(sorted(new[o] for o in t)) for t in tiers) for new in self.renamings]

    def _tops(self, ranking: str) -> list[list[str]]:
        """The options of rank 1, of rank 2 or better, and so on, short of all options."""
        tiers = self.rankings[ranking]
        return [[o for tier in tiers[:rank] for o in tier] for rank in range(1, len(tiers))]

    def _matchings(self) -> list[tuple[str, ...]]:
        """Every deterministic outcome, as the option of each row."""
        each = product(self.outcomes, repeat=self.rows)
        return [outcome for outcome in each if all(outcome.count(item) <= 1 for item in self.options)]

    def pareto_optimal(self, profile: Ballots) -> list[tuple[str, ...]]:
        """The deterministic outcomes that no other makes better for someone and worse for nobody."""
        rank = [{o: k for k, tier in enumerate(self.rankings[ranking]) for o in tier} for ranking in profile]
        ranks = {m: tuple(rank[i][m[self.row(i)]] for i in range(self.n)) for m in self.matchings()}
        best: list[tuple[int, ...]] = []
        for own in sorted(set(ranks.values())):  # Whatever dominates comes earlier.
            if not any(all(a <= b for a, b in zip(other, own, strict=True)) for other in best):
                best.append(own)
        return [outcome for outcome, own in ranks.items() if own in best]

    def beats_all_others(self, profile: Ballots, option: str) -> bool:
        """Against each other option, more agents prefer this one than the reverse."""

        def preferring(a: str, b: str) -> int:
            return sum(any(a in top and b not in top for top in self.tops(ranking)) for ranking in profile)

        return all(preferring(option, b) > preferring(b, option) for b in self.options if b != option)


# -------------------- efficiency
"""A lottery is efficient: raising any one agent's rank is refuted."""

def check_efficiency(certificate: Json) -> str:
    only(certificate["statement"], "instance")
    case = Case(certificate["statement"]["instance"])
    need(case.given, "the instance has no lottery")
    ranks = [case.rank(case.given, i) for i in case.agents]
    demands = [case.demand(i, ranks[i]) for i in case.agents]

    @cache
    def room(items: frozenset[str]) -> Fraction:
        """What is left of these items' seats, once the agents whose ranks confine them there are served."""
        need(not case.voting and items <= set(case.options), "only the items of a matching can be crowded")
        taken = sum((1 - h for _, h, wanted in demands if wanted <= items), Fraction(0))
        return sum(case.seats[item] for item in items) - taken

    def refute_gain(i: int, proof: Json) -> None:
        """By a Farkas vector; or by items that hold all her better ranks, and have no room for her."""
        if "crowded" not in proof:
            case.refute_ranks([*ranks[:i], ranks[i] - 1, *ranks[i + 1 :]], proof)
            return
        only(proof, "crowded")
        items, (_, h, hoped) = frozenset(listed(proof["crowded"])), case.demand(i, ranks[i] - 1)
        need(
            hoped <= items and not demands[i][2] <= items, "the items must hold her better ranks, not her own"
        )
        need(room(items) < 1 - h, "the items have room for her")

    for i, name in enumerate(case.names):
        if ranks[i] > 1:
            with at(f"proofs: agent {name}"):
                refute_gain(i, certificate["proofs"][name])
    need(len(certificate["proofs"]) == sum(rank > 1 for rank in ranks), "proofs: one is for nobody's gain")
    return f"The recorded lottery is efficient on {case}."


KINDS["efficiency"] = check_efficiency, "proofs"


# -------------------- rule_table
"""A rule given as a table meets its axioms, at listed quantile vectors or throughout a cell."""

# A quantile or a probability at each corner of a cell. A single vector is a cell with one corner.
Values = tuple[Fraction, ...]
# For each row and option, its probability.
Grid = tuple[tuple[Values, ...], ...]
# For each agent, the number of her quantile.
Levels = tuple[int, ...]


class TabledRule:
    """Quantiles and probabilities are affine on the cell, so its corners decide each comparison inside it."""

    def __init__(self, rules: Statement, corners: Sequence[Vector] = ((),)) -> None:
        self.rules, self.corners = rules, corners
        self.lotteries: list[Grid] = []
        self.quantiles: list[Values] = []
        self.level = cache(self._level)
        self.tables: dict[Levels, tuple[Symmetry, dict[Profile, int]]] = {}
        # By the quantiles that they speak of: sets of demands (row, quantile, options) that no lottery meets.
        self.exclusions: dict[frozenset[int], list[set[tuple[int, int, int]]]] = defaultdict(list)
        self.met, self.traded = cache(self._met), cache(self._traded)

    def _level(self, h: Values) -> int:
        self.quantiles.append(h)
        return len(self.quantiles) - 1

    def values(self, data: Json) -> Values:
        if type(data) is list:
            return tuple(value_at(self.rules.form(data), corner) for corner in self.corners)
        return (number(data),) * len(self.corners)

    def add_constant(self, rows: list[Row]) -> int:
        entries = (
            [(row.get(o, Fraction(0)),) * len(self.corners) for o in self.rules.options] for row in rows
        )
        self.lotteries.append(tuple(map(tuple, entries)))
        return len(self.lotteries) - 1

    def add_table(self, levels: Levels, data: Json, lotteries: int) -> None:
        """With `orbits` only leaders are listed. Each other profile copies its leader's lottery."""
        stored = listed(data.get("orbits", []))
        need(set(stored) <= {"anonymous", "neutral"}, "orbits are those of anonymous or neutral")
        need(not stored or not self.rules.reportable, "with reportable quantiles every profile is listed")
        symmetry = Symmetry(self.rules, levels, stored)
        leaders = symmetry.leaders()
        choices = [integer(choice, 0, lotteries - 1) for choice in listed(data["choices"])]
        need(levels not in self.tables, "a second table for the same quantiles")
        need(len(choices) == len(leaders), "there must be one choice a profile")
        self.tables[levels] = symmetry, dict(zip(leaders, choices, strict=True))

    def add_exclusion(self, data: Json) -> None:
        """Farkas: the weighted demands add up to more than any lottery supplies."""
        rules, demands = self.rules, []
        worth: dict[tuple[int, str], Fraction] = defaultdict(Fraction)
        only(data, "demands", "prices" * (len(self.corners) == 1))
        for row, h, options, weight in listed(data["demands"]):
            demands.append((pick(range(rules.rows), row), self.level(self.values(h)), rules.digits(options)))
            need(number(weight) >= 0, "a negative weight")
            for option in options:
                worth[row, option] += number(weight)
        weighted = [
            (number(each[3]), self.quantiles[k])
            for each, (_, k, _) in zip(data["demands"], demands, strict=True)
        ]
        if "prices" in data:
            priced = (((row, quantile(h), frozenset(options)), w) for row, h, options, w in data["demands"])
            rules.refute(priced, data["prices"])
        else:
            asked = [sum(weight * (1 - h[c]) for weight, h in weighted) for c in range(len(self.corners))]
            need(min(asked) >= rules.supply(worth) < max(asked), "the weights give no contradiction")
        self.exclusions[frozenset(k for _, k, _ in demands)].append(set(demands))

    def _met(self, lottery: int, row: int, names: tuple[int, ...], level: int) -> int:
        """One binary digit for each set of options: does this row give it at least 1 − h?"""
        if names != tuple(sorted(names)):
            plain = self.met(lottery, row, tuple(sorted(names)), level)
            return sum(1 << s for s in range(2**self.rules.m) if plain >> renamed_set(s, names) & 1)
        spare = [[h - 1 for h in self.quantiles[level]]]
        for entry in self.lotteries[lottery][row]:
            spare += [[x + p for x, p in zip(each, entry, strict=True)] for each in spare]
        need(not any(min(x) < 0 < max(x) for x in spare), "a representative changes within the cell")
        return sum(1 << options for options, x in enumerate(spare) if min(x) >= 0)

    def _traded(self, lottery: int, trade: Trade) -> Grid:
        return tuple(tuple(self.lotteries[lottery][row][name] for name in trade[1]) for row in trade[0])

    def table(self, levels: Levels) -> tuple[Symmetry, dict[Profile, int]]:
        shown = ", ".join(str(self.quantiles[k][0]) for k in levels)
        need(levels in self.tables, f"there is no table for quantiles {shown}")
        return self.tables[levels]

    def chosen(self, levels: Levels, profile: Profile) -> tuple[int, Trade]:
        symmetry, choices = self.tables[levels]
        if profile in choices:
            return choices[profile], symmetry.no_trade[0]
        leader, trades = symmetry.leader(profile)
        return choices[leader], trades[0]

    def sets(self, levels: Levels, profile: Profile, owner: int, level: int) -> int:
        """The sets to which the owner's row gives enough for this quantile."""
        lottery, (rows, names) = self.chosen(levels, profile)
        return self.met(lottery, rows[owner % len(rows)], names, level)

    def rank(self, sets: int, ranking: int) -> int:
        return 1 + sum([not sets >> options & 1 for options in self.rules.ladders[ranking]])

    def ranks(self, levels: Levels, profile: Profile) -> list[int]:
        return [self.rank(self.sets(levels, profile, i, levels[i]), r) for i, r in enumerate(profile)]

    def differs(self, levels: Levels, recorded: dict[Profile, list[int]]) -> bool:
        return any(self.ranks(levels, profile) != ranks for profile, ranks in recorded.items())

    def check(self, levels: Levels) -> None:
        """Every axiom is blind to names, so what holds at the leaders holds at their copies."""
        rules, (symmetry, choices) = self.rules, self.table(levels)
        self.check_symmetric(levels)
        ranks = {profile: self.ranks(levels, profile) for profile in choices}
        if "efficient" in rules.axioms:
            self.check_efficient(levels, ranks)
        if {"strategyproof", "quantile-strategyproof"} & set(rules.axioms):
            self.check_strategyproof(levels, symmetry.situations(choices))
        for axiom, owed in (("proportional", rules.uniform()), ("individually-rational", rules.endowment)):
            if axiom in rules.axioms:
                benchmark, names = self.add_constant(owed), symmetry.no_trade[0][1]
                for p, i in product(choices, range(rules.n)):
                    least = self.rank(self.met(benchmark, rules.row(i), names, levels[i]), p[i])
                    need(ranks[p][i] <= least, f"{rules.named(p)}: {axiom} fails")
        for p, i in product(choices, range(rules.n)) if "envy-free" in rules.axioms else ():
            best = min(self.rank(self.sets(levels, p, other, levels[i]), p[i]) for other in range(rules.n))
            need(ranks[p][i] <= best, f"{rules.named(p)}: agent {i + 1} envies another")
        for p, choice in choices.items() if "condorcet-consistent" in rules.axioms else ():
            if winner := rules.condorcet_winner(p):
                given = self.lotteries[choice][0][winner.bit_length() - 1]
                need(set(given) == {1}, f"{rules.named(p)}: the Condorcet winner is passed over")
        for group in symmetry.groups if "no-top-guarantee" in rules.axioms else ():
            missed = any(given[i] > 1 for given in ranks.values() for i in group)
            need(missed, f"agent {group[0] + 1} always gets her top")
        for order in rules.dictators() if "non-dictatorial" in rules.axioms else ():
            cases = product(choices, symmetry.alike(order))
            need(any(ranks[p] != rules.dictated(p, o) for p, o in cases), f"agent {order[0] + 1} dictates")

    def check_symmetric(self, levels: Levels) -> None:
        """Each trade gives the same lottery. So must the trades by which the table is stored."""
        stored, choices = self.tables[levels]
        for symmetry in (stored, Symmetry(self.rules, levels, self.rules.axioms)):
            if symmetry.is_trivial:
                continue
            # If the table's own symmetry is no part of this one, its leaders need not meet every orbit.
            finer = set(stored.renamed) <= set(symmetry.renamed) and len(stored.groups) >= len(
                symmetry.groups
            )
            for profile in choices if finer else Symmetry(self.rules, levels, ()).leaders():
                leader, trades = symmetry.leader(profile)
                if leader == profile and len(trades) == 1:
                    continue
                given, first = (self.traded(*self.chosen(levels, p)) for p in (profile, leader))
                copies = (tuple(tuple(first[r][o] for o in names) for r in rows) for rows, names in trades)
                fault = f"{self.rules.named(profile)}: the lottery does not follow a trade of names"
                need(all(copy == given for copy in copies), fault)

    def check_efficient(self, levels: Levels, ranks: dict[Profile, list[int]]) -> None:
        """Raising any one agent's rank asks for all that some exclusion rules out."""
        rules, own = self.rules, sorted(set(levels))
        subsets = (frozenset(each) for size in range(len(own)) for each in combinations(own, size + 1))
        exclusions = [exclusion for subset in subsets for exclusion in self.exclusions.get(subset, ())]
        excluded = cache(lambda asked: any(exclusion <= asked for exclusion in exclusions))
        for p, given in ranks.items():
            agents = [(rules.row(i), levels[i], rules.ladders[r], given[i]) for i, r in enumerate(p)]
            held = {(row, k, ladder[rank - 1]) for row, k, ladder, rank in agents if rank <= len(ladder)}
            for i, (row, k, ladder, rank) in enumerate(agents):
                if rank > 1 and not excluded(frozenset({*held, (row, k, ladder[rank - 2])})):
                    need(False, f"{rules.named(p)}: nothing shows that agent {i + 1} cannot do better")

    def check_strategyproof(self, levels: Levels, situations: Iterable[tuple[int, list[Profile]]]) -> None:
        rules, false = self.rules, [self.level((h,)) for h in self.rules.reportable]
        told = [[(*levels[:i], k, *levels[i + 1 :]) for k in false] for i in range(rules.n)]
        for other in (other for each in told for other in each):
            self.table(other)
        for i, profiles in situations:
            truths = [self.sets(levels, p, i, levels[i]) for p in profiles]
            lies = (self.sets(other, p, i, levels[i]) for other in told[i] for p in profiles)
            reach = reduce(or_, lies, reduce(or_, truths))
            for r, sets in enumerate(truths):
                if sets != reach and self.rank(reach, r) < self.rank(sets, r):
                    need(False, f"{rules.named(profiles[r])}: agent {i + 1} gains by a misreport")


def check_table(certificate: Json) -> str:
    rules = Statement(certificate["statement"], "vectors")
    rule, references = TabledRule(rules), rules.references(certificate)

    def levels(vector: Sequence[Fraction]) -> Levels:
        need(len(vector) == rules.n, "one quantile an agent is needed")
        return tuple(rule.level((h,)) for h in vector)

    with at("statement: vectors"):
        vectors = [tuple(map(quantile, listed(v))) for v in listed(certificate["statement"]["vectors"])]
        need(vectors, "there are none")
        need(len(set(map(levels, vectors))) == len(vectors), "a vector is listed twice")
    for k, lottery in enumerate(listed(certificate["lotteries"])):
        with at(f"lotteries[{k}]"):
            rule.add_constant(rules.lottery(lottery))
    for k, table in enumerate(listed(certificate["tables"])):
        with at(f"tables[{k}]"):
            only(table, "quantiles orbits choices")
            rule.add_table(
                levels(list(map(quantile, listed(table["quantiles"])))), table, len(rule.lotteries)
            )
    for k, exclusion in enumerate(listed(certificate["exclusions"])):
        with at(f"exclusions[{k}]"):
            rule.add_exclusion(exclusion)
    shown = [f"({', '.join(map(str, vector))})" for vector in vectors]
    for vector, text in zip(vectors, shown, strict=True):
        with at(f"quantiles {text}"):
            rule.check(levels(vector))
    if rules.unlike is not None:
        with at("reference"):
            differs = [rule.differs(levels(vector), references[vector]) for vector in vectors]
            need(any(differs) if rules.reportable else all(differs), "the table gives the same ranks")
    lies = ((*v[:i], h, *v[i + 1 :]) for v in vectors for i in range(rules.n) for h in rules.reportable)
    covered = set(map(levels, (*vectors, *lies)))
    need(rule.tables.keys() == covered, "tables: one is for quantiles that the statement does not cover")
    where = ", ".join(shown[:8]) + (f" and {len(shown) - 8} more listed vectors" if len(shown) > 8 else "")
    return f"The tabled {rules.describe()} at quantiles {where}."


KINDS["rule-table"] = check_table, "lotteries tables exclusions reference"


# -------------------- endowments
"""With three agents and items, a mechanism exists whatever the endowment, at each quantile vector of a grid.

An endowment matters only through its promises: the sets of items to which it gives an agent 1 − h. A
mechanism that keeps some promises keeps any fewer. With three items each promise bounds one entry by a
multiple of the grid's step, and the matching constraints are totally unimodular, so some endowment in that
step makes all the promises of any real one. Those endowments are gone through, against rule tables.
"""

# These read the endowment in other ways, or other quantile vectors.
_NOT_BY_PROMISES = ("anonymous", "neutral", "quantile-strategyproof")


def check_endowments(certificate: Json) -> str:
    statement = certificate["statement"]
    with at("statement"):
        only(statement, "axioms grid")
        axioms, steps = listed(statement["axioms"]), integer(statement["grid"], 1, 30)
        need(
            set(axioms).isdisjoint(_NOT_BY_PROMISES), "an axiom reads more of an endowment than its promises"
        )
    kept: dict[tuple[Fraction, ...], set[int]] = defaultdict(set)
    for k, table in enumerate(listed(certificate["tables"])):
        with at(f"tables[{k}]"):
            only(table, "statement lotteries tables exclusions")
            check_table(table)
            rules = Statement(table["statement"], "vectors")
            question = rules.voting, rules.n, rules.m, rules.ties, rules.axioms
            need(question == (False, 3, 3, False, axioms) and rules.endowment, "it answers another question")
            for vector, agents, items in product(
                table["statement"]["vectors"], permutations(range(3)), permutations(rules.options)
            ):
                bounds = tuple(quantile(vector[i]) * steps for i in agents)
                rows = [[rules.endowment[i].get(item, 0) * steps for item in items] for i in agents]
                kept[bounds].add(_promises(rows, bounds, steps))
    lines = [(a, b, steps - a - b) for a in range(steps + 1) for b in range(steps + 1 - a)]
    squares = [
        (u, v, [steps - x - y for x, y in zip(u, v, strict=True)]) for u, v in product(lines, repeat=2)
    ]
    for whole in combinations_with_replacement(range(steps), 3):
        made = {_promises(square, whole, steps) for square in squares if min(square[2]) >= 0}
        served = all(
            any(not promises & ~other for other in kept[tuple(map(Fraction, whole))]) for promises in made
        )
        need(
            served,
            f"at quantiles {', '.join(str(Fraction(h, steps)) for h in whole)} an endowment has no table",
        )
    return (
        f"For 3 agents and 3 items, at each quantile vector of grid:{steps} and for every endowment, "
        f"some matching mechanism is {', '.join(axioms)}."
    )


def _promises(rows: Sequence[Sequence[Fraction | int]], quantiles: Sequence[Fraction | int], one: int) -> int:
    """Two binary digits an entry: whether this item alone gets 1 − h, and whether the other two do."""
    facts = (
        fact for row, h in zip(rows, quantiles, strict=True) for p in row for fact in (p >= one - h, p <= h)
    )
    return sum(fact << k for k, fact in enumerate(facts))


def _hold_endowments(check: Json, certificate: Json) -> list[str]:
    domain, statement = check["domain"], certificate["statement"]
    named = set(re.findall(r"[\w-]+", check["axiom"])) & set(RULE_AXIOMS)
    need(check["verdict"] == "verified", "wrong verdict")
    need(check["axiom"].startswith("some ") and named == set(statement["axioms"]), "the axioms differ")
    need(
        (domain["setting"], domain["sizes"], domain.get("step", 0)) == ("matching", [[3, 3]], 0),
        "the sizes differ",
    )
    grid = f"grid:{statement['grid']}"
    need(domain["quantiles"] in (grid, "0"), "the quantiles differ")
    return []


KINDS["endowments"] = check_endowments, "tables"
HOLDERS["endowments"] = _hold_endowments


# -------------------- every_electorate
"""A tabled voting rule meets an axiom for every number of voters.

This proves the axiom of the table. That the table is the named rule is not checked here.

The table is a decision tree on the numbers of voters of each kind, with a subtree for every answer, so its
rows cover all profiles. Each way in which the axiom could fail is derived below as linear conditions on
whole numbers, all at least 0, and must contain the premises of a lemma that is proved to have no solution.
Real numbers (quantiles, and a rival lottery) are whole multiples of 1 / scale. Nothing is lost by that: a
linear system with a real solution has a rational one.
"""

# Pairs (variable, coefficient). The variable "1" carries the constant.
Linear = frozenset[tuple[str, int]]
# (terms, low) says that terms >= low.
Bound = tuple[Linear, int]
# (numerator, positive denominator).
Share = tuple[Linear, Linear]
# A tuple of bounds and choices that all hold; or None, which never holds.
Claim = tuple[Any, ...] | None
# A kind of voter: "bac" ranks b first, and "bac/2" has quantile number 2 as well.
Kind = str
# One form an option. Its probability is its share of their sum.
Odds = tuple[Linear, ...]


class OneOf(NamedTuple):
    claims: tuple[tuple[Any, ...], ...]


def summed(*parts: tuple[int, Iterable[tuple[str, int]]]) -> Linear:
    sums: dict[str, int] = {}
    for weight, form in parts:
        for name, coefficient in form:
            sums[name] = sums.get(name, 0) + weight * coefficient
    return frozenset(pair for pair in sums.items() if pair[1])


def tally(*names: str) -> Linear:
    return frozenset(Counter(names).items())


def fixed_share(value: Fraction) -> Share:
    return summed((value.numerator, tally("1"))), summed((value.denominator, tally("1")))


@cache
def minus(form: Linear) -> Linear:
    return summed((-1, form))


@cache
def reaches(form: Linear, low: int) -> Claim:
    """form >= low. The terms are divided by their common divisor, and the bound is rounded up."""
    terms = dict(form)
    low -= terms.pop("1", 0)
    if low <= 0 and min(terms.values(), default=0) >= 0:
        return ()
    if low > 0 and max(terms.values(), default=0) <= 0:
        return None
    divisor = gcd(*terms.values())
    return ((frozenset((name, c // divisor) for name, c in terms.items()), -(-low // divisor)),)


def leaves(form: Linear, remainder: int, modulus: int) -> Claim:
    """form ≡ remainder. The quotient is one more variable, named after the division."""
    terms = {name: c % modulus for name, c in sorted(form) if c % modulus}
    remainder = (remainder - terms.pop("1", 0)) % modulus
    times = f"({' + '.join(f'{c}*{name}' for name, c in terms.items())}) // {modulus}"
    rest = summed((1, terms.items()), (-modulus, tally(times)))
    return all_of(reaches(rest, remainder), reaches(minus(rest), -remainder))


@cache
def under(small: Share, large: Share, strictly: bool = True) -> Claim:
    """small < large. A comparison that is not linear counts as true, which only leaves more to refute."""
    (a, b), (c, d) = small, large
    in_b, in_d = (gcd(*dict(form).values()) for form in (b, d))
    if summed((in_d, b)) == summed((in_b, d)):
        return reaches(summed((in_b, c), (-in_d, a)), int(strictly))
    crossed: Counter[tuple[str, ...]] = Counter()
    for sign, left, right in ((1, c, b), (-1, a, d)):
        for x, i in left:
            for y, j in right:
                crossed[tuple(sorted(name for name in (x, y) if name != "1"))] += sign * i * j
    if any(len(names) > 1 and c for names, c in crossed.items()):
        return ()
    return reaches(frozenset(("".join(names) or "1", c) for names, c in crossed.items() if c), int(strictly))


def all_of(*claims: Claim) -> Claim:
    return None if None in claims else tuple(part for claim in claims for part in claim or ())


def one_of(*claims: Claim) -> Claim:
    possible = tuple(claim for claim in claims if claim is not None)
    if not possible or () in possible:
        return () if possible else None
    return possible[0] if len(possible) == 1 else (OneOf(possible),)


class Lemmas:
    """Sets of bounds that are proved to have no solution in whole numbers that are at least 0."""

    def __init__(self, proofs: Json, forms: list[Linear]) -> None:
        self.forms, self.using = forms, dict[Linear, list[set[Bound]]]()
        for index, proof in enumerate(listed(proofs)):
            with at(f"lemma {index}"):
                lemma = self.premises(proof)
            for terms, _ in lemma:
                self.using.setdefault(terms, []).append(lemma)

    def bound(self, form: Json, low: Json) -> Bound:
        need("1" not in dict(pick(self.forms, form)), "a bound's terms hold no constant")
        need(type(low) is int, "a bound is a whole number")
        return self.forms[form], low

    def premises(self, proof: Json) -> set[Bound]:
        """The bounds that the proof refutes: by a split between two whole numbers, or by a Farkas vector."""
        if type(proof) is dict:
            only(proof, "split holds fails")
            terms, low = self.bound(*proof["split"])
            holds, fails = self.premises(proof["holds"]), self.premises(proof["fails"])
            return (holds - {(terms, low)}) | (fails - {(minus(terms), 1 - low)})
        rows = [(integer(weight, 1, inf), self.bound(form, low)) for weight, form, low in listed(proof)]
        left = summed(*((weight, terms) for weight, (terms, _) in rows))
        right = sum(weight * low for weight, (_, low) in rows)
        need(right > 0 and all(c < 0 for _, c in left), "the weights give no contradiction")
        return {bound for _, bound in rows}

    def refute(
        self, claim: tuple[Any, ...], known: Json, waiting: tuple[Any, ...] = (), depth: int = 0
    ) -> set[int]:
        """Try every way to make the choices. Return the depths of those that the contradiction rests on.

        `known` has the best bound on some terms, with its depth. `waiting` has the choices still to make.
        """
        known = dict(known)
        for terms, low in (part for part in claim if type(part) is not OneOf):
            if terms not in known or known[terms][0] < low:
                known[terms] = low, depth
                for lemma in ({(terms, low), (minus(terms), 1 - low)}, *self.using.get(terms, ())):
                    for needed, least in lemma:
                        if needed not in known or known[needed][0] < least:
                            break
                    else:
                        return {known[needed][1] for needed, _ in lemma}
        waiting = (*((part, depth) for part in claim if type(part) is OneOf), *waiting)
        need(waiting, "no lemma excludes one of the ways in which it could fail")
        blamed = {waiting[0][1]}
        for choice in waiting[0][0].claims:
            depths = self.refute(choice, known, waiting[1:], depth + 1)
            if depth + 1 not in depths:
                return depths
            blamed |= depths
        return blamed - {depth + 1}


class CountedRule:
    """The table. A profile is some named voters, the first agent first, and counts of the others."""

    def __init__(self, statement: Json, options: int, proof: Json) -> None:
        only(proof, "slots forms lotteries trees lemmas")
        self.options, self.least, self.step = "abcdef"[:options], statement["agents"], statement["step"]
        self.slots = [f"/{slot}" for slot in range(integer(proof["slots"], 0, 1000))]
        self.kinds = ["".join(r) + slot for r in permutations(self.options) for slot in self.slots or [""]]
        self.read_quantiles(statement["quantiles"] or "[0,1)", statement["most_quantiles"])
        self.forms = [frozenset(form.items()) for form in listed(proof["forms"])]
        need(
            all(type(c) is int and c for form in self.forms for _, c in form),
            "a coefficient is 0 or not whole",
        )
        self.lotteries = [
            tuple(pick(self.forms, f) for f in listed(odds)) for odds in listed(proof["lotteries"])
        ]
        for odds in self.lotteries:
            need(len(odds) == options, "a lottery needs one weight an option")
            self.is_real(*odds)
        trees = listed(proof["trees"])
        need(len(trees) in (1, len(self.kinds)), "there is one tree, or one for each kind of first agent")
        self.leaders = [(kind,) for kind in self.kinds] if len(trees) > 1 else [()]
        self.used = {weight: dict(weight) for odds in self.lotteries for weight in odds}
        self.trees = dict(zip(self.leaders, map(self.read_tree, trees), strict=True))
        self.rows, self.shifted, self.masses = (
            cache(self.find_rows),
            cache(self.find_shifted),
            cache(self.find_masses),
        )

    def read_quantiles(self, text: str, most: Json) -> None:
        """`spans` has each slot's intervals (low, is it closed, high) for 1 − h, in ascending order."""
        self.ordered: Claim = ()
        self.reals = {"scale", *(f"h{slot[1:]}" for slot in self.slots)} if text[0] in "[(" else set()
        if box := re.fullmatch(r"([\[(])([^,]+),([^,]+)([\])])", text):
            low, high = quantile(box[2]), number(box[3])
            need(low <= high <= 1 and (high < 1 or box[4] == ")"), "the quantiles are no range within [0, 1)")
            need(not self.slots or (low < high and len(self.slots) >= (most or inf)), "too few quantiles")
            spans = [(fixed_share(1 - high), box[4] == "]", fixed_share(1 - low))]
            chain = [(tally(f"h{slot[1:]}"), tally("scale")) for slot in self.slots]
            points = [(summed((1, scale), (-1, h)), scale) for h, scale in chain]
            if chain:
                ends = (
                    under(fixed_share(low), chain[0], box[1] == "("),
                    under(chain[-1], fixed_share(high), box[4] == ")"),
                )
                self.ordered = all_of(
                    reaches(tally("scale"), 1), *ends, *(under(*pair) for pair in pairwise(chain))
                )
        else:
            size = integer(int(text[5:]), 1, 10_000) if text.startswith("grid:") else 0
            values = [f"{k}/{size}" for k in range(size)] or text.removeprefix("{").removesuffix("}").split(
                ","
            )
            need(size or text[0] == "{" or len(values) == 1, "one quantile an agent fixes their number")
            points = [fixed_share(1 - h) for h in sorted(set(map(quantile, values)))]
            need(len(self.slots) in (0, len(points)), "each listed quantile needs a slot")
            spans = [(point, True, point) for point in reversed(points)]
        self.spans = {"": spans} | {slot: [(p, True, p)] for slot, p in zip(self.slots, points, strict=False)}

    def is_real(self, *forms: Linear) -> bool:
        """A table speaks of counts or of quantiles at a time, so that the scale makes no difference to it."""
        names = {name for form in forms for name, _ in form}
        counts = names <= {"1", *self.kinds}
        need(
            counts or (self.slots and names <= self.reals), "the table uses unknown variables, or mixes them"
        )
        return not counts

    def read_tree(self, node: Json) -> Json:
        """A lottery; or [form, "reaches", low, no, yes]; or [form, "modulo", m, a tree a remainder]."""
        if type(node) is not list:
            return pick(self.lotteries, node)
        form, (test, size, *subtrees) = pick(self.forms, node[0]), node[1:]
        need(type(size) is int and "1" not in dict(form), "a question is about terms and a whole number")
        need(subtrees and len(subtrees) == {"reaches": 2, "modulo": size}[test], "an answer has no subtree")
        need(not self.is_real(form) or (test == "reaches" and size in (0, 1)), "a question reads the scale")
        self.used[form] = dict(form)
        return [form, test, size, *map(self.read_tree, subtrees)]

    def find_rows(self, named: tuple[Kind, ...], trade: str = "") -> dict[Odds, Claim]:
        """Each lottery, with the counts at which it is given, once the two options in `trade` trade names."""
        begun = tuple(kind.translate(str.maketrans(trade, trade[::-1])) for kind in named)
        added = tuple(sum(terms.get(kind, 0) for kind in begun) for terms in self.used.values())
        return self.shifted(begun[: len(self.leaders[0])], trade, added)

    def find_shifted(self, leader: tuple[Kind, ...], trade: str, added: tuple[int, ...]) -> dict[Odds, Claim]:
        """The same, given what the named voters add to each form."""
        traded = {kind: kind.translate(str.maketrans(trade, trade[::-1])) for kind in self.kinds}
        moved = {
            form: summed((1, ((traded.get(name, name), c) for name, c in form)), (amount, tally("1")))
            for form, amount in zip(self.used, added, strict=True)
        }

        def walk(node: Json) -> dict[Odds, Claim]:
            if type(node) is not list:
                return {tuple(moved[weight] for weight in node): ()}
            form, (test, size, *subtrees) = moved[node[0]], node[1:]
            answers = [reaches(minus(form), 1 - size), reaches(form, size)]
            ways: dict[Odds, list[Claim]] = {}
            for k, subtree in enumerate(subtrees):
                answer = answers[k] if test == "reaches" else leaves(form, k, size)
                for odds, where in walk(subtree).items() if answer is not None else ():
                    ways.setdefault(odds, []).append(all_of(answer, where))
            return {odds: one_of(*claims) for odds, claims in ways.items()}

        return walk(self.trees[leader])

    def share(self, odds: Odds, part: str) -> Share:
        if len(part) in (0, len(odds)):
            return fixed_share(Fraction(bool(part)))
        return summed(*((1, odds[self.options.index(o)]) for o in part)), summed(*((1, w) for w in odds))

    def find_masses(self, odds: Odds, kind: Kind) -> list[Share]:
        """The mass on her best 0 options, her best 1, and so on."""
        return [self.share(odds, kind[:rank]) for rank in range(len(odds) + 1)]

    def passes(self, kind: Kind, short: Share, enough: Share) -> Claim:
        """Some quantile of hers has short < 1 − h <= enough. Once 1 − h exceeds `short`, more is no help."""
        claims = []
        for low, closed, high in self.spans[kind[len(self.options) :]]:
            apart = () if low == high else under(short, enough)
            claims.append(all_of(under(short, high), under(low, enough, not closed), apart))
            if under(short, high) == ():
                break
        return one_of(*claims)

    def heads(self, kinds: Iterable[Kind], named: tuple[Kind, ...]) -> Linear:
        return tally(*(name for kind in kinds for name in (kind, *["1"] * named.count(kind))))

    def admits(self, named: tuple[Kind, ...], least: int, step: int) -> Claim:
        voters = self.heads(self.kinds, named)
        return all_of(reaches(voters, least), leaves(voters, least, 2) if step == 2 else (), self.ordered)


def _tempted(rule: CountedRule, axiom: str, kind: Kind, old: Odds, new: Odds) -> Claim:
    """A voter of this kind would rather have the new lottery."""
    pairs = list(zip(rule.masses(old, kind), rule.masses(new, kind), strict=True))[1:-1]
    if "sd-" not in axiom:
        return one_of(*(rule.passes(kind, *pair) for pair in pairs))
    nowhere_less = [under(*pair, False) for pair in pairs if axiom.startswith("weak-")]
    return all_of(*nowhere_less, one_of(*(under(*pair) for pair in pairs)))


def _changes(rule: CountedRule, axiom: str) -> Iterator[tuple[str, tuple[Kind, ...], dict[Odds, Claim]]]:
    """What changes; the named voters before the change; and the table after it."""
    size = len(rule.options)
    for leader in rule.leaders:
        for trade in map("".join, combinations(rule.options, 2) if axiom == "neutral" else ()):
            yield trade, leader, rule.rows(leader, trade)
        for kind in rule.kinds:
            if axiom.endswith("participation"):
                yield from ((kind, named, rule.rows(leader)) for named in ((*leader, kind), (kind, *leader)))
            elif axiom == "anonymous" and leader and leader[0][size:] == kind[size:]:
                yield "", (*leader, kind), rule.rows((kind, *leader))
    for front in dict.fromkeys([(), *rule.leaders]):
        for kind in rule.kinds:
            for lie in rule.kinds if axiom.endswith("strategyproof") else ():
                if lie != kind and lie[size:] == kind[size:]:
                    yield kind, (*front, kind), rule.rows((*front, lie))
            for k in range(1, size) if axiom == "monotonic" else ():
                promoted = kind[: k - 1] + kind[k] + kind[k - 1] + kind[k + 1 :]
                yield kind[k], (*front, kind), rule.rows((*front, promoted))


def _harmful_changes(rule: CountedRule, axiom: str) -> Iterator[Claim]:
    @cache
    def harm(subject: str, old: Odds, new: Odds) -> Claim:
        if axiom == "monotonic":
            return under(rule.share(new, subject), rule.share(old, subject))
        if axiom in ("anonymous", "neutral"):  # Two lotteries differ if some probability falls.
            swap = str.maketrans(subject, subject[::-1])
            return one_of(
                *(under(rule.share(new, o.translate(swap)), rule.share(old, o)) for o in rule.options)
            )
        return _tempted(rule, axiom, subject, old, new)

    # An abstainer leaves someone behind.
    least = rule.least + rule.step * (rule.least == 1 and axiom.endswith("participation"))
    done = set[Any]()
    for subject, named, after in _changes(rule, axiom):
        before = rule.rows(named)
        if (change := (subject, len(named), id(before), id(after))) not in done:
            done.add(change)
            size = rule.admits(named, least, rule.step)
            for old, new in ((old, new) for old in before for new in after):
                hurt = harm(subject, old, new)
                if (
                    hurt is not None
                    and (case := (hurt, len(named), id(before[old]), id(after[new]))) not in done
                ):
                    done.add(case)
                    yield all_of(size, hurt, before[old], after[new])


def _improvement(
    rule: CountedRule, named: tuple[Kind, ...], demands: list[tuple[Kind, Claim, Claim]]
) -> Claim:
    """Given what each kind needs to lose nothing and to gain: no voter loses, and one gains."""
    keepers, gainers = dict[Claim, list[Kind]](), dict[Claim, list[Kind]]()
    for kind, keeps, gains in demands:
        keepers.setdefault(keeps, []).append(kind)
        gainers.setdefault(gains, []).append(kind)
    gain = one_of(*(all_of(reaches(rule.heads(kinds, named), 1), c) for c, kinds in gainers.items()))
    return all_of(
        gain, *(one_of(reaches(minus(rule.heads(kinds, named)), 0), c) for c, kinds in keepers.items())
    )


def _rival_lottery(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    """Lottery q betters a representative. One of rank k is kept if q too reaches 1 − h by rank k."""
    demands, scale, ranks = [], tally("scale"), range(1, len(odds) + 1)
    for kind in rule.kinds:
        old = rule.masses(odds, kind)
        new = [(tally(*(f"q:{o}" for o in kind[:k])), scale) for k in range(len(odds))] + old[-1:]
        kept = (
            all_of(rule.passes(kind, old[k - 1], old[k]), rule.passes(kind, old[k - 1], new[k]))
            for k in ranks
        )
        demands.append(
            (kind, one_of(*kept), one_of(*(rule.passes(kind, old[k], new[k]) for k in ranks[:-1])))
        )
    gap = summed((1, tally(*(f"q:{o}" for o in rule.options))), (-1, scale))
    yield all_of(
        reaches(scale, 1), reaches(gap, 0), reaches(minus(gap), 0), _improvement(rule, named, demands)
    )


def _shifted_mass(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    """A dominating lottery takes mass r from options that have some, and gives mass q to others."""

    def rise(part: str) -> Linear:
        return summed(*((sign, tally(f"{name}:{o}")) for o in part for sign, name in ((1, "q"), (-1, "r"))))

    rises = [(kind, rise(kind[:k])) for kind in rule.kinds for k in range(1, len(odds))]
    has = (
        one_of(reaches(minus(tally(f"r:{o}")), 0), reaches(w, 1))
        for o, w in zip(rule.options, odds, strict=True)
    )
    better = _improvement(rule, named, [(kind, reaches(form, 0), reaches(form, 1)) for kind, form in rises])
    yield all_of(reaches(rise(rule.options), 0), reaches(minus(rise(rule.options)), 0), *has, better)


def _for(rule: CountedRule, named: tuple[Kind, ...], first: str, second: str) -> Linear:
    return rule.heads((kind for kind in rule.kinds if kind.index(first) < kind.index(second)), named)


def _dominated_option(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    for a, b in permutations(rule.options, 2):
        yield all_of(reaches(odds[rule.options.index(a)], 1), reaches(minus(_for(rule, named, a, b)), 0))


def _slighted_winner(rule: CountedRule, named: tuple[Kind, ...], odds: Odds) -> Iterator[Claim]:
    for a in rule.options:
        others = rule.options.replace(a, "")
        margins = (summed((1, _for(rule, named, a, b)), (-1, _for(rule, named, b, a))) for b in others)
        yield all_of(reaches(rule.share(odds, others)[0], 1), *(reaches(margin, 1) for margin in margins))


def _possible_dictators(rule: CountedRule) -> Iterator[Claim]:
    """A dictator gets her top even when all the others rank the options the other way."""
    others = [kind for kind in rule.kinds if kind.startswith(rule.options[::-1])]
    alone = reaches(minus(tally(*(kind for kind in rule.kinds if kind not in others))), 0)
    for front in [(), *(leader for leader in rule.leaders if leader and leader[0] in others)]:
        for kind in (kind for kind in rule.kinds if kind.startswith(rule.options)):
            for odds, where in rule.rows((*front, kind)).items():
                served = rule.passes(kind, *rule.masses(odds, kind)[:2])
                yield all_of(rule.admits((*front, kind), rule.least, rule.step), alone, served, where)


LOTTERY_FAULTS: dict[str, Callable[[CountedRule, tuple[Kind, ...], Odds], Iterator[Claim]]] = {
    "efficient": _rival_lottery,
    "sd-efficient": _shifted_mass,
    "ex-post-efficient": _dominated_option,
    "condorcet-consistent": _slighted_winner,
}


def _failures(rule: CountedRule, axiom: str) -> Iterator[Claim]:
    """Each way in which the table could be no rule, or fail the axiom."""
    needed = (max(rule.least - 1, 1), 1) if axiom.endswith("participation") else (rule.least, rule.step)
    for leader in rule.leaders:
        for odds, where in rule.rows(leader).items():
            empty = reaches(summed(*((-1, weight) for weight in odds)), 0)
            no_lottery = one_of(empty, *(reaches(minus(weight), 1) for weight in odds))
            yield all_of(rule.admits(leader, *needed), no_lottery, where)
            for fault in LOTTERY_FAULTS[axiom](rule, leader, odds) if axiom in LOTTERY_FAULTS else ():
                yield all_of(rule.admits(leader, rule.least, rule.step), where, fault)
    if axiom in ("non-dictatorial", "no-top-guarantee"):
        yield from _possible_dictators(rule)
    elif axiom not in LOTTERY_FAULTS:
        known = re.fullmatch(
            "monotonic|anonymous|neutral|(sd-|weak-sd-)?(strategyproof|participation)", axiom
        )
        need(known, f"{axiom!r} is not defined for every number of voters")
        yield from _harmful_changes(rule, axiom)


def check_every_electorate(certificate: Json) -> str:
    statement = certificate["statement"]
    only(statement, "axiom rule agents step options quantiles most_quantiles")
    axiom, name, most = statement["axiom"], statement["rule"], statement["most_quantiles"]
    least, step = integer(statement["agents"], 1, inf), integer(statement["step"], 1, 2)
    need(type(name) is str and (most is None or integer(most, 1, inf)), "the rule's name must be text")
    need(listed(statement["options"]), "no number of options is stated")
    for options, proof in zip(statement["options"], listed(certificate["proofs"]), strict=True):
        with at(f"{integer(options, 1, 6)} options"):
            rule = CountedRule(statement, options, proof)
            lemmas = Lemmas(proof["lemmas"], rule.forms)
            for failure in _failures(rule, axiom):
                if failure is not None:
                    lemmas.refute(failure, {})
    parity = "" if step == 1 else "odd " if least % 2 else "even "
    limit = "" if most is None else f", at most {most} of them distinct"
    return (
        f"The tabled rule meets {axiom} for every {parity}number of agents from {least} and "
        f"{' or '.join(map(str, statement['options']))} options, on strict rankings with quantiles in "
        f"{statement['quantiles'] or '[0,1)'}{limit}. That the table is rule {name!r} is not checked."
    )


def _hold_every_electorate(check: Json, certificate: Json) -> list[str]:
    statement, domain = certificate["statement"], check["domain"]
    need(check["verdict"] == "verified" and check["witness"] is None, "the verdict differs")
    need(domain["setting"] == "voting" and "weak order" not in domain["scope"], "the profiles differ")
    need(domain["sizes"] == [[statement["agents"], m] for m in statement["options"]], "the sizes differ")
    for said, keys in ((check, ("axiom", "rule")), (domain, ("step", "quantiles", "most_quantiles"))):
        for key in keys:
            need(said.get(key) == statement[key], f"the check and the certificate differ in {key}")
    return ["that the table is the rule's"]


KINDS["every-electorate"] = check_every_electorate, "proofs"
HOLDERS["every-electorate"] = _hold_every_electorate


# -------------------- impossibility
"""No rule meets the axioms: proofs, and a cover that assigns one to each part of the stated quantiles.

A variable says that, at one profile, one row of the rule's lottery gives a set of options at least 1 − h.
Any rule with the axioms would satisfy every clause, and the lemmas show that nothing does. Quantiles and
lotteries are forms in h1, …, hn, so a proof holds wherever the inequalities that it has assumed do.
"""

# The number of the reported quantile vector, and the rankings.
Report = tuple[int, Profile]
# The reasons for a clause, with the number of fields that single it out.
DETAILS = {"class": 0, "condorcet-consistent": 0, "unlike": 0}
DETAILS |= {"lottery": 1, "non-dictatorial": 1, "no-top-guarantee": 1}
DETAILS |= {"proportional": 2, "individually-rational": 2}
DETAILS |= {"efficient": 3, "envy-free": 3, "strategyproof": 3, "quantile-strategyproof": 3}
# At a common quantile, let a voting rule for k·n agents hear each of n agents k times. If it has one of these
# axioms, so has the rule for n that results. docs/how-to/synthesis.md has the proof.
KEPT_BY_CLONING = (
    *("efficient", "strategyproof", "anonymous", "neutral"),
    *("proportional", "individually-rational", "condorcet-consistent"),
)


class Facts:
    """The variables of a proof. A bit is a row, a quantile and a set, which are numbered together."""

    def __init__(self, rules: Statement, data: Json, true_vectors: Iterable[Vector]) -> None:
        self.rules = rules
        with at("quantiles"):
            self.quantiles = [rules.form(h) for h in listed(data["quantiles"])]
            need(len(set(self.quantiles)) == len(self.quantiles), "a quantile is listed twice")
        with at("vectors"):
            self.vectors = [[pick(range(len(self.quantiles)), k) for k in v] for v in listed(data["vectors"])]
            need(set(map(len, self.vectors)) == {rules.n}, "there must be one quantile an agent")
            need(rules.reportable or len(self.vectors) == 1, "there must be one quantile vector")
        true = {tuple(rules.form(str(h)) for h in vector) for vector in true_vectors}
        self.truthful = [not rules.reportable or self.forms(v) in true for v in range(len(self.vectors))]
        self.symmetries = [
            Symmetry(rules, vector, rules.axioms if truthful else ())
            for vector, truthful in zip(self.vectors, self.truthful, strict=True)
        ]
        self.bits = list(product(range(rules.rows), range(len(self.quantiles)), range(2**rules.m)))
        self.unused = count(1, len(self.bits))  # where the next block of variables starts
        self.starts: dict[Report, int] = defaultdict(self.unused.__next__)
        self.block, self.merged, self.leaders = cache(self._block), cache(self._merged), cache(self._leaders)
        with at("profiles"):
            self.reports = [self.report(*entry) for entry in listed(data["profiles"])]
        with at("variables"):
            self.meanings = [
                (pick(self.reports, p), self.read_bit(*b)) for p, *b in listed(data["variables"])
            ]
        self.variables = [self.variable(*meaning) for meaning in self.meanings]

    def forms(self, v: int) -> tuple[Form, ...]:
        return tuple(self.quantiles[k] for k in self.vectors[v])

    def report(self, v: Json, *words: Json) -> Report:
        need(len(words) == self.rules.n and set(words) <= set(self.rules.words), "one ranking an agent")
        return self.vectors.index(pick(self.vectors, v)), tuple(map(self.rules.words.index, words))

    def bit(self, row: int, k: int, options: int) -> int:
        return (row * len(self.quantiles) + k) << self.rules.m | options

    def read_bit(self, row: Json, k: Json, options: Json) -> int:
        rows, quantiles = range(self.rules.rows), range(len(self.quantiles))
        return self.bit(pick(rows, row), pick(quantiles, k), self.rules.digits(options))

    def copies(self, bit: int, trades: Sequence[Trade]) -> list[int]:
        row, k, options = self.bits[bit]
        return [self.bit(rows[row], k, renamed_set(options, names)) for rows, names in trades]

    def _merged(self, trades: tuple[Trade, ...]) -> list[int]:
        return [min(self.copies(bit, trades)) for bit in range(len(self.bits))]

    def _block(self, report: Report) -> tuple[int, list[int]]:
        leader, trades = self.symmetries[report[0]].leader(report[1])
        return self.starts[report[0], leader], self.merged(trades)

    def _leaders(self, v: int) -> list[Report]:
        return [(v, profile) for profile in self.symmetries[v].leaders()]

    def variable(self, report: Report, bit: int) -> int:
        """Bits that the symmetries force to agree are one variable."""
        start, merged = self.block(report)
        return start + merged[bit]

    def literals(self, data: Json) -> list[int]:
        need(set(map(type, listed(data))) <= {int}, "a literal must be a whole number")
        return [pick(self.variables, abs(x) - 1) * (1 if x > 0 else -1) for x in data]

    def gets(
        self, report: Report, i: int, rank: int, of: Report | None = None, row: int | None = None
    ) -> int:
        """Agent i has this rank or better; or would have, in another profile's lottery or another row."""
        ladder = self.rules.ladders[report[1][i]]
        options = ladder[integer(rank, 1, len(ladder)) - 1]
        bit = self.bit(self.rules.row(i) if row is None else row, self.vectors[report[0]][i], options)
        return self.variable(of or report, bit)

    def other_ranks(self, report: Report, ranks: Iterable[int]) -> Iterator[int]:
        """Some agent's rank is better or worse than this."""
        for i, rank in enumerate(ranks):
            if rank > 1:
                yield self.gets(report, i, rank - 1)
            if rank <= len(self.rules.ladders[report[1][i]]):
                yield -self.gets(report, i, rank)


class Proof(Facts):
    def __init__(
        self, rules: Statement, data: Json, true_vectors: Iterable[Vector] = (), references: Json = None
    ) -> None:
        only(data, "quantiles vectors classes everywhere profiles variables lotteries clauses lemmas")
        super().__init__(rules, data, true_vectors)
        self.assumed: dict[tuple[Form, bool], str] = {}  # form ≥ 0, or > 0 if strict; and where it is needed
        self.one, self.references = rules.form(1), references
        self.excluded: set[str] = set()  # arguments that are checked already
        self.classes = self.read_classes(data["classes"]) if "classes" in data else None
        self.lotteries = [self.read_lottery(*entry) for entry in enumerate(listed(data["lotteries"]))]
        self.met: set[tuple[int, int]] = set()
        self.check_refutation(data)
        self.failing = cache(self._failing)

    def check_refutation(self, data: Json) -> None:
        formula = Propagation()
        if "everywhere" in data:
            self.place = "everywhere"
            with at(self.place):
                self.add_everywhere(formula, data["everywhere"])
        for k, clause in enumerate(listed(data["clauses"])):
            self.place = f"clauses[{k}]"
            with at(self.place):
                formula.add(self.checked_clause(*listed(clause)))
        for k, lemma in enumerate(listed(data["lemmas"])):
            with at(f"lemmas[{k}]"):
                need(formula.implies(self.literals(lemma)), "does not follow by unit propagation")
                formula.add(self.literals(lemma))
        need([] in data["lemmas"], "lemmas: the proof does not reach the empty clause")

    def assume(self, terms: Iterable[tuple[Fraction | int, Form]], strict: bool = False) -> None:
        scaled = [[factor * a for a in form] for factor, form in terms]
        form = tuple(sum(column, Fraction(0)) for column in zip(*scaled, strict=True))
        self.assumed.setdefault((form, strict), self.place)

    def fault_on(self, corners: Sequence[Vector]) -> str | None:
        """Why the proof does not hold throughout the cell with these corners, if it does not."""
        for i, form in enumerate(() if self.rules.reportable else self.forms(0)):
            if any(value_at(form, corner) != corner[i] for corner in corners):
                return f"it is about another quantile for agent {i + 1}"
        broken, tight = zip(*map(self.failing, corners), strict=True)
        # Inside the cell, a form that is nowhere negative is 0 only if it is 0 at every corner.
        places = set.union(*broken) | set.intersection(*tight)
        return f"{min(places)[1]} does not follow at these quantiles" if places else None

    def _failing(self, corner: Vector) -> tuple[set[tuple[int, str]], set[tuple[int, str]]]:
        """The places of the assumed forms that are negative here, and of the strict ones that are 0."""
        values = [
            (value_at(form, corner), strict, (k, place))
            for k, ((form, strict), place) in enumerate(self.assumed.items())
        ]
        return {p for x, _, p in values if x < 0}, {p for x, strict, p in values if strict and x == 0}

    def checked_clause(self, axiom: Json, literals: Json, profile: Json, *details: Json) -> list[int]:
        report = pick(self.reports, profile)
        need(axiom in DETAILS, f"{axiom!r} has no clauses")
        need(len(details) == DETAILS[axiom], f"a clause of {axiom} has {DETAILS[axiom]} further fields")
        if axiom not in ("class", "lottery"):
            stated = self.rules.unlike is not None if axiom == "unlike" else axiom in self.rules.axioms
            need(stated, f"{axiom!r} is not among the statement's axioms")
            need(self.truthful[report[0]], "the axioms are not demanded at these quantiles")
        if axiom in ("class", "lottery", "condorcet-consistent"):
            signed = [(pick(self.meanings, abs(x) - 1), x < 0) for x in listed(literals)]
            need(all(where == report for (where, _), _ in signed), "a variable belongs to another profile")
            self.check_denied(axiom, report, [(bit, on) for (_, bit), on in signed], *details)
            return self.literals(literals)
        derived = list(self.derive(axiom, report, *details))
        need(literals is None or set(derived) <= set(self.literals(literals)), f"is not {axiom}'s")
        return derived if literals is None else self.literals(literals)

    def check_denied(
        self, axiom: str, report: Report, pattern: list[tuple[int, bool]], *weights: Json
    ) -> None:
        """The profile's lottery does not have these bits on and off."""
        if axiom == "lottery":
            self.exclude(pattern, weights[0], self.symmetries[report[0]].leader(report[1])[1])
        elif axiom == "class":
            need(self.classes is not None, "there is no list of classes")
            fits = (all(kind[bit] == on for bit, on in pattern) for kind in self.classes or ())
            need(not any(fits), "a listed class breaks the clause")
        else:
            winner, ((bit, on),) = self.rules.condorcet_winner(report[1]), pattern
            _, k, options = self.bits[bit]
            need(winner and bool(options & winner) != on, "a Condorcet winner does not settle this")
            self.assume([(1, self.one), (-1, self.quantiles[k])] if on else [(1, self.quantiles[k])], on)

    def derive(self, axiom: str, report: Report, who: Json = None, *details: Json) -> Iterator[int]:
        """The literals of which the axiom demands at least one."""
        rules, (v, profile) = self.rules, report
        if axiom == "unlike":
            yield from self.unlike()
            return
        if axiom == "non-dictatorial":
            need(tuple(who) in rules.dictators(), "no such dictatorship")
            for leader, order in product(self.leaders(v), self.symmetries[v].alike(who)):
                yield from self.other_ranks(leader, rules.dictated(leader[1], order))
            return
        i = pick(range(rules.n), who)
        if axiom == "no-top-guarantee":
            places = product(self.leaders(v), self.symmetries[v].alike([i]))
            yield from (-self.gets(leader, j, 1) for leader, (j,) in places if rules.ladders[leader[1][j]])
            return
        if axiom == "efficient":
            # Unless someone does better than in this lottery, agent i must do as well.
            ranks, lottery = details
            for j, (r, k, rank) in enumerate(zip(profile, self.vectors[v], listed(ranks), strict=True)):
                if integer(rank, 1, len(rules.ladders[r]) + 1) <= len(rules.ladders[r]):
                    self.check_meets(lottery, self.bit(rules.row(j), k, rules.ladders[r][rank - 1]))
            yield from (self.gets(report, j, rank - 1) for j, rank in enumerate(ranks) if rank > 1)
            yield self.gets(report, i, ranks[i])
            return
        rank, *other = details
        yield self.gets(report, i, rank)
        if axiom in ("proportional", "individually-rational"):
            owed = (rules.uniform() if axiom == "proportional" else rules.endowment)[rules.row(i)]
            options = rules.letters(rules.ladders[profile[i]][rank - 1])
            self.assume([(mass(owed, options) - 1, self.one), (1, self.forms(v)[i])])
        elif axiom == "envy-free":
            yield -self.gets(report, i, rank, row=pick(range(rules.rows), *other))
        else:
            w, told = lie = pick(self.reports, *other)
            others = (j for j in range(rules.n) if j != i)
            alone = all((profile[j], self.vectors[v][j]) == (told[j], self.vectors[w][j]) for j in others)
            need(alone, "another agent's report changes too")
            reportable = (rules.form(str(h)) for h in rules.reportable)
            need(v == w or self.forms(w)[i] in reportable, "not reportable")
            yield -self.gets(report, i, rank, of=lie)

    def unlike(self) -> Iterator[int]:
        """At some profile the ranks are not the recorded ones. A rule for several vectors may pick one."""
        need(not any(any(h[1:]) for h in self.quantiles), "the quantiles must be numbers")
        vectors = [tuple(h[0] for h in self.forms(v)) for v in range(len(self.vectors))]
        for vector in self.references if self.rules.reportable else vectors:
            v = vectors.index(vector)
            for profile, ranks in self.references[vector].items():
                yield from self.other_ranks((v, profile), ranks)

    def add_everywhere(self, formula: Propagation, data: Json) -> None:
        """Clauses at every profile at once, for proofs that need them all."""
        only(data, "bits exclusions meets")
        rules, bits = self.rules, [self.read_bit(*bit) for bit in listed(data["bits"])]
        need(not rules.reportable, "this is for one quantile vector")
        own = [
            [[self.bit(rules.row(i), k, options) for options in ladder] for ladder in rules.ladders]
            for i, k in enumerate(self.vectors[0])
        ]
        if "strategyproof" in rules.axioms:
            self.add_misreports(formula, own)
        # For each leader: its variables, its agents' ladders, and the bits on those.
        places = []
        for report in self.leaders(0):
            start, merged = self.block(report)
            ladders = [own[i][r] for i, r in enumerate(report[1])]
            places.append((start, merged, ladders, frozenset(bit for ladder in ladders for bit in ladder)))
        needing = cache(lambda on: [place[:2] for place in places if on <= place[3]])
        clauses: list[list[int]] = []
        for signs, weights in listed(data["exclusions"]):
            pattern = [(pick(bits, abs(x) - 1), x > 0) for x in listed(signs)]
            self.exclude(pattern, weights)
            blocks = needing(frozenset(bit for bit, on in pattern if on))
            columns = [[(-1 if on else 1) * (s + merged[bit]) for s, merged in blocks] for bit, on in pattern]
            if len(columns) == 2:
                formula.add_pairs(*columns)
            else:
                clauses += map(list, zip(*columns, strict=True))
        for clause in clauses:
            formula.add(clause)
        meets = []
        for lottery, positions in enumerate(listed(data["meets"])):
            need("efficient" in rules.axioms, "'efficient' is not among the statement's axioms")
            meets.append(frozenset(pick(bits, k) for k in listed(positions)))
            for bit in meets[-1]:
                self.check_meets(lottery, bit)
        for start, merged, ladders, wanted in places:
            given = {met & wanted for met in meets}
            for met in (met for met in given if not any(met < other for other in given)):
                # As for one clause of efficiency: each agent has the best rank that the lottery meets.
                ranks = [next((k for k, bit in enumerate(each) if bit in met), len(each)) for each in ladders]
                better = [start + merged[each[k - 1]] for each, k in zip(ladders, ranks, strict=True) if k]
                for bit in {each[k] for each, k in zip(ladders, ranks, strict=True) if k < len(each)}:
                    formula.add([*better, start + merged[bit]])

    def add_misreports(self, formula: Propagation, own: list[list[list[int]]]) -> None:
        """A new variable says that an agent can reach a bit. If it is her own, the truth has it."""
        implied, every = formula.implied, [sorted({bit for each in agent for bit in each}) for agent in own]
        for i, profiles in self.symmetries[0].situations(profile for _, profile in self.leaders(0)):
            reach = next(self.unused)
            for profile, ladder in zip(profiles, own[i], strict=True):
                start, merged = self.block((0, profile))
                for bit in every[i]:
                    there, reached = start + merged[bit], reach + bit
                    implied[there].append(reached)
                    implied[-reached].append(-there)
                    if bit in ladder:
                        implied[reached].append(there)
                        implied[-there].append(-reached)

    def read_lottery(self, k: int, data: Json) -> list[dict[str, Form]]:
        """One list a row. Mass that is left over can be handed out at will, which harms nobody's rank."""
        self.place = f"lotteries[{k}]"
        with at(self.place):
            options = self.rules.options
            rows = [
                dict(zip(options, map(self.rules.form, listed(row)), strict=True)) for row in listed(data)
            ]
            need(len(rows) == self.rules.rows, "wrong number of rows")
        for entries in (*(list(row.values()) for row in rows), *([row[o] for row in rows] for o in options)):
            self.assume([(1, self.one), *((-1, entry) for entry in entries)])
            for entry in entries:
                self.assume([(1, entry)])
        return rows

    def check_meets(self, lottery: Json, bit: int) -> None:
        """The listed lottery has this bit on."""
        rows, (row, k, options) = pick(self.lotteries, lottery), self.bits[bit]
        if (lottery, bit) not in self.met:
            self.met.add((lottery, bit))
            entries = ((1, rows[row][option]) for option in self.rules.letters(options))
            self.assume([(-1, self.one), (1, self.quantiles[k]), *entries])

    def exclude(self, pattern: list[tuple[int, bool]], weights: Json, trades: Sequence[Trade] = ()) -> None:
        """Farkas: the weighted masses would add up to more than any deterministic outcome's."""
        copied = [self.copies(bit, trades) or [bit] for bit, _ in pattern]
        if (argument := repr((pattern, weights, copied))) in self.excluded:
            return
        self.excluded.add(argument)
        worth: dict[tuple[int, str], Fraction] = defaultdict(Fraction)
        terms: list[tuple[Fraction, Form]] = []
        for (bit, on), given, copies in zip(pattern, listed(weights), copied, strict=True):
            need(number(given) > 0, "a weight must be positive")
            weight = number(given) if on else -number(given)
            terms += [(weight, self.one), (-weight, self.quantiles[self.bits[bit][1]])]
            for row, _, options in map(self.bits.__getitem__, copies):
                for option in self.rules.letters(options):
                    worth[row, option] += weight / len(copies)
        self.assume([*terms, (-self.rules.supply(worth), self.one)], strict=all(on for _, on in pattern))

    def read_classes(self, data: Json) -> list[dict[int, bool]]:
        """Each pattern of bits is a listed lottery's or is excluded, so the list of classes is complete."""
        with at("classes"):
            only(data, "bits lotteries exclusions")
            need(self.rules.voting and not any(any(h[1:]) for h in self.quantiles), "need fixed quantiles")
            bits = [self.read_bit(*bit) for bit in listed(data["bits"])]
            rows = [self.rules.lottery(lottery)[0] for lottery in listed(data["lotteries"])]
        asked = {b: (self.rules.letters(self.bits[b][2]), self.quantiles[self.bits[b][1]][0]) for b in bits}
        classes = [{bit: mass(row, options) >= 1 - h for bit, (options, h) in asked.items()} for row in rows]
        ending: dict[int, list[list[int]]] = defaultdict(list)
        for k, exclusion in enumerate(listed(data["exclusions"])):
            self.place = f"classes: exclusions[{k}]"
            with at(self.place):
                signs, weights = exclusion
                self.exclude([(pick(bits, abs(x) - 1), x > 0) for x in listed(signs)], weights)
                ending[max(map(abs, signs))].append(signs)
        known = {tuple(kind[bit] for bit in bits) for kind in classes}
        pending: list[tuple[bool, ...]] = [()]
        while pending:
            begun = pending.pop()
            if not any(all(begun[abs(x) - 1] == (x > 0) for x in signs) for signs in ending[len(begun)]):
                if len(begun) < len(bits):
                    pending += [(*begun, False), (*begun, True)]
                else:
                    digits = "".join("01"[on] for on in begun)
                    need(begun in known, f"classes: pattern {digits} is not listed or excluded")
        return classes


def read_proofs(certificate: Json, rules: Statement, together: Sequence[Vector] = ()) -> list[Proof]:
    references, proofs = rules.references(certificate), []
    need(not together or not references or references.keys() == set(together), "reference: other quantiles")
    need(rules.unlike is None or references, "reference: it is empty")
    for k, data in enumerate(listed(certificate["proofs"])):
        with at(f"proofs[{k}]"):
            proofs.append(Proof(rules, data, together, references))
    return proofs


def check_proved(cell: Cell, leaf: Json, proofs: list[Proof], rules: Statement) -> None:
    only(leaf, "proof agents")
    fault = pick(proofs, leaf["proof"]).fault_on(rules.renumbered(cell, leaf["agents"]))
    need(fault is None, f"proofs[{leaf['proof']}]: {fault}")


def check_impossibility(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    cells, scope, where = stated_cells(statement), statement["scope"], stated_quantiles(statement)
    need(scope in (["together"] if rules.reportable else ["every", "some"]), "statement: wrong scope")
    lemma = f" By the cloning lemma for these axioms, the same holds for every multiple of {rules.n} agents."
    lifted = "" if against_cloning(statement) else lemma
    if scope == "together":
        points = [corner for cell in cells for corner in cell.corners]
        proofs = read_proofs(certificate, rules, points)
        need(len(points) == len(cells), "statement: reportable quantiles need a finite set of true ones")
        need(len(proofs) == 1 and "cover" not in certificate, "there must be one proof, and no cover")
        with at("proofs[0]"):
            need(not any(any(h[1:]) for h in proofs[0].quantiles), "the quantiles must be numbers")
            fault = proofs[0].fault_on(points[:1])
            need(fault is None, str(fault))
        return f"No {rules.describe()} at all quantile vectors of {where} together."
    proofs, covered = read_proofs(certificate, rules), 0
    for place, cell, leaf in covered_cells(certificate):
        with at(place):
            need(leaf is not None or scope == "some", "it has no proof")
            if leaf is not None:
                check_proved(cell, leaf, proofs, rules)
                covered += 1
    need(covered, "cover: no cell has a proof")
    if scope == "some":
        return f"No {rules.describe()} in the cells of {where} that have a proof: {covered} of them.{lifted}"
    return f"No {rules.describe()}, at any quantile vector of {where}.{lifted}"


def against_cloning(statement: Json) -> str | None:
    """Why the impossibility need not hold for each multiple of its number of agents, if it need not."""
    if statement["setting"] != "voting":
        return "cloning is for voting"
    if statement["distinct"] or not (statement["common"] or re.fullmatch("[0-9/]+", statement["quantiles"])):
        return "cloning needs a common quantile"
    demanded = (*statement["axioms"], *["unlike"] * ("unlike" in statement))
    return next((f"cloning does not preserve {a}" for a in demanded if a not in KEPT_BY_CLONING), None)


KINDS["impossibility"] = check_impossibility, "cover proofs reference"


# -------------------- existence
"""A rule exists throughout some cells of quantiles: for each, a table of lotteries that are affine in h.

The other cells may have proofs that none does, so this kind rests on rule_table and on impossibility.
"""

# For each cell, given by its corners: "exists", "impossible", or None if the certificate does not say.
Verdicts = dict[frozenset[Vector], str | None]


def check_existence(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    need(not rules.reportable and rules.unlike is None, "statement: this needs a rule table")
    need(statement["scope"] in ("every", "some"), "statement: wrong scope")
    proofs, tables = (
        read_proofs({"proofs": certificate.get("proofs", [])}, rules),
        listed(certificate["tables"]),
    )
    checked, verdicts = set(), Verdicts()
    for place, cell, leaf in covered_cells(certificate):
        with at(place):
            verdict = verdicts[frozenset(cell.corners)] = _verdict(leaf)
            need(verdict == "exists" or statement["scope"] == "some", "it has no table")
            if verdict == "impossible":
                check_proved(cell, leaf, proofs, rules)
            elif verdict == "exists":
                only(leaf, "table agents")
                table, corners = pick(tables, leaf["table"]), rules.renumbered(cell, leaf["agents"])
                if (case := (leaf["table"], frozenset(corners))) not in checked:
                    checked.add(case)
                    with at(f"tables[{leaf['table']}]"):
                        _check_on_cell(TabledRule(rules, corners), table)
    need(checked and len({number for number, _ in checked}) == len(tables), "tables: each must serve a cell")
    subject, where = f"Some {rules.describe()}", stated_quantiles(statement)
    if statement["scope"] == "every":
        return f"{subject}, at each quantile vector of {where}."
    if statement["common"] and statement["quantiles"][0] in "[(":
        found = [
            [i["quantiles"] for i in intervals_of(verdicts) if i["verdict"] == v]
            for v in ("exists", "impossible")
        ]
        some, none = (f"at each common quantile of {' and '.join(each)}" if each else "" for each in found)
    else:
        tally = Counter(verdicts.values())
        some = f"in the cells of {where} that have a table: {tally['exists']} of {len(verdicts)}"
        none = f"in the {tally['impossible']} that have a proof" if tally["impossible"] else ""
    return f"{subject} {some}." + (f" None is {none}." if none else "")


def _check_on_cell(rule: TabledRule, table: Json) -> None:
    only(table, "lotteries orbits choices exclusions")
    rules = rule.rules
    for k, lottery in enumerate(listed(table["lotteries"])):
        with at(f"lotteries[{k}]"):
            grid = tuple(tuple(map(rule.values, listed(row))) for row in listed(lottery))
            need([len(row) for row in grid] == [rules.m] * rules.rows, "wrong number of rows or options")
            for c in range(len(rule.corners)):
                rows = [[entry[c] for entry in row] for row in grid]
                whole = all(
                    min(row) >= 0 and (sum(row) <= 1 if rules.spare else sum(row) == 1) for row in rows
                )
                need(whole, "probabilities must be ≥ 0 and sum to 1")
                need(max(map(sum, zip(*rows, strict=True))) <= 1, "an item is given out more than once")
            rule.lotteries.append(grid)
    quantiles = list(zip(*rule.corners, strict=True))
    # Anonymity binds agents of equal quantile, so no two quantiles may cross inside the cell.
    for first in quantiles if {"anonymous", "equal-treatment"} & set(rules.axioms) else ():
        gaps = ([x - y for x, y in zip(first, second, strict=True)] for second in quantiles)
        need(not any(min(gap) < 0 < max(gap) for gap in gaps), "two quantiles are equal in part of the cell")
    levels = tuple(map(rule.level, quantiles))
    rule.add_table(levels, table, len(rule.lotteries))
    for k, exclusion in enumerate(listed(table["exclusions"])):
        with at(f"exclusions[{k}]"):
            only(exclusion, "demands")
            rule.add_exclusion(exclusion)
    rule.check(levels)


def _verdict(leaf: Json) -> str | None:
    return None if leaf is None else "exists" if "table" in leaf else "impossible"


def decided_cells(certificate: Json) -> Verdicts:
    """What an accepted certificate, of this kind or an impossibility, says of each cell."""
    if "cover" not in certificate:
        return {frozenset(cell.corners): "impossible" for cell in stated_cells(certificate["statement"])}
    return {frozenset(cell.corners): _verdict(leaf) for _, cell, leaf in covered_cells(certificate)}


def intervals_of(cells: Verdicts) -> list[Json]:
    """For cells of one common quantile: the longest intervals with one verdict."""
    pieces = sorted((min(corners)[0], max(corners)[0], verdict) for corners, verdict in cells.items())
    intervals = []
    for verdict, group in groupby(pieces, key=lambda piece: piece[2]):
        run = list(group)
        (low, after, _), (before, high, _) = run[0], run[-1]
        text = f"{'[' if low == after else '('}{low},{high}{']' if before == high else ')'}"
        intervals.append({"quantiles": text, "verdict": verdict})
    return intervals


KINDS["existence"] = check_existence, "cover tables proofs"


# -------------------- lottery_impossibility
"""No rule meets axioms that read whole lotteries: a proof by case splits and Farkas vectors.

The unknowns are the entries of the rule's lotteries, each at least 0. Each step establishes that one of
some linear conditions, its cases, holds. The last step has no case.
"""

# Pairs of an unknown and its coefficient; then ">=", ">" or "=="; then the number on the right.
Alternative = tuple[frozenset[tuple[Any, Fraction | int]], str, Fraction | int]


def _linear(
    terms: Iterable[tuple[Any, Fraction | int]], relation: str, bound: Fraction | int = 0
) -> Alternative:
    total: dict[Any, Fraction | int] = defaultdict(int)
    for unknown, coefficient in terms:
        total[unknown] += coefficient
    return frozenset(term for term in total.items() if term[1]), relation, bound


def _denied(condition: Alternative) -> Alternative:
    terms, relation, bound = condition
    return frozenset((x, -c) for x, c in terms), {">=": ">", ">": ">="}[relation], -bound


class LotteryProof(LotteryQuestion):
    """Unless agents and items are equally many, one more row holds what is left over of each item."""

    def __init__(self, certificate: Json) -> None:
        with at("statement"):
            super().__init__(certificate["statement"], "unlike")
        self.height = self.rows + (not self.voting and len(self.options) != self.n)
        self.rival = certificate["rival"]
        need((self.rival is None) == (certificate["statement"]["unlike"] is None), "unlike needs its rival")
        with at("profiles"):
            self.profiles = [self.ballots(profile) for profile in listed(certificate["profiles"])]
        self.orbits = {self.least_form(profile)[0] for profile in self.profiles}
        with at("unknowns"):
            unknowns = [self.read_unknown(*listed(unknown)) for unknown in listed(certificate["unknowns"])]
        with at("conditions"):
            self.conditions = [
                _linear(((pick(unknowns, x), number(c)) for x, c in terms), relation, number(bound))
                for terms, relation, bound in listed(certificate["conditions"])
            ]
            need(all(relation in (">=", ">") for _, relation, _ in self.conditions), "an unknown relation")
        self.steps: list[set[Alternative]] = []

    def read_unknown(self, position: Json, row: Json, option: Json = None) -> Any:
        """An entry or, given a deterministic outcome, its weight in an ex post efficient mixture."""
        profile = pick(self.profiles, position)
        if option is None:
            return profile, tuple(listed(row))
        return self.unknown(profile, integer(row, 0, self.height - 1), option)

    def mass(
        self, profile: Ballots, row: int, options: Iterable[str], sign: int = 1
    ) -> list[tuple[Any, int]]:
        return [(self.unknown(profile, row, option), sign) for option in options]

    def follow(self, reason: Json, *details: Any) -> set[Alternative]:
        """The cases that a step establishes."""
        if reason in ("sum", "cases"):
            shown = [pick(self.conditions, k) for k in listed(details[0])]
            (self.check_sum if reason == "sum" else self.check_cases)(shown, *details[1:])
            return set(shown)
        if reason == "unlike":
            return self.differs(*details)
        need(reason in ("row", "column", *self.axioms), f"{reason!r} is not among the axioms")
        return set(LOTTERY_PREMISES[reason](self, pick(self.profiles, details[0]), *details[1:]))

    def check_sum(self, shown: list[Alternative], steps: Json, weights: Json) -> None:
        """Deny all that is shown. Each cited step then has one case left, and the weighted sum is absurd."""
        left = [pick(self.steps, k).difference(shown) for k in listed(steps)]
        need(all(len(cases) == 1 for cases in left), "a cited step does not have exactly one case left")
        summands = [*(case for (case,) in left), *map(_denied, shown)]
        total: dict[Any, Fraction] = defaultdict(Fraction)
        least, strict = Fraction(0), False
        for (terms, relation, bound), weight in zip(summands, map(number, listed(weights)), strict=True):
            need(weight >= 0 or relation == "==", "an inequality has a negative weight")
            for unknown, coefficient in terms:
                total[unknown] += weight * coefficient
            least += weight * bound
            strict |= relation == ">" and weight > 0
        need(all(coefficient <= 0 for coefficient in total.values()), "the sum may be positive")
        need(least > 0 or (strict and least == 0), "the sum need not be positive")

    def check_cases(self, shown: list[Alternative], steps: Json) -> None:
        """Deny all that is shown. Each cited step then has one case left, which holds; the last has none."""
        false = set(shown)
        *before, last = (pick(self.steps, k) for k in listed(steps))
        for cases in before:
            need(len(cases - false) == 1, "a cited step does not have exactly one case left")
            false.add(_denied(*(cases - false)))
        need(last <= false, "the last cited step has a case left")

    def row_is_full(self, profile: Ballots, row: Json) -> list[Alternative]:
        return [_linear(self.mass(profile, integer(row, 0, self.rows - 1), self.outcomes), "==", 1)]

    def column_is_full(self, profile: Ballots, item: Json) -> list[Alternative]:
        need(not self.voting and item in self.options, "there is no such item")
        return [_linear(((self.unknown(profile, row, item), 1) for row in range(self.height)), "==", 1)]

    def equal_rows(self, profile: Ballots, i: Json, j: Json, option: Json) -> list[Alternative]:
        need(pick(profile, i) == pick(profile, j), "the two agents' rankings differ")
        own, other = self.mass(profile, self.row(i), [option]), self.mass(profile, self.row(j), [option], -1)
        return [_linear(own + other, "==")]

    def winner_is_certain(self, profile: Ballots, option: Json) -> list[Alternative]:
        need(option in self.options and self.beats_all_others(profile, option), "no Condorcet winner")
        return [_linear(self.mass(profile, 0, [option]), "==", 1)]

    def leads(self, profile: Ballots, agent: Json, other: Ballots, row: int) -> list[Alternative]:
        """For each rank: her lottery gives it, or better, at least as often as a row at the other profile."""
        tops, own = self.tops(pick(profile, agent)), self.row(agent)
        return [_linear(self.mass(profile, own, top) + self.mass(other, row, top, -1), ">=") for top in tops]

    def no_envy(self, profile: Ballots, agent: Json, other: Json, rank: Json) -> list[Alternative]:
        return [pick(self.leads(profile, agent, profile, integer(other, 0, self.n - 1)), rank - 1)]

    def leads_over_lie(self, profile: Ballots, agent: Json, lie: Json) -> list[Alternative]:
        changed = self.ballots([lie if i == agent else truth for i, truth in enumerate(profile)])
        need(self.least_form(changed)[0] in self.orbits, "the lie leads out of the listed profiles")
        return self.leads(profile, agent, changed, self.row(agent))

    def truth_dominates(self, profile: Ballots, agent: Json, lie: Json, rank: Json) -> list[Alternative]:
        return [pick(self.leads_over_lie(profile, agent, lie), rank - 1)]

    def lie_does_not_dominate(
        self, profile: Ballots, agent: Json, lie: Json, rank: Json
    ) -> list[Alternative]:
        """If the lie is better at this rank, the truth is better at another."""
        leads = self.leads_over_lie(profile, agent, lie)
        others = [(terms, ">", bound) for k, (terms, _, bound) in enumerate(leads, 1) if k != rank]
        return [pick(leads, rank - 1), *others]

    def cannot_improve(self, profile: Ballots, moves: Json) -> list[Alternative]:
        """If all entries that the moves take from were positive, a little of them would be an improvement."""
        shift = {(integer(row, 0, self.height - 1), option): number(by) for row, option, by in listed(moves)}
        need(all(option in self.outcomes for _, option in shift), "an unknown option")

        def change(rows: Iterable[int], options: list[str]) -> Fraction | int:
            return sum(shift.get((row, option), 0) for row in rows for option in options)

        totals = [change([row], self.outcomes) for row in range(self.rows)]
        totals += [] if self.voting else [change(range(self.height), [item]) for item in self.options]
        need(not any(totals), "the moves do not lead to a lottery")
        gains = [
            change([self.row(i)], top) for i, ranking in enumerate(profile) for top in self.tops(ranking)
        ]
        need(any(gains) and min(gains) >= 0, "the moves are no improvement")
        return [_linear(self.mass(profile, row, [o], -1), ">=") for (row, o), by in shift.items() if by < 0]

    def is_mixture(self, profile: Ballots, row: Json, option: Json) -> list[Alternative]:
        """An entry is the weight of the Pareto-optimal outcomes that have it."""
        spare_row = integer(row, 0, self.height - 1) == self.rows
        having = [
            m for m in self.pareto_optimal(profile) if (option not in m if spare_row else m[row] == option)
        ]
        return [_linear([*self.mass(profile, row, [option]), *(((profile, m), -1) for m in having)], "==")]

    def differs(self) -> set[Alternative]:
        """Rows add up to 1, so a rule that is not the rival exceeds it in some entry."""
        only(self.rival, "lotteries choices")
        lotteries = [self.lottery(lottery) for lottery in listed(self.rival["lotteries"])]
        table = zip(sorted(self.all_ballots(anonymous=False)), listed(self.rival["choices"]), strict=True)
        return {
            _linear(self.mass(profile, row, [option]), ">", given.get(option, 0))
            for profile, choice in table
            for row, given in enumerate(pick(lotteries, choice))
            for option in self.outcomes
            if given.get(option) != 1
        }


LOTTERY_PREMISES: dict[str, Any] = {
    "row": LotteryProof.row_is_full,
    "column": LotteryProof.column_is_full,
    "equal-treatment": LotteryProof.equal_rows,
    "condorcet-consistent": LotteryProof.winner_is_certain,
    "sd-envy-free": LotteryProof.no_envy,
    "sd-strategyproof": LotteryProof.truth_dominates,
    "weak-sd-strategyproof": LotteryProof.lie_does_not_dominate,
    "sd-efficient": LotteryProof.cannot_improve,
    "ex-post-efficient": LotteryProof.is_mixture,
}


def check_lottery_impossibility(certificate: Json) -> str:
    proof = LotteryProof(certificate)
    for k, step in enumerate(listed(certificate["steps"])):
        with at(f"steps[{k}]"):
            proof.steps.append(proof.follow(*listed(step)))
    need(proof.steps[-1:] == [set()], "the last step is no contradiction")
    if proof.rival is not None:
        name = certificate["statement"]["unlike"]
        return f"No {proof.describe()}, except perhaps the one tabled here under the name {name!r}."
    return f"No {proof.describe()}. The proof uses {len(proof.orbits)} of the profiles."


KINDS["lottery-impossibility"] = check_lottery_impossibility, "profiles unknowns conditions steps rival"


# -------------------- lottery_records
"""Holding what is said of all rules to a table of lotteries, or to an impossibility over real lotteries."""

def _hold_lottery_synthesis(check: Json, certificate: Json) -> list[str]:
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer = "exists" if certificate["kind"] == "lottery-table" else "impossible"
    need(said["answer"] == answer, "the certificate gives the other answer")
    need(check["verdict"] == ("verified" if said["expected"] == answer else "refuted"), "wrong verdict")
    for key in ("axioms", "rankings"):
        need(said[key] == statement[key], f"the check and the certificate differ in {key}")
    need(domain["setting"] == statement["setting"], "the setting differs")
    need(domain["sizes"] == [[statement["agents"], len(statement["options"])]], "the sizes differ")
    need(domain["quantiles"] is None and not domain.get("step"), "the domain says more than the certificate")
    need(statement.get("unlike") in (None, said["unlike"]), "the certificate leaves room for one rule")
    if title := re.fullmatch(r"(no|some) (?:rule|mechanism) (?:other than (.*) )?is (.*)", check["axiom"]):
        stated = {"no": "impossible", "some": "exists"}[title[1]], title[2], re.split(", | and ", title[3])
        need(stated == (said["expected"], said["unlike"], said["axioms"]), "the title says something else")
    if answer == "exists" and said["unlike"] is not None:
        return [f"that the table differs from {said['unlike']}"]
    return [f"that the rule tabled as {said['unlike']} is that rule"] if statement.get("unlike") else []


def _read_lottery_synthesis(result: Json) -> Iterator[Owed]:
    answer = result["verdict"]
    said = result | {"answer": answer, "expected": answer}
    check = {"axiom": "", "verdict": "verified", "domain": result["domain"], "synthesis": said}
    yield "the answer", check, {"exists": "rule.json", "impossible": "certificate.json"}[answer]


HOLDERS.update(dict.fromkeys(("lottery-table", "lottery-impossibility"), _hold_lottery_synthesis))
RESULT_READERS["linear"] = _read_lottery_synthesis


# -------------------- lottery_table
"""A rule given as a table meets axioms that read whole lotteries.

The table lists one profile an orbit of its `symmetries`, which define the rule at the others. Renaming
turns a violation of an axiom into another, so it is enough to look for one at the listed profiles.
"""

class LotteryTable(LotteryQuestion):
    def __init__(self, certificate: Json) -> None:
        symmetries = listed(certificate["symmetries"])
        with at("statement"):
            super().__init__(certificate["statement"], symmetries=symmetries)
            asked = {"anonymous", "neutral"}.intersection(self.axioms)
            need(asked <= set(symmetries) <= {"anonymous", "neutral"}, "the symmetries are not the axioms'")
        with at("lotteries"):
            lotteries = [self.lottery(lottery) for lottery in listed(certificate["lotteries"])]
        with at("profiles"):
            self.profiles = [self.ballots(profile) for profile in listed(certificate["profiles"])]
            orbits = {self.least_form(profile)[0] for profile in self.profiles}
            for profile in self.all_ballots(self.anonymous):
                need(self.least_form(profile)[0] in orbits, f"there is no lottery for {', '.join(profile)}")
        self.values: dict[Entry, Fraction] = {}
        for k, (profile, choice) in enumerate(
            zip(self.profiles, listed(certificate["choices"]), strict=True)
        ):
            with at(f"choices[{k}]"):
                for row, given in enumerate(pick(lotteries, choice)):
                    for option in self.outcomes:
                        p = given.get(option, Fraction(0))
                        kept = self.values.setdefault(self.unknown(profile, row, option), p)
                        need(kept == p, "the lottery does not follow a renaming")
        self.share = cache(self._share)

    def _share(self, profile: Ballots, agent: int) -> Row:
        return {o: self.values[self.unknown(profile, self.row(agent), o)] for o in self.outcomes}

    def masses(self, ranking: str, row: Row) -> list[Fraction]:
        return [mass(row, top) for top in self.tops(ranking)]

    def check_fairness(self, profile: Ballots) -> None:
        rows = [self.share(profile, agent) for agent in range(self.n)]
        for i, j in permutations(range(self.rows), 2):
            if "equal-treatment" in self.axioms and profile[i] == profile[j]:
                need(rows[i] == rows[j], f"agents {i + 1} and {j + 1} are treated differently")
            if "sd-envy-free" in self.axioms:
                pairs = zip(self.masses(profile[i], rows[i]), self.masses(profile[i], rows[j]), strict=True)
                need(all(own >= other for own, other in pairs), f"agent {i + 1} envies agent {j + 1}")
        for option in self.options if "condorcet-consistent" in self.axioms else ():
            need(rows[0][option] == 1 or not self.beats_all_others(profile, option), f"{option} should win")

    def check_lies(self, profile: Ballots) -> None:
        for i, truth in enumerate(profile):
            honest = self.masses(truth, self.share(profile, i))
            for lie in self.rankings:
                lied = self.masses(truth, self.share((*profile[:i], lie, *profile[i + 1 :]), i))
                if any(a < b for a, b in zip(honest, lied, strict=True)):
                    loses = any(a > b for a, b in zip(honest, lied, strict=True))
                    need(loses and "sd-strategyproof" not in self.axioms, f"agent {i + 1} gains by {lie}")

    def check_utilities(self, profile: Ballots, steps: Json) -> None:
        """An improvement would raise the total of any utilities that fall by a positive step at each rank."""
        utilities = []
        for ranking, own in zip(profile, listed(steps), strict=True):
            falls = list(zip(self.tops(ranking), map(number, listed(own)), strict=True))
            need(all(step > 0 for _, step in falls), "a step of utility is not positive")
            utilities.append({o: sum(step for top, step in falls if o in top) for o in self.outcomes})
        total = sum(u[o] * p for i, u in enumerate(utilities) for o, p in self.share(profile, i).items())
        best = max(sum(u[m[self.row(i)]] for i, u in enumerate(utilities)) for m in self.matchings())
        need(total >= best, "the lottery does not have the highest total utility")

    def check_mixture(self, profile: Ballots, mixture: Json) -> None:
        optimal, mixed = self.pareto_optimal(profile), Counter[tuple[int, str]]()
        for outcome, weight in listed(mixture):
            need(tuple(outcome) in optimal and number(weight) > 0, "a part is not Pareto-optimal or positive")
            mixed.update(dict.fromkeys(enumerate(outcome), number(weight)))
        given = (((row, o), p) for row in range(self.rows) for o, p in self.share(profile, row).items())
        need(all(mixed[entry] == p for entry, p in given), "the mixture is not the lottery")


def check_lottery_table(certificate: Json) -> str:
    table = LotteryTable(certificate)
    for k, profile in enumerate(table.profiles):
        with at(f"profile {', '.join(profile)}"):
            table.check_fairness(profile)
            if {"sd-strategyproof", "weak-sd-strategyproof"}.intersection(table.axioms):
                table.check_lies(profile)
            if "sd-efficient" in table.axioms:
                table.check_utilities(profile, certificate["utilities"][k])
            if "ex-post-efficient" in table.axioms:
                table.check_mixture(profile, certificate["mixtures"][k])
    for axiom, evidence in (("sd-efficient", "utilities"), ("ex-post-efficient", "mixtures")):
        owed = len(table.profiles) if axiom in table.axioms else 0
        need(len(certificate[evidence]) == owed, f"some {evidence} have no meaning here")
    return f"The tabled {table.describe()}."


KINDS["lottery-table"] = check_lottery_table, "symmetries profiles lotteries choices utilities mixtures"


# -------------------- witness
"""A witness: one instance at which an axiom fails."""

EFFICIENCY_AXIOMS = ("efficient", "sd-efficient", "ex-post-efficient", "pc-efficient")
BENCHMARK_AXIOMS = ("proportional", "individually-rational")
ENVY_AXIOMS = ("envy-free", "sd-envy-free")
LOTTERY_AXIOMS = (*EFFICIENCY_AXIOMS, *BENCHMARK_AXIOMS, "condorcet-consistent", "equal-treatment")
# The fields of each axiom's witness.
MISREPORT = "agent misreport misreported_quantile changed_lottery"
FIELDS = {
    **dict.fromkeys(EFFICIENCY_AXIOMS, "agent better_lottery"),
    **dict.fromkeys(BENCHMARK_AXIOMS, "agent"),
    **dict.fromkeys(ENVY_AXIOMS, "agent envied"),
    **{f"{way}strategyproof": MISREPORT for way in ("", "quantile-", "sd-", "weak-sd-", "pc-")},
    **{f"{way}participation": "agent abstains changed_lottery" for way in ("", "sd-", "weak-sd-")},
    "monotonic": f"{MISREPORT} promoted",
    "anonymous": "swapped changed_lottery",
    "neutral": "renamed changed_lottery",
    "condorcet-consistent": "winner",
    "equal-treatment": "agent twin",
}
WITNESSED = tuple(FIELDS)
# Remarks that a search adds to a witness. They are no part of what is established.
UNREAD = ("explanation", "region")
MAX_MATCHINGS = 200_000


def check_witness(certificate: Json) -> str:
    axiom, rule = certificate["statement"]["axiom"], certificate["statement"]["rule"]
    witness = certificate["witness"]
    need(axiom in WITNESSED, f"no witness is defined for {axiom!r}")
    need(witness.get("axiom", axiom) == axiom, "the witness is for another axiom than the statement")
    need(rule is None or type(rule) is str, "the rule's name must be text")
    need(axiom == "ex-post-efficient" or "weights" not in certificate, "weights have no meaning here")
    only(certificate["statement"], "axiom rule")
    only(witness, "instance axiom", FIELDS[axiom], *UNREAD)
    case = Case(witness["instance"])
    need(case.given, "the instance has no lottery")
    with at("witness"):
        if axiom in (*EFFICIENCY_AXIOMS, *BENCHMARK_AXIOMS):
            _check_dominated(axiom, case, witness, certificate.get("weights"))
        elif axiom in ENVY_AXIOMS:
            i, j = case.number[witness["agent"]], case.number[witness["envied"]]
            need(not case.voting, "envy is defined for matching")
            need(_is_tempted(axiom, case, i, case.given[j]), "the agent does not envy the other")
        elif axiom == "equal-treatment":
            i, j = case.number[witness["agent"]], case.number[witness["twin"]]
            alike = (case.rankings[i], case.stated[i]) == (case.rankings[j], case.stated[j])
            need(alike and case.given[case.row(i)] != case.given[case.row(j)], "no equals get unequal rows")
        elif axiom == "condorcet-consistent":
            _check_condorcet(case, witness["winner"])
        elif "abstains" in FIELDS[axiom]:
            _check_abstention(axiom, case, witness)
        elif "misreport" in FIELDS[axiom]:
            _check_misreport(axiom, case, witness)
        else:
            _check_asymmetry(axiom, case, witness)
    reports = [*case.rankings, *([case.tiers(witness["misreport"])] if "misreport" in witness else [])]
    has_ties = not case.short_lists and any(len(tier) > 1 for tiers in reports for tier in tiers)
    where = f"{case}{', with ties' * has_ties}"
    if rule is None and axiom in (*LOTTERY_AXIOMS, *ENVY_AXIOMS):
        return f"The recorded lottery fails {axiom} on {where}."
    # A name of several words is quoted, lest it read as part of the sentence.
    subject = "The rule" if rule is None else f"Rule {rule if rule.split() == [rule] else repr(rule)}"
    return f"{subject} fails {axiom} on {where}, taking the recorded lotteries as the rule's."


def _pairwise_advantage(first: Row, second: Row, tiers: Tiers) -> Fraction:
    """How much more likely `first` is than `second` to give the better option, drawn independently."""
    place = {option: k for k, tier in enumerate(tiers) for option in tier}
    pairs = ((p * q, place[y] - place[x]) for x, p in first.items() for y, q in second.items())
    return sum((chance if lead > 0 else -chance for chance, lead in pairs if lead), Fraction(0))


def _is_tempted(axiom: str, case: Case, i: int, other: Row) -> bool:
    """Would agent i rather have this row than her own, in the way that the axiom's name says?"""
    own, tiers = case.given[case.row(i)], case.rankings[i]
    if axiom.startswith("pc-"):
        return _pairwise_advantage(other, own, tiers) > 0
    if "sd-" in axiom:
        return not case.dominates(own, other, i) and (
            axiom.startswith("sd-") or case.dominates(other, own, i)
        )
    return rank_of(other, tiers, case.quantile(i)) < case.rank(case.given, i)


def _check_condorcet(case: Case, winner: str) -> None:
    need(case.voting and winner in case.options, "the winner must be an option in voting")
    voters = list(zip(case.rankings, case.counts, strict=True))
    for other in sorted(set(case.options) - {winner}):
        sure = {winner: Fraction(1)}, {other: Fraction(1)}
        margin = sum(count * _pairwise_advantage(*sure, tiers) for tiers, count in voters)
        need(margin > 0, f"the winner does not beat {other}")
    need(set(case.given[0]) != {winner}, "the winner has probability 1")


def _check_abstention(axiom: str, case: Case, witness: Json) -> None:
    i, (without,) = case.number[witness["agent"]], case.read(witness, "changed_lottery")
    need(case.voting and witness["abstains"] is True, "an agent must abstain from a vote")
    need(case.counts[i] == 1 < sum(case.counts), "the agent who abstains must be one of several voters")
    need(_is_tempted(axiom, case, i, without), "abstaining gains nothing")


def _check_dominated(axiom: str, case: Case, witness: Json, weights: Json) -> None:
    given, i = case.given, case.number[witness["agent"]]
    if axiom in BENCHMARK_AXIOMS:
        benchmark = case.uniform() if axiom == "proportional" else case.endowment
        need(benchmark, "the instance has no endowment")
        need(case.rank(benchmark, i) < case.rank(given, i), "the agent does not prefer the benchmark")
        return
    better = case.read(witness, "better_lottery")
    if axiom == "efficient":
        new, old = ([case.rank(lottery, j) for j in case.agents] for lottery in (better, given))
        need(all(map(le, new, old)), "the better lottery is worse for someone")
        need(new[i] < old[i], "the agent does not gain from the better lottery")
        return
    if axiom == "pc-efficient":
        rows = ((better[case.row(j)], given[case.row(j)], case.rankings[j]) for j in case.agents)
        advantages = [_pairwise_advantage(*each) for each in rows]
        need(min(advantages) >= 0 < advantages[i], "the better lottery is worse for someone, or no gain")
        return
    kept = all(case.dominates(better[case.row(j)], given[case.row(j)], j) for j in case.agents)
    need(kept, "the better lottery does not stochastically dominate for everyone")
    need(not case.dominates(given[case.row(i)], better[case.row(i)], i), "the agent does not gain")
    if axiom == "ex-post-efficient":
        optimal = list(optimal_outcomes(case))
        used = {entry for outcome in optimal for entry in enumerate(outcome)}
        if any((r, option) not in used for r, row in enumerate(given) for option in row):
            return
        need(weights is not None, "each entry lies in a Pareto-optimal outcome, and no weights are given")
        worth = [{option: number(weights[r][option]) for option in row} for r, row in enumerate(given)]
        value = sum(worth[r][option] * p for r, row in enumerate(given) for option, p in row.items())
        best = max(sum(worth[r][option] for r, option in enumerate(outcome)) for outcome in optimal)
        need(best < value, "the weights do not set the lottery apart from the Pareto-optimal outcomes")


def optimal_outcomes(case: Case) -> Iterator[tuple[str, ...]]:
    """The Pareto-optimal options, or matchings, within the lottery's support."""
    places = [{o: k for k, tier in enumerate(tiers) for o in tier} for tiers in case.rankings]
    outcomes: list[tuple[str, ...]] = [()]
    for row in case.given:
        outcomes = [(*begun, o) for begun in outcomes for o in row if _has_room(case, begun, o)]
        need(len(outcomes) <= MAX_MATCHINGS, "the lottery's support holds too many matchings to list")
    for outcome in outcomes:
        if case.voting:
            gains = ([place[outcome[0]] - place[other] for place in places] for other in case.options)
            dominated = any(min(gain) >= 0 and max(gain) > 0 for gain in gains)
        else:
            dominated = any(_can_trade_up(case, outcome, places, i) for i in case.agents)
        if not dominated:
            yield outcome


def _has_room(case: Case, matching: tuple[str, ...], item: str) -> bool:
    return item in case.spare or matching.count(item) < case.seats[item]


def _can_trade_up(case: Case, matching: tuple[str, ...], places: list[dict[str, int]], i: int) -> bool:
    """Can agent i take a better item, each displaced agent moving on to one that is no worse?"""
    taken = [item for item, place in places[i].items() if place < places[i][matching[i]]]
    for item in taken:
        if item == matching[i] or _has_room(case, matching, item):
            return True
        for holder in (places[j] for j in case.agents if matching[j] == item):
            taken += [
                other for other, place in holder.items() if place <= holder[item] and other not in taken
            ]
    return False


def _check_misreport(axiom: str, case: Case, witness: Json) -> None:
    i, changed = case.number[witness["agent"]], case.read(witness, "changed_lottery")
    truth, lie = case.rankings[i], case.tiers(witness["misreport"])
    same_quantile = "misreported_quantile" not in witness or quantile(
        witness["misreported_quantile"]
    ) == case.quantile(i)
    need(case.counts[i] == 1, "the agent who misreports must be a single voter")
    need(same_quantile or axiom == "quantile-strategyproof", f"{axiom} allows no false quantile")
    need(lie != truth or not same_quantile, "the misreport is the truth")
    before, after = case.given[case.row(i)], changed[case.row(i)]
    if axiom == "monotonic":
        option = witness["promoted"]
        need(_is_promotion(truth, lie, option), "the misreport does more than move that option up")
        need(after.get(option, 0) < before.get(option, 0), "the option's probability does not fall")
    else:
        need(_is_tempted(axiom, case, i, after), "the misreport gains nothing")


def _is_promotion(truth: Tiers, lie: Tiers, option: str) -> bool:
    old, new = ({o: k for k, tier in enumerate(tiers) for o in tier} for tiers in (truth, lie))
    rest = [[others for tier in tiers if (others := set(tier) - {option})] for tiers in (truth, lie)]
    not_down = all(new[o] > new[option] for o in old if old[o] > old[option])
    return (
        rest[0] == rest[1] and not_down and all(new[o] >= new[option] for o in old if old[o] == old[option])
    )


def _check_asymmetry(axiom: str, case: Case, witness: Json) -> None:
    source, name = list(case.agents), {option: option for option in case.outcomes}
    if axiom == "anonymous":
        i, j = (case.number[agent] for agent in listed(witness["swapped"]))
        alike = (case.stated[i], case.counts[i]) == (case.stated[j], case.counts[j])
        need(i != j and alike, "the two agents must be different, with equal quantiles")
        source[i], source[j] = j, i
    else:
        first, second = listed(witness["renamed"])
        if first == second or not {first, second} <= set(case.options):
            raise Rejected("two different options must trade names")
        name[first], name[second] = second, first

    def traded(rows: list[Row]) -> list[Row]:
        return [{name[o]: p for o, p in rows[case.row(source[r])].items()} for r in range(len(rows))]

    changed = case.read(witness, "changed_lottery")
    need(changed != traded(case.given), "the lottery follows the trade")
    rankings = [[sorted(map(name.__getitem__, tier)) for tier in case.rankings[i]] for i in source]
    unchanged = rankings == case.rankings and traded(case.endowment) == case.endowment
    unchanged &= all(case.seats[option] == case.seats[name[option]] for option in case.options)
    need(not unchanged or changed == case.given, "two lotteries are recorded for one instance")


KINDS["witness"] = check_witness, "witness weights"


# -------------------- records
"""Holding a report's verdicts, witnesses and domains to certificates that are accepted already."""

ABOUT_ONE_RULE = ("witness", "efficiency", "requirements", "every-electorate")


def hold_claim(claim: Json) -> None:
    """A claim is as strong as its weakest check. Samples that found nothing count only on their own."""
    found = [c["verdict"] for c in claim["checks"] if (c["verdict"], c["method"]) != ("unrefuted", "random")]
    found += ["undecided"] if claim.get("reason") else []
    verdict = min(found, key=("refuted", "undecided", "unrefuted", "verified").index, default="unrefuted")
    need(claim.get("verdict", verdict) == verdict, f"its checks make it {verdict}")
    controls = {control["verdict"] for control in claim.get("controls", ())}
    if claim.get("status") == "as expected":
        need(verdict == claim["expected"] and controls <= {"refuted"}, "it is not as expected")


def hold_check(check: Json, certificate: Json) -> list[str]:
    """What the check says beyond its certificate."""
    need(certificate is not None, "the certificate is missing")
    domain = check["domain"]
    for side, key in enumerate(("agents", "options") if domain["sizes"] else ("agents",)):
        need(domain[key] == sorted({size[side] for size in domain["sizes"]}), "the sizes differ")
    kind = certificate["kind"]
    if kind in ABOUT_ONE_RULE:
        need("synthesis" not in check, "the certificate is not about all rules")
    else:
        # Only the table of a rule that refutes a statement may come with that rule's name and a witness.
        is_counterexample = (kind, check["verdict"]) == ("rule-table", "refuted")
        names_a_rule = check.get("rule") or check.get("witness")
        need(is_counterexample or not names_a_rule, "the check is about one rule, and the certificate is not")
        need(check["axiom"] not in (*WITNESSED, *RULE_AXIOMS), "the check is about one rule's axiom")
    return HOLDERS[kind](check, certificate)


def _hold_about_an_instance(check: Json, certificate: Json) -> list[str]:
    domain, kind, statement = check["domain"], certificate["kind"], certificate["statement"]
    if kind == "witness":
        need(check["verdict"] == "refuted", "the certificate refutes, but the check does not")
        need(check.get("rule") == statement["rule"], "the rule differs")
        shown, proved = (w | dict.fromkeys(UNREAD) for w in (check["witness"], certificate["witness"]))
        need(shown == proved, "the check shows another witness")
    else:
        need(check.get("statement", statement) == statement, "the check states something else")
    if kind == "efficiency":
        need((check["verdict"], check["method"]) == ("verified", "instance"), "the verdict differs")
        need(check["witness"] is None, "the check shows a witness")
    axiom = {"witness": statement.get("axiom"), "efficiency": "efficient"}.get(kind)
    need(check["axiom"] == axiom or check["axiom"] not in (*WITNESSED, *RULE_AXIOMS), "the axiom differs")
    _hold_instance(domain, (certificate["witness"] if kind == "witness" else statement)["instance"], kind)
    if kind == "requirements":
        return ["that its verdict follows from these rank requirements"]
    return ["the number of violating profiles"] if "violations" in check else []


def _hold_instance(domain: Json, instance: Json, kind: str) -> None:
    """A witness must lie in the domain. Any other instance must be all of it."""
    size = [sum(agent.get("count", 1) for agent in instance["agents"]), len(instance["options"])]
    need(domain["setting"] in (None, instance["setting"]), "the setting differs")
    sizes, stated = domain["sizes"], domain["quantiles"]
    if step := domain.get("step"):  # Each size also stands for every step-th number of agents beyond it.
        reached = (size[1] == m and size[0] >= n and (size[0] - n) % step == 0 for n, m in sizes)
        need(kind == "witness" and any(reached), "the sizes differ")
    else:
        need(not sizes or (size in sizes if kind == "witness" else sizes == [size]), "the sizes differ")
    if stated is not None:
        runs = [(number(agent["quantile"]), agent.get("count", 1)) for agent in instance["agents"]]
        vector = tuple(h for h, _ in runs)
        # A ballot's voters may be listed once, or each in turn.
        each = tuple(h for h, count in runs for _ in range(min(count, len(stated))))
        inside = lies_in(stated, vector) or lies_in(stated, each)
        need(inside and (kind == "witness" or stated[0].isdigit()), "the quantiles differ")
        need(not domain["distinct"] or len(set(vector)) == size[0], "the quantiles are not distinct")


HOLDERS.update(dict.fromkeys(("witness", "efficiency", "requirements"), _hold_about_an_instance))


# -------------------- requirements
"""Some lottery gives the agents these ranks, or none does."""

def check_requirements(certificate: Json) -> str:
    statement = certificate["statement"]
    case = Case(statement["instance"])
    with at("statement"):
        only(statement, "instance ranks feasible")
        ranks = [integer(rank, 1, 10**1000) for rank in listed(statement["ranks"])]
        need(len(ranks) == len(case.names), "there must be one rank an agent")
        need(type(statement["feasible"]) is bool, "feasible must be true or false")
    if statement["feasible"]:
        lottery = case.read(certificate, "lottery")
        for i, name in enumerate(case.names):
            need(case.rank(lottery, i) <= ranks[i], f"lottery: agent {name} misses rank {ranks[i]}")
    else:
        with at("proof"):
            case.refute_ranks(ranks, certificate["proof"])
    need(not {"lottery", "proof"} <= certificate.keys(), "there is both a lottery and a proof")
    shown = ", ".join(map(str, ranks[:20])) + (", …" if len(ranks) > 20 else "")
    return f"{'Some' if statement['feasible'] else 'No'} lottery gives the ranks {shown} or better on {case}."


KINDS["requirements"] = check_requirements, "lottery proof"


# -------------------- synthesis_records
"""Holding what is said of all rules to a rule table, to an impossibility, or to an existence."""

_TITLE = r"(no|some|at some quantiles only, some) (?:rule|mechanism) is .*?(?: exactly for h in (\S+))?$"


def _hold_wording(check: Json, certificate: Json) -> Verdicts:
    """The question is the certificate's, and the verdict follows from the cells, which are returned."""
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer, expected = said["answer"], said["expected"]
    asked = {key: said[key] for key in ("axioms", "reportable", "endowment", "common")}
    asked |= {key: domain[key] for key in ("setting", "quantiles", "distinct")}
    ((agents, options),), step = domain["sizes"], domain.get("step", 0)
    if (agents, step) != (statement["agents"], 0) or said.get("multiples"):
        multiples = agents > 0 and agents % statement["agents"] == step % statement["agents"] == 0
        need(multiples and certificate["kind"] == "impossibility", "the sizes differ")
        need(not against_cloning(statement), f"the sizes differ, and {against_cloning(statement)}")
    need(options == len(statement["options"]), "the sizes differ")
    for key, value in asked.items():
        need(statement.get(key, value) == value, f"the check and the certificate differ in {key}")
    for key in ("rankings", "unlike"):
        need(statement.get(key) == said.get(key), f"the check and the certificate differ in {key}")
    if title := re.match(_TITLE, check["axiom"]):
        means = title[2] or {"no": "impossible", "some": "exists"}.get(title[1], "mixed")
        named = set(re.findall(r"[\w-]+", check["axiom"].partition("'")[0])) & set(RULE_AXIOMS)
        need((means, named) == (expected, set(said["axioms"])), "the check's title says something else")
    cells: Verdicts = {_corners(cell["corners"]): cell["verdict"] for cell in listed(said["cells"])}
    need(len(cells) == len(said["cells"]), "a cell is listed twice")
    verdicts = {"mixed": {"exists", "impossible"}}.get(answer, {answer})
    need(
        set(cells.values()) == verdicts and said["mixed"] == (answer == "mixed"), "the cells disagree with it"
    )
    need(said["intervals"] in ([], intervals_of(cells)), "the intervals are not the cells'")
    # What is expected may be the range of common quantiles in which a rule exists.
    exists = [each["quantiles"] for each in said["intervals"] if each["verdict"] == "exists"]
    right = expected == answer or [expected] == exists
    need(check["verdict"] == ("verified" if right else "refuted"), "wrong verdict")
    return cells


def _hold_cells(check: Json, certificate: Json) -> list[str]:
    cells, decided = _hold_wording(check, certificate), decided_cells(certificate)
    if (agents := check["domain"]["sizes"][0][0]) != certificate["statement"]["agents"]:
        decided = {frozenset(c[:1] * agents for c in corners): v for corners, v in decided.items()}
    other = "exists" if certificate["kind"] == "impossibility" else "impossible"
    need(cells == {cell: v or other for cell, v in decided.items()}, "the cells are not the certificate's")
    # One cell of the other sort refutes that the answer is the same throughout.
    opposite = {"exists": "impossible", "impossible": "exists"}.get(check["synthesis"]["expected"], "")
    if None not in decided.values() or opposite in decided.values():
        return _of_the_rival(certificate)
    return [
        f"that {'a' if other == 'exists' else 'no'} rule exists in the other cells",
        *_of_the_rival(certificate),
    ]


def _of_the_rival(certificate: Json) -> list[str]:
    name = certificate["statement"].get("unlike")
    return (
        []
        if name is None
        else [f"that the recorded ranks are those of {name!r}, and whether it has the axioms"]
    )


def _hold_table(check: Json, certificate: Json) -> list[str]:
    said, statement = check["synthesis"], certificate["statement"]
    cells = _hold_wording(check, certificate)
    asked = check["domain"] | {"agents": statement["agents"], "common": said["common"]}
    need(not check.get("needs_cells"), "a table at samples does not cover the cells")
    need(said["answer"] != "impossible", "the check says that no rule exists")
    tabled = _corners(statement["vectors"])
    if said["expected"] == "impossible" and not statement["reportable"]:
        kinds = {1} if asked["common"] else {statement["agents"]} if asked["distinct"] else None
        inside = (v for v in tabled if lies_in(asked["quantiles"], v) and (not kinds or len(set(v)) in kinds))
        need(any(inside), "the table is for other quantiles")
    else:
        faces = [cell.corners for cell in stated_cells(asked)]
        whole = said["answer"] == "exists" and all(len(f) == 1 and tabled.issuperset(f) for f in faces)
        need(whole, "the table misses some quantiles")
        need(cells.keys() == set(map(frozenset, faces)), "the cells are not the domain's")
    return _of_the_rival(certificate) + (
        _hold_saved_table(check, certificate) if check.get("is_saved") else []
    )


def _corners(data: Json) -> frozenset[Vector]:
    return frozenset(tuple(map(number, corner)) for corner in data)


def _hold_saved_table(check: Json, certificate: Json) -> list[str]:
    """In `result.json`, each cell in which a rule exists has a table: at its sample, or a renumbering's."""
    said, statement = check["synthesis"], certificate["statement"]
    quantiles, tabled = check["domain"]["quantiles"], _corners(statement["vectors"])
    renumbers = quantiles[0] in "[(" and (statement["setting"] == "voting" or not statement["endowment"])
    samples: dict[Vector, set[Vector]] = defaultdict(set)
    existing = [cell for cell in said["cells"] if cell["verdict"] == "exists"]
    for cell in existing:
        sides, (sample,) = list(zip(*_corners(cell["corners"]), strict=True)), _corners([cell["sample"]])
        inside = (min(s) < h < max(s) or set(s) == {h} for s, h in zip(sides, sample, strict=True))
        need(all(inside) and lies_in(quantiles, sample), "a sample lies outside its cell, or the domain")
        centre = [sum(side[1:], side[0]) / len(side) for side in sides]
        samples[tuple(sorted(centre) if renumbers else centre)].add(sample)
    need(all(tabled & group for group in samples.values()), "a cell in which a rule exists has no table")
    if quantiles[0] not in "[(":
        faces = stated_cells(check["domain"] | {"agents": statement["agents"], "common": said["common"]})
        cells = {_corners(cell["corners"]) for cell in said["cells"]}
        need(cells == {frozenset(face.corners) for face in faces}, "the cells are not the domain's")
        return []
    return (
        []
        if said.get("covered")
        else ["that a rule exists at other quantiles of the range than those tabled"]
    )


def _read_synthesis(result: Json) -> Iterator[Owed]:
    """What the `result.json` of `synthesize` asks of its certificates, in a report's words."""
    need(result["verdict"] in ("exists", "impossible"), "unknown verdict")
    answer = "mixed" if result["mixed"] and result["verdict"] == "impossible" else result["verdict"]
    sampled = answer == "mixed" or any(len(cell["corners"]) > 1 for cell in listed(result["cells"]))

    def expecting(expected: str) -> Json:
        return {
            "axiom": "",
            "verdict": "verified" if answer == expected else "refuted",
            "domain": result["domain"],
            "synthesis": result | {"answer": answer, "expected": expected},
            "is_saved": True,
        }

    if answer != "impossible":
        yield "the rule", expecting("impossible" if sampled else answer), "rule.json"
    if result.get("covered"):
        check = expecting("impossible" if answer == "mixed" else answer) | {"needs_cells": True}
        yield "the rule on its cells", check, "existence.json"
    if answer != "exists":
        name = "certificate.json" if result["certified"] else None
        yield "the impossibility", expecting("exists" if answer == "mixed" else answer), name


HOLDERS.update({"rule-table": _hold_table, "impossibility": _hold_cells, "existence": _hold_cells})
RESULT_READERS["sat"] = _read_synthesis


# -------------------- files
"""Finding certificates and their report, and the command line."""

FORMAT = 1


class Unreadable(ValueError):
    """There is nothing here that can be checked, which is no verdict."""


@dataclass(frozen=True)
class Finding:
    """`message` is what was established, or the place and cause of the rejection."""

    name: str
    ok: bool
    message: str


@dataclass(frozen=True)
class Recheck:
    """`not_checked` names each result that came with nothing to check, or is certified in part."""

    findings: tuple[Finding, ...]
    not_checked: tuple[str, ...] = ()
    has_wording: bool = False

    @property
    def unchecked(self) -> int:
        return len(self.not_checked)

    @property
    def ok(self) -> bool:
        return all(finding.ok for finding in self.findings)

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> Json:
        findings = list(map(asdict, self.findings))
        unchecked = {"unchecked": self.unchecked, "not_checked": list(self.not_checked)}
        return {"format": FORMAT, "ok": self.ok, "certificates": findings, **unchecked}

    def __str__(self) -> str:
        lines = [f"not checked: {what}" for what in self.not_checked]
        lines += [f"{f.name}: {'accepted' if f.ok else 'REJECTED'}: {f.message}" for f in self.findings]
        accepted = sum(finding.ok for finding in self.findings)
        lines.append(f"{accepted} accepted, {len(self.findings) - accepted} rejected.")
        if self.unchecked:
            lines.append(f"Not checked, and so resting on a rerun of the search: {self.unchecked}.")
        if self.has_wording:
            lines.append("Only the sentences above are established: wording and pages are not read.")
        return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)


def check_certificate(certificate: Json) -> str:
    """The sentence that the certificate establishes. Raises `Rejected` otherwise."""
    with at("certificate"):
        integer(certificate["format"], 1, NEWEST_FORMAT)
        check, evidence = KINDS[certificate["kind"]]
    with at(certificate["kind"]):
        only(certificate, "format kind statement", evidence)
        return check(certificate)


def witness_certificate(witness: Json, axiom: Json, rule: Json) -> Json:
    return {
        "format": FORMAT,
        "kind": "witness",
        "statement": {"axiom": axiom, "rule": rule},
        "witness": witness,
    }


def recheck(path: str | os.PathLike[str]) -> Recheck:
    """Check a certificate, a folder of them, a report, the JSON output of `hunt` or `check`, or a witness."""
    given = Path(path)
    if not os.path.isdir(given):
        data = _read(given)
        has_folder = given.name == "result.json" and (given.parent / "recheck.py").exists()
        if type(data) is dict and ("claims" in data or has_folder):
            return _check_folder(given.parent, given)
        return _check_file(given.name, data)
    sizes = sorted(p.parent for p in given.glob("*x*/*.json") if re.fullmatch(r"\d+x\d+", p.parent.name))
    if not sizes:
        return _check_folder(given)
    has_more = any(given.glob("*.json")) or (given / "certificates").exists()
    folders = ({"": given} if has_more else {}) | {f"{size.name}/": size for size in sizes}
    parts = {prefix: _findings_in(folder) for prefix, folder in folders.items()}
    return _unless_empty(
        Recheck(
            tuple(replace(f, name=prefix + f.name) for prefix, part in parts.items() for f in part.findings),
            tuple(prefix + what for prefix, part in parts.items() for what in part.not_checked),
            any(part.has_wording for part in parts.values()),
        ),
        given,
    )


def _read(path: Path) -> Json:
    try:
        data = json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"{path} is not valid JSON: {error}") from None
    if type(data) is dict and type(data.get("format")) is int and data["format"] > NEWEST_FORMAT:
        raise Unreadable(f"{path}: format {data['format']} is too new for this checker ({NEWEST_FORMAT})")
    return data


def _without_repeats(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key appears twice")
    return dict(pairs)


def _is_certificate(data: Json) -> bool:
    return type(data) is dict and ("kind" in data or ("statement" in data and "verdict" not in data))


def _finding(name: str, certificate: Json) -> Finding:
    try:
        return Finding(name, True, check_certificate(certificate))
    except Rejected as fault:
        return Finding(name, False, str(fault))


def _check_file(name: str, data: Json) -> Recheck:
    """A file on its own. Each witness in it serves as its own certificate."""
    if _is_certificate(data):
        return Recheck((_finding(name, data),))
    if type(data) is not dict or not data.keys() & {"results", "witness", "instance"}:
        raise Unreadable(f"{name} is no certificate, witness, list of results or report")
    results = data.get("results", [data if "witness" in data else {"witness": data}])
    findings, not_checked = [], []
    try:
        with at(name):
            for k, result in enumerate(listed(results)):
                place, witness = f"{name}: results[{k}]" if "results" in data else name, result["witness"]
                axiom = result["axiom"] if result.get("axiom") in WITNESSED else (witness or {}).get("axiom")
                if witness is None or axiom not in WITNESSED:
                    not_checked.append(f"{place}: {_described(result)}")
                    continue
                certificate = witness_certificate(witness, axiom, result.get("rule"))
                findings.append(_finding(place, certificate))
                if findings[-1].ok and ("results" in data or result.keys() - {"witness", "axiom", "rule"}):
                    with at(f"results[{k}]"):
                        not_checked += _beyond(place, hold_check(result, certificate))
    except Rejected as fault:
        return Recheck((*findings, Finding(name, False, str(fault).removeprefix(f"{name}: "))))
    if not findings:
        raise Unreadable(f"{name} holds no witness of an axiom that one instance can refute")
    return Recheck(tuple(findings), tuple(not_checked), "results" in data)


def _check_folder(folder: Path, record: Path | None = None) -> Recheck:
    return _unless_empty(_findings_in(folder, record), folder)


def _unless_empty(outcome: Recheck, folder: Path) -> Recheck:
    if not outcome.findings:
        raise Unreadable(f"no certificates in {folder}")
    return outcome


def _findings_in(folder: Path, record: Path | None = None) -> Recheck:
    """`record` is the report or result that the certificates belong to."""
    record = record or next(filter(Path.exists, (folder / "report.json", folder / "result.json")), None)
    data = _read(record) if record else {}
    paths = sorted((folder / "certificates").glob("*.json"))
    certificates = {f"certificates/{path.name}": _read(path) for path in paths}
    not_checked = []
    for path in sorted(set(folder.glob("*.json")) - {record}):
        if (record is None or record.name == "result.json") and _is_certificate(found := _read(path)):
            certificates[path.name] = found
        else:
            not_checked.append(f"{path.name}: no result names this file")
    findings = {name: _finding(name, certificate) for name, certificate in certificates.items()}
    if record is not None:
        try:
            not_checked += _hold_record(record.name, data, certificates, findings)
        except Rejected as fault:
            findings[record.name] = Finding(record.name, False, str(fault))
    return Recheck(tuple(findings.values()), tuple(not_checked), record is not None)


def _hold_record(file: str, data: Json, certificates: Json, findings: dict[str, Finding]) -> list[str]:
    """Reject each certificate that disagrees with the record. Return what no certificate establishes."""
    not_checked, named = [], set()
    with at("the record"):
        for place, check, name in _checks(file, data, certificates):
            named.add(name)
            if name is None:
                not_checked.append(f"{place}: {_described(check)}")
            elif name not in findings or findings[name].ok:
                try:
                    with at(f"{file}: {place}"):
                        not_checked += _beyond(place, hold_check(check, certificates.get(name)))
                except Rejected as fault:
                    findings[name] = Finding(str(name), False, str(fault))
        for claim in data.get("claims", ()):
            with at(f"claim {claim['id']}"):
                hold_claim(claim)
    for name in certificates:
        if name not in named and name.startswith("certificates/") and findings[name].ok:
            findings[name] = Finding(name, False, f"{file}: no result names this certificate")
    return not_checked


def _checks(file: str, data: Json, present: Json) -> Iterator[Owed]:
    """Each result, with its place and the name of the certificate that it should have."""
    if file != "result.json" or "claims" in data:
        for claim in listed(data["claims"]):
            for role, checks in (("check", claim["checks"]), ("control", claim.get("controls", []))):
                for k, check in enumerate(listed(checks)):
                    yield f"claim {claim['id']}: {role} {k + 1}", check, check.get("certificate")
    elif "results" in data:
        only(data, "format results")
        for k, result in enumerate(listed(data["results"])):
            name, witness = f"certificates/result-{k + 1}.json", result["witness"] or {}
            owed = witness.get("axiom") in WITNESSED and witness.keys() & {
                "agent",
                "swapped",
                "renamed",
                "winner",
            }
            yield f"results[{k}]", result, name if owed or name in present else None
    elif data.get("verdict", "undecided") == "undecided":
        yield file, data, None
    else:
        yield from RESULT_READERS[data["method"]](data)


def _described(result: Json) -> str:
    subject = " of ".join(str(result[key]) for key in ("axiom", "rule") if result.get(key)) or "all of it"
    return f"{subject} ({result['verdict']})" if "verdict" in result else subject


def _beyond(place: str, unestablished: list[str]) -> list[str]:
    return [f"{place}: {'; '.join(unestablished)}"] if unestablished else []


def main(arguments: list[str]) -> int:
    """Exit code 0: all accepted. 1: something rejected. 2: nothing could be checked."""
    paths = [argument for argument in arguments if argument != "--json"]
    try:
        if len(paths) > 1 or any(path.startswith("-") for path in paths):
            raise Unreadable("usage: python recheck.py [--json] [FOLDER or FILE]")
        outcome = recheck(paths[0] if paths else ".")
    except Unreadable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    text = json.dumps(outcome.to_json(), indent=1) if "--json" in arguments else str(outcome)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0 if outcome.ok else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
