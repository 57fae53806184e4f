"""Linear programs and their answers, as plain values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Relation = Literal["<=", "<", "==", ">=", ">"]
Status = Literal["optimal", "unbounded", "infeasible"]
Coefficients = Mapping[int, Fraction | int]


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
    """

    status: Status
    point: tuple[Fraction, ...] = ()
    value: Fraction | None = None
    multipliers: tuple[Fraction, ...] = ()
    ray: tuple[Fraction, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.status != "infeasible"
