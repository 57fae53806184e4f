from verifier import Checks, Effort, claim, control, hunt

from ._cases import up_to
from ._every_lottery import EVERY_LOTTERY, SD, SDP


@claim("sd-quantile-misreports", reference="Section 5", part="paper", caveat=EVERY_LOTTERY, cost=40)
def sd_quantile_misreports(effort: Effort) -> Checks:
    """Under serial dictatorship, no agent gains by misreporting her ranking, her quantile, or both."""
    yield hunt(
        "sd", SD.strategyproof(false_quantiles=True), agents=up_to(effort.pick(2, 3, 3)), quantiles="all"
    )
    yield hunt(
        "sd",
        SD.strategyproof(all_lies=False, false_quantiles=True),
        agents=up_to(6, 3),
        quantiles="all",
        reportable="grid:4",
        samples=effort.pick(8, 60, 2000),
        seed=effort.seed,
    )
    yield control(
        "agents go by falling quantile",
        hunt("sdp", SDP.strategyproof(false_quantiles=True), agents=2, quantiles="all"),
    )
