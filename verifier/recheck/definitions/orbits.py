"""Profiles that anonymity and neutrality tie together, and the first of them, their leader."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, permutations, product
from math import comb, prod

from .questions import MAX_CASES, Profile, Statement
from .reading import need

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
