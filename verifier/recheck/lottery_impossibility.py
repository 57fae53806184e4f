"""No rule meets axioms that read whole lotteries: a proof by case splits and Farkas vectors.

The unknowns are the entries of the rule's lotteries, each at least 0. Each step establishes that one of
some linear conditions, its cases, holds. The last step has no case.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from .definitions import KINDS, Json, at, integer, listed, need, number, only, pick
from .definitions.real_lotteries import Ballots, LotteryQuestion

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
