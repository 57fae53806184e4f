"""Checks qverify's certificates from the definitions, with the standard library alone.

Usage: python recheck.py [--json] [FOLDER or FILE]
Exit code 0: all accepted. 1: something rejected. 2: nothing could be checked.

Each part uses only those above it. All arithmetic is exact, and `need` rejects.

definitions   numbers, lotteries, representatives, and Farkas vectors
instances     witnesses, and what holds of the lotteries for one instance
domains       sets of quantile vectors, and statements about all rules
tables        a tabled rule meets its axioms
propagation   unit propagation
refutations   no rule meets the axioms: each clause is derived anew, and the lemmas refute them
covers        the refutations cover the stated quantiles
reports       a report says what its certificates establish
files         reading folders, and the command line; `check_certificate` is the way in
"""

import json
import os
import re
import reprlib
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, groupby, permutations, product
from math import factorial, inf
from operator import ge, le
from pathlib import Path
from typing import Any


# -------------------- definitions
"""Numbers, lotteries and representatives, straight from their definitions."""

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


# -------------------- instances
"""Certificates about one instance: witnesses, and linear programs."""

LOTTERY_AXIOMS = ("efficient", "sd-efficient", "ex-post-efficient", "proportional", "individually-rational")
ENVY_AXIOMS = ("envy-free", "sd-envy-free")
MISREPORT_AXIOMS = (
    "strategyproof",
    "quantile-strategyproof",
    "sd-strategyproof",
    "weak-sd-strategyproof",
    "monotonic",
)
WITNESSED = (*LOTTERY_AXIOMS, *ENVY_AXIOMS, *MISREPORT_AXIOMS, "anonymous", "neutral")
# The fields that each axiom's witness has, where they are not just a misreport's.
MISREPORT = "agent misreport misreported_quantile changed_lottery"
FIELDS = dict.fromkeys(("efficient", "sd-efficient", "ex-post-efficient"), "agent better_lottery")
FIELDS |= dict.fromkeys(ENVY_AXIOMS, "agent envied") | {"monotonic": f"{MISREPORT} promoted"}
FIELDS |= {"proportional": "agent", "individually-rational": "agent"}
FIELDS |= {"anonymous": "swapped changed_lottery", "neutral": "renamed changed_lottery"}
# Remarks that a search adds to a witness. They are no part of what is established.
UNREAD = ("explanation", "region")
MAX_MATCHINGS = 200_000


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


def check_witness(certificate: Json) -> str:
    axiom, rule = certificate["statement"]["axiom"], certificate["statement"]["rule"]
    witness = certificate["witness"]
    need(axiom in WITNESSED, f"no witness is defined for {axiom!r}")
    need(witness.get("axiom", axiom) == axiom, "the witness is for another axiom than the statement")
    need(rule is None or type(rule) is str, "the rule's name must be text")
    need(axiom == "ex-post-efficient" or "weights" not in certificate, "weights have no meaning here")
    only(certificate["statement"], "axiom rule")
    only(witness, "instance axiom", FIELDS.get(axiom, MISREPORT), *UNREAD)
    case = Case(witness["instance"])
    need(case.given, "the instance has no lottery")
    with at("witness"):
        if axiom in LOTTERY_AXIOMS:
            _check_dominated(axiom, case, witness, certificate.get("weights"))
        elif axiom in ENVY_AXIOMS:
            i, j = case.number[witness["agent"]], case.number[witness["envied"]]
            need(not case.voting, "envy is defined for matching")
            envies = case.rank(case.given, i, j) < case.rank(case.given, i)
            sd_envies = not case.dominates(case.given[i], case.given[j], i)
            need(envies if axiom == "envy-free" else sd_envies, "the agent does not envy the other")
        elif axiom in MISREPORT_AXIOMS:
            _check_misreport(axiom, case, witness)
        else:
            _check_asymmetry(axiom, case, witness)
    if rule is None and axiom in (*LOTTERY_AXIOMS, *ENVY_AXIOMS):
        return f"The recorded lottery fails {axiom} on {case}."
    # A name of several words is quoted, lest it read as part of the sentence.
    subject = "The rule" if rule is None else f"Rule {rule if rule.split() == [rule] else repr(rule)}"
    return f"{subject} fails {axiom} on {case}, taking the recorded lotteries as the rule's."


def _check_dominated(axiom: str, case: Case, witness: Json, weights: Json) -> None:
    given, i = case.given, case.number[witness["agent"]]
    if axiom in ("proportional", "individually-rational"):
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
        outcomes = [(*begun, o) for begun in outcomes for o in row if o == UNASSIGNED or o not in begun]
        need(len(outcomes) <= MAX_MATCHINGS, "the lottery's support holds too many matchings to list")
    for outcome in outcomes:
        if case.voting:
            gains = ([place[outcome[0]] - place[other] for place in places] for other in case.options)
            dominated = any(min(gain) >= 0 and max(gain) > 0 for gain in gains)
        else:
            dominated = any(_can_trade_up(outcome, places, i) for i in case.agents)
        if not dominated:
            yield outcome


def _can_trade_up(matching: tuple[str, ...], places: list[dict[str, int]], i: int) -> bool:
    """Can agent i take a better item, each displaced agent moving on to one that is no worse?"""
    taken = [item for item, place in places[i].items() if place < places[i][matching[i]]]
    for item in taken:
        if item == matching[i] or item not in matching:
            return True
        holder = places[matching.index(item)]
        taken += [other for other, place in holder.items() if place <= holder[item] and other not in taken]
    return False


def _check_misreport(axiom: str, case: Case, witness: Json) -> None:
    i, changed = case.number[witness["agent"]], case.read(witness, "changed_lottery")
    truth, lie = case.rankings[i], case.tiers(witness["misreport"])
    same_quantile = quantile(witness.get("misreported_quantile", str(case.quantiles[i]))) == case.quantiles[i]
    need(case.counts[i] == 1, "the agent who misreports must be a single voter")
    need(same_quantile or axiom == "quantile-strategyproof", f"{axiom} allows no false quantile")
    need(lie != truth or not same_quantile, "the misreport is the truth")
    before, after = case.given[case.row(i)], changed[case.row(i)]
    if axiom == "monotonic":
        option = witness["promoted"]
        need(_is_promotion(truth, lie, option), "the misreport does more than move that option up")
        need(after.get(option, 0) < before.get(option, 0), "the option's probability does not fall")
    elif "sd-" in axiom:
        need(not case.dominates(before, after, i), "the truth stochastically dominates the misreport")
        need(axiom == "sd-strategyproof" or case.dominates(after, before, i), "the misreport is no sure gain")
    else:
        need(case.rank(changed, i) < case.rank(case.given, i), "the misreport gains nothing")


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
        alike = (case.quantiles[i], case.counts[i]) == (case.quantiles[j], case.counts[j])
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
    need(not unchanged or changed == case.given, "two lotteries are recorded for one instance")


def check_efficiency(certificate: Json) -> str:
    only(certificate["statement"], "instance")
    case = Case(certificate["statement"]["instance"])
    need(case.given, "the instance has no lottery")
    ranks = [case.rank(case.given, i) for i in case.agents]
    for i, name in enumerate(case.names):
        if ranks[i] > 1:
            with at(f"proofs: agent {name}"):
                case.refute_ranks([*ranks[:i], ranks[i] - 1, *ranks[i + 1 :]], certificate["proofs"][name])
    need(len(certificate["proofs"]) == sum(rank > 1 for rank in ranks), "proofs: one is for nobody's gain")
    return f"The recorded lottery is efficient on {case}."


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


# -------------------- domains
"""Sets of quantile vectors, and what a statement about all rules fixes."""

Vector = tuple[Fraction, ...]
# (c, a1, …, an) stands for c + a1·h1 + … + an·hn.
Form = tuple[Fraction, ...]
Profile = tuple[str, ...]
RULE_AXIOMS = (
    *("efficient", "strategyproof", "quantile-strategyproof", "proportional", "envy-free"),
    *("individually-rational", "non-dictatorial", "no-top-guarantee", "anonymous", "neutral"),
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


class Statement(Setting):
    """Sizes and axioms. Options are letters, so a strict ranking is a word."""

    def __init__(self, data: Json, more: str = "quantiles common distinct scope") -> None:
        with at("statement"):
            only(data, "setting agents options axioms reportable endowment", more)
            self.n = integer(data["agents"], 1, 64)
            super().__init__(data["setting"], [str(i + 1) for i in range(self.n)], data["options"])
            need(self.options == list("abcdef"[: len(self.options)]), "the options must be a, b, c, …")
            need(factorial(len(self.options)) ** self.n <= MAX_CASES, "too many profiles")
            need(self.rows <= 6, "too many agents for a matching")
            self.axioms = listed(data["axioms"])
            need(self.axioms and set(self.axioms) <= set(RULE_AXIOMS), "unknown or no axioms")
            need(not self.voting or "envy-free" not in self.axioms, "envy is defined for matching")
            self.reportable = [quantile(h) for h in listed(data["reportable"])]
            may_lie = "quantile-strategyproof" in self.axioms
            need(bool(self.reportable) == may_lie, "reportable goes with quantile-strategyproof")
            self.endowment = [] if data["endowment"] is None else self.lottery(data["endowment"])
            need(self.endowment or "individually-rational" not in self.axioms, "there is no endowment")
        self.words = ["".join(ranking) for ranking in permutations(self.options)]
        self.depth = len(self.outcomes) - 1

    def profiles(self) -> Iterator[Profile]:
        return product(self.words, repeat=self.n)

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
        taken: dict[int, str] = {}
        for i in order[: len(self.options)]:
            taken[self.row(i)] = next(option for option in profile[i] if option not in taken.values())
        shares = (taken.get(self.row(i)) for i in range(self.n))
        return [len(w) + 1 if o is None else w.index(o) + 1 for w, o in zip(profile, shares, strict=True)]

    def allows(self, quantiles: Sequence[object], source: Sequence[int], name: dict[str, str]) -> bool:
        """Do the axioms cover the trade in which agent i takes the place of source[i], renaming options?"""
        moved, renamed = list(source) != list(range(self.n)), any(o != name[o] for o in name)
        if (moved and "anonymous" not in self.axioms) or (renamed and "neutral" not in self.axioms):
            return False
        if any(quantiles[i] != quantiles[j] for i, j in enumerate(source)):
            return False
        rows = [self.endowment[self.row(j)] for j in source[: len(self.endowment)]]
        return self.endowment == [{name.get(o, o): p for o, p in row.items()} for row in rows]

    def describe(self) -> str:
        text = f"{'voting rule' if self.voting else 'matching mechanism'} for "
        text += f"{sized(self.n, len(self.options))} is {', '.join(self.axioms)}"
        if self.reportable:
            text += f" (reportable quantiles {', '.join(map(str, self.reportable))})"
        if self.endowment:
            rows = (" + ".join(f"{p} {option}" for option, p in row.items()) for row in self.endowment)
            text += f" (endowment {'; '.join(rows)})"
        return text


# -------------------- tables
"""A rule given as a table meets its axioms."""

class RuleTable(Statement):
    def __init__(self, certificate: Json) -> None:
        super().__init__(certificate["statement"], "vectors")
        with at("statement: vectors"):
            self.vectors = [
                tuple(map(quantile, listed(v))) for v in listed(certificate["statement"]["vectors"])
            ]
            need(self.vectors and set(map(len, self.vectors)) == {self.n}, "one quantile an agent is needed")
            need(len(set(self.vectors)) == len(self.vectors), "a vector is listed twice")
        lies = (
            (*v[:i], h, *v[i + 1 :]) for v in self.vectors for i in range(self.n) for h in self.reportable
        )
        self.covered = {*self.vectors, *lies}
        self.lotteries: list[list[Row]] = []
        for k, lottery in enumerate(listed(certificate["lotteries"])):
            with at(f"lotteries[{k}]"):
                self.lotteries.append(self.lottery(lottery))
        self.tables: dict[Vector, dict[Profile, int]] = {}
        for k, table in enumerate(listed(certificate["tables"])):
            with at(f"tables[{k}]"):
                only(table, "quantiles choices")
                vector = tuple(map(quantile, listed(table["quantiles"])))
                choices = [integer(choice, 0, len(self.lotteries) - 1) for choice in table["choices"]]
                need(vector not in self.tables, "a second table for the same quantiles")
                need(len(choices) == len(self.words) ** self.n, "there must be one choice a profile")
                self.tables[vector] = dict(zip(self.profiles(), choices, strict=True))
        self.exclusions: dict[frozenset[Fraction], list[set[Demand]]] = {}  # by the quantiles they speak of
        for k, exclusion in enumerate(listed(certificate["exclusions"])):
            with at(f"exclusions[{k}]"):
                only(exclusion, "demands prices")
                demands = [
                    ((pick(range(self.rows), row), quantile(h), frozenset(options)), weight)
                    for row, h, options, weight in exclusion["demands"]
                ]
                self.refute(demands, exclusion["prices"])
                asked = {demand for demand, _ in demands}
                self.exclusions.setdefault(frozenset(h for _, h, _ in asked), []).append(asked)

    def table(self, vector: Vector) -> dict[Profile, int]:
        need(vector in self.tables, f"there is no table for quantiles {', '.join(map(str, vector))}")
        return self.tables[vector]

    def judge(self, h: Fraction) -> Callable[[int, int, str], int]:
        """The rank, at this quantile, of a row of a listed lottery in a ranking."""
        return cache(
            lambda choice, row, word: rank_of(self.lotteries[choice][row], self.tiers(list(word)), h)
        )

    def check(self, vector: Vector) -> None:
        table, agents = self.table(vector), range(self.n)
        judges = [self.judge(h) for h in vector]
        ranks = {p: [judges[i](choice, self.row(i), p[i]) for i in agents] for p, choice in table.items()}
        if "efficient" in self.axioms:
            self.check_efficient(vector, ranks)
        for i in agents:
            if {"strategyproof", "quantile-strategyproof"} & set(self.axioms):
                self.check_strategyproof(vector, i, judges[i], ranks)
            for axiom, owed in (("proportional", self.uniform()), ("individually-rational", self.endowment)):
                if axiom in self.axioms:
                    least = {
                        w: rank_of(owed[self.row(i)], self.tiers(list(w)), vector[i]) for w in self.words
                    }
                    for p in table:
                        need(ranks[p][i] <= least[p[i]], f"profile {' '.join(p)}: {axiom} fails")
            for p in table if "envy-free" in self.axioms else ():
                best = min(judges[i](table[p], other, p[i]) for other in agents)
                need(ranks[p][i] <= best, f"profile {' '.join(p)}: agent {i + 1} envies another")
            if "no-top-guarantee" in self.axioms:
                need(any(given[i] > 1 for given in ranks.values()), f"agent {i + 1} always gets her top")
        for order in self.dictators() if "non-dictatorial" in self.axioms else ():
            need(any(ranks[p] != self.dictated(p, order) for p in table), f"agent {order[0] + 1} dictates")
        for i, j in combinations(agents, 2) if "anonymous" in self.axioms else ():
            if vector[i] == vector[j]:
                self.check_trade(vector, [j if k == i else i if k == j else k for k in agents], {})
        for first, second in combinations(self.options, 2) if "neutral" in self.axioms else ():
            self.check_trade(vector, list(agents), {first: second, second: first})

    def check_efficient(self, vector: Vector, ranks: dict[Profile, list[int]]) -> None:
        """Raising any one agent's rank asks for all that some exclusion rules out."""
        exclusions = [
            [
                [(i, options) for i, own in enumerate(vector) if (self.row(i), own) == (row, h)]
                for row, h, options in e
            ]
            for size in range(self.n)
            for quantiles in combinations(set(vector), size + 1)
            for e in self.exclusions.get(frozenset(quantiles), ())
        ]
        excluded = cache(
            lambda tops: any(all(any(tops[i] == s for i, s in ways) for ways in e) for e in exclusions)
        )
        for p, given in ranks.items():
            tops = [
                frozenset(w[:rank]) if rank <= self.depth else None for w, rank in zip(p, given, strict=True)
            ]
            for i, rank in enumerate(given):
                raised = (*tops[:i], frozenset(p[i][: rank - 1]), *tops[i + 1 :])
                fault = f"profile {' '.join(p)}: nothing shows that agent {i + 1} cannot do better"
                need(rank == 1 or excluded(raised), fault)

    def check_strategyproof(
        self, vector: Vector, i: int, judge: Callable[[int, int, str], int], ranks: dict[Profile, list[int]]
    ) -> None:
        reach: dict[Profile, set[int]] = {}
        for h in (vector[i], *self.reportable):
            for p, choice in self.table((*vector[:i], h, *vector[i + 1 :])).items():
                reach.setdefault((*p[:i], *p[i + 1 :]), set()).add(choice)
        for p, given in ranks.items():
            best = min(judge(choice, self.row(i), p[i]) for choice in reach[*p[:i], *p[i + 1 :]])
            need(given[i] <= best, f"profile {' '.join(p)}: agent {i + 1} gains by a misreport")

    def check_trade(self, vector: Vector, source: list[int], name: dict[str, str]) -> None:
        need(self.allows(vector, source, name), "a trade of names changes the endowment")
        table, letters = self.table(vector), str.maketrans(name)
        rows = [self.row(j) for j in source[: self.rows]]
        traded = {
            choice: [{name.get(o, o): p for o, p in self.lotteries[choice][r].items()} for r in rows]
            for choice in set(table.values())
        }
        for p, choice in table.items():
            image = tuple(p[j].translate(letters) for j in source)
            fault = f"profiles {' '.join(p)} and {' '.join(image)}: the lottery does not follow the trade"
            need(self.lotteries[table[image]] == traded[choice], fault)


def check_table(certificate: Json) -> str:
    table = RuleTable(certificate)
    shown = [f"({', '.join(map(str, vector))})" for vector in table.vectors]
    for vector, text in zip(table.vectors, shown, strict=True):
        with at(f"quantiles {text}"):
            table.check(vector)
    need(
        table.tables.keys() == table.covered, "tables: one is for quantiles that the statement does not cover"
    )
    where = ", ".join(shown[:8]) + (f" and {len(shown) - 8} more listed vectors" if len(shown) > 8 else "")
    return f"The tabled {table.describe()} at quantiles {where}."


# -------------------- propagation
"""Unit propagation, which is all that checking a RUP proof takes."""

class Propagation:
    """Clauses, each watched by its first two literals, and the literals that they force."""

    def __init__(self) -> None:
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        self.true: set[int] = set()
        self.contradictory = False

    def add(self, literals: Iterable[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if -literal not in self.true]
        if len(clause) > 1:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self.conflicts(clause):
            self.contradictory = True

    def implies(self, clause: Iterable[int]) -> bool:
        """Does denying every literal of the clause lead to a conflict?"""
        before: list[int] = []
        follows = self.contradictory or self.conflicts([-literal for literal in clause], before)
        self.true.difference_update(before)
        return follows

    def conflicts(self, forced: list[int], made_true: list[int] | None = None) -> bool:
        true = self.true
        for literal in forced:
            if -literal in true:
                return True
            if literal in true:
                continue
            true.add(literal)
            if made_true is not None:
                made_true.append(literal)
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


# -------------------- refutations
"""No rule meets the axioms.

A variable says that, at one profile, one row of the rule's lottery gives a set of options at least 1 − h.
Any rule with the axioms would satisfy every clause, and the lemmas show that nothing does. Quantiles and
lotteries are forms in h1, …, hn, so a proof holds wherever the inequalities that it has assumed do.
"""

# The number of the reported quantile vector, and the rankings.
Report = tuple[int, Profile]
# A row, the number of a quantile, and a set of options as a sorted word.
Bit = tuple[int, int, str]
Trade = tuple[tuple[int, ...], dict[str, str]]
# The reasons for a clause, with the number of fields that single it out.
DETAILS = {"class": 0, "lottery": 1, "non-dictatorial": 1, "no-top-guarantee": 1}
DETAILS |= {"proportional": 2, "individually-rational": 2}
DETAILS |= {"efficient": 3, "envy-free": 3, "strategyproof": 3, "quantile-strategyproof": 3}


class Proof:
    def __init__(self, statement: Statement, data: Json, true_vectors: Iterable[Vector] = ()) -> None:
        only(data, "quantiles vectors classes profiles variables lotteries clauses lemmas")
        self.rules, self.data = statement, data
        self.assumed: dict[tuple[Form, bool], str] = {}  # form ≥ 0, or > 0 if strict; and where it is needed
        self.one = self.form(1)
        self.outcomes = statement.deterministic()
        with at("quantiles"):
            self.quantiles = [self.form(h) for h in listed(data["quantiles"])]
            need(len(set(self.quantiles)) == len(self.quantiles), "a quantile is listed twice")
        with at("vectors"):
            self.vectors = [[pick(range(len(self.quantiles)), k) for k in v] for v in listed(data["vectors"])]
            need(set(map(len, self.vectors)) == {statement.n}, "there must be one quantile an agent")
            need(statement.reportable or len(self.vectors) == 1, "there must be one quantile vector")
        true = {tuple(self.form(str(h)) for h in vector) for vector in true_vectors}
        self.truthful = [not statement.reportable or self.forms(v) in true for v in range(len(self.vectors))]
        self.symmetric = bool({"anonymous", "neutral"} & set(statement.axioms))
        self.trades = [self.allowed_trades(v) for v in range(len(self.vectors))]
        self.numbers: dict[tuple[Report, Bit], int] = {}
        self.leaders: dict[Report, tuple[Report, list[Trade]]] = {}
        with at("profiles"):
            self.reports = [self.report(*entry) for entry in listed(data["profiles"])]
        with at("variables"):
            self.meanings = [(pick(self.reports, p), self.bit(*bit)) for p, *bit in listed(data["variables"])]
        self.variables = [self.variable(*meaning) for meaning in self.meanings]
        self.excluded: set[str] = set()  # arguments that are checked already
        self.classes = self.read_classes() if "classes" in data else None
        self.lotteries = [self.read_lottery(*entry) for entry in enumerate(listed(data["lotteries"]))]
        self.met: set[tuple[int, int, int, str]] = set()
        self.check_refutation(data)
        self.failing = cache(self._failing)

    def check_refutation(self, data: Json) -> None:
        formula = Propagation()
        for k, clause in enumerate(listed(data["clauses"])):
            self.place = f"clauses[{k}]"
            with at(self.place):
                self.check_clause(*listed(clause))
                formula.add(self.literals(clause[1]))
        for k, lemma in enumerate(listed(data["lemmas"])):
            with at(f"lemmas[{k}]"):
                need(formula.implies(self.literals(lemma)), "does not follow by unit propagation")
                formula.add(self.literals(lemma))
        need([] in data["lemmas"], "lemmas: the proof does not reach the empty clause")

    def form(self, data: Json) -> Form:
        terms = data if type(data) is list else [data] + [0] * self.rules.n
        need(len(terms) == self.rules.n + 1, "a form has a constant and one coefficient an agent")
        return tuple(map(number, terms))

    def forms(self, v: int) -> tuple[Form, ...]:
        return tuple(self.quantiles[k] for k in self.vectors[v])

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

    def report(self, v: Json, *words: Json) -> Report:
        need(len(words) == self.rules.n and set(words) <= set(self.rules.words), "one ranking an agent")
        return self.vectors.index(pick(self.vectors, v)), words

    def bit(self, row: Json, k: Json, options: Json) -> Bit:
        need(list(options) == sorted(set(options) & set(self.rules.options)), "no sorted set of options")
        return pick(range(self.rules.rows), row), pick(range(len(self.quantiles)), k), "".join(options)

    def allowed_trades(self, v: int) -> list[Trade]:
        rules, agents, options = self.rules, tuple(range(self.rules.n)), self.rules.options
        # A voting lottery has no row for an agent, so `in_order` stands for all trades of places.
        sources = permutations(agents) if "anonymous" in rules.axioms and not rules.voting else [agents]
        names = permutations(options) if "neutral" in rules.axioms else [options]
        trades = [(source, dict(zip(options, name, strict=True))) for source, name in product(sources, names)]
        return [t for t in trades if rules.allows(self.vectors[v], *t)] if self.truthful[v] else trades[:1]

    def in_order(self, v: int, words: list[str]) -> Profile:
        """In anonymous voting, the rankings sorted among the agents of each quantile."""
        if self.rules.voting and "anonymous" in self.rules.axioms and self.truthful[v]:
            return tuple(word for _, word in sorted(zip(self.vectors[v], words, strict=True)))
        return tuple(words)

    def leader(self, report: Report) -> tuple[Report, list[Trade]]:
        """A name for the profiles that anonymity and neutrality tie to this one, and the trades to it."""
        if report not in self.leaders:
            (v, words), images = report, defaultdict(list)
            for source, name in self.trades[v]:
                image = ["".join(map(name.__getitem__, words[j])) for j in source]
                images[self.in_order(v, image)].append((source, name))
            self.leaders[report] = (v, min(images)), images[min(images)]
        return self.leaders[report]

    def copies(self, report: Report, bit: Bit) -> list[Bit]:
        """The bits of the leader's lottery that must have exactly the mass of this one."""
        row, k, options = bit
        return [
            (self.rules.row(source.index(row)), k, "".join(sorted(map(name.__getitem__, options))))
            for source, name in self.leader(report)[1]
        ]

    def variable(self, report: Report, bit: Bit) -> int:
        """Bits that anonymity and neutrality force to agree are one variable."""
        key = (self.leader(report)[0], min(self.copies(report, bit))) if self.symmetric else (report, bit)
        return self.numbers.setdefault(key, len(self.numbers) + 1)

    def literals(self, data: Json) -> list[int]:
        need(set(map(type, listed(data))) <= {int}, "a literal must be a whole number")
        return [pick(self.variables, abs(x) - 1) * (1 if x > 0 else -1) for x in data]

    def gets(
        self, report: Report, i: int, rank: int, of: Report | None = None, row: int | None = None
    ) -> int:
        """Agent i has this rank or better; or would have, in another profile's lottery or another row."""
        options = "".join(sorted(report[1][i][: integer(rank, 1, self.rules.depth)]))
        bit = self.rules.row(i) if row is None else row, self.vectors[report[0]][i], options
        return self.variable(of or report, bit)

    def check_clause(self, axiom: Json, literals: Json, profile: Json, *details: Json) -> None:
        report = pick(self.reports, profile)
        need(axiom in DETAILS, f"{axiom!r} has no clauses")
        need(len(details) == DETAILS[axiom], f"a clause of {axiom} has {DETAILS[axiom]} further fields")
        if axiom in ("class", "lottery"):
            signed = [(pick(self.meanings, abs(x) - 1), x < 0) for x in listed(literals)]
            need(all(where == report for (where, _), _ in signed), "a variable belongs to another profile")
            pattern = [(bit, on) for (_, bit), on in signed]
            if axiom == "lottery":
                self.exclude(pattern, details[0], report)
            else:
                need(self.classes is not None, "there is no list of classes")
                fits = (all(kind[bit] == on for bit, on in pattern) for kind in self.classes or ())
                need(not any(fits), "a listed class breaks the clause")
            return
        need(axiom in self.rules.axioms, f"{axiom!r} is not among the statement's axioms")
        need(self.truthful[report[0]], "the axioms are not demanded at these quantiles")
        need(set(self.derive(axiom, report, *details)) <= set(self.literals(literals)), f"is not {axiom}'s")

    def derive(self, axiom: str, report: Report, who: Json, *details: Json) -> Iterator[int]:
        """The literals of which the axiom demands at least one."""
        rules, (v, words) = self.rules, report
        if axiom == "non-dictatorial":
            need(tuple(who) in rules.dictators(), "no such dictatorship")
            for profile in rules.profiles():
                for i, rank in enumerate(rules.dictated(profile, who)):
                    yield from [self.gets((v, profile), i, rank - 1)] if rank > 1 else []
                    yield from [-self.gets((v, profile), i, rank)] if rank <= rules.depth else []
            return
        i = pick(range(rules.n), who)
        if axiom == "no-top-guarantee":
            yield from (-self.gets((v, profile), i, 1) for profile in rules.profiles() if rules.depth)
            return
        if axiom == "efficient":
            # Unless someone does better than in this lottery, agent i must do as well.
            ranks, lottery = details
            self.check_meets(report, listed(ranks), lottery)
            yield from (self.gets(report, j, rank - 1) for j, rank in enumerate(ranks) if rank > 1)
            yield self.gets(report, i, ranks[i])
            return
        rank, *other = details
        yield self.gets(report, i, rank)
        if axiom in ("proportional", "individually-rational"):
            owed = (rules.uniform() if axiom == "proportional" else rules.endowment)[rules.row(i)]
            self.assume([(mass(owed, words[i][:rank]) - 1, self.one), (1, self.forms(v)[i])])
        elif axiom == "envy-free":
            yield -self.gets(report, i, rank, row=pick(range(rules.rows), *other))
        else:
            w, told = lie = pick(self.reports, *other)
            alone = all(
                (words[j], self.vectors[v][j]) == (told[j], self.vectors[w][j])
                for j in range(rules.n)
                if j != i
            )
            need(alone, "another agent's report changes too")
            need(
                v == w or self.forms(w)[i] in [self.form(str(h)) for h in rules.reportable], "not reportable"
            )
            yield -self.gets(report, i, rank, of=lie)

    def read_lottery(self, k: int, data: Json) -> list[dict[str, Form]]:
        """One list a row. Mass that is left over can be handed out at will, which harms nobody's rank."""
        self.place = f"lotteries[{k}]"
        with at(self.place):
            options = self.rules.options
            rows = [dict(zip(options, map(self.form, listed(row)), strict=True)) for row in listed(data)]
            need(len(rows) == self.rules.rows, "wrong number of rows")
        for entries in (*(list(row.values()) for row in rows), *([row[o] for row in rows] for o in options)):
            self.assume([(1, self.one), *((-1, entry) for entry in entries)])
            for entry in entries:
                self.assume([(1, entry)])
        return rows

    def check_meets(self, report: Report, ranks: list[Json], lottery: Json) -> None:
        """The listed lottery gives each agent her rank or a better one."""
        rules, rows = self.rules, pick(self.lotteries, lottery)
        for i, (word, k, rank) in enumerate(zip(report[1], self.vectors[report[0]], ranks, strict=True)):
            fact = lottery, rules.row(i), k, word[: integer(rank, 1, rules.depth + 1)]
            if rank <= rules.depth and fact not in self.met:
                self.met.add(fact)
                entries = ((1, rows[rules.row(i)][option]) for option in word[:rank])
                self.assume([(-1, self.one), (1, self.quantiles[k]), *entries])

    def exclude(self, pattern: list[tuple[Bit, bool]], weights: Json, report: Report | None = None) -> None:
        """Farkas: the weighted masses would add up to more than any deterministic outcome's."""
        copied = [self.copies(report, bit) if report and self.symmetric else [bit] for bit, _ in pattern]
        if (argument := repr((pattern, weights, copied))) in self.excluded:
            return
        self.excluded.add(argument)
        worth: dict[tuple[int, str], Fraction] = defaultdict(Fraction)
        terms: list[tuple[Fraction, Form]] = []
        for (bit, on), given, copies in zip(pattern, listed(weights), copied, strict=True):
            need(number(given) > 0, "a weight must be positive")
            weight = number(given) if on else -number(given)
            terms += [(weight, self.one), (-weight, self.quantiles[bit[1]])]
            for row, _, options in copies:
                for option in options:
                    worth[row, option] += weight / len(copies)
        most = max(
            sum((worth[entry] for entry in enumerate(outcome)), Fraction(0)) for outcome in self.outcomes
        )
        self.assume([*terms, (-most, self.one)], strict=all(on for _, on in pattern))

    def read_classes(self) -> list[dict[Bit, bool]]:
        """Each pattern of bits is a listed lottery's or is excluded, so the list of classes is complete."""
        with at("classes"):
            data = self.data["classes"]
            only(data, "bits lotteries exclusions")
            need(self.rules.voting and not any(any(h[1:]) for h in self.quantiles), "need fixed quantiles")
            bits = [self.bit(*bit) for bit in listed(data["bits"])]
            rows = [self.rules.lottery(lottery)[0] for lottery in listed(data["lotteries"])]
        classes = [{bit: mass(row, bit[2]) >= 1 - self.quantiles[bit[1]][0] for bit in bits} for row in rows]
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


# -------------------- covers
"""An impossibility: proofs, and a cover that assigns one to each part of the stated quantiles."""

def stated_cells(statement: Json) -> list[Cell]:
    with at("statement"):
        need({type(statement["common"]), type(statement["distinct"])} == {bool}, "true or false is needed")
        cells = faces(statement["quantiles"], statement["agents"], statement["common"])
        cells = [cell for cell in cells if not (statement["distinct"] and cell.has_equal_quantiles())]
        need(cells, "the set of quantiles is empty")
        return cells


def check_impossibility(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    cells, scope = stated_cells(statement), statement["scope"]
    need(scope in (["together"] if rules.reportable else ["every", "some"]), "statement: wrong scope")
    points = [corner for cell in cells for corner in cell.corners]
    proofs = []
    for k, data in enumerate(listed(certificate["proofs"])):
        with at(f"proofs[{k}]"):
            proofs.append(Proof(rules, data, points if scope == "together" else ()))
    where = statement["quantiles"] + (", the same for all agents" if statement["common"] else "")
    where += ", no two equal" if statement["distinct"] else ""
    if scope == "together":
        need(len(points) == len(cells), "statement: reportable quantiles need a finite set of true ones")
        need(len(proofs) == 1 and "cover" not in certificate, "there must be one proof, and no cover")
        with at("proofs[0]"):
            need(not any(any(h[1:]) for h in proofs[0].quantiles), "the quantiles must be numbers")
            fault = proofs[0].fault_on(points[:1])
            need(fault is None, str(fault))
        return f"No {rules.describe()} at all quantile vectors of {where} together."
    need(len(listed(certificate["cover"])) == len(cells), "cover: there must be one entry a face")
    covered = 0
    for k, (face, tree) in enumerate(zip(cells, certificate["cover"], strict=True)):
        with at(f"cover[{k}]"):
            for cell, leaf in _leaves(face, tree):
                if not (statement["distinct"] and cell.has_equal_quantiles()):
                    covered += _check_leaf(cell, leaf, proofs, rules, scope)
    need(covered, "cover: no cell has a proof")
    if scope == "some":
        return f"No {rules.describe()} in the cells of {where} that have a proof: {covered} of them."
    return f"No {rules.describe()}, at any quantile vector of {where}."


def decided_cells(certificate: Json) -> dict[frozenset[Vector], str]:
    """For an accepted certificate, each cell's corners, and "impossible" if it has a proof, else "exists"."""
    cells, distinct = stated_cells(certificate["statement"]), certificate["statement"]["distinct"]
    trees = certificate.get("cover", [{}] * len(cells))
    return {
        frozenset(cell.corners): "exists" if leaf is None else "impossible"
        for face, tree in zip(cells, trees, strict=True)
        for cell, leaf in _leaves(face, tree)
        if not (distinct and cell.has_equal_quantiles())
    }


def _leaves(cell: Cell, tree: Json) -> Iterator[tuple[Cell, Json]]:
    if tree is None or "plane" not in tree:
        yield cell, tree
        return
    only(tree, "plane parts")
    parts = cell.split([number(a) for a in listed(tree["plane"])])
    need(parts, f"the plane {tree['plane']} misses its cell")
    for part, branch in zip(parts or (), listed(tree["parts"]), strict=True):
        yield from _leaves(part, branch)


def _check_leaf(cell: Cell, leaf: Json, proofs: list[Proof], rules: Statement, scope: str) -> bool:
    with at("the cell with corners " + " ".join(f"({', '.join(map(str, c))})" for c in cell.corners)):
        if leaf is None:
            need(scope == "some", "it has no proof")
            return False
        only(leaf, "proof agents")
        # Renumbering the agents turns a rule into a rule with the same axioms, unless they own things.
        order, agents = [integer(i, 0, rules.n - 1) for i in listed(leaf["agents"])], list(range(rules.n))
        need(sorted(order) == agents, "the agents are not each listed once")
        need(order == agents or len(rules.endowment) < 2, "agents with endowments cannot be renumbered")
        fault = pick(proofs, leaf["proof"]).fault_on([tuple(c[i] for i in order) for c in cell.corners])
        need(fault is None, f"proofs[{leaf['proof']}]: {fault}")
        return True


# -------------------- reports
"""Holding a report's verdicts, witnesses and domains to certificates that are accepted already."""

def hold_claim(claim: Json) -> None:
    """A claim is as strong as its weakest check. Samples that found nothing count only on their own."""
    found = [c["verdict"] for c in claim["checks"] if (c["verdict"], c["method"]) != ("unrefuted", "random")]
    found += ["undecided"] if claim.get("reason") else []
    verdict = min(found, key=("refuted", "undecided", "unrefuted", "verified").index, default="unrefuted")
    need(claim.get("verdict", verdict) == verdict, f"its checks make it {verdict}")
    controls = {control["verdict"] for control in claim.get("controls", ())}
    if claim.get("status") == "as expected":
        need(verdict == claim["expected"] and controls <= {"refuted"}, "it is not as expected")


def hold_check(check: Json, certificate: Json) -> bool:
    """Is all of the check certified? That a rule exists in some cells of a mixed answer is not."""
    need(certificate is not None, "the certificate is missing")
    domain, kind, statement = check["domain"], certificate["kind"], certificate["statement"]
    for side, key in enumerate(("agents", "options")):
        need(domain[key] == sorted({size[side] for size in domain["sizes"]}), "the sizes differ")
    if kind in ("rule-table", "impossibility"):
        return _hold_synthesis(check, certificate)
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
    return True


def _hold_instance(domain: Json, instance: Json, kind: str) -> None:
    """A witness must lie in the domain. Any other instance must be all of it."""
    size = [sum(agent.get("count", 1) for agent in instance["agents"]), len(instance["options"])]
    need(domain["setting"] in (None, instance["setting"]), "the setting differs")
    sizes, stated = domain["sizes"], domain["quantiles"]
    need(not sizes or (size in sizes if kind == "witness" else sizes == [size]), "the sizes differ")
    if stated is not None:
        runs = [(number(agent["quantile"]), agent.get("count", 1)) for agent in instance["agents"]]
        vector = tuple(h for h, _ in runs)
        # A ballot's voters may be listed once, or each in turn.
        each = tuple(h for h, count in runs for _ in range(min(count, len(stated))))
        inside = lies_in(stated, vector) or lies_in(stated, each)
        need(inside and (kind == "witness" or stated[0].isdigit()), "the quantiles differ")
        need(not domain["distinct"] or len(set(vector)) == size[0], "the quantiles are not distinct")


def _hold_synthesis(check: Json, certificate: Json) -> bool:
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer, expected = said["answer"], said["expected"]
    need(check["verdict"] == ("verified" if answer == expected else "refuted"), "wrong verdict")
    asked = {key: said[key] for key in ("axioms", "reportable", "endowment", "common")}
    asked |= {key: domain[key] for key in ("setting", "quantiles", "distinct")}
    for key, value in asked.items():
        need(statement.get(key, value) == value, f"the check and the certificate differ in {key}")
    need(domain["sizes"] == [[statement["agents"], len(statement["options"])]], "the sizes differ")
    if title := re.match(r"(no|some|at some quantiles only, some) (rule|mechanism) is ", check["axiom"]):
        means = {"no": "impossible", "some": "exists"}.get(title[1], "mixed")
        named = set(re.findall(r"[\w-]+", check["axiom"])) & set(RULE_AXIOMS)
        need((means, named) == (expected, set(said["axioms"])), "the check's title says something else")
    cells = {_corners(cell["corners"]): cell["verdict"] for cell in listed(said["cells"])}
    verdicts = {"mixed": {"exists", "impossible"}}.get(answer, {answer})
    need(
        set(cells.values()) == verdicts and said["mixed"] == (answer == "mixed"), "the cells disagree with it"
    )
    need(said["intervals"] in ([], _intervals(cells)), "the intervals are not the cells'")
    if certificate["kind"] == "impossibility":
        need(cells == decided_cells(certificate), "the cells are not the certificate's")
        return bool(answer != "mixed" or expected == "exists")
    need(answer != "impossible", "the check says that no rule exists")
    tabled = {tuple(map(number, vector)) for vector in statement["vectors"]}
    if expected == "impossible" and not statement["reportable"]:
        kinds = {1} if asked["common"] else {statement["agents"]} if asked["distinct"] else None
        inside = (v for v in tabled if lies_in(asked["quantiles"], v) and (not kinds or len(set(v)) in kinds))
        need(any(inside), "the table is for other quantiles")
    else:
        faces = [cell.corners for cell in stated_cells(asked | {"agents": statement["agents"]})]
        whole = answer == "exists" and all(len(face) == 1 and tabled.issuperset(face) for face in faces)
        need(whole, "the table misses some quantiles")
    return True


def _corners(data: Json) -> frozenset[Vector]:
    return frozenset(tuple(map(number, corner)) for corner in data)


def _intervals(cells: dict[frozenset[Vector], str]) -> list[Json]:
    """For cells of one common quantile: the longest intervals with one verdict."""
    pieces = sorted((min(corners)[0], max(corners)[0], verdict) for corners, verdict in cells.items())
    intervals = []
    for verdict, group in groupby(pieces, key=lambda piece: piece[2]):
        run = list(group)
        (low, after, _), (before, high, _) = run[0], run[-1]
        text = f"{'[' if low == after else '('}{low},{high}{']' if before == high else ')'}"
        intervals.append({"quantiles": text, "verdict": verdict})
    return intervals


def synthesis_as_check(result: Json, kind: str) -> Json:
    """What the `result.json` of `synthesize` asks of its certificate of this kind, in a report's words."""
    answer = "mixed" if result["mixed"] and result["verdict"] == "impossible" else result["verdict"]
    sampled = answer == "mixed" or any(len(cell["corners"]) > 1 for cell in result["cells"])
    expected = "impossible" if sampled and kind == "rule-table" else answer
    return {
        "axiom": "",
        "verdict": "verified" if answer == expected else "refuted",
        "domain": result["domain"],
        "synthesis": result | {"answer": answer, "expected": expected},
    }


# -------------------- files
"""Finding certificates and their report, and the command line."""

FORMAT = 1
# For each kind: what checks it, and the fields of its evidence.
KINDS = {
    "witness": (check_witness, "witness weights"),
    "efficiency": (check_efficiency, "proofs"),
    "requirements": (check_requirements, "lottery proof"),
    "rule-table": (check_table, "lotteries tables exclusions"),
    "impossibility": (check_impossibility, "cover proofs"),
}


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
    findings: tuple[Finding, ...]
    unchecked: int = 0  # results that came with nothing to check, or are certified in part
    has_wording: bool = False

    @property
    def ok(self) -> bool:
        return all(finding.ok for finding in self.findings)

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> Json:
        findings = list(map(asdict, self.findings))
        return {"format": FORMAT, "ok": self.ok, "certificates": findings, "unchecked": self.unchecked}

    def __str__(self) -> str:
        lines = [f"{f.name}: {'accepted' if f.ok else 'REJECTED'}: {f.message}" for f in self.findings]
        accepted = sum(finding.ok for finding in self.findings)
        lines.append(f"{accepted} accepted, {len(self.findings) - accepted} rejected.")
        if self.unchecked:
            lines.append(
                f"Results without a certificate, which rest on rerunning the search: {self.unchecked}."
            )
        if self.has_wording:
            lines.append("Only the sentences above are established: wording and pages are not read.")
        return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)


def check_certificate(certificate: Json) -> str:
    """The sentence that the certificate establishes. Raises `Rejected` otherwise."""
    with at("certificate"):
        need(type(certificate["format"]) is int and certificate["format"] == FORMAT, "unknown format")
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
    folder = Path(path)
    if not os.path.isdir(folder):
        data = _read(folder)
        if type(data) is dict and "claims" in data:
            return _check_folder(folder.parent, folder)
        return _check_file(folder.name, data)
    return _check_folder(folder)


def _read(path: Path) -> Json:
    try:
        data = json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"{path} is not valid JSON: {error}") from None
    if type(data) is dict and type(data.get("format")) is int and data["format"] > FORMAT:
        raise Unreadable(f"{path}: format {data['format']} is newer than this checker reads ({FORMAT})")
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
    if _is_certificate(data):
        return Recheck((_finding(name, data),))
    if type(data) is not dict or not data.keys() & {"results", "witness", "instance"}:
        raise Unreadable(f"{name} is no certificate, witness, list of results or report")
    results = data.get("results", [data if "witness" in data else {"witness": data}])
    findings = []
    try:
        with at(name):
            for k, result in enumerate(listed(results)):
                witness = result["witness"]
                axiom = result["axiom"] if result.get("axiom") in WITNESSED else (witness or {}).get("axiom")
                if witness is not None and axiom in WITNESSED:
                    place = f"{name}: results[{k}]" if "results" in data else name
                    findings.append(_finding(place, witness_certificate(witness, axiom, result.get("rule"))))
                    need(result.get("verdict", "refuted") == "refuted", f"results[{k}]: is not refuted")
    except Rejected as fault:
        return Recheck((*findings, Finding(name, False, str(fault).removeprefix(f"{name}: "))))
    if not findings:
        raise Unreadable(f"{name} holds no witness of an axiom that one instance can refute")
    return Recheck(tuple(findings), len(results) - len(findings))


def _check_folder(folder: Path, record: Path | None = None) -> Recheck:
    """`record` is the report or result that the certificates belong to."""
    record = record or next(filter(Path.exists, (folder / "report.json", folder / "result.json")), None)
    data = _read(record) if record else {}
    paths = sorted((folder / "certificates").glob("*.json"))
    certificates = {f"certificates/{path.name}": _read(path) for path in paths}
    for path in sorted(folder.glob("*.json")) if record is None or record.name == "result.json" else ():
        if _is_certificate(found := _read(path)):
            certificates[path.name] = found
    findings = {name: _finding(name, certificate) for name, certificate in certificates.items()}
    unchecked = 0
    if record is not None:
        try:
            unchecked = _hold_record(record.name, data, certificates, findings)
        except Rejected as fault:
            findings[record.name] = Finding(record.name, False, str(fault))
    if not findings:
        raise Unreadable(f"no certificates in {folder}")
    return Recheck(tuple(findings.values()), unchecked, record is not None)


def _hold_record(file: str, data: Json, certificates: Json, findings: dict[str, Finding]) -> int:
    """Reject each certificate that disagrees with the record. Return how many results lack one."""
    unchecked, named = 0, set()
    with at("the record"):
        for place, check, name in _checks(file, data, certificates):
            named.add(name)
            if name is None:
                unchecked += 1
            elif name not in findings or findings[name].ok:
                try:
                    with at(f"{file}: {place}"):
                        unchecked += not hold_check(check, certificates.get(name))
                except Rejected as fault:
                    findings[name] = Finding(str(name), False, str(fault))
        for claim in data.get("claims", ()):
            with at(f"claim {claim['id']}"):
                hold_claim(claim)
    for name in certificates:
        if name not in named and name.startswith("certificates/") and findings[name].ok:
            findings[name] = Finding(name, False, f"{file}: no result names this certificate")
    return unchecked


def _checks(file: str, data: Json, present: Json) -> Iterator[tuple[str, Json, Json]]:
    """Each result, with its place and the name of the certificate that it should have."""
    if file != "result.json" or "claims" in data:
        for claim in listed(data["claims"]):
            for check in (*listed(claim["checks"]), *listed(claim.get("controls", []))):
                yield f"claim {claim['id']}", check, check.get("certificate")
    elif "cells" in data and data["verdict"] != "undecided":
        if data["verdict"] == "exists" or data["mixed"]:
            yield "the rule", synthesis_as_check(data, "rule-table"), "rule.json"
        if data["verdict"] != "exists":
            name = "certificate.json" if data["certified"] else None
            yield "the impossibility", synthesis_as_check(data, "impossibility"), name
        elif any(len(cell["corners"]) > 1 for cell in data["cells"]):
            yield "the rest of the range", data, None
    else:
        for k, result in enumerate(listed(data.get("results", []))):
            name, witness = f"certificates/result-{k + 1}.json", result["witness"] or {}
            owed = witness.get("axiom") in WITNESSED and witness.keys() & {"agent", "swapped", "renamed"}
            yield f"results[{k}]", result, name if owed or name in present else None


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
