"""Run the benchmarks and print a Markdown table. Exit 1 if an answer disagrees or a target is missed."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

import benchmarks
from benchmarks.cases import Case
from benchmarks.measure import Measurement, measure
from benchmarks.ours import DUBLIN

_TOPICS = sorted(
    (m.name for m in iter_modules(benchmarks.__path__) if m.name != "__main__"), key="cases".__ne__
)
CASES: list[Case] = [
    c for topic in _TOPICS for c in getattr(import_module(f"benchmarks.{topic}"), "CASES", ())
]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("keys", nargs="*", help=f"beginnings of: {' '.join(case.key for case in CASES)}")
    parser.add_argument("--tenfold", action="store_true", help="measure growth at about ten times the size")
    arguments = parser.parse_args()
    cases = [case for case in CASES if case.key.startswith(tuple(arguments.keys) or "")]
    if not cases:
        parser.error("no benchmark has such a key")
    if not DUBLIN.exists():
        print("The Dublin ballots are not beside the project, so their case is left out.", file=sys.stderr)
        cases = [case for case in cases if case.key != "dublin"]
    if arguments.tenfold:
        _growth(cases)
        return 0
    _header("work", "qverify", "peer", "peer's cost", "ratio", "target", "met")
    met = [_compare(case) for case in cases]
    return 0 if all(met) else 1


def _compare(case: Case) -> bool:
    ours = measure(case.ours)
    peer = measure(case.peer) if case.peer else None
    ratio = peer.seconds / ours.seconds if peer else 0
    targets = {}
    if case.least_ratio:
        targets[f"{case.least_ratio:,}×"] = ratio >= case.least_ratio
    if case.most_seconds:
        targets[f"{case.most_seconds} s"] = ours.seconds <= case.most_seconds
    if case.most_megabytes:
        targets[f"{case.most_megabytes} MB"] = ours.megabytes <= case.most_megabytes
    timed_out = peer is not None and peer.answer == "undecided"
    agree = ours.answer == (peer.answer if peer and not timed_out else case.expected)
    met = "ANSWERS DIFFER" if not agree else "yes" if all(targets.values()) else "no"
    beside = [case.peer_name, _cost(peer), _times(ratio)] if peer else [""] * 3
    if peer and timed_out:
        beside[1:] = f"no answer in {peer.seconds:.0f} s", f"over {_times(ratio)}"
    _row(case.title, _cost(ours), *beside, ", ".join(targets), met)
    return met == "yes"


def _growth(cases: Sequence[Case]) -> None:
    _header("work", "cost", "grown to", "cost", "time grew")
    for case in cases:
        if case.tenfold:
            usual, grown = measure(case.ours), measure(case.tenfold[1])
            _row(
                case.title, _cost(usual), case.tenfold[0], _cost(grown), _times(grown.seconds / usual.seconds)
            )


def _cost(measurement: Measurement) -> str:
    seconds = measurement.seconds
    duration = f"{1000 * seconds:.3g} ms" if seconds < 0.999 else f"{seconds:.3g} s"
    return f"{duration}, {measurement.megabytes:,.0f} MB"


def _times(ratio: float) -> str:
    return f"{ratio:.2f}×" if ratio < 10 else f"{ratio:,.0f}×"


def _header(*names: str) -> None:
    _row(*names)
    _row(*["---"] * len(names))


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    sys.exit(main())
