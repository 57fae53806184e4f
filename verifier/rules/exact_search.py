"""Mechanisms that search exactly for a lottery, in exponential time at worst."""
