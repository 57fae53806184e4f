"""Random serial dictatorship in voting, which `rsd` stands for in that setting."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from verifier.errors import Undecided
from verifier.model import ONE, VOTING, Instance, Lottery, Tiers
from verifier.rules.classical_matching import rsd
from verifier.rules.rule import Rule, rule

MAX_RSD_STEPS = 20_000_000


@rule(
    name="rsd-voting",
    setting=VOTING,
    source="Gibbard 1977",
    counts=True,
    anonymous=True,
    neutral=True,
    ignores_quantiles=True,
)
def rsd_voting(instance: Instance) -> Lottery:
    """Voters in a random order each keep their best of the options left; the last ones share evenly."""
    voters: Counter[Tiers] = Counter()
    for agent in instance.agents:
        voters[agent.tiers] += agent.count
    lottery = Lottery()
    # The chance that these options are left at some time, by their number. Sets only shrink.
    chances: dict[int, dict[frozenset[str], Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    chances[len(instance.options)][frozenset(instance.options)] = ONE
    steps = 0
    while chances:
        for left, chance in chances.pop(max(chances)).items():
            steps += len(voters) * (len(left) > 1)
            if steps > MAX_RSD_STEPS:
                raise Undecided(f"exact RSD with these ties takes over {MAX_RSD_STEPS:,} steps")
            narrowed = _narrowings(left, voters)
            deciders = narrowed.total()
            for kept, count in narrowed.items():
                chances[len(kept)][kept] += chance * Fraction(count, deciders)
            for option in () if narrowed else left:
                lottery[option] += chance / len(left)
    return lottery


def _narrowings(left: frozenset[str], voters: Mapping[Tiers, int]) -> Counter[frozenset[str]]:
    """How many voters would keep each smaller set.

    Who has had her turn is indifferent among what is left, so it need not be remembered who has.
    """
    kept: Counter[frozenset[str]] = Counter()
    for tiers, count in voters.items() if len(left) > 1 else ():
        kept[next(filter(None, map(left.intersection, tiers)))] += count
    del kept[left]
    return kept


def in_setting(chosen: Rule, setting: str | None) -> Rule:
    """The rule that this one's name stands for in the setting. For all but `rsd`, that is itself."""
    if setting == VOTING and chosen.function is rsd.function:
        return replace(rsd_voting, name=rsd.name)
    return chosen
