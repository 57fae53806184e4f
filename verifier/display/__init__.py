"""Sentences and tables, and their rendering. Every string is text, never markup."""

from verifier.display.blocks import Block, Displayable, Table

__all__ = ["Block", "Displayable", "Table"]
