from verifier import Checks, Effort, claim, control, hunt

from ._cases import up_to
from ._every_lottery import SDP, as_defined, by_falling_quantile


@claim(
    "sdef",
    reference="Theorem 20",
    part="paper",
    caveat="SDEF is taken as defined: each agent's whole row is maximised lexicographically. Its proof "
    "describes a variant that hands out only 1 − h an agent in that phase, which is not checked here.",
    cost=20,
)
def sdef(effort: Effort) -> Checks:
    """If no two quantiles are equal, SDP followed by a reverse phase, in which each agent takes the best row
    that the ranks allow, is efficient, strategyproof, proportional and envy-free."""
    lottery_axioms = ["efficient", "proportional", "envy-free"]
    agents = up_to(effort.pick(2, 3, 3))
    yield hunt("sdef", [*lottery_axioms, "strategyproof"], agents=agents, quantiles="all", distinct=True)
    # Past a few items not every lie can be tried. SDEF has SDP's ranks, so SDP's check covers its lottery.
    yield hunt(
        "sdef",
        [*lottery_axioms, as_defined(by_falling_quantile), SDP.strategyproof(all_lies=False)],
        agents=up_to(8, 3),
        quantiles="all",
        distinct=True,
        samples=effort.pick(20, 200, 5000),
        seed=effort.seed,
    )
    yield control("quantiles may be equal", hunt("sdef", "envy-free", agents=2, quantiles="all"))
    yield control(
        "no reverse phase", hunt("sdp", "envy-free", agents=up_to(3), quantiles="all", distinct=True)
    )
