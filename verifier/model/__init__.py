"""Exact numbers, preferences, lotteries, representatives and instances."""

from verifier.model.agent import UNASSIGNED, Agent, Ranking, Tiers, format_ranking
from verifier.model.contents import MATCHING, UNACCEPTABLE, VOTING, Setting
from verifier.model.instance import Instance, option_names
from verifier.model.lottery import Lottery, Outcome, copied, shares
from verifier.model.missing import missing_quantiles_unread
from verifier.model.numbers import ONE, ZERO, Exact, exact, is_plain, quantile, scaled
from verifier.model.representative import (
    rank,
    ranks,
    representative,
    stochastically_dominates,
    tier_at,
    top_masses,
)

__all__ = [
    "MATCHING",
    "ONE",
    "UNACCEPTABLE",
    "UNASSIGNED",
    "VOTING",
    "ZERO",
    "Agent",
    "Exact",
    "Instance",
    "Lottery",
    "Outcome",
    "Ranking",
    "Setting",
    "Tiers",
    "copied",
    "exact",
    "format_ranking",
    "is_plain",
    "missing_quantiles_unread",
    "option_names",
    "quantile",
    "rank",
    "ranks",
    "representative",
    "scaled",
    "shares",
    "stochastically_dominates",
    "tier_at",
    "top_masses",
]
