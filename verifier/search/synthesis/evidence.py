"""Cores and tables in the form that the independent checker reads."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from typing import Any, TypeVar

from verifier.errors import Undecided
from verifier.formats.rule_table import RuleTable
from verifier.model import ranks
from verifier.model.encoding import Json, outcome_to_json
from verifier.requirements.program import LotteryProgram, raised
from verifier.results.certificates import infeasibility_proof
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Bit, members, signed
from verifier.search.synthesis.clauses import Reason
from verifier.search.synthesis.core import Core
from verifier.search.synthesis.question import Question
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve

Key = TypeVar("Key", bound=Hashable)


class Numbering(dict[Key, int]):
    """Numbers its keys in the order in which they are first asked for."""

    def __missing__(self, key: Key) -> int:
        self[key] = len(self)
        return self[key]


class ProofWriter:
    """With `corners`, the proof is written in terms of h1, …, hn, to hold on that cell and often beyond."""

    def __init__(self, core: Core, corners: Sequence[Vector] = ()) -> None:
        self.core, self.corners = core, corners
        self.question, self.profiles = core.formula.question, core.formula.profiles
        self.quantiles: Numbering[Fraction] = Numbering()
        self.vectors = Numbering({0: 0})
        self.reports: Numbering[int] = Numbering()
        self.variables: Numbering[int] = Numbering()
        self.demands: Numbering[tuple[Bit, ...]] = Numbering()
        one_vector = not corners and not self.question.reportable
        self.lists_classes = (
            one_vector and self.question.setting == "voting" and core.formula.families[0].listed
        )

    def to_json(self) -> Json:
        used, learned = self.core.proof
        clauses = [self._clause(reason, clause) for reason, clause in used]
        lemmas = [self._literals(lemma) for lemma in learned]
        meanings = map(self.profiles.meaning, self.variables)
        variables = [[self.reports[profile], *self._bit(bit)] for profile, bit in meanings]
        reports = [[self.vectors[p // self.profiles.size], *self.profiles.words(p)] for p in self.reports]
        vectors = [[self.quantiles[h] for h in self.profiles.vectors[v]] for v in self.vectors]
        classes = {"classes": self._classes()} if self.lists_classes else {}
        return {
            "quantiles": list(map(self._quantile, self.quantiles)),
            "vectors": vectors,
            **classes,
            "profiles": reports,
            "variables": variables,
            "lotteries": list(map(self._lottery, self.demands)),
            "clauses": clauses,
            "lemmas": lemmas,
        }

    def _literals(self, clause: Sequence[int]) -> list[int]:
        return [(self.variables[abs(x)] + 1) * (1 if x > 0 else -1) for x in clause]

    def _clause(self, reason: Reason, clause: list[int]) -> list[Any]:
        axiom, profile, *details = reason
        if axiom == "class":
            axiom, details = ("class", []) if self.lists_classes else ("lottery", details)
        elif axiom == "efficient":
            details.append(self.demands[self._demands(profile, details[1])])
        elif axiom.endswith("strategyproof"):
            details[-1] = self.reports[details[-1]]
        listed = [list(detail) if isinstance(detail, tuple) else detail for detail in details]
        return [axiom, self._literals(clause), self.reports[profile], *listed]

    def _demands(self, profile: int, best: Sequence[int]) -> tuple[Bit, ...]:
        v, choice = self.profiles.split(profile)
        bits, ladders = self.profiles.spaces[v].bits, zip(self.profiles.own[v], choice, best, strict=True)
        return tuple(sorted({bits[own[r][rank - 1]] for own, r, rank in ladders if rank <= len(own[r])}))

    def _bit(self, bit: Bit) -> list[Any]:
        return [
            bit.row,
            self.quantiles[bit.quantile],
            "".join(self.question.names[o] for o in members(bit.options)),
        ]

    def _quantile(self, h: Fraction) -> Any:
        if not self.corners:
            return str(h)
        return [0, *(int(i == self.profiles.vectors[0].index(h)) for i in range(self.question.agents))]

    def _classes(self) -> Json:
        lotteries = self.profiles.spaces[0]
        classes, exclusions = lotteries.classes
        return {
            "bits": list(map(self._bit, lotteries.bits)),
            "lotteries": [
                outcome_to_json(self.question.outcome(p), self.question.blank) for p in classes.values()
            ],
            "exclusions": [[signed(e.on, e.off), list(e.weights)] for e in exclusions],
        }

    def _lottery(self, demands: tuple[Bit, ...]) -> list[list[Any]]:
        """A lottery that meets the demands at each corner: constant if possible, else affine in h."""
        m, n = self.question.options, self.question.agents
        for width in (1, n + 1) if self.corners else (1,):
            rows = [row for corner in self.corners or [()] for row in self._meets_at(corner, demands, width)]
            size = self.question.rows * m * width
            solution = solve(Problem(size, rows, free=frozenset(range(size))))
            if solution.feasible:
                numbers = list(map(str, solution.point))
                entries = numbers if width == 1 else [numbers[k : k + width] for k in range(0, size, width)]
                return [list(entries[k : k + m]) for k in range(0, len(entries), m)]
        raise Undecided("no lottery that is affine in the quantiles serves a whole cell")

    def _meets_at(self, corner: Vector, demands: tuple[Bit, ...], width: int) -> list[Constraint]:
        m, terms = self.question.options, (Fraction(1), *corner)[:width]
        rows = LotteryProgram(self.question.blank).is_lottery()
        rows += [Constraint({entry: 1}, ">=", 0) for entry in range(self.question.rows * m)]
        for row, h, options in demands:
            least = 1 - (corner[self.profiles.vectors[0].index(h)] if corner else h)
            rows.append(Constraint({row * m + o: 1 for o in members(options)}, ">=", least))
        return [
            Constraint(
                {e * width + k: x for e in row.coefficients for k, x in enumerate(terms)},
                row.relation,
                row.bound,
            )
            for row in rows
        ]


def table_certificate(question: Question, table: RuleTable) -> Json:
    """The table, with the Farkas vectors that show each of its lotteries efficient."""
    statement = question.to_json() | {"vectors": [list(map(str, vector)) for vector in question.vectors]}
    efficient = question.vectors if "efficient" in question.axioms else ()
    exclusions = {repr(each): each for vector in efficient for each in _exclusions(question, table, vector)}
    return table.to_json(statement) | {"exclusions": list(exclusions.values())}


def _exclusions(question: Question, table: RuleTable, vector: Vector) -> list[Json]:
    agents = range(question.agents)
    level = [(question.row(i), vector.index(vector[i])) for i in agents]
    orders = list(permutations(range(question.options)))
    words = {order: "".join(question.names[o] for o in order) for order in orders}
    tops = {o: ["".join(sorted(w[:rank])) for rank in range(question.depth + 2)] for o, w in words.items()}
    alike = {order: question.instance(vector, [order] * question.agents).agents for order in orders}
    ranks_in = cache(lambda choice, order: ranks(table.lotteries[choice], alike[order]))
    found: dict[frozenset[tuple[tuple[int, int], str]], Json] = {}
    seen = set()
    for profile, choice in zip(product(orders, repeat=question.agents), table.choices[vector], strict=True):
        given = [ranks_in(choice, order)[i] for i, order in enumerate(profile)]
        for required in (raised(given, i) for i in agents if given[i] > 1):
            demands = [(level[i], tops[profile[i]][required[i]]) for i in agents]
            asked = frozenset(demands[i] for i in agents if required[i] <= question.depth)
            if asked not in seen and not any(known <= asked for known in found):
                instance = question.instance(vector, profile)
                proof = infeasibility_proof(instance, required) or {"weights": {}, "prices": {}}
                weights = {int(name) - 1: weight for name, weight in proof["weights"].items()}
                listed = [[level[i][0], str(vector[i]), demands[i][1], w] for i, w in weights.items()]
                found[frozenset(demands[i] for i in weights)] = {"demands": listed, "prices": proof["prices"]}
            seen.add(asked)
    return list(found.values())
