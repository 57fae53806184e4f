"""What Theorems 8 and 9 ask of a voting rule."""

from collections.abc import Sequence
from typing import Any

from verifier import Effort, Result, Results, hunt, synthesize

from ._cases import up_to

BOTH = ("efficient", "strategyproof")
UP_TO_REPRESENTATIVES = "The lotteries themselves need not be deterministic: see {}."


def on_three_options(rule: Any, quantiles: str, agents: Sequence[int] | int, **search: Any) -> Results:
    return hunt(rule, search.pop("axioms", BOTH), agents=agents, options=3, quantiles=quantiles, **search)


def larger_electorates(rule: str, quantiles: str, effort: Effort) -> Results:
    samples = effort.pick(40, 400, 10_000)
    return on_three_options(rule, quantiles, up_to(12, 6), samples=samples, seed=effort.seed)


def only_dictatorships(agents: int, quantiles: str) -> Result:
    """Verified if no rule at all is efficient, strategyproof and unlike every dictatorship."""
    search = synthesize([*BOTH, "non-dictatorial"], agents=agents, options=3, quantiles=quantiles)
    return search.as_result(expect="impossible")
