"""What Theorems 8 and 9 ask of a voting rule."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from verifier import Effort, Instance, Lottery, Result, Results, Synthesis, Witness, hunt, ranks, synthesize

from ._cases import unanimous, up_to

BOTH = ("efficient", "strategyproof")
UP_TO_REPRESENTATIVES = "The lotteries themselves need not be deterministic: see {}."


def on_three_options(rule: Any, quantiles: str, agents: Sequence[int] | int, **search: Any) -> Results:
    return hunt(rule, search.pop("axioms", BOTH), agents=agents, options=3, quantiles=quantiles, **search)


def larger_electorates(rule: str, quantiles: str, effort: Effort) -> Results:
    samples = effort.pick(40, 400, 10_000)
    return on_three_options(rule, quantiles, up_to(12, 6), samples=samples, seed=effort.seed)


def only_dictatorships(agents: int, quantiles: str) -> Result:
    """Verified if no rule at all is efficient, strategyproof and unlike every dictatorship."""
    search = synthesize([*BOTH, "non-dictatorial"], agents=agents, options=3, quantiles=quantiles)
    result = search.as_result(expect="impossible")
    return (
        replace(result, witness=_least_dictated(search, result.axiom))
        if result.verdict == "refuted"
        else result
    )


def _least_dictated(search: Synthesis, label: str) -> Witness:
    """The profile at which the rule found differs from the most dictatorships."""
    table = search.table
    assert table is not None
    first = unanimous(table.agents, table.options).with_quantiles(next(iter(table.choices)))
    solved = max(
        (p.replace(lottery=table(p)) for p in first.all_profiles()), key=lambda p: len(_no_dictators(p))
    )
    note = (
        "An efficient and strategyproof rule that is no dictatorship returns this lottery. "
        f"Its representatives are not those of dictator {' or '.join(_no_dictators(solved))}."
    )
    return Witness(solved, label, note=note)


def _no_dictators(solved: Instance) -> list[str]:
    agents = solved.agents
    return [agent.name for agent in agents if ranks(Lottery.even(agent.top(1)), agents) != solved.ranks]
