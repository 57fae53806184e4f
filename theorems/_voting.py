"""What Theorems 8 and 9 ask of a voting rule."""

from collections.abc import Sequence
from typing import Any

from verifier import Results, hunt

from ._cases import up_to

BOTH = ("efficient", "strategyproof")


def on_three_options(rule: Any, quantiles: str, agents: Sequence[int] | int, **search: Any) -> Results:
    return hunt(rule, search.pop("axioms", BOTH), agents=agents, options=3, quantiles=quantiles, **search)


def larger_electorates(rule: str, quantiles: str, samples: int, seed: int) -> Results:
    return on_three_options(rule, quantiles, up_to(12, 6), samples=samples, seed=seed)
