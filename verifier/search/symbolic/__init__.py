"""Verdicts for every real quantile vector, by splitting the range into regions."""

from verifier.search.symbolic.checks import Finding
from verifier.search.symbolic.map_result import Piece, QuantileMap
from verifier.search.symbolic.maps import quantile_map
from verifier.search.symbolic.reals import for_all_reals
from verifier.search.symbolic.search import RegionSearch
from verifier.solvers.regions import Interval, Limits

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
