"""Certified verdicts for every number of voters, beside the sweep that stops at six."""

from functools import partial

import verifier
from benchmarks.cases import Case
from benchmarks.measure import Work


def decide(rule: str, axiom: str, options: int, quantiles: str, agents: str = "all") -> Work:
    """The verdict, or the fewest voters at which the axiom fails. The checker's run is part of the work."""
    hunt = verifier.hunt

    def work() -> object:
        result = hunt(rule, axiom, agents=agents, options=options, quantiles=quantiles, jobs=1)
        return result.witness.instance.voters if result.witness else result.verdict

    return work


def _beside_the_sweep(rule: str, axiom: str, quantiles: str) -> Case:
    return Case(
        f"every-3-{rule}-{axiom}",
        f"{rule}, {axiom} on {quantiles}, 3 options, every number of agents",
        partial(decide, rule, axiom, 3, quantiles),
        "the sweep to 6 agents",
        partial(decide, rule, axiom, 3, quantiles, "1..6"),
        least_ratio=1,
        most_seconds=2,
    )


def _alone(rule: str, axiom: str, options: int, quantiles: str, expected: object = "verified") -> Case:
    return Case(
        f"every-{options}-{rule}-{axiom}",
        f"{rule}, {axiom} at {quantiles}, {options} options, every number of agents",
        partial(decide, rule, axiom, options, quantiles),
        expected=expected,
        most_seconds=2 if options == 3 else 30,
    )


CASES = [
    _beside_the_sweep("majority-compromise", "strategyproof", "[1/3,1/2)"),
    _beside_the_sweep("majority-compromise", "efficient", "[1/3,1/2)"),
    _beside_the_sweep("top-two", "strategyproof", "[1/2,2/3)"),
    _beside_the_sweep("top-two", "efficient", "[1/2,2/3)"),
    _beside_the_sweep("maximin", "participation", "0"),
    _alone("plurality-runoff", "participation", 3, "0", 4),
    _alone("borda", "participation", 4, "0"),
    _alone("borda", "efficient", 4, "0"),
    _alone("top-two", "efficient", 4, "1/2"),
    _alone("top-two", "strategyproof", 4, "1/2", 3),
    _alone("all-but-one", "strategyproof", 4, "[2/3,3/4)"),
    _alone("all-but-one", "efficient", 4, "[2/3,3/4)"),
    _alone("maximin", "participation", 4, "0", 3),
    _alone("all-but-one", "strategyproof", 5, "[3/4,4/5)"),
]
