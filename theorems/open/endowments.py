from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, takewhile
from random import Random
from typing import Any

from verifier import (
    Checks,
    Domain,
    Effort,
    Execution,
    Result,
    Synthesis,
    check_certificate,
    claim,
    control,
    run_shards,
    synthesize,
)

from .._cases import domain, lottery_of
from ._endowments import Endowment, Vector, random_case, strongest_endowments

AXIOMS = ("efficient", "strategyproof", "individually-rational")
Case = tuple[Vector, Endowment]

# Quick, standard, deep.
SIZES = {
    "steps": ([1], [4], [10, 12]),
    "samples": ([], [], [300]),
}


@claim(
    "open-endowments",
    title="Endowments can be respected, for three agents",
    reference="Open Problem 2",
    part="open problems",
    caveat="A mechanism is found for each quantile vector and endowment on its own. "
    "Classes of endowments are listed in the grid's own unit, which suffices because the "
    "matching constraints are totally unimodular. Nothing follows for other quantiles or more agents.",
    cost=3,
)
def open_endowments(effort: Effort) -> Checks:
    """For three agents and items, at each quantile vector of the grid and whatever the endowment, some
    mechanism is efficient, strategyproof and individually rational."""
    size = effort.sizes(SIZES)
    for steps in size.steps:
        yield on_grid(steps)
    for samples in size.samples:
        yield sampled(samples, effort.seed)
    yield control("it must be envy-free too", on_grid(2, (*AXIOMS, "envy-free")))


def mechanism(axioms: Sequence[str], case: Case, certify: bool) -> Synthesis:
    quantiles, endowment = case
    rows = [lottery_of(*row) for row in endowment]
    return synthesize(
        axioms, setting="matching", agents=3, quantiles=quantiles, endowment=rows, certify=certify
    )


def table_for(axioms: Sequence[str], case: Case) -> dict[str, Any] | None:
    with Execution().applied():  # Workers and checkpoints belong to the search over all cases.
        return mechanism(axioms, case, certify=False).table_certificate


def in_each(cases: Sequence[Case], axioms: Sequence[str], covered: Domain, steps: int = 0) -> Result:
    """With the `steps` of a grid that the cases exhaust, their tables make a certificate."""
    answers = run_shards(
        partial(table_for, axioms),
        cases,
        Execution.current(),
        label="endowments",
        identity=[axioms, "tables"],
    )
    with closing(answers):
        tables = list(takewhile(bool, answers))
    if len(tables) < len(cases):
        return mechanism(axioms, cases[len(tables)], certify=True).as_result(expect="exists")
    label = f"some mechanism is {', '.join(axioms[:-1])} and {axioms[-1]}"
    if covered.samples:
        return Result(label, "unrefuted", "random", covered, len(cases))
    certificate = {
        "format": 2,
        "kind": "endowments",
        "statement": {"axioms": list(axioms), "grid": steps},
        "tables": [
            {key: table[key] for key in table if key not in ("format", "kind")} for table in tables if table
        ],
    }
    check_certificate(certificate)
    return Result(label, "verified", "sat", covered, len(cases), certificate=certificate)


def on_grid(steps: int, axioms: Sequence[str] = AXIOMS) -> Result:
    vectors = combinations_with_replacement([Fraction(k, steps) for k in range(steps)], 3)
    cases = [(vector, endowment) for vector in vectors for endowment in strongest_endowments(vector)]
    covered = domain("every endowment", "matching", [3], quantiles=f"grid:{steps}")
    method = (
        "A case is a quantile vector with a class of endowments that no other class improves on for all, "
        "up to renaming agents and items. Its mechanism was verified at all 216 profiles of strict rankings."
    )
    result = in_each(cases, axioms, covered, steps)
    return replace(result, details=(method,)) if result else result


def sampled(samples: int, seed: int) -> Result:
    chance = Random(seed)
    covered = domain("random endowments", "matching", [3], quantiles="grid:60", samples=samples)
    return in_each([random_case(chance, 60) for _ in range(samples)], AXIOMS, covered)
