"""A domain of rankings: what an agent may hold, and so what she may report."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, permutations
from math import comb, factorial

from verifier.errors import unknown_name
from verifier.model.agent import Ranking, as_entry


@dataclass(frozen=True)
class RankingDomain:
    """`over(options)` lists the members, a > b > c first; `count(len(options))` is their number."""

    name: str
    noun: str
    over: Callable[[Sequence[str]], Iterable[Ranking]] = field(repr=False)
    count: Callable[[int], int] = field(repr=False)


def _weak_orders(options: Sequence[str]) -> Iterator[Ranking]:
    """Those with most tiers first, so the strict ones lead and a witness has few ties."""
    for tiers in range(len(options), -1, -1):
        yield from _in_tiers(options, tiers)


def _in_tiers(options: Sequence[str], tiers: int) -> Iterator[Ranking]:
    if not tiers:
        yield from () if options else [()]
        return
    for size in range(1, len(options) - tiers + 2):
        for top in combinations(options, size):
            rest = [option for option in options if option not in top]
            yield from ((as_entry(top), *below) for below in _in_tiers(rest, tiers - 1))


@cache
def _count_weak_orders(options: int) -> int:
    return sum(comb(options, rest) * _count_weak_orders(rest) for rest in range(options)) or 1


STRICT = RankingDomain("strict", "strict ranking", permutations, factorial)
WEAK = RankingDomain("weak", "weak order", _weak_orders, _count_weak_orders)
DOMAINS = {domain.name: domain for domain in (STRICT, WEAK)}


def read_domain(name: object) -> RankingDomain:
    """`strict` or `weak`.

    >>> list(read_domain("weak").over("ab"))
    [('a', 'b'), ('b', 'a'), (('a', 'b'),)]
    """
    if not isinstance(name, str) or name not in DOMAINS:
        raise unknown_name("domain of rankings", name, DOMAINS)
    return DOMAINS[name]
