"""What efficiency says of the entries of a lottery that may be positive together."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, permutations

from verifier.model import VOTING
from verifier.model.renamings import Order, Profile, Shape
from verifier.solvers.linear.exactly import whole_numbers
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve

# What to add to some entries, so that no agent's lottery gets worse and someone's gets better.
Shift = dict[int, int]


@cache
def column_ranks(shape: Shape, order: Order) -> list[int]:
    rank = {column: k for k, tier in enumerate(shape.tiers(order)) for column in tier}
    return [rank[column] for column in range(shape.width)]


@cache
def pair_signs(shape: Shape, order: Order) -> list[int]:
    """For each pair of options: 1 if the first is better, -1 if it is worse, and 0 if they tie."""
    return [(a < b) - (b < a) for a, b in combinations(column_ranks(shape, order)[: shape.options], 2)]


@cache
def top_sets(shape: Shape, order: Order) -> list[tuple[int, ...]]:
    """The columns of rank 1, of rank 2 or better, and so on, short of all columns."""
    tiers = shape.tiers(order)
    return [sum(tiers[:rank], ()) for rank in range(1, len(tiers))]


@lru_cache(maxsize=8192)
def improvements(shape: Shape, profile: Profile) -> dict[frozenset[int], Shift]:
    """Each least set of entries that an sd-efficient lottery cannot all keep positive, with the reason."""
    shifts = _vote_shifts(shape, profile) if shape.setting == VOTING else _trades(shape, profile)
    least: dict[frozenset[int], Shift] = {}
    for shift in sorted(shifts, key=lambda shift: sum(amount < 0 for amount in shift.values())):
        support = frozenset(entry for entry, amount in shift.items() if amount < 0)
        if not any(known <= support for known in least):
            least[support] = shift
    return least


@cache
def outcomes(shape: Shape) -> dict[tuple[int, ...], frozenset[int]]:
    """Each option or matching that wastes no item, as the column of each row, with the entries it fills."""
    seats = [*range(shape.options), *[shape.options] * (shape.rows - shape.options)]
    found = {}
    for columns in sorted(set(permutations(seats, shape.rows))):
        left_over = [(shape.rows, c) for c in seats if c not in columns and shape.height > shape.rows]
        found[columns] = frozenset(r * shape.width + c for r, c in (*enumerate(columns), *left_over))
    return found


def pareto_optimal(shape: Shape, profile: Profile) -> dict[tuple[int, ...], frozenset[int]]:
    ruled_out = improvements(shape, profile)
    return {c: filled for c, filled in outcomes(shape).items() if not any(map(filled.issuperset, ruled_out))}


def _trades(shape: Shape, profile: Profile) -> Iterator[Shift]:
    """Cycles in which each row gives up a column for the next. One that repeats a row has a shortcut."""
    width = shape.width
    ranks = [*(column_ranks(shape, order) for order in profile), [0] * width][: shape.height]

    def extended(columns: list[int], rows: list[int], gain: int) -> Iterator[Shift]:
        first, last = columns[0], columns[-1]
        for row, rank in enumerate(ranks):
            if row in rows:
                continue
            if rows and rank[first] <= rank[last] and gain + rank[last] - rank[first] > 0:
                swaps = zip([*rows, row], columns, [*columns[1:], first], strict=True)
                yield {r * width + c: amount for r, old, new in swaps for c, amount in ((old, -1), (new, 1))}
            for column in range(first + 1, width):
                if column not in columns and rank[column] <= rank[last]:
                    yield from extended([*columns, column], [*rows, row], gain + rank[last] - rank[column])

    for start in range(width):
        yield from extended([start], [], 0)


def _vote_shifts(shape: Shape, profile: Profile) -> Iterator[Shift]:
    tops = sorted({tuple(sorted(top)) for order in profile for top in top_sets(shape, order)})
    within = [{top for top in tops if option in top} for option in range(shape.options)]
    dominated = {o: b for o, own in enumerate(within) for b, other in enumerate(within) if own < other}
    yield from ({worse: -1, better: 1} for worse, better in dominated.items())
    rest = tuple(o for o in range(shape.options) if o not in dominated)
    # Taking from all options but one would need that one to dominate them.
    if shape.options > 3 and len(rest) > 1 and _vote_shift(shape.options, tops, rest):
        sizes = range(2, shape.options - 1)
        supports = (support for size in sizes for support in combinations(rest, size))
        yield from filter(None, (_vote_shift(shape.options, tops, support) for support in supports))


def _vote_shift(options: int, tops: list[tuple[int, ...]], support: tuple[int, ...]) -> Shift | None:
    """An improvement that takes only from the support."""
    rows = [Constraint(dict.fromkeys(top, 1), ">=", 0) for top in tops]
    rows.append(Constraint(dict.fromkeys(range(options), 1), "==", 0))
    rows.append(Constraint({o: sum(o in top for top in tops) for o in range(options)}, ">=", 1))
    solution = solve(Problem(options, rows, free=frozenset(support)))
    return {o: amount for o, amount in enumerate(whole_numbers(solution.point)) if amount} or None
