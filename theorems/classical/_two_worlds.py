"""One question under stochastic dominance and for quantile agents, marked for the report's table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from verifier import Result, Results, control, synthesize

PART = "classical results"


def no_rule(axioms: Sequence[str], **question: Any) -> Result:
    return synthesize(axioms, quantiles=None, **question).as_result("impossible")


def dropping(dropped: str, axioms: Sequence[str], **question: Any) -> Any:
    """The control that some rule has the other axioms."""
    return control(f"without {dropped}", no_rule([name for name in axioms if name != dropped], **question))


def under_dominance(row: str, result: Result, says: str = "impossible") -> Result:
    return _marked(result, row, "dominance", result.data["synthesis"]["axioms"], says)


def for_quantile_agents(row: str, results: Results, says: str) -> Results:
    """The table shows the mark only while the whole claim holds, so one of the results carries it for all."""
    first, *others = results
    return Results([_marked(first, row, "quantile", [result.axiom for result in results], says), *others])


def _marked(result: Result, row: str, side: str, axioms: Sequence[str], says: str) -> Result:
    mark = {"row": row, "side": side, "axioms": ", ".join(axioms), "says": says}
    return replace(result, data=result.data | {"two_worlds": mark})
