"""An exact-arithmetic axiom verifier for randomized social choice."""
