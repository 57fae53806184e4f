"""Trying a rule on every profile of a size, or on samples of them."""
