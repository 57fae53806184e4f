"""Sets of profiles that grow by small lies around a seed, for domains whose rankings are too many.

A good seed is a profile whose lottery the axioms nearly fix: a renaming maps it to itself, so neutrality
makes some entries equal, and sd-efficiency rules out more than Pareto dominance does.
"""

from collections.abc import Iterator
from functools import cache
from itertools import islice, permutations
from operator import ne
from typing import NamedTuple

from verifier.model import VOTING
from verifier.model.renamings import Order, Profile, Shape, Symmetry, renamed_order
from verifier.search.lottery_synthesis.growth import MAX_MULTISETS
from verifier.search.lottery_synthesis.question import LotteryQuestion
from verifier.search.lottery_synthesis.supports import improvements, pair_signs

_AXIOMS = {"anonymous", "neutral", "sd-efficient", "weak-sd-strategyproof"}
_MOST_CANDIDATES = 2_000  # for each kind of renaming
_MOST_SEEDS = 4
_MOST_PROFILES = 1_200


class Seed(NamedTuple):
    profile: Profile


def seeds(question: LotteryQuestion) -> list[Seed]:
    """First those with fewest free entries, and then with most ties."""
    shape, symmetry = question.shape, question.symmetry
    fits = symmetry.count(len(shape.orders)) <= MAX_MULTISETS
    if fits or shape.setting != VOTING or not _AXIOMS.issubset(question.axioms):
        return []
    candidates = set(map(symmetry.leader, _symmetric_profiles(shape)))
    found = [p for p in sorted(candidates) if any(len(support) > 1 for support in improvements(shape, p))]
    found.sort(key=lambda profile: (len(set(symmetry.entries(profile))), sum(map(len, profile))))
    return list(map(Seed, found[:_MOST_SEEDS]))


def around(seed: Seed, symmetry: Symmetry) -> list[Profile]:
    """All that so many smallest lies lead to, for as many lies as the limit on profiles allows."""
    reached = {seed.profile}
    while True:
        further = reached | {
            symmetry.leader((*profile[:agent], lie, *profile[agent + 1 :]))
            for profile in reached
            for agent, truth in enumerate(profile)
            for lie in _smallest_lies(symmetry.shape, truth)
        }
        if not len(reached) < len(further) <= _MOST_PROFILES:
            return sorted(reached)
        reached = further


@cache
def _smallest_lies(shape: Shape, truth: Order) -> list[Order]:
    """They change how just one pair of options compares."""
    true = pair_signs(shape, truth)
    return [lie for lie in shape.orders if sum(map(ne, true, pair_signs(shape, lie))) == 1]


def _symmetric_profiles(shape: Shape) -> Iterator[Profile]:
    """Such a profile is made of whole cycles of a renaming. One renaming stands for all with its cycles."""
    kinds: dict[tuple[int, ...], tuple[int, ...]] = {}
    for renaming in list(permutations(range(shape.options)))[1:]:
        lengths = sorted(len(_cycle(((option,),), renaming)) for option in renaming)
        kinds.setdefault(tuple(lengths), renaming)
    for renaming in kinds.values():
        cycles = sorted({_cycle(order, renaming) for order in shape.orders})
        yield from islice(_joined(cycles, shape.agents), _MOST_CANDIDATES)


def _cycle(order: Order, renaming: tuple[int, ...]) -> Profile:
    orders = set()
    while order not in orders:
        orders.add(order)
        order = renamed_order(order, renaming)
    return tuple(sorted(orders))


def _joined(cycles: list[Profile], agents: int) -> Iterator[Profile]:
    if not agents:
        yield ()
    for start, cycle in enumerate(cycles):
        if len(cycle) <= agents:
            yield from (cycle + rest for rest in _joined(cycles[start:], agents - len(cycle)))
