"""Certificates that a rule exists: its table at listed quantiles, or a table for each cell of a range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from verifier.formats.rule_table import RuleTable
from verifier.model.encoding import Json
from verifier.model.orbits import SYMMETRIES
from verifier.results.quantiles import Vector
from verifier.search.synthesis.affine import AffineLotteries, Forms
from verifier.search.synthesis.cells import Partition, Region, with_leaves
from verifier.search.synthesis.classes import Bit, Ties, members, whole
from verifier.search.synthesis.evidence import Numbering
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.variables import Variables
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve


def table_certificate(question: Question, table: RuleTable) -> Json:
    """The table, with the Farkas vectors that show each of its lotteries efficient."""
    efficient = question.vectors if "efficient" in question.axioms else ()
    exclusions = {repr(each): each for v in efficient for each in _Tabled(question, table, v).exclusions([v])}
    stored = table.to_json()
    evidence = {
        "lotteries": stored["lotteries"],
        "tables": stored["tables"],
        "exclusions": [*exclusions.values()],
    }
    vectors = [list(map(str, vector)) for vector in question.vectors]
    return question.certificate("rule-table", {"vectors": vectors}, evidence, stored["format"] > 1)


def cells_certificate(question: Question, statement: Json, cells: Partition, table: RuleTable) -> Json:
    """A cell without a table of its own gets the one for the agents sorted by quantile."""
    existing = {k: region for k, region in enumerate(cells.regions) if region.verdict == "exists"}
    tabled = [region for region in existing.values() if region.sample in table.choices]
    number = {region.centre: k for k, region in enumerate(tabled)}
    leaves = {}
    for k, region in existing.items():
        centre, order = region.centre, list(range(question.agents))
        if centre not in number:
            order.sort(key=centre.__getitem__)
        leaves[k] = {"table": number[tuple(centre[i] for i in order)], "agents": order}
    known: dict[object, list[Forms]] = {}
    evidence = {
        "cover": [with_leaves(tree, leaves) for tree in cells.trees],
        "tables": [_Tabled(question, table, region.sample).on_cell(region, known) for region in tabled],
    }
    scope = "every" if len(existing) == len(cells.regions) else "some"
    return question.certificate("existence", statement | {"scope": scope}, evidence, is_new=True)


def with_proofs(existence: Json, refutation: Json) -> Json:
    """One certificate for both sorts of cell, from two that cut the quantiles alike."""

    def joined(first: Any, second: Any) -> Any:
        if first is None or "plane" not in first:
            return first or second
        return first | {"parts": list(map(joined, first["parts"], second["parts"]))}

    cover = list(map(joined, existence["cover"], refutation["cover"]))
    return existence | {"cover": cover, "proofs": refutation["proofs"]}


class _Tabled:
    """What the table lists at one vector."""

    def __init__(self, question: Question, table: RuleTable, vector: Vector) -> None:
        axioms = (*(a for a in question.axioms if a not in SYMMETRIES), *table.symmetries.get(vector, ()))
        self.question = replace(question, axioms=axioms, vectors=(vector,), reportable=())
        self.table, self.vector, self.profiles = table, vector, Variables(self.question)
        self.lotteries = self.profiles.spaces[0]
        self.choices = dict(zip(self.profiles.ties, table.choices[vector], strict=True))

    def on_cell(self, region: Region, known: dict[object, list[Forms]]) -> Json:
        affine = AffineLotteries(self.lotteries, self.vector, region.corners, known)
        numbers: Numbering[tuple[int, Ties]] = Numbering()
        choices = [numbers[choice, self.profiles.ties[leader]] for leader, choice in self.choices.items()]
        efficient = "efficient" in self.question.axioms
        return {
            "lotteries": [affine.like(self.table.point(choice), ties) for choice, ties in numbers],
            **self.table.orbits_to_json(self.vector),
            "choices": choices,
            "exclusions": self.exclusions(region.corners, as_forms=True) if efficient else [],
        }

    def exclusions(self, corners: Sequence[Vector], as_forms: bool = False) -> list[Json]:
        found: dict[int, Json] = {}
        for asked in sorted(set(self._improvements()), key=lambda bits: (bits.bit_count(), bits)):
            if all(known & ~asked for known in found) and (farkas := self._farkas(asked, corners)):
                weights, prices = farkas
                demands = [self._demand(self.lotteries.bits[k], as_forms, w) for k, w in weights.items()]
                found[sum(1 << k for k in weights)] = {"demands": demands} | (
                    {} if as_forms else {"prices": prices}
                )
        return list(found.values())

    def _improvements(self) -> Iterator[int]:
        """The bits that would raise one agent's rank at some profile, and keep the others'."""
        patterns = {k: self.lotteries.pattern(self.table.point(k)) for k in set(self.choices.values())}
        for leader, choice in self.choices.items():
            ranks = self.profiles.ranks(leader, patterns[choice])
            held = self.profiles.demands(leader, ranks)
            for own, r, rank in zip(self.profiles.own[0], self.profiles.choices[leader], ranks, strict=True):
                if rank > 1:
                    yield held | 1 << own[r][rank - 2]

    def _farkas(self, asked: int, corners: Sequence[Vector]) -> tuple[dict[int, int], Json] | None:
        """Weights and prices under which the demands exceed the supply, throughout the cell."""
        bits, m = list(members(asked)), self.question.options
        rows, first_price = self.question.rows, len(bits)
        supplies = range(first_price, first_price + m + rows)  # each item's price, then each row's best
        constraints = [
            Constraint(
                {j: 1 for j, k in enumerate(bits) if row * m + o in self.lotteries.masses[k]}
                | {supplies[m + row]: -1}
                | ({supplies[o]: -1} if rows > 1 else {}),
                "<=",
                0,
            )
            for row in range(rows)
            for o in range(m)
        ]
        agents = [self.vector.index(self.lotteries.bits[k].quantile) for k in bits]
        for place, margin in (*((corner, 0) for corner in corners), (self.vector, 1)):
            surplus = {j: 1 - place[i] for j, i in enumerate(agents)} | dict.fromkeys(supplies, Fraction(-1))
            constraints.append(Constraint(surplus, ">=", margin))
        solution = solve(Problem(supplies.stop, constraints))
        if not solution.feasible:
            return None
        numbers = whole(solution.point)
        prices = {name: p for name, p in zip(self.question.names, numbers[first_price:], strict=False) if p}
        return {k: weight for k, weight in zip(bits, numbers, strict=False) if weight}, prices

    def _demand(self, bit: Bit, as_form: bool, weight: int) -> list[Any]:
        h = self.question.quantile_form(self.vector, bit.quantile) if as_form else str(bit.quantile)
        return [bit.row, h, self.question.letters(members(bit.options)), weight]
