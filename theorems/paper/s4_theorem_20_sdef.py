from verifier import AXIOMS, Checks, Effort, claim, control, hunt

from .._cases import matching_domains, up_to
from ._renaming import ONE_VECTOR, up_to_renaming

# Quick, standard, deep.
SIZES = {
    "domains": matching_domains("{0,1/3,1/2}"),
    "four_agents": (False, False, True),
    "samples": (20, 200, 3000),
}


@claim(
    "sdef",
    title="SDEF is also envy-free",
    reference="Theorem 20",
    part="paper",
    caveat="SDEF is taken as defined: each agent's whole row is maximised lexicographically. Its proof "
    "describes a variant that hands out only 1 − h an agent in that phase, which is not checked here.",
    cost=10,
)
def sdef(effort: Effort) -> Checks:
    """If no two quantiles are equal, SDP followed by a reverse phase, in which each agent takes the best row
    that the ranks allow, is efficient, strategyproof, proportional and envy-free."""
    size = effort.sizes(SIZES)
    axioms = [AXIOMS[name] for name in ("efficient", "envy-free", "proportional", "strategyproof")]
    for covered in size.domains:
        yield hunt("sdef", axioms, distinct=True, **covered)
    if size.four_agents:
        yield up_to_renaming("sdef", axioms[:2], quantiles="all", distinct=True)
        yield up_to_renaming("sdef", axioms[2:], quantiles=ONE_VECTOR)
    yield hunt(
        "sdef",
        axioms,
        agents=up_to(8, 3),
        quantiles="all",
        distinct=True,
        samples=size.samples,
        seed=effort.seed,
    )
    yield control("quantiles may be equal", hunt("sdef", "envy-free", agents=2, quantiles="all"))
    yield control(
        "no reverse phase", hunt("sdp", "envy-free", agents=up_to(3), quantiles="all", distinct=True)
    )
