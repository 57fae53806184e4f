"""A matrix as a lottery over perfect matchings, with no linear program and no flow."""

from collections.abc import Sequence
from fractions import Fraction

from verifier import Lottery

# Probabilities, each with the item of each agent.
Mixture = list[tuple[Fraction, tuple[str, ...]]]


def as_matchings(rows: Sequence[Lottery], items: Sequence[str]) -> Mixture | None:
    """Peel off matchings until nothing is left. None if the matrix is no lottery."""
    left = [Lottery(row) for row in rows]
    mixture: Mixture = []
    while matching := _matching_within([[item for item in items if row[item] > 0] for row in left], ()):
        weight = min(row[item] for row, item in zip(left, matching, strict=True))
        for row, item in zip(left, matching, strict=True):
            row[item] -= weight
        mixture.append((weight, matching))
    whole = sum(weight for weight, _ in mixture) == 1 and all(p == 0 for row in left for p in row.values())
    return mixture if whole else None


def marginals(mixture: Mixture) -> list[Lottery]:
    rows = [Lottery() for _ in mixture[0][1]]
    for weight, matching in mixture:
        for row, item in zip(rows, matching, strict=True):
            row[item] += weight
    return rows


def _matching_within(choices: Sequence[Sequence[str]], begun: tuple[str, ...]) -> tuple[str, ...] | None:
    if len(begun) == len(choices):
        return begun
    ways = (_matching_within(choices, (*begun, item)) for item in choices[len(begun)] if item not in begun)
    return next(filter(None, ways), None)
