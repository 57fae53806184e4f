"""Verdicts, their domains, and writing their certificates."""
