"""Sets of quantile vectors: one vector, a grid, or a box of real vectors."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations, product
from typing import TypeAlias

from verifier.errors import InputError
from verifier.model.numbers import ONE, ZERO, Exact, exact, quantile

Vector = tuple[Fraction, ...]
MAX_GRID = 10_000
_MOST_LISTED = 30


@dataclass(frozen=True)
class Box:
    """Every real vector whose entries all lie in one interval."""

    low: Fraction = ZERO
    high: Fraction = ONE
    low_closed: bool = True
    high_closed: bool = False

    def __post_init__(self) -> None:
        if self.low < 0 or self.high > 1 or (self.high == 1 and self.high_closed):
            raise InputError(f"quantiles {self} reach outside [0, 1)")
        if (self.low + self.high) / 2 not in self:
            raise InputError(f"quantiles {self} are an empty range")

    def __contains__(self, h: Fraction) -> bool:
        above = self.low <= h if self.low_closed else self.low < h
        return above and (h <= self.high if self.high_closed else h < self.high)

    def __str__(self) -> str:
        return f"{'[' if self.low_closed else '('}{self.low},{self.high}{']' if self.high_closed else ')'}"

    def describe(self) -> str:
        return f"every real quantile vector in {self}"


@dataclass(frozen=True)
class Grid:
    """Every vector with entries from `values`. One value gives everyone that quantile."""

    values: Vector

    @classmethod
    def of(cls, denominator: int) -> "Grid":
        return cls(tuple(Fraction(k, denominator) for k in range(denominator)))

    def vectors(self, agents: int, distinct: bool = False) -> Iterator[Vector]:
        return permutations(self.values, agents) if distinct else product(self.values, repeat=agents)

    def __str__(self) -> str:
        if len(self.values) == 1:
            return str(self.values[0])
        if self == Grid.of(len(self.values)):
            return f"grid:{len(self.values)}"
        return "{" + ",".join(map(str, self.values)) + "}"

    def describe(self) -> str:
        if len(self.values) == 1:
            return f"quantile {self.values[0]} for everyone"
        if self == Grid.of(len(self.values)):
            return f"every quantile vector in multiples of 1/{len(self.values)}"
        return f"every quantile vector with entries in {self}"


@dataclass(frozen=True)
class OneEach:
    """A single vector."""

    values: Vector

    def vectors(self, agents: int, distinct: bool = False) -> Iterator[Vector]:
        if agents != len(self.values):
            raise InputError(f"{len(self.values)} quantiles ({self}) for {agents} agents")
        return iter([] if distinct and len(set(self.values)) < agents else [self.values])

    def __str__(self) -> str:
        return ",".join(map(str, self.values))

    def describe(self) -> str:
        if len(self.values) > _MOST_LISTED:
            return f"each agent's own quantile, from {min(self.values)} to {max(self.values)}"
        return f"quantiles ({', '.join(map(str, self.values))})"


Quantiles: TypeAlias = Box | Grid | OneEach
QuantileSpec: TypeAlias = Quantiles | Exact | Sequence[Exact]


def parse_quantiles(spec: QuantileSpec) -> Quantiles:
    """Read `1/3`, `0,1/2`, `grid:6`, `{1/3,2/5}`, `[1/3,1/2)` or `all`. `str` of the result reads back."""
    if isinstance(spec, Quantiles):
        return spec
    if isinstance(spec, list | tuple):
        return OneEach(tuple(map(quantile, spec)))
    if not isinstance(spec, str):
        return Grid((quantile(spec),))
    text = spec.strip().lower()
    if text == "all":
        return Box()
    if text.startswith("grid"):
        size = re.fullmatch(r"grid\s*:\s*([0-9]{1,9})", text)
        if not size or not 1 <= int(size[1]) <= MAX_GRID:
            raise InputError(f"{spec!r} is no grid; write grid:K with K from 1 to {MAX_GRID}")
        return Grid.of(int(size[1]))
    if text.startswith(("[", "(")):
        ends = text[1:-1].split(",")
        if len(ends) != 2 or text[-1] not in "])":
            raise InputError(f"{spec!r} is no range; write one like '[1/3,1/2)'")
        return Box(exact(ends[0]), exact(ends[1]), text[0] == "[", text[-1] == "]")
    if text.startswith("{") and text.endswith("}"):
        return Grid(tuple(sorted(set(map(quantile, text[1:-1].split(","))))))
    values = tuple(map(quantile, text.split(",")))
    return Grid(values) if len(values) == 1 else OneEach(values)


def parse_reportable(spec: QuantileSpec | None) -> Vector | None:
    """The false quantiles to try, simplest first; None for every real one."""
    parsed = Box() if spec is None else parse_quantiles(spec)
    if parsed == Box():
        return None
    if isinstance(parsed, Box) or not parsed.values:
        raise InputError(f"reportable quantiles are a list, a grid or 'all', not {spec!r}")
    return tuple(sorted(set(parsed.values), key=simplicity))


def simplicity(h: Fraction) -> tuple[int, int]:
    return h.denominator, h.numerator
