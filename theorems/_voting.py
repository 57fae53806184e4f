"""What Theorems 8 and 9 ask of a voting rule."""

from collections.abc import Sequence
from typing import Any

from verifier import Instance, Results, hunt

BOTH = ("efficient", "strategyproof")


def on_three_options(rule: Any, quantiles: str, agents: Sequence[int] | int | str, **search: Any) -> Results:
    return hunt(rule, search.pop("axioms", BOTH), agents=agents, options=3, quantiles=quantiles, **search)


def misses_the_hurdle(instance: Instance, option: str) -> bool:
    """Whether the option has some first places, but under 5% of them. That takes at least 21 voters."""
    return 0 < 20 * instance.first_places[option] < instance.voters
