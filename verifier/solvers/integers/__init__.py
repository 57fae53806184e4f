"""Linear conditions on natural numbers: solutions, proofs, and functions run on unknowns."""
