"""Rows of the atlas: where a voting rule is efficient, strategyproof and meets one more axiom."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from verifier import Result, Results, Synthesis, Table, hunt, parse_quantiles, synthesize

from .._voting import BOTH

NOWHERE = "impossible"
ANONYMOUS = (*BOTH, "anonymous")


def common(axioms: Iterable[str], options: int, agents: int, quantiles: str, **search: Any) -> Synthesis:
    """For agents who share one quantile."""
    return synthesize(
        list(axioms), agents=agents, options=options, quantiles=quantiles, common=True, **search
    )


def row(options: int, agents: int, axiom: str, exists: str, within: str = "all") -> Result:
    """A rule exists at the common quantiles of the interval `exists`, and at no others."""
    found = common([*BOTH, axiom], options, agents, within)
    return charted(found.as_result(exists), found, agents)


def none_for_multiples(options: int, agents: int, quantiles: str, **search: Any) -> Result:
    """No rule is anonymous too, for any multiple of this many agents."""
    found = common(ANONYMOUS, options, agents, quantiles, **search).for_multiples()
    label = "any even number of" if agents == 2 else f"any multiple of {agents}"
    return charted(found.as_result("impossible"), found, label)


def serves(rule: str, options: int, agents: str, quantiles: str, *labels: str) -> Results:
    """This rule is anonymous too, for unboundedly many agents. Each label names a row that it fills."""
    results = hunt(rule, ANONYMOUS, agents=agents, options=options, quantiles=quantiles)
    piece = _piece(parse_quantiles(quantiles), "exists")
    rows = [
        {"options": options, "agents": label, "axioms": list(ANONYMOUS), "intervals": [piece]}
        for label in labels
    ]
    return Results(
        replace(result, data=result.data | {"atlas": atlas}) if atlas else result
        for result, atlas in zip_longest(results, rows if results.verdict == "verified" else ())
    )


def charted(result: Result, found: Synthesis, agents: int | str) -> Result:
    """What was found is drawn, whatever was claimed."""
    intervals = [_piece(box, verdict) for box, verdict in found.intervals]
    return _with_atlas(result, found, agents=agents, intervals=intervals)


def square(
    axiom: str, where: str, exists: Callable[[Fraction, Fraction], bool], within: str = "all"
) -> Result:
    """For two agents and three options: a rule exists exactly at these (h₁, h₂).

    `exists` is asked once a cell, so it may only compare h₁, h₂, 1 − h₁ and 1 − h₂, whose order a cell fixes.
    """
    found = synthesize([*BOTH, axiom], agents=2, options=3, quantiles=within)
    result = found.as_result("exists" if found.reason else found.answer)
    wrong = [cell for cell in found.cells if (cell.verdict == "exists") != exists(*cell.sample)]
    if wrong and not found.reason:
        note = f"The answer is '{wrong[0].verdict}' at {wrong[0]}."
        result = replace(result, verdict="refuted", details=(note,), certificate=None)
    elif not found.reason:
        counts = [
            [
                shape,
                *(sum((c.dimension, c.verdict) == (k, v) for c in found.cells) for v in ("exists", NOWHERE)),
            ]
            for k, shape in enumerate(["points", "open segments", "open polygons"])
        ]
        result = replace(result, details=(Table(["cells", "a rule exists", "impossible"], counts),))
    cells = [
        {"vertices": [list(map(str, c)) for c in cell.corners], "verdict": cell.verdict}
        for cell in found.cells
    ]
    return _with_atlas(replace(result, axiom=f"{result.axiom}: {where}"), found, agents=2, cells=cells)


def _with_atlas(result: Result, found: Synthesis, **drawn: object) -> Result:
    atlas = {"options": found.question.options, "axioms": list(found.axioms), **drawn}
    return replace(result, data=result.data | {"atlas": atlas})


def _piece(box: Any, verdict: str) -> dict[str, object]:
    ends = {"low": str(box.low), "high": str(box.high)}
    return ends | {"low_closed": box.low_closed, "high_closed": box.high_closed, "verdict": verdict}
