"""Linear programs and their answers, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Relation = Literal["<=", "<", "==", ">=", ">"]
Status = Literal["optimal", "unbounded", "infeasible"]
Coefficients = Mapping[int, Fraction | int]

STRICT = frozenset({"<", ">"})
# The sign that turns a row into an upper bound.
ORIENTATION = {"<=": 1, "<": 1, "==": 1, ">=": -1, ">": -1}
# Any other subclass of Fraction is symbolic: it records its comparisons and hides its numerator.
PLAIN_NUMBERS = (int, Fraction)


@dataclass(frozen=True)
class Constraint:
    """`sum(coefficients[j] * x[j])  relation  bound`."""

    coefficients: Coefficients
    relation: Relation
    bound: Fraction | int


@dataclass(frozen=True)
class Problem:
    """Maximise `objective` over `variables` unknowns, each at least 0 unless listed in `free`."""

    variables: int
    constraints: Sequence[Constraint]
    objective: Coefficients | None = None
    free: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Solution:
    """An answer with its proof.

    `multipliers` has one entry a constraint: at least 0 on `<=` and `<` rows, at most 0 on `>=` and `>`
    rows. It is the dual solution when optimal and the Farkas vector when infeasible.

    `point` satisfies every row, strict ones strictly, and `ray` leads from it to ever larger values
    when unbounded. `value` is the objective's supremum, or None without an objective. When strict rows
    keep every point below it, `attained` is false and `limit` is a boundary point that has it.
    """

    status: Status
    point: tuple[Fraction, ...] = ()
    value: Fraction | None = None
    multipliers: tuple[Fraction, ...] = ()
    ray: tuple[Fraction, ...] = ()
    attained: bool = True
    limit: tuple[Fraction, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.status != "infeasible"
