"""Classical random assignment mechanisms, computed exactly."""

from collections import Counter, defaultdict
from fractions import Fraction

from verifier.errors import Undecided
from verifier.model import MATCHING, ONE, ZERO, Instance, Lottery
from verifier.rules.rule import rule

MAX_RSD_STATES = 1_000_000
_CLASSICAL = {
    "setting": MATCHING,
    "strict": True,
    "anonymous": True,
    "neutral": True,
    "ignores_quantiles": True,
}


@rule(source="Abdulkadiroğlu and Sönmez 1998", **_CLASSICAL)
def rsd(instance: Instance) -> list[Lottery]:
    """Random serial dictatorship: agents pick in a uniformly random order."""
    agents = instance.agents
    wishes = [[(option, 1 << instance.positions[option]) for option in agent.ranking] for agent in agents]
    rows = [Lottery() for _ in agents]
    # How many beginnings of an order serve these agents and take these items (both as bitmasks).
    states = {(0, 0): 1}
    beginnings = 1
    for step in range(min(len(agents), len(instance.options))):
        beginnings *= len(agents) - step
        following: dict[tuple[int, int], int] = defaultdict(int)
        picks: dict[tuple[int, str], int] = defaultdict(int)
        for (served, taken), ways in states.items():
            for index, wish in enumerate(wishes):
                if not served >> index & 1:
                    option, bit = next(choice for choice in wish if not taken & choice[1])
                    following[served | 1 << index, taken | bit] += ways
                    picks[index, option] += ways
            if len(following) > MAX_RSD_STATES:
                raise Undecided(f"exact RSD for {len(agents)} agents needs over {MAX_RSD_STATES:,} states")
        for (index, option), ways in picks.items():
            rows[index][option] += Fraction(ways, beginnings)
        states = following
    return rows


@rule(name="probabilistic-serial", source="Bogomolnaia and Moulin 2001", **_CLASSICAL)
def probabilistic_serial(instance: Instance) -> list[Lottery]:
    """Everyone eats her best remaining item at the same speed, for one unit of time."""
    left = dict.fromkeys(instance.options, ONE)
    menus = [iter(agent.ranking) for agent in instance.agents]
    eating = [next(menu) for menu in menus]
    started = [ZERO] * len(menus)
    rows = [Lottery() for _ in menus]
    now = ZERO
    while left and now < 1:
        eaters = Counter(eating)
        step = min(1 - now, *(left[item] / count for item, count in eaters.items()))
        now += step
        for item, count in eaters.items():
            left[item] -= step * count
            if not left[item]:
                del left[item]
        for index, item in enumerate(eating):
            if item not in left or now == 1:
                rows[index][item], started[index] = now - started[index], now
                eating[index] = next((option for option in menus[index] if option in left), item)
    return rows
