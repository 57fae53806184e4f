"""Theorem 9's statements about all rules."""

from dataclasses import replace

from verifier import Instance, Lottery, Result, Synthesis, Witness, ranks, synthesize

from .._cases import unanimous
from .._voting import BOTH

UP_TO_REPRESENTATIVES = "The lotteries themselves need not be deterministic: see {}."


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
