"""Verdicts for every real quantile vector, by splitting the range into regions."""

from verifier.search.real_quantiles.checks import Finding
from verifier.search.real_quantiles.map_result import Piece, QuantileMap
from verifier.search.real_quantiles.maps import quantile_map
from verifier.search.real_quantiles.reals import for_all_reals
from verifier.search.real_quantiles.search import RegionSearch
from verifier.solvers.regions.splitting import Interval, Limits

__all__ = [
    "Finding",
    "Interval",
    "Limits",
    "Piece",
    "QuantileMap",
    "RegionSearch",
    "for_all_reals",
    "quantile_map",
]
