"""qverify's side of each benchmark, through its public API."""

import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import verifier
from benchmarks.inputs import grown_election, market
from benchmarks.measure import Work

DUBLIN = Path(__file__).resolve().parents[2] / "shared" / "data" / "preflib" / "00001-00000002.soi"


def mechanism(rule: str, size: int) -> Work:
    instance, solve = market(size).instance(), verifier.solve
    return lambda: list(solve(instance, rule).ranks)


def tight_requirements(size: int, feasible: bool) -> list[int]:
    """SD's ranks; to make them infeasible, the last agent who misses her top asks for one rank better."""
    required = verifier.serial_ranks(market(size).instance(), range(size))
    if not feasible:
        required[max(agent for agent, rank in enumerate(required) if rank > 1)] -= 1
    return required


def rank_lp(size: int, feasible: bool) -> Work:
    instance, required = market(size).instance(), tight_requirements(size, feasible)
    return lambda: verifier.meeting(instance, required, "simplex") is not None


def plain_borda(instance: verifier.Instance) -> dict[str, int]:
    scores = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        for points, option in enumerate(reversed(agent.ranking)):
            scores[option] += points
    return {max(scores, key=scores.__getitem__): 1}


def manipulable_profiles(agents: int, builtin: bool = False, jobs: int = 1) -> Work:
    rule, hunt = "borda" if builtin else plain_borda, verifier.hunt
    return lambda: (
        hunt(rule, "strategyproof", agents=agents, options=3, quantiles=0, count=True, jobs=jobs).violations
    )


def fair_and_efficient(size: int) -> Work:
    """With distinct quantiles SDEF's lottery passes both checks, so neither can stop early."""
    instance = market(size).instance()
    distinct = [h + Fraction(index, 100 * size) for index, h in enumerate(instance.quantiles)]
    solved = verifier.solve(instance.with_quantiles(distinct), "sdef")
    return lambda: [result.verdict for result in verifier.check(solved, ["efficient", "envy-free"])]


def dublin_efficiency(times: int) -> Work:
    """The uniform lottery is efficient at h = 1/3, so every improvement has to be ruled out."""
    election = grown_election(verifier.load(DUBLIN, quantiles="1/3"), times)
    return lambda: verifier.check(election, "efficient", "uniform").verdict


def sdef_sweep(vectors: int) -> Work:
    axioms = ["efficient", "strategyproof", "envy-free"]
    quantiles = [[Fraction(k + shift, 20) for k in (9, 6, 4, 0)] for shift in range(1, 1 + vectors)]
    return lambda: sorted({verifier.hunt("sdef", axioms, agents=4, quantiles=h).verdict for h in quantiles})


def help_text() -> Work:
    command = [sys.executable, "-m", "verifier", "--help"]
    return lambda: subprocess.run(command, capture_output=True, check=True).returncode
