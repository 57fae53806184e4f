"""Questions about rules whose axioms read whole lotteries, and no quantiles."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product
from math import comb

from .lotteries import Setting, sized
from .reading import Json, integer, listed, need, only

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
