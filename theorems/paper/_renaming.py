"""Four agents and items are within reach only if instances that differ by names are judged once."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from verifier import Axiom, Instance, Outcome, Results, Witness, hunt

# For checks that would take hours at every real vector. No two entries are equal, and they are out of order.
ONE_VECTOR = "1/2,1/4,2/3,1/3"


def up_to_renaming(
    rule: str, axioms: Iterable[Axiom], *, agents: int = 4, distinct: bool = False, **search: Any
) -> Results:
    """Hunt where agent 1 ranks a > b > …; with `distinct`, only where the quantiles also fall."""
    assumption = (
        "renaming items and agents changes nothing, "
        "so only instances with agent 1 ranking a > b > … and falling quantiles are judged"
        if distinct
        else "renaming items changes nothing, so only profiles with agent 1 ranking a > b > … are judged"
    )
    restricted = [_restricted(axiom, falling=distinct) for axiom in axioms]
    results = hunt(rule, restricted, agents=agents, distinct=distinct, **search)
    return Results(replace(result, assumptions=(*result.assumptions, assumption)) for result in results)


def _restricted(axiom: Axiom, falling: bool) -> Axiom:
    def judge(instance: Instance, rule: Callable[[Instance], Outcome], **arguments: object) -> Witness | None:
        if instance.agents[0].ranking != instance.options:
            return None
        if falling and any(first <= second for first, second in pairwise(instance.quantiles)):
            return None
        return replace(axiom, arguments={**axiom.arguments, **arguments}).violation(instance, rule)

    return Axiom(
        axiom.name, judge, "rule", axiom.setting, axiom.covers, needs_reportable=axiom.needs_reportable
    )
