"""Synthesis for axioms that read whole lotteries. docs/classical-impossibilities.md explains the method."""
