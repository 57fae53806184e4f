"""Solving, judging and drawing from one instance."""
