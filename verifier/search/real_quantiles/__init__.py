"""Verdicts for every real quantile vector, by splitting the range into regions."""

from verifier.search.real_quantiles.confirmation import Finding
from verifier.search.real_quantiles.map_result import QuantileMap
from verifier.search.real_quantiles.maps import quantile_map
from verifier.search.real_quantiles.region_search import RegionSearch
from verifier.search.real_quantiles.statements import for_all_reals
from verifier.solvers.regions.halfspaces import Interval
from verifier.solvers.regions.splitting import Limits

__all__ = ["Finding", "Interval", "Limits", "QuantileMap", "RegionSearch", "for_all_reals", "quantile_map"]
