"""A rule given as a table meets its axioms."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import combinations

from .definitions import KINDS, Demand, Json, Row, at, integer, listed, need, only, pick, quantile, rank_of
from .definitions.questions import Profile, Statement, Vector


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


KINDS["rule-table"] = check_table, "lotteries tables exclusions"
