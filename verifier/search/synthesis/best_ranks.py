"""The rank vectors of the efficient lotteries at a profile."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import product
from operator import le

from verifier.model import VOTING, Setting
from verifier.model.orbits import Order, renamed
from verifier.requirements.questions import meeting
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Bit, Exclusion, Lotteries, lotteries_seen
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.variables import Variables, top_sets

Ranks = tuple[int, ...]


def best_ranks(profiles: Variables, leader: int) -> list[Ranks]:
    v = leader // profiles.size
    if profiles.spaces[v].is_listed:
        best = _best_patterns(profiles.spaces[v], profiles.wanted(leader))
        return sorted(tuple(profiles.ranks(leader, pattern)) for pattern in best)
    # Names do not matter, and in voting neither does the number of agents who think alike.
    orders, setting = profiles.orders(leader), profiles.question.setting
    names = {option: name for name, option in enumerate(sum(orders[0], ()))}
    agents = [(h, renamed(order, names)) for h, order in zip(profiles.vectors[v], orders, strict=True)]
    if setting != VOTING:
        return _searched(setting, *zip(*agents, strict=True))
    kinds = sorted(set(agents))
    places = list(map(kinds.index, agents))
    return sorted(tuple(best[k] for k in places) for best in _searched(setting, *zip(*kinds, strict=True)))


@lru_cache(maxsize=65_536)
def _best_patterns(lotteries: Lotteries, wanted: int) -> list[int]:
    return greatest({pattern & wanted for pattern in _fullest_classes(lotteries)})


@lru_cache(maxsize=64)
def _fullest_classes(lotteries: Lotteries) -> list[int]:
    return greatest(lotteries.classes[0])


def greatest(patterns: Iterable[int]) -> list[int]:
    """Those whose bits are not all among another's."""
    kept: list[int] = []
    for pattern in sorted(patterns, reverse=True):
        if all(pattern & ~other for other in kept):
            kept.append(pattern)
    return kept


@lru_cache(maxsize=16_384)
def _searched(setting: Setting, vector: Vector, orders: tuple[Order, ...]) -> list[Ranks]:
    question = Question((), setting, len(vector), sum(map(len, orders[0])))
    tops = [top_sets(order, question.is_scarce) for order in orders]
    feasible: Callable[[Ranks], object]
    if setting == VOTING:
        lotteries = lotteries_seen(question.options, (tuple(sorted(set(vector))),))
        bits = (
            [1 << lotteries.index[Bit(0, h, s)] for s in own] for h, own in zip(vector, tops, strict=True)
        )
        feasible = partial(_is_met, lotteries, [[*ladder, 0] for ladder in bits])
    else:
        feasible = partial(meeting, question.instance(vector, orders))
    best: list[Ranks] = []
    for candidate in product(*(range(1, len(own) + 2) for own in tops)):
        if not any(all(map(le, other, candidate)) for other in best) and feasible(candidate):
            best.append(candidate)
    return best


def _is_met(lotteries: Lotteries, ladders: list[list[int]], ranks: Ranks) -> bool:
    return _can_be_on(lotteries, sum({ladder[rank - 1] for ladder, rank in zip(ladders, ranks, strict=True)}))


@lru_cache(maxsize=65_536)
def _can_be_on(lotteries: Lotteries, bits: int) -> bool:
    return not isinstance(lotteries.find(bits, 0), Exclusion)
