"""A basis of the whole-number points that suits a polyhedron, as in Lenstra's algorithm."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz_mat

Vector = tuple[int, ...]


class Axis(NamedTuple):
    """A basis vector, and the form that gives a point's coordinate along it."""

    step: Vector
    coordinate: Vector


def axes(narrow: Sequence[tuple[Vector, Fraction]], size: int) -> tuple[list[Axis], list[Axis]]:
    """The axes that move some of these rows, flattest first, and the axes that move none.

    Each row comes with the width of the range that it is held to. The Hermite normal form parts the two
    kinds, and brings out forms such as half the sum of two rows whose coefficients have equal parity.
    """
    widest = max(width for _, width in narrow) + 1
    weights = [int(widest * 8 / (width + Fraction(1, 8))) for _, width in narrow]
    moves = [[row[j] * weight for (row, _), weight in zip(narrow, weights, strict=True)] for j in range(size)]
    normal, transform = fmpz_mat(moves).hnf(True)
    rank, steps = normal.rank(), transform.tolist()
    _, reduction = fmpz_mat(normal.tolist()[:rank]).lll(True)
    basis = (reduction * fmpz_mat(steps[:rank])).tolist()[::-1]
    basis += fmpz_mat(steps[rank:]).lll().tolist() if rank < size else []
    coordinates = fmpz_mat(basis).transpose().inv().tolist()
    found = [Axis(tuple(map(int, s)), tuple(map(int, c))) for s, c in zip(basis, coordinates, strict=True)]
    return found[:rank], found[rank:]
