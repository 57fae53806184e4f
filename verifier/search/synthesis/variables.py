"""One SAT variable for each bit of the lottery at each profile, shared within an orbit."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from itertools import accumulate, product
from operator import getitem, mul, or_

from verifier.model.orbits import Choice, Copying, Orbits, Order, trades_of_equals
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Bit, Lotteries, Ties, lotteries_seen, members
from verifier.search.synthesis.question import Question, with_entry


class Variables:
    """Profiles are numbered vector by vector, and within a vector in dictionary order of the rankings.

    Only leaders are listed. Any other profile copies its leader's lottery, and shares its variables. A
    leader's own lottery must be fixed by its stabiliser, which `ties` spells out.
    """

    def __init__(self, question: Question) -> None:
        self.question = question
        self.rankings = question.orders
        self.tops = [top_sets(order, question.is_scarce) for order in self.rankings]
        self.strides = [len(self.rankings) ** k for k in reversed(range(question.agents))]
        self.vectors = question.reported_vectors
        self.size = question.profiles
        self.truthful = len(question.vectors) * self.size
        self.spaces = [self._space(vector) for vector in self.vectors]
        # own[vector][agent][ranking]: the bits that say "rank 1", "rank 2 or better", and so on.
        self.own = [
            [self.top_bits(v, question.row(i), h) for i, h in enumerate(vector)]
            for v, vector in enumerate(self.vectors)
        ]
        self.own_masks = [[[sum(1 << k for k in bits) for bits in own] for own in each] for each in self.own]
        # No axiom is demanded at a vector that only a false quantile leads to.
        self.orbits = [
            Orbits(
                question.options,
                question.rankings,
                vector,
                question.symmetries * (vector in question.vectors),
            )
            for vector in self.vectors
        ]
        self.choices: dict[int, Choice] = {}
        self.ties: dict[int, Ties] = {}
        self.owner = [-1]
        self._leaders: list[dict[Choice, tuple[int, list[int]]]] = [{} for _ in self.vectors]
        for v, orbits in enumerate(self.orbits):
            part = question.part
            for choice in orbits.leaders if part is None else sorted({orbits.leader(c)[0] for c in part}):
                self._add_leader(v, choice)
        self.variables = dict(entry for leaders in self._leaders for entry in leaders.values())

    def number(self, v: int, choice: Choice) -> int:
        return v * self.size + sum(map(mul, choice, self.strides))

    def split(self, profile: int) -> tuple[int, Choice]:
        """The number of the quantile vector, and of each agent's ranking."""
        base = len(self.rankings)
        choice = self.choices.get(profile) or tuple(profile // stride % base for stride in self.strides)
        return profile // self.size, choice

    def copy_at(self, v: int, choice: Choice) -> tuple[int, Copying]:
        """The profile's leader, and how the lottery copies the leader's."""
        leader, names = self.orbits[v].leader(choice)
        return self._leaders[v][leader][0], self.orbits[v].copying(choice, names, self.question.rows)

    def copies(self, leader: int) -> list[Choice]:
        """The leader's orbit. This goes through every profile, so it is for small questions."""
        return self._copies[leader]

    @cached_property
    def _copies(self) -> dict[int, list[Choice]]:
        copies: dict[int, list[Choice]] = {}
        for v, orbits in enumerate(self.orbits):
            for choice in product(range(len(self.rankings)), repeat=self.question.agents):
                copies.setdefault(self.number(v, orbits.leader(choice)[0]), []).append(choice)
        return copies

    def find(self, v: int, choice: Choice) -> tuple[int, list[int]] | None:
        """The profile's leader and the profile's variables, unless it lies outside the part searched."""
        orbits, rows = self.orbits[v], self.question.rows
        leader, names = orbits.leader(choice)
        found = self._leaders[v].get(leader)
        if found is None or leader == choice or (rows == 1 and names == orbits.own_names):
            return found
        bits = copied_bits(self.spaces[v], orbits.copying(choice, names, rows))
        return found[0], list(map(found[1].__getitem__, bits))

    def orders(self, profile: int) -> list[Order]:
        return [self.rankings[r] for r in self.split(profile)[1]]

    def words(self, profile: int) -> list[str]:
        return [self.question.words[r] for r in self.split(profile)[1]]

    def space_at(self, profile: int) -> Lotteries:
        return self.spaces[profile // self.size]

    def top_bits(self, v: int, row: int, h: Fraction) -> list[list[int]]:
        index = self.spaces[v].index
        return [[index[Bit(row, h, top)] for top in tops] for tops in self.tops]

    def ladders(self, leader: int) -> list[list[int]]:
        """For each agent, the variables that say "rank 1", "rank 2 or better", and so on."""
        variables, agents = self.variables[leader], self.own[leader // self.size]
        return [[variables[k] for k in own[r]] for own, r in zip(agents, self.choices[leader], strict=True)]

    def wanted(self, leader: int) -> int:
        """The bits that an axiom may need to be on. Any other can only do harm, by tempting someone."""
        ladders = map(getitem, self.own_masks[leader // self.size], self.choices[leader])
        return reduce(or_, ladders) if leader < self.truthful else 0

    def demands(self, leader: int, ranks: Iterable[int]) -> int:
        """The bits that give each agent this rank, or a better one."""
        agents = zip(self.own[leader // self.size], self.choices[leader], ranks, strict=True)
        return sum({1 << own[r][rank - 1] for own, r, rank in agents if rank <= len(own[r])})

    def ranks(self, leader: int, pattern: int) -> list[int]:
        """Each agent's rank under a lottery with these bits."""
        ladders = map(getitem, self.own_masks[leader // self.size], self.choices[leader])
        return [1 + (ladder & ~pattern).bit_count() for ladder in ladders]

    def condorcet_winner(self, leader: int) -> int | None:
        options = range(self.question.options)
        places = [{o: k for k, tier in enumerate(order) for o in tier} for order in self.orders(leader)]
        margins = [
            [sum((p[a] < p[b]) - (p[b] < p[a]) for p in places) for b in options if b != a] for a in options
        ]
        return next((a for a in options if all(margin > 0 for margin in margins[a])), None)

    def meaning(self, variable: int) -> tuple[int, Bit]:
        profile = self.owner[variable]
        return profile, self.space_at(profile).bits[variable - self.variables[profile][0]]

    def true_quantiles(self, v: int, agent: int) -> list[tuple[Fraction, int]]:
        """Each quantile, with its true vector's number, at which the agent could report as in vector `v`."""
        vector, true = self.vectors[v], self.question.vectors
        may_lie = vector[agent] in self.question.reportable
        return [
            (other[agent], w)
            for w, other in enumerate(true)
            if w == v or (may_lie and with_entry(other, agent, vector[agent]) == vector)
        ]

    def _space(self, vector: Vector) -> Lotteries:
        question = self.question
        levels: list[set[Fraction]] = [set() for _ in range(question.rows)]
        for agent, h in enumerate(vector):
            levels[question.row(agent)] |= {h, *(true[agent] for true in question.vectors)}
        trades_rows = not {"anonymous", "equal-treatment"}.isdisjoint(question.axioms)
        if "envy-free" in question.axioms or (question.reportable and trades_rows):
            levels = [set().union(*levels)] * question.rows
        return lotteries_seen(question.options, tuple(tuple(sorted(row)) for row in levels))

    def _add_leader(self, v: int, choice: Choice) -> None:
        profile, first, bits = self.number(v, choice), len(self.owner), len(self.spaces[v].bits)
        self._leaders[v][choice] = profile, list(range(first, first + bits))
        self.owner += [profile] * bits
        self.choices[profile] = choice
        self.ties[profile] = _ties(tuple(self._fixing(v, choice)))

    def _fixing(self, v: int, choice: Choice) -> Iterator[Copying]:
        question, vector = self.question, self.vectors[v]
        yield from self.orbits[v].stabiliser(choice, question.rows)
        if "equal-treatment" in question.axioms and question.rows > 1 and v < len(question.vectors):
            for h in dict.fromkeys(vector):
                group = [i for i, own in enumerate(vector) if own == h]
                yield from trades_of_equals(group, choice, question.options)


def top_sets(order: Order, is_scarce: bool) -> list[int]:
    """The options of rank 1, of rank 2 or better, and so on, while a lottery can fail to give that rank."""
    sets = list(accumulate(sum(1 << option for option in tier) for tier in order))
    return sets if is_scarce else sets[:-1]


@lru_cache(maxsize=8192)
def _ties(copyings: Iterable[Copying]) -> Ties:
    same: dict[int, int] = {}
    for copying in copyings:
        for entry, source in enumerate(copying):
            low, high = sorted((same.setdefault(entry, entry), same.setdefault(source, source)))
            same = {each: low if label == high else label for each, label in same.items()}
    return tuple((label, entry) for entry, label in sorted(same.items()) if label != entry)


@lru_cache(maxsize=8192)
def copied_bits(lotteries: Lotteries, copying: Copying) -> list[int]:
    """For each bit of a copy, the bit of the original that it equals."""
    m = lotteries.options
    return [
        lotteries.index[
            Bit(copying[row * m] // m, h, sum(1 << copying[row * m + o] % m for o in members(options)))
        ]
        for row, h, options in lotteries.bits
    ]
