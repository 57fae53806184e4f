from verifier import (
    AXIOMS,
    Checks,
    Constraint,
    Effort,
    Instance,
    LotteryProgram,
    Result,
    check,
    claim,
    control,
    solve,
)

from .._cases import lottery_of
from ._every_lottery import SDP, solution
from ._printed import Fact, recomputed

EXAMPLE = Instance.of("ab ab", ["0.3", "0.2"], "matching")


@claim(
    "reverse-phase-needed",
    title="SDEF’s reverse phase",
    reference="Section 4.2, second example",
    part="paper",
)
def reverse_phase_needed(effort: Effort) -> Checks:
    """If two agents rank a > b, at quantiles 0.3 and 0.2, SDP may give a to agent 1 outright, and agent 2
    then envies her. SDEF gives agent 1 only 0.7 of a, and nobody envies."""
    yield the_example(EXAMPLE)
    yield check(EXAMPLE, "envy-free", "sdef")
    yield control(
        "SDP's outright lottery",
        check(EXAMPLE.with_lottery([lottery_of(1, 0), lottery_of(0, 1)]), "envy-free"),
    )
    yield control("the quantiles change places", the_example(EXAMPLE.with_quantiles(EXAMPLE.quantiles[::-1])))


def the_example(instance: Instance) -> Result:
    required, sdef = SDP.requirements(instance), solve(instance, "sdef").lottery
    assert isinstance(sdef, tuple)
    all_of_a = Constraint(LotteryProgram(instance).mass(0, "a"), "==", 1)
    allowed = solution(instance, required, all_of_a)
    envy = allowed and AXIOMS["envy-free"].judge(instance, allowed)
    facts: list[Fact] = [
        ("SDP's ranks", [1, 2], required),
        ("SDP may give a to agent 1 outright", True, allowed is not None),
        ("who then envies whom", "2 envies 1", f"{envy.agent} envies {envy.envied}" if envy else "nobody"),
        ("agent 1's row under SDEF", lottery_of("0.7", "0.3"), sdef[0]),
    ]
    return recomputed("example", "the printed instance", instance, facts)
