"""Statements that `qverify run` checks: how they are written, found and judged."""

from verifier.claims.claim import DEPTHS, PARTS, Checks, Claim, Control, Effort, claim, control

__all__ = ["DEPTHS", "PARTS", "Checks", "Claim", "Control", "Effort", "claim", "control"]
