from verifier import Checks, Effort, claim, control, hunt

from .._cases import matching_domains, up_to
from ._every_lottery import EVERY_LOTTERY, SD, SDP, as_defined, by_number, certified
from ._renaming import ONE_VECTOR, up_to_renaming

# Quick, standard, deep.
SIZES = {
    "domains": matching_domains("1/2,1/4,1/3"),
    "four_agents": (False, False, True),
    "samples": (12, 120, 2000),
}


@claim(
    "sd-quantile-misreports",
    title="SD resists false quantiles",
    reference="Section 5",
    part="paper",
    caveat=EVERY_LOTTERY,
    cost=50,
)
def sd_quantile_misreports(effort: Effort) -> Checks:
    """Under serial dictatorship, no agent gains by misreporting her ranking, her quantile, or both."""
    size = effort.sizes(SIZES)
    honest = SD.strategyproof(false_quantiles=True)
    for covered in size.domains:
        yield hunt("sd", [honest, as_defined(by_number)], **covered)
    if size.four_agents:
        yield up_to_renaming("sd", [honest], quantiles=ONE_VECTOR, reportable="grid:4")
    nearly = SD.strategyproof(all_lies=False, false_quantiles=True)
    yield hunt("sd", nearly, agents=up_to(8, 3), quantiles="all", samples=size.samples, seed=effort.seed)
    yield control(
        "agents go by falling quantile",
        certified(hunt("sdp", SDP.strategyproof(false_quantiles=True), agents=2, quantiles="all")),
    )
