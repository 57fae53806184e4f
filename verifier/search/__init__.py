"""Domains, sweeps, shrinking, all-quantile proofs and synthesis."""
