"""Random profiles. Every choice is made with integers, so none depends on rounding."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from random import Random

from verifier.errors import InputError, unknown_name
from verifier.model import Ranking
from verifier.model.agent import as_entry
from verifier.model.domains import STRICT, RankingDomain

_DISPERSIONS = (Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), Fraction(9, 10))
_CONTAGIONS = (Fraction(1, 10), Fraction(1, 2), Fraction(1))


def impartial(random: Random, agents: int, options: Sequence[str]) -> list[Ranking]:
    """Each ranking is equally likely."""
    return [_shuffled(random, options) for _ in range(agents)]


def mallows(
    random: Random, agents: int, options: Sequence[str], dispersion: Fraction | None = None
) -> list[Ranking]:
    """Each pair ranked against a random centre multiplies a ranking's probability by the dispersion."""
    centre = _shuffled(random, options)
    a, b = (dispersion or random.choice(_DISPERSIONS)).as_integer_ratio()
    # The next option of the centre passes k of those already placed with weight (a/b)^k.
    totals = list(accumulate(a**k * b ** (len(options) - k) for k in range(len(options))))
    profile = []
    for _ in range(agents):
        ranking: list[str] = []
        for placed, option in enumerate(centre):
            ranking.insert(placed - bisect_right(totals, random.randrange(totals[placed])), option)
        profile.append(tuple(ranking))
    return profile


def urn(
    random: Random, agents: int, options: Sequence[str], contagion: Fraction | None = None
) -> list[Ranking]:
    """Pólya's urn: a copy of each earlier ranking is `contagion` times as likely as a fresh one."""
    copy, fresh = (contagion or random.choice(_CONTAGIONS)).as_integer_ratio()
    profile: list[Ranking] = []
    for earlier in range(agents):
        ball = random.randrange(copy * earlier + fresh)
        profile.append(profile[ball // copy] if ball < copy * earlier else _shuffled(random, options))
    return profile


def single_peaked(random: Random, agents: int, options: Sequence[str]) -> list[Ranking]:
    """Each ranking that is single-peaked on one random axis is equally likely."""
    axis, profile = _shuffled(random, options), []
    for _ in range(agents):
        left = list(axis)
        worst_first = [left.pop(-random.randrange(2)) for _ in axis]
        profile.append(tuple(reversed(worst_first)))
    return profile


DISTRIBUTIONS: dict[str, Callable[[Random, int, Sequence[str]], list[Ranking]]] = {
    "impartial": impartial,
    "mallows": mallows,
    "urn": urn,
    "single-peaked": single_peaked,
}


def read_distributions(spec: str | Iterable[str] | None) -> tuple[str, ...]:
    """One name, several, or `mix` for all."""
    if spec is None or spec == "mix":
        return tuple(DISTRIBUTIONS)
    given = spec.split(",") if isinstance(spec, str) else spec if isinstance(spec, Iterable) else [spec]
    names = [str(name).strip().lower() for name in given]
    if not names:
        raise InputError("name at least one distribution")
    for name in names:
        if name not in DISTRIBUTIONS:
            raise unknown_name("distribution", name, [*DISTRIBUTIONS, "mix"])
    return tuple(name for name in DISTRIBUTIONS if name in names)


def with_ties(random: Random, ranking: Ranking, options: Sequence[str], rankings: RankingDomain) -> Ranking:
    """For weak orders, each two neighbours are tied with one chance: 0, 1/4, 1/2 or 3/4."""
    if rankings == STRICT:
        return ranking
    quarters, tiers = random.randrange(4), [[ranking[0]]]
    for option in ranking[1:]:
        if random.randrange(4) >= quarters:
            tiers.append([])
        tiers[-1].append(option)
    return tuple(as_entry(sorted(tier, key=options.index)) for tier in tiers)


def _shuffled(random: Random, options: Sequence[str]) -> Ranking:
    ranking = list(options)
    random.shuffle(ranking)
    return tuple(ranking)
