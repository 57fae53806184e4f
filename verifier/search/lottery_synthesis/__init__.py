"""Synthesis for axioms that read whole lotteries. docs/how-to/classical-impossibilities.md explains the method."""
