"""Verdicts for every real quantile vector, by splitting the range into regions."""

from verifier.search.symbolic.checks import Finding
from verifier.search.symbolic.reals import for_all_reals
from verifier.search.symbolic.search import RegionSearch
from verifier.solvers.regions import Interval, Limits

__all__ = ["Finding", "Interval", "Limits", "RegionSearch", "for_all_reals"]
