"""Classical random assignment mechanisms, computed exactly."""

from collections import defaultdict
from fractions import Fraction
from math import comb

from verifier.errors import Undecided
from verifier.model import MATCHING, UNACCEPTABLE, ZERO, Instance, Lottery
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
    # An agent who takes nothing uses up a turn, but no seat.
    turns = len(agents) if instance.unranked == UNACCEPTABLE else min(len(agents), instance.seats)
    # Each set of agents who have had their turn is a state at least. The first sizes suffice to tell.
    _require_few(comb(len(agents), min(turns, len(agents) // 2, 20)), len(agents))
    counters, untouched = _seat_counters(instance)
    wishes = [[(option, *counters[option]) for option in agent.ranking] for agent in agents]
    rows = [Lottery() for _ in agents]
    # How many beginnings of an order serve these agents (a bitmask) and take these seats.
    states = {(0, untouched): 1}
    beginnings = 1
    for step in range(turns):
        beginnings *= len(agents) - step
        following: dict[tuple[int, int], int] = defaultdict(int)
        picks: dict[tuple[int, str], int] = defaultdict(int)
        for (served, taken), ways in states.items():
            for index, wish in enumerate(wishes):
                if not served >> index & 1:
                    option, seat, _ = next((choice for choice in wish if not taken & choice[2]), ("", 0, 0))
                    following[served | 1 << index, taken + seat] += ways
                    if seat:
                        picks[index, option] += ways
            _require_few(len(following), len(agents))
        for (index, option), ways in picks.items():
            rows[index][option] += Fraction(ways, beginnings)
        states = following
    return rows


def _require_few(states: int, agents: int) -> None:
    if states > MAX_RSD_STATES:
        raise Undecided(
            f"exact RSD for {agents} agents needs over {MAX_RSD_STATES:,} states; "
            "probabilistic-serial and sd have no such limit"
        )


def _seat_counters(instance: Instance) -> tuple[dict[str, tuple[int, int]], int]:
    """One integer counts the seats taken of every item, each in bits whose highest turns on when it is full.

    Returns each item's lowest and highest bit, and the integer before anyone picks.
    """
    counters, untouched, lowest = {}, 0, 1
    for item, seats in instance.capacities.items():
        highest = lowest << (seats - 1).bit_length()
        counters[item] = lowest, highest
        untouched += highest - seats * lowest
        lowest = highest << 1
    return counters, untouched


@rule(name="probabilistic-serial", source="Bogomolnaia and Moulin 2001", **_CLASSICAL)
def probabilistic_serial(instance: Instance) -> list[Lottery]:
    """Everyone eats her best remaining item at the same speed, for one unit of time."""
    left = {item: Fraction(seats) for item, seats in instance.capacities.items()}
    menus = [iter(agent.ranking) for agent in instance.agents]
    rows = [Lottery() for _ in menus]
    # Who eats each item, and since when. An agent stops when her list runs out.
    eaters: dict[str, list[tuple[int, Fraction]]] = defaultdict(list)
    now, hungry = ZERO, list(range(len(menus)))
    while now < 1:
        for index in hungry:
            if (item := next(filter(left.__contains__, menus[index]), None)) is not None:
                eaters[item].append((index, now))
        step = min([1 - now, *(left[item] / len(group) for item, group in eaters.items())])
        now, hungry = now + step, []
        for item in list(eaters):
            left[item] -= step * len(eaters[item])
            if not left[item] or now == 1:
                del left[item]
                for index, since in eaters.pop(item):
                    rows[index][item] = now - since
                    hungry.append(index)
    return rows
