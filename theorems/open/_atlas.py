"""Rows of the atlas: where a voting rule is efficient, strategyproof and meets one more axiom."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from verifier import Result, Synthesis, Table, parse_quantiles, synthesize

from .._voting import BOTH

# The quantiles h with low ≤ h < high.
Span = tuple[Fraction, Fraction]
NOWHERE: Span = (Fraction(0), Fraction(0))
EVERYWHERE: Span = (Fraction(0), Fraction(1))


def between(low: str, high: str = "1") -> Span:
    return Fraction(low), Fraction(high)


def rows(
    options: int, agents: int, exists: Mapping[str, Span], within: Span = EVERYWHERE
) -> Iterator[Result]:
    """For each axiom: a rule exists at the common quantiles of its span, and at no others.

    One rule that meets several axioms serves all their rows, so that is looked for first.
    """

    def search(axioms: Sequence[str], low: Fraction, high: Fraction) -> Synthesis:
        box = f"[{low},{high})"
        return synthesize(
            [*BOTH, *axioms], agents=agents, options=options, quantiles=box, common=True, certify=False
        )

    found: dict[str, list[Synthesis]] = {axiom: [] for axiom in exists}
    ends = {end for span in exists.values() for end in span if within[0] < end < within[1]}
    for low, high in pairwise(sorted({*within, *ends})):
        possible = [axiom for axiom, (start, end) in exists.items() if start <= low < end]
        joint = search(possible, low, high) if len(possible) > 1 else None
        for axiom, pieces in found.items():
            serves = joint is not None and joint.verdict == "exists" and axiom in possible
            pieces.append(joint if joint is not None and serves else search([axiom], low, high))
    return (_row(axiom, exists[axiom], within, pieces) for axiom, pieces in found.items())


def square(
    axiom: str, where: str, exists: Callable[[Fraction, Fraction], bool], within: str = "all"
) -> Result:
    """For two agents and three options: a rule exists exactly at these (h₁, h₂).

    `exists` is asked once a cell, so it may only compare h₁, h₂, 1 − h₁ and 1 − h₂, whose order a cell fixes.
    """
    found = synthesize([*BOTH, axiom], agents=2, options=3, quantiles=within, certify=False)
    wrong = [cell for cell in found.cells if (cell.verdict == "exists") != exists(*cell.sample)]
    counts = [
        [
            shape,
            *(sum((c.dimension, c.verdict) == (k, v) for c in found.cells) for v in ("exists", "impossible")),
        ]
        for k, shape in enumerate(["points", "open segments", "open polygons"])
    ]
    cells = [
        {"vertices": [list(map(str, c)) for c in cell.corners], "verdict": cell.verdict}
        for cell in found.cells
    ]
    return _result(
        found, axiom, where, wrong, Table(["cells", "a rule exists", "impossible"], counts), cells=cells
    )


def _row(axiom: str, span: Span, within: Span, pieces: Sequence[Synthesis]) -> Result:
    low, high = max(span[0], within[0]), min(span[1], within[1])
    whole = replace(
        pieces[0],
        domain=replace(pieces[0].domain, quantiles=parse_quantiles(f"[{within[0]},{within[1]})")),
        cells=tuple(cell for piece in pieces for cell in piece.cells),
        reason=next((piece.reason for piece in pieces if piece.reason), None),
    )
    wrong = [cell for cell in whole.cells if (cell.verdict == "exists") != (low <= cell.sample[0] < high)]
    intervals = [
        {
            "low": str(box.low),
            "high": str(box.high),
            "low_closed": box.low_closed,
            "high_closed": box.high_closed,
            "verdict": verdict,
        }
        for box, verdict in whole.intervals
    ]
    table = Table(["common quantile", "a rule"], [[str(box), verdict] for box, verdict in whole.intervals])
    where = f"exactly for h in [{low}, {high})" if low < high else "for no h"
    where += "" if within == EVERYWHERE else " within the range searched"
    return _result(whole, axiom, where, wrong, table, intervals=intervals)


def _result(
    found: Synthesis, axiom: str, where: str, wrong: Sequence[Any], table: Table, **drawn: object
) -> Result:
    differences = [f"The answer is '{cell.verdict}' at {cell}." for cell in wrong[:1] if not found.reason]
    size = {"options": found.question.options, "agents": found.question.agents}
    return Result(
        f"some rule is efficient, strategyproof and {axiom} {where}",
        "undecided" if found.reason else "refuted" if wrong else "verified",
        found.method,
        found.domain,
        found.cases,
        reason=found.reason,
        regions=found.regions,
        details=(*differences, table),
        data={"atlas": {**size, "axioms": [*BOTH, axiom], **drawn}},
    )
