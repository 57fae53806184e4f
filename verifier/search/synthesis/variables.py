"""The profiles of a question, their symmetries, and one SAT variable for each bit of each one's lottery."""

from fractions import Fraction
from itertools import accumulate, combinations, permutations, product

from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Bit, Lotteries, Ties, members, space
from verifier.search.synthesis.question import Question, with_entry

# For each entry of a lottery, the entry of another lottery that it copies.
Copying = tuple[int, ...]
# A trade of two names: where each agent's ranking comes from, what each ranking becomes, and the copying.
Trade = tuple[tuple[int, ...], list[int], Copying]


class Variables:
    """Profiles are numbered vector by vector, and within a vector in dictionary order of the rankings.

    Under `anonymous` and `neutral` a profile copies the lottery of the first in its orbit, its leader, and
    shares its variables. A leader's own lottery must be fixed by its stabiliser, which `ties` spells out.
    """

    def __init__(self, question: Question) -> None:
        self.question = question
        self.rankings = list(permutations(range(question.options)))
        self.tops = [list(accumulate(1 << o for o in ranking))[: question.depth] for ranking in self.rankings]
        self.choices = list(product(range(len(self.rankings)), repeat=question.agents))
        self.strides = [len(self.rankings) ** k for k in reversed(range(question.agents))]
        self.vectors = question.reported_vectors
        self.size = len(self.choices)
        self.truthful = len(question.vectors) * self.size
        self.spaces = [self._space(vector) for vector in self.vectors]
        # own[vector][agent][ranking]: the bits that say "rank 1", "rank 2 or better", and so on.
        self.own = [
            [self.top_bits(v, question.row(i), h) for i, h in enumerate(vector)]
            for v, vector in enumerate(self.vectors)
        ]
        self.leader: dict[int, tuple[int, Copying]] = {}
        self.ties: dict[int, Ties] = {}
        for v in range(len(self.vectors)):
            trades = self._trades(self.vectors[v]) if v < len(question.vectors) else []
            for profile in range(v * self.size, (v + 1) * self.size):
                if profile not in self.leader:
                    self._explore_orbit(profile, trades)
        self.variables, self.owner = self._number_variables()

    def split(self, profile: int) -> tuple[int, tuple[int, ...]]:
        """The number of the quantile vector, and of each agent's ranking."""
        v, position = divmod(profile, self.size)
        return v, self.choices[position]

    def orders(self, profile: int) -> list[tuple[int, ...]]:
        return [self.rankings[r] for r in self.split(profile)[1]]

    def words(self, profile: int) -> list[str]:
        """The rankings, written like `bac`."""
        return ["".join(self.question.names[o] for o in order) for order in self.orders(profile)]

    def space_at(self, profile: int) -> Lotteries:
        return self.spaces[profile // self.size]

    def top_bits(self, v: int, row: int, h: Fraction) -> list[list[int]]:
        index = self.spaces[v].index
        return [[index[Bit(row, h, top)] for top in tops] for tops in self.tops]

    def ladders(self, profile: int) -> list[list[int]]:
        """For each agent, the variables that say "rank 1", "rank 2 or better", and so on."""
        v, choice = self.split(profile)
        variables = self.variables[profile]
        return [[variables[k] for k in own[r]] for own, r in zip(self.own[v], choice, strict=True)]

    def wanted(self, profile: int) -> int:
        """The bits that an axiom may need to be on. Any other can only do harm, by tempting someone."""
        v, choice = self.split(profile)
        own = zip(self.own[v], choice, strict=True) if profile < self.truthful else ()
        return sum({1 << k for bits, r in own for k in bits[r]})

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
        if "envy-free" in question.axioms or (question.reportable and "anonymous" in question.axioms):
            levels = [set().union(*levels)] * question.rows
        return space(question.options, tuple(tuple(sorted(row)) for row in levels))

    def _trades(self, vector: Vector) -> list[Trade]:
        question, m = self.question, self.question.options
        number = {ranking: r for r, ranking in enumerate(self.rankings)}
        agents, options = tuple(range(question.agents)), tuple(range(m))
        pairs = []
        if "anonymous" in question.axioms:
            equal = [(i, j) for i, j in combinations(agents, 2) if vector[i] == vector[j]]
            pairs += [
                (_swapped(agents, i, j), options) for i, j in equal if vector[i] not in vector[i + 1 : j]
            ]
        if "neutral" in question.axioms:
            pairs += [(agents, _swapped(options, o, o + 1)) for o in range(m - 1)]
        return [
            (
                source,
                [number[tuple(name[o] for o in ranking)] for ranking in self.rankings],
                tuple(
                    question.row(source[row]) * m + name[o] for row in range(question.rows) for o in options
                ),
            )
            for source, name in pairs
        ]

    def _explore_orbit(self, leader: int, trades: list[Trade]) -> None:
        """Two ways to one profile differ by a symmetry of the leader, and these generate its stabiliser."""
        same = list(range(self.space_at(leader).entries))
        self.leader[leader] = leader, tuple(same)
        start, orbit = leader - leader % self.size, [leader]
        for profile in orbit:
            choice, copying = self.choices[profile - start], self.leader[profile][1]
            for source, renamed, entries in trades:
                image = start + sum(renamed[choice[i]] * s for i, s in zip(source, self.strides, strict=True))
                copied = tuple(map(copying.__getitem__, entries))
                if image not in self.leader:
                    self.leader[image] = leader, copied
                    orbit.append(image)
                elif copied != self.leader[image][1]:
                    for first, second in zip(copied, self.leader[image][1], strict=True):
                        low, high = sorted((same[first], same[second]))
                        same = [low if label == high else label for label in same]
        self.ties[leader] = tuple((label, entry) for entry, label in enumerate(same) if label != entry)

    def _number_variables(self) -> tuple[dict[int, list[int]], list[int]]:
        variables: dict[int, list[int]] = {}
        owner = [-1]
        moves: dict[tuple[Lotteries, Copying], list[int]] = {}
        for profile, (leader, copying) in self.leader.items():
            lotteries = self.space_at(profile)
            if profile == leader:
                variables[profile] = list(range(len(owner), len(owner) + len(lotteries.bits)))
                owner += [profile] * len(lotteries.bits)
                continue
            if (lotteries, copying) not in moves:
                moves[lotteries, copying] = copied_bits(lotteries, copying)
            variables[profile] = list(map(variables[leader].__getitem__, moves[lotteries, copying]))
        return variables, owner


def copied_bits(lotteries: Lotteries, copying: Copying) -> list[int]:
    """For each bit of a copy, the bit of the original that it equals."""
    m = lotteries.options
    return [
        lotteries.index[
            Bit(copying[row * m] // m, h, sum(1 << copying[row * m + o] % m for o in members(options)))
        ]
        for row, h, options in lotteries.bits
    ]


def _swapped(values: tuple[int, ...], i: int, j: int) -> tuple[int, ...]:
    return tuple(j if value == i else i if value == j else value for value in values)
