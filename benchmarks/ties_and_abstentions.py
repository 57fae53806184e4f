"""Sweeps over weak orders and over abstentions. The expected counts are those of the plain definitions."""

from functools import partial
from typing import Any

import verifier
from benchmarks.cases import Case
from benchmarks.measure import Work
from benchmarks.ours import plain_borda


def _violations(rule: Any, axiom: str, agents: int, rankings: str = "strict") -> Work:
    hunt = partial(verifier.hunt, rule, axiom, agents=agents, quantiles=0, rankings=rankings, count=True)
    return lambda: hunt().violations


CASES = [
    Case(
        "weak-borda-4",
        "manipulable profiles of weak orders, Borda, 4 agents",
        partial(_violations, "borda", "strategyproof", 4, "weak"),
        expected=7380,
        tenfold=("6 agents", partial(_violations, "borda", "strategyproof", 6, "weak")),
    ),
    Case(
        "abstain-borda-6",
        "profiles with a gain from abstaining, Borda as a plain function, 6 agents",
        partial(_violations, plain_borda, "participation", 6),
        expected=0,
        tenfold=("7 agents", partial(_violations, plain_borda, "participation", 7)),
    ),
]
