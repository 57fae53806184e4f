from verifier import Checks, Effort, claim, control, hunt

from .._cases import up_to
from .y2001_probabilistic_serial import PART, SOURCE

# Quick, standard, deep.
SIZES = {
    "agents": (3, 4, 4),
}


@claim("rsd", title="RSD resists every lie", reference=SOURCE, part=PART, cost=6)
def rsd(effort: Effort) -> Checks:
    """Random serial dictatorship is sd-strategyproof and ex post efficient. Up to three agents it is also
    sd-efficient."""
    size = effort.sizes(SIZES)
    yield hunt("rsd", ["sd-strategyproof", "ex-post-efficient"], agents=up_to(size.agents))
    yield hunt("rsd", "sd-efficient", agents=up_to(3))
    yield control("probabilistic serial", hunt("probabilistic-serial", "sd-strategyproof", agents=3))
    yield control("the uniform lottery", hunt("uniform-matching", "ex-post-efficient", agents=2))


@claim("rsd-sd-efficient", title="RSD is sd-efficient", reference=SOURCE, part=PART, expected="refuted")
def rsd_sd_efficient(effort: Effort) -> Checks:
    """Random serial dictatorship is sd-efficient with four agents."""
    yield hunt("rsd", "sd-efficient", agents=4)
