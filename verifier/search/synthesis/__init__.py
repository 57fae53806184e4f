"""Deciding whether any rule meets a set of axioms. docs/how-to/synthesis.md explains the method."""

from verifier.search.synthesis.answer import Synthesis
from verifier.search.synthesis.api import synthesize
from verifier.search.synthesis.cells import Region
from verifier.search.synthesis.classes import lottery_classes

__all__ = ["Region", "Synthesis", "lottery_classes", "synthesize"]
