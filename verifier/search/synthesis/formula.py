"""Let the SAT solver choose a pattern of bits for each profile, until each pattern is a lottery's."""

from collections.abc import Iterable, Iterator
from itertools import compress, permutations, product
from operator import itemgetter

from verifier.search.synthesis.classes import Exclusion, Lotteries, Point, Ties, members
from verifier.search.synthesis.clauses import axiom_clauses
from verifier.search.synthesis.misreports import Reasoned
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.variables import Variables, copied_bits
from verifier.solvers.sat.solver import Sat

# Past this many, a list of classes costs more clauses than learning what is needed of it.
_MOST_LEADERS_LISTED = 3000
_MOST_LEADERS_SPELLED_OUT = 300


class Family:
    """Leaders whose lotteries range over one set, with what is known about that set.

    Few classes are listed beforehand. Where there are many, as in matching, and under a stabiliser, an
    exclusion is learned when the solver proposes a pattern that no lottery has.
    """

    def __init__(self, lotteries: Lotteries, ties: Ties, listed: bool) -> None:
        self.lotteries, self.ties = lotteries, ties
        self.leaders: dict[int, list[int]] = {}  # by the bits wanted there
        self.listed = listed
        classes, exclusions = lotteries.classes if self.listed else ({}, lotteries.implications)
        self.points = {} if ties else dict(classes)
        self.exclusions = list(exclusions)
        self._given = len(exclusions) if self.listed else 0
        self._sent = 0
        self._blocks: dict[int, list[tuple[int, list[int]]]] = {}
        self._answers: dict[tuple[int, int], Point] = {}
        m = lotteries.options
        names = [tuple(range(m))] if ties else permutations(range(m))
        copyings = [tuple(e - e % m + name[e % m] for e in range(lotteries.entries)) for name in names]
        self._renamings = (
            [] if self.listed and not ties else [(c, copied_bits(lotteries, c)) for c in copyings]
        )

    def realise(self, on: int, off: int) -> Point | None:
        """A lottery with these bits on and off. If there is none, the exclusions now say so."""
        if (on, off) in self._answers:
            return self._answers[on, off]
        known = self.points.get(self.lotteries.everything ^ off)
        known = known or next((p for bits, p in self.points.items() if bits & (on | off) == on), None)
        if known is not None:
            return self._answers.setdefault((on, off), known)
        if any(exclusion.covers(on, off) for exclusion in self.exclusions[self._sent :]):
            return None
        found = self.lotteries.find(on, off, self.ties)
        if isinstance(found, Exclusion):
            self.exclusions += dict.fromkeys(_moved(found, bits) for _, bits in self._renamings)
            return None
        pattern = self.lotteries.pattern(found)
        for copying, bits in self._renamings:
            copy = sum(1 << k for k, source in enumerate(bits) if pattern >> source & 1)
            self.points.setdefault(copy, tuple(found[entry] for entry in copying))
        return found

    def clauses(self, profiles: Variables, only_new: bool) -> Iterator[Reasoned]:
        first, self._sent = self._sent if only_new else 0, len(self.exclusions)
        for number, exclusion in enumerate(self.exclusions[first:], first):
            signs = [(k, -1 if exclusion.on >> k & 1 else 1) for k in members(exclusion.on | exclusion.off)]
            kind = "class" if number < self._given else "lottery"
            weights, blocks = exclusion.weights, self._needing(0 if self.listed else exclusion.on, profiles)
            if len(signs) == 2:  # Most have two, and this is twice as quick.
                (j, one), (k, other) = signs
                yield from (((kind, p, weights), [one * block[j], other * block[k]]) for p, block in blocks)
            else:
                yield from (
                    ((kind, p, weights), [sign * block[k] for k, sign in signs]) for p, block in blocks
                )

    def _needing(self, on: int, profiles: Variables) -> list[tuple[int, list[int]]]:
        """The leaders at which an axiom may need all these bits, each with its variables."""
        if on not in self._blocks:
            groups = (leaders for wanted, leaders in self.leaders.items() if not on & ~wanted)
            self._blocks[on] = [(p, profiles.variables[p]) for leaders in groups for p in leaders]
        return self._blocks[on]


class Formula:
    def __init__(self, question: Question) -> None:
        self.question = question
        self.profiles = profiles = Variables(question)
        few = len(profiles.ties) <= _MOST_LEADERS_LISTED and not self.is_proved_everywhere
        families: dict[tuple[Lotteries, Ties], Family] = {}
        for leader, ties in profiles.ties.items():
            key = profiles.space_at(leader), ties
            if key not in families:
                families[key] = Family(*key, listed=few and key[0].is_listed)
            families[key].leaders.setdefault(profiles.wanted(leader), []).append(leader)
        self.families = list(families.values())
        # After a contradiction, if `is_proved_everywhere`: the lemmas that lead to it from all the clauses.
        self.lemmas: list[list[int]] = []

    @property
    def is_proved_everywhere(self) -> bool:
        """Whether a proof may need too many profiles to list its clauses. The checker then makes them."""
        large = len(self.profiles.ties) > _MOST_LEADERS_SPELLED_OUT
        return large and bool(self.question.whole_domain_axioms) and not self.question.reportable

    @property
    def learns(self) -> bool:
        """Whether solving may add clauses."""
        return any(family.ties or not family.listed for family in self.families)

    def learn_from(self, other: "Formula") -> None:
        """Start with the exclusions that a like formula needed, which saves rounds of solving."""
        for family, known in product(self.families, other.families):
            alike = (family.lotteries, family.ties) == (known.lotteries, known.ties)
            if alike and not family.listed and not known.listed:
                family.exclusions = list(known.exclusions)

    def clauses(self) -> Iterator[Reasoned]:
        """Every clause so far, each with its reason."""
        yield from axiom_clauses(self.profiles)
        for family in self.families:
            yield from family.clauses(self.profiles, only_new=False)

    def solve(self) -> dict[int, Point] | None:
        """A lottery for each leader, or None if the clauses contradict each other."""
        with Sat(_bare(self.clauses()), proof=self.is_proved_everywhere) as sat:
            while sat.solve():
                chosen = self._realise(sat.model(len(self.profiles.owner)))
                if chosen is not None:
                    return chosen
                for family in self.families:
                    sat.add(_bare(family.clauses(self.profiles, only_new=True)))
            self.lemmas = sat.lemmas()
        return None

    def _realise(self, model: list[bool]) -> dict[int, Point] | None:
        chosen = {}
        for family in self.families:
            digits = [1 << k for k in range(len(family.lotteries.bits))]
            for wanted, leaders in family.leaders.items():
                for leader in leaders:
                    pattern = sum(compress(digits, map(model.__getitem__, self.profiles.variables[leader])))
                    point = family.realise(pattern & wanted, family.lotteries.everything ^ pattern)
                    if point is not None:
                        chosen[leader] = point
        return chosen if len(chosen) == len(self.profiles.ties) else None


def _bare(clauses: Iterable[Reasoned]) -> Iterator[list[int]]:
    return map(itemgetter(1), clauses)


def _moved(exclusion: Exclusion, bits: list[int]) -> Exclusion:
    weights = zip(members(exclusion.on | exclusion.off), exclusion.weights, strict=True)
    return Exclusion(
        sum(1 << bits[k] for k in members(exclusion.on)),
        sum(1 << bits[k] for k in members(exclusion.off)),
        tuple(weight for _, weight in sorted((bits[k], weight) for k, weight in weights)),
    )
