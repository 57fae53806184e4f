from fractions import Fraction

from verifier import AXIOMS, Checks, Effort, Instance, Result, Witness, claim, control, for_all_reals

from .._cases import UNIT, completed, domain


@claim(
    "envy-efficiency-conflict",
    title="Envy at equal quantiles",
    reference="Section 4.2, first example",
    part="paper",
)
def envy_efficiency_conflict(effort: Effort) -> Checks:
    """If two agents both rank a > b and share a quantile below 1/2, no lottery is efficient and envy-free."""
    yield never_both("[0,1/2)")
    yield control("the quantile may be 1/2", never_both("[0,1/2]"))


def has_both(h: Fraction, x: Fraction) -> Witness | None:
    """With two agents, agent 1's probability x of item a fixes the lottery."""
    instance, lottery = Instance.of("ab ab", h, "matching"), (completed(x), completed(1 - x))
    if any(AXIOMS[name].judge(instance, lottery) for name in ("efficient", "envy-free")):
        return None
    return Witness(instance.replace(lottery=lottery), note="This lottery is efficient and envy-free.")


def never_both(quantiles: str) -> Result:
    scope = "every real lottery at the profile ab, ab, for agents who share one quantile,"
    every = domain(scope, "matching", [2], quantiles=quantiles)
    return for_all_reals("not-efficient-and-envy-free", has_both, [quantiles, UNIT], domain=every)
