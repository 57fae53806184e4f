"""What is measured, against what, and the target."""

from dataclasses import dataclass
from functools import partial

from benchmarks import ours, peers
from benchmarks.measure import Side


@dataclass(frozen=True)
class Case:
    """`expected` is the answer when no peer gives one. `tenfold` is the work at about ten times the size."""

    key: str
    title: str
    ours: Side
    peer_name: str = ""
    peer: Side | None = None
    expected: object = None
    least_ratio: float | None = None
    most_seconds: float | None = None
    most_megabytes: float | None = None
    tenfold: tuple[str, Side] | None = None


def _sd(size: int, peer_name: str, peer: Side, ratio: int, megabytes: int | None = None) -> Case:
    return Case(
        f"sd-{size}",
        f"SD, n = {size:,}",
        partial(ours.mechanism, "sd", size),
        peer_name,
        peer,
        least_ratio=ratio,
        most_megabytes=megabytes,
        tenfold=(f"n = {10 * size:,}", partial(ours.mechanism, "sd", 10 * size)),
    )


def _rank_lp(size: int, feasible: bool) -> Case:
    kind = "feasible" if feasible else "infeasible"
    return Case(
        f"lp-{size}-{kind}",
        f"rank LP by simplex, n = {size}, {kind}",
        partial(ours.rank_lp, size, feasible),
        "z3",
        partial(peers.rank_lp_by_z3, size, feasible),
        least_ratio=1,
        tenfold=("n = 400", partial(ours.rank_lp, 400, feasible)) if size == 40 else None,
    )


def _borda(agents: int, builtin: bool, ratio: int, larger: int | None = None) -> Case:
    return Case(
        f"borda-{agents}",
        f"manipulable profiles of Borda, {'built in' if builtin else 'a plain function'}, {agents} agents",
        partial(ours.manipulable_profiles, agents, builtin),
        "pref_voting",
        partial(peers.manipulable_by_pref_voting, agents),
        least_ratio=ratio,
        tenfold=(f"{larger} agents", partial(ours.manipulable_profiles, larger, builtin)) if larger else None,
    )


CASES = [
    _sd(60, "binary search over HiGHS", partial(peers.sd_by_highs, 60), 1000),
    _sd(1000, "binary search over maximum_flow", partial(peers.sd_by_maximum_flow, 1000), 100, megabytes=500),
    *(_rank_lp(size, feasible) for size in (10, 20, 40) for feasible in (True, False)),
    _borda(5, builtin=False, ratio=25),
    _borda(6, builtin=False, ratio=25, larger=8),
    _borda(7, builtin=True, ratio=300, larger=14),
    Case(
        "jobs",
        "the plain function, 9 agents, two jobs",
        partial(ours.manipulable_profiles, 9, jobs=2),
        "one job",
        partial(ours.manipulable_profiles, 9),
        least_ratio=1.7,
    ),
    Case(
        "sdef",
        "SDEF, n = 200",
        partial(ours.mechanism, "sdef", 200),
        "SDP, for its ranks",
        partial(ours.mechanism, "sdp", 200),
        most_seconds=30,
        tenfold=("n = 2,000", partial(ours.mechanism, "sdef", 2000)),
    ),
    Case(
        "check",
        "efficiency and envy-freeness, n = 500",
        partial(ours.fair_and_efficient, 500),
        expected=["verified", "verified"],
        most_seconds=10,
        tenfold=("n = 5,000", partial(ours.fair_and_efficient, 5000)),
    ),
    Case(
        "dublin",
        "voting efficiency, 29,988 Dublin ballots",
        partial(ours.dublin_efficiency, 1),
        expected="verified",
        most_seconds=5,
        tenfold=("299,880 ballots", partial(ours.dublin_efficiency, 10)),
    ),
    Case(
        "sweep",
        "sdef, three axioms, all profiles at n = 4",
        partial(ours.sdef_sweep, 1),
        expected=["verified"],
        most_seconds=30,
        tenfold=("10 quantile vectors", partial(ours.sdef_sweep, 10)),
    ),
    Case("help", "qverify --help", ours.help_text, expected=0, most_seconds=0.3),
]
