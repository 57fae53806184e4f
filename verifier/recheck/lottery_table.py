"""A rule given as a table meets axioms that read whole lotteries.

The table lists one profile an orbit of its `symmetries`, which define the rule at the others. Renaming
turns a violation of an axiom into another, so it is enough to look for one at the listed profiles.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations

from .definitions import KINDS, Json, Row, at, listed, mass, need, number, pick
from .definitions.real_lotteries import Ballots, Entry, LotteryQuestion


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
