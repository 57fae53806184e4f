"""Sets as unions of disjoint convex pieces: cutting them, joining them, and drawing them in the plane."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product

from verifier.solvers.linear.problem import Constraint
from verifier.solvers.regions.halfspaces import (
    ANY_SIGN,
    NEGATIVE,
    POSITIVE,
    ZERO,
    Condition,
    Vector,
    condition,
)
from verifier.solvers.regions.polytopes import essential, is_empty, opposites

Convex = tuple[Condition, ...]


def subtract(pieces: Sequence[Convex], hole: Convex, dimension: int) -> tuple[list[Convex], list[Convex]]:
    """The parts of the pieces outside `hole`, and the parts inside it."""
    outside: list[Convex] = []
    inside: list[Convex] = []
    for piece in pieces:
        if is_empty((*piece, *hole), dimension):
            outside.append(piece)
            continue
        for side in hole:
            parts = ((*piece, other) for other in opposites(side))
            if beyond := [part for part in parts if not is_empty(part, dimension)]:
                outside += beyond
                piece = (*piece, side)
        inside.append(piece)
    return outside, inside


def joined(pieces: Sequence[Convex], dimension: int) -> list[Convex]:
    """The same set in fewer pieces, no two of which join up. On a line these are the maximal intervals."""
    waiting = [essential(piece, dimension) for piece in pieces]
    if len(waiting) > 2 and (whole := _convex_union(waiting, dimension)):
        return [whole]
    done: list[Convex] = []
    while waiting:
        piece = waiting.pop()
        for other in done:
            if union := _convex_union([piece, other], dimension):
                done.remove(other)
                waiting.append(union)
                break
        else:
            done.append(piece)
    return done


def _convex_union(pieces: Sequence[Convex], dimension: int) -> Convex | None:
    """The union, if the pieces' own planes mark it out as one convex set."""
    envelope = []
    for plane in dict.fromkeys(side.plane for piece in pieces for side in piece):
        signs = sum(
            sign
            for sign in (NEGATIVE, ZERO, POSITIVE)
            if any(not is_empty((*piece, Condition(plane, sign)), dimension) for piece in pieces)
        )
        if signs | ZERO != ANY_SIGN:
            envelope.append(Condition(plane, signs))
    rest = [tuple(envelope)]
    for piece in pieces:
        rest, _ = subtract(rest, piece, dimension)
    return None if rest else essential(tuple(envelope), dimension)


def without_last(piece: Convex) -> Convex:
    """The shadow of a non-empty piece on all coordinates but the last (Fourier-Motzkin elimination)."""
    below_zero = [
        (tuple(direction * a for a in plane), not signs & ZERO)
        for plane, signs in piece
        for direction, excluded in ((1, POSITIVE), (-1, NEGATIVE))
        if not signs & excluded
    ]
    rows = [(row, strict) for row, strict in below_zero if row[-2] == 0]
    for (upper, strict), (lower, also_strict) in product(below_zero, repeat=2):
        if upper[-2] > 0 > lower[-2]:
            row = tuple(a * -lower[-2] + b * upper[-2] for a, b in zip(upper, lower, strict=True))
            rows.append((row, strict or also_strict))
    shadow = (
        condition(Constraint(dict(enumerate(row[:-2])), "<" if strict else "<=", -row[-1]), len(row) - 2)
        for row, strict in rows
    )
    return tuple(dict.fromkeys(c for c in shadow if isinstance(c, Condition)))


def corners(piece: Convex) -> list[Vector]:
    """The vertices of a piece's closure, on a line or in the plane: anticlockwise from the lowest leftmost.

    The piece must be bounded, and have no redundant condition if it is on a line.
    """
    if len(piece[0].plane) == 2:
        return sorted({(Fraction(-c, a),) for (a, c), _ in piece})
    closure = [Condition(plane, signs | ZERO) for plane, signs in piece]
    found = set()
    for (a, b, c), (d, e, f) in combinations({side.plane for side in piece}, 2):
        if determinant := a * e - b * d:
            point = Fraction(b * f - c * e, determinant), Fraction(c * d - a * f, determinant)
            if all(side.holds(point) for side in closure):
                found.add(point)
    x, y = first = min(found)
    # Seen from the leftmost vertex, the others go by rising slope, and one straight above comes last.
    others = sorted(found - {first}, key=lambda p: (p[0] == x, (p[1] - y) / (p[0] - x or 1)))
    return [first, *others]
