from verifier import Checks, Effort, claim, control, hunt

from ._cases import up_to
from ._every_lottery import EVERY_LOTTERY, SD, SDP
from ._renaming import ONE_VECTOR, up_to_renaming


@claim("sd-quantile-misreports", reference="Section 5", part="paper", caveat=EVERY_LOTTERY, cost=35)
def sd_quantile_misreports(effort: Effort) -> Checks:
    """Under serial dictatorship, no agent gains by misreporting her ranking, her quantile, or both."""
    honest = SD.strategyproof(false_quantiles=True)
    yield hunt("sd", honest, agents=up_to(effort.pick(2, 3, 3)), quantiles="all")
    if effort.depth == "deep":
        yield up_to_renaming("sd", [honest], quantiles=ONE_VECTOR, reportable="grid:4")
    nearly, samples = SD.strategyproof(all_lies=False, false_quantiles=True), effort.pick(12, 120, 2000)
    yield hunt("sd", nearly, agents=up_to(8, 3), quantiles="all", samples=samples, seed=effort.seed)
    yield control(
        "agents go by falling quantile",
        hunt("sdp", SDP.strategyproof(false_quantiles=True), agents=2, quantiles="all"),
    )
