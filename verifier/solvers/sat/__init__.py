"""Satisfiability, and short proofs of its absence."""
