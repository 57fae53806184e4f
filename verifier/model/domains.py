"""A domain of rankings: what an agent may hold, and so what she may report."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from math import factorial

from verifier.model.agent import Ranking


@dataclass(frozen=True)
class RankingDomain:
    """`over(options)` lists the members, a > b > c first; `count(len(options))` is their number."""

    name: str
    noun: str
    over: Callable[[Sequence[str]], Iterable[Ranking]] = field(repr=False)
    count: Callable[[int], int] = field(repr=False)


STRICT = RankingDomain("strict", "strict ranking", permutations, factorial)
