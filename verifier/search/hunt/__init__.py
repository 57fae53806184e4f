"""Searches of a domain of profiles and quantiles for a counterexample."""

from verifier.search.hunt.api import hunt

__all__ = ["hunt"]
