"""Loading many ballots, in the layouts that election offices export."""

import random
import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import verifier
from benchmarks.cases import Case
from benchmarks.measure import Work

_CANDIDATES = [f"Candidate {letter}" for letter in "ABCDEFGHIJKL"]
_BALLOTS = 100_000


def _rows(layout: str, choices: int, ballots: int) -> Iterator[list[object]]:
    """A tenth of the ballots stop early."""
    generator = random.Random(1)
    titles = _CANDIDATES if layout == "ranks" else [f"Rank {place}" for place in range(1, choices + 1)]
    yield ["Cast Vote Record", "Precinct", *titles]
    for number in range(1, ballots + 1):
        ranking = generator.sample(_CANDIDATES, choices if number % 10 else generator.randint(1, choices))
        if layout == "ranks":
            cells = [str(ranking.index(name) + 1) if name in ranking else "" for name in _CANDIDATES]
        else:
            cells = ranking + ["undervote"] * (choices - len(ranking))
        yield [number, f"P{number % 50}", *cells]


def _loading(layout: str, choices: int, ballots: int) -> Work:
    folder = tempfile.TemporaryDirectory()
    with open(Path(folder.name, "ballots.csv"), "w", encoding="utf-8") as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in _rows(layout, choices, ballots))

    def load() -> int:
        with folder, warnings.catch_warnings():
            warnings.simplefilter("ignore", verifier.Note)
            return verifier.load(Path(folder.name, "ballots.csv"), quantiles="1/2").voters

    return load


CASES = [
    Case(
        "load-choices",
        "load 100,000 ballots of three choices",
        partial(_loading, "choices", 3, _BALLOTS),
        expected=_BALLOTS,
        most_seconds=3,
        most_megabytes=200,
        tenfold=("900,000 ballots", partial(_loading, "choices", 3, 9 * _BALLOTS)),
    ),
    Case(
        "load-ranks",
        "load the same with a column for each of 12 options",
        partial(_loading, "ranks", 3, _BALLOTS),
        expected=_BALLOTS,
        most_seconds=3,
        most_megabytes=200,
    ),
    Case(
        "load-ten-choices",
        "load 100,000 ballots of ten choices, nearly all different",
        partial(_loading, "choices", 10, _BALLOTS),
        expected=_BALLOTS,
    ),
]
