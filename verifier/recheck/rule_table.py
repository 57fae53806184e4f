"""A rule given as a table meets its axioms, at listed quantile vectors or throughout a cell."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, product
from operator import or_

from .definitions import KINDS, Json, Row, at, integer, listed, need, number, only, pick, quantile
from .definitions.orbits import Symmetry, Trade, renamed_set
from .definitions.questions import Profile, Statement, Vector, value_at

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
