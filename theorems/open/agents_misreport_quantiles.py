"""The conclusion asks whether fairness can go with honest quantiles. The paper's fair mechanisms do not."""

from verifier import Checks, Effort, claim, hunt

from .._cases import up_to


@claim(
    "sdp-quantile-misreports",
    title="No false quantile pays under SDP",
    reference="Section 5",
    part="open problems",
    expected="refuted",
    caveat="The paper does not claim this. SDP may return any solution of its final program; "
    "the witness is for the one that the rule sdp returns.",
)
def sdp_quantile_misreports(effort: Effort) -> Checks:
    """Under SDP, no agent gains by misreporting her ranking, her quantile, or both."""
    yield hunt("sdp", "quantile-strategyproof", agents=up_to(3), quantiles="all")


@claim(
    "sdef-quantile-misreports",
    title="No false quantile pays under SDEF",
    reference="Section 5",
    part="open problems",
    expected="refuted",
    caveat="The paper does not claim this.",
)
def sdef_quantile_misreports(effort: Effort) -> Checks:
    """Under SDEF with no two true quantiles equal, no agent gains by misreporting her ranking, her quantile,
    or both."""
    yield hunt("sdef", "quantile-strategyproof", agents=up_to(3), quantiles="grid:4", distinct=True)
