"""What each axiom says about the lotteries at some profiles, as statements on their entries."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

from verifier.model import VOTING
from verifier.model.renamings import Order, Profile, Symmetry
from verifier.search.lottery_synthesis.supports import (
    column_ranks,
    improvements,
    outcomes,
    pareto_optimal,
    top_sets,
)
from verifier.solvers.linear.statements import Condition, Statement, difference

# The cases of a premise, and the details from which the checker derives them.
Said = Iterator[tuple[list[Condition], tuple[Any, ...]]]
# With more profiles than this, only the smallest lies are tried. On a whole domain they imply the rest.
_FEW_PROFILES = 100


class Source(NamedTuple):
    """`profiles` are positions in the part: where the axiom is applied, and then where a lie leads."""

    axiom: str
    profiles: tuple[int, ...]
    details: tuple[Any, ...] = ()


class Part:
    """Some profiles, one an orbit, with an unknown for each entry that symmetry leaves free.

    `meanings` has for each unknown a profile's position, and an entry or the outcome whose weight it is.
    gapless: these are all the profiles of some neighbouring rankings.
    """

    def __init__(
        self, axioms: Sequence[str], symmetry: Symmetry, profiles: Iterable[Profile], gapless: bool = False
    ) -> None:
        self.axioms, self.symmetry, self.shape, self.gapless = axioms, symmetry, symmetry.shape, gapless
        self.profiles = symmetry.one_an_orbit(profiles)
        self.positions = {symmetry.leader(profile): k for k, profile in enumerate(self.profiles)}
        self.meanings: list[tuple[int, int | tuple[int, ...]]] = []
        self._unknowns: list[dict[int, int]] = []
        for position, profile in enumerate(self.profiles):
            self._unknowns.append({})
            for entry, shared in enumerate(symmetry.entries(profile)):
                if shared not in self._unknowns[-1]:
                    self._unknowns[-1][shared] = self._new_unknown(position, entry)

    def position(self, profile: Profile) -> int | None:
        return self.positions.get(self.symmetry.leader(profile))

    def grid(self, profile: Profile) -> list[int]:
        """The unknown of each entry."""
        unknowns = self._unknowns[self.positions[self.symmetry.leader(profile)]]
        return [unknowns[entry] for entry in self.symmetry.entries(profile)]

    @cached_property
    def premises(self) -> list[Statement]:
        found: dict[frozenset[Condition], Statement] = {}
        sayers = [(name, say) for name, say in _SAYERS.items() if name in (*self.axioms, "row", "column")]
        for position, profile in enumerate(self.profiles):
            grid = self.grid(profile)
            for name, say in sayers:
                for cases, details in say(self, profile, grid):
                    if any(not case.terms and case.holds(()) for case in cases):
                        continue
                    if (key := frozenset(cases)) not in found:
                        lied = details[-1:] if name.endswith("strategyproof") else ()
                        source = Source(name, (position, *lied), details[: len(details) - len(lied)])
                        found[key] = Statement(tuple(dict.fromkeys(cases)), source)
        return list(found.values())

    def _new_unknown(self, position: int, meaning: int | tuple[int, ...]) -> int:
        self.meanings.append((position, meaning))
        return len(self.meanings) - 1

    def _row(self, grid: list[int], agent: int) -> list[int]:
        start = agent % self.shape.rows * self.shape.width
        return grid[start : start + self.shape.width]

    def _rows_sum_to_one(self, profile: Profile, grid: list[int]) -> Said:
        for row in range(self.shape.rows):
            yield [Condition(difference(self._row(grid, row)), "==", 1)], (row,)

    def _columns_sum_to_one(self, profile: Profile, grid: list[int]) -> Said:
        for item in range(self.shape.options) if self.shape.setting != VOTING else ():
            yield [Condition(difference(grid[item :: self.shape.width]), "==", 1)], (item,)

    def _equal_treatment(self, profile: Profile, grid: list[int]) -> Said:
        for i, j in combinations(range(self.shape.rows), 2):
            if profile[i] == profile[j]:
                for column, (x, y) in enumerate(zip(self._row(grid, i), self._row(grid, j), strict=True)):
                    yield [Condition(difference([x], [y]), "==")], (i, j, column)

    def _condorcet_consistent(self, profile: Profile, grid: list[int]) -> Said:
        ranks, options = [column_ranks(self.shape, order) for order in profile], range(self.shape.options)
        for a in options:
            if all(sum((r[a] < r[b]) - (r[b] < r[a]) for r in ranks) > 0 for b in options if b != a):
                yield [Condition(((grid[a], 1),), "==", 1)], (a,)

    def _sd_envy_free(self, profile: Profile, grid: list[int]) -> Said:
        for i, j in permutations(range(self.shape.agents), 2):
            for rank, lead in enumerate(self._leads(profile[i], self._row(grid, i), self._row(grid, j)), 1):
                yield [lead], (i, j, rank)

    def _sd_efficient(self, profile: Profile, grid: list[int]) -> Said:
        for support, shift in improvements(self.shape, profile).items():
            moves = [[*divmod(entry, self.shape.width), amount] for entry, amount in shift.items()]
            yield [Condition(((grid[entry], -1),)) for entry in sorted(support)], (moves,)

    def _ex_post_efficient(self, profile: Profile, grid: list[int]) -> Said:
        """Weights of the optimal outcomes are needed only if their entries also make up another outcome."""
        optimal, position = pareto_optimal(self.shape, profile), self.positions[self.symmetry.leader(profile)]
        used = frozenset().union(*optimal.values())
        mixes = sum(map(used.issuperset, outcomes(self.shape).values())) > len(optimal)
        weights = {self._new_unknown(position, c): filled for c, filled in optimal.items() if mixes}
        for entry, unknown in enumerate(grid):
            if mixes or entry not in used:
                terms = difference([unknown], (x for x, filled in weights.items() if entry in filled))
                yield [Condition(terms, "==")], divmod(entry, self.shape.width)

    def _sd_strategyproof(self, profile: Profile, grid: list[int]) -> Said:
        small = self.gapless and len(self.profiles) > _FEW_PROFILES
        for agent, lie, position, leads in self._lies(profile, grid, small):
            for rank, lead in enumerate(leads, 1):
                yield [lead], (agent, lie, rank, position)

    def _weak_sd_strategyproof(self, profile: Profile, grid: list[int]) -> Said:
        """A lie that is better at one rank is worse at another."""
        for agent, lie, position, leads in self._lies(profile, grid, False):
            for k, lead in enumerate(leads):
                others = (Condition(other.terms, ">") for other in (*leads[:k], *leads[k + 1 :]))
                yield [lead, *others], (agent, lie, k + 1, position)

    def _lies(
        self, profile: Profile, grid: list[int], small: bool
    ) -> Iterator[tuple[int, Order, int, list[Condition]]]:
        for agent, truth in enumerate(profile):
            if self.symmetry.anonymous and truth in profile[:agent]:
                continue
            for lie in self._reports:
                if lie != truth and (not small or _next_to(truth, lie, self.shape.ties)):
                    changed = (*profile[:agent], lie, *profile[agent + 1 :])
                    if (position := self.position(changed)) is not None:
                        rows = self._row(grid, agent), self._row(self.grid(changed), agent)
                        yield agent, lie, position, self._leads(truth, *rows)

    @cached_property
    def _reports(self) -> Sequence[Order]:
        """The rankings that can lead to a profile of the part."""
        return self.shape.orders if self.symmetry.neutral else sorted({o for p in self.profiles for o in p})

    def _leads(self, order: Order, own: list[int], other: list[int]) -> list[Condition]:
        """For each rank: her own row gives it, or better, at least as often as the other row."""
        tops = top_sets(self.shape, order)
        return [Condition(difference([own[c] for c in top], [other[c] for c in top])) for top in tops]


def _next_to(first: Order, second: Order, ties: bool) -> bool:
    """They differ by joining two neighbouring tiers or, without ties, by swapping them."""
    fine, other = (first, second) if len(first) >= len(second) else (second, first)
    return any(
        other == (*fine[:k], *([tuple(sorted(a + b))] if ties else [b, a]), *fine[k + 2 :])
        for k, (a, b) in enumerate(pairwise(fine))
    )


_SAYERS: dict[str, Callable[[Part, Profile, list[int]], Said]] = {
    "row": Part._rows_sum_to_one,
    "column": Part._columns_sum_to_one,
    "equal-treatment": Part._equal_treatment,
    "condorcet-consistent": Part._condorcet_consistent,
    "sd-envy-free": Part._sd_envy_free,
    "ex-post-efficient": Part._ex_post_efficient,
    "sd-efficient": Part._sd_efficient,
    "sd-strategyproof": Part._sd_strategyproof,
    "weak-sd-strategyproof": Part._weak_sd_strategyproof,
}
