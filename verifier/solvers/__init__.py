"""Exact mathematics with no social choice in it."""
