"""A map of the quantiles at which an axiom holds, and how it is shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from verifier.axioms import Witness
from verifier.display import Block, Displayable, Table
from verifier.errors import InputError
from verifier.model import Exact, exact, format_ranking
from verifier.model.encoding import Json
from verifier.results.result import RESULTS_FORMAT, Domain, Verdict
from verifier.solvers.regions.convex_unions import Convex, corners
from verifier.solvers.regions.halfspaces import Interval, Vector
from verifier.solvers.regions.inequalities import readable


@dataclass(frozen=True)
class Piece:
    """A convex set of quantiles. The axiom holds on all of it, or fails on all of it as `witness` shows."""

    conditions: Convex
    witness: Witness | None

    @property
    def holds(self) -> bool:
        return self.witness is None

    def __contains__(self, point: Sequence[Fraction]) -> bool:
        return all(condition.holds(point) for condition in self.conditions)

    @cached_property
    def vertices(self) -> tuple[Vector, ...]:
        """Of the closure: one for a point, two for a segment, else anticlockwise."""
        return tuple(corners(self.conditions))

    @property
    def edges(self) -> tuple[tuple[Vector, Vector, bool], ...]:
        """Each edge's ends, and whether the points strictly between them belong to the piece."""
        ends = list(zip(self.vertices, (*self.vertices[1:], self.vertices[0]), strict=True))
        return tuple(
            (start, end, tuple((a + b) / 2 for a, b in zip(start, end, strict=True)) in self)
            for start, end in (ends if len(ends) > 2 else ends[:-1])
        )

    @property
    def shape(self) -> str:
        return ("point", "segment", "polygon")[min(len(self.vertices), 3) - 1]

    @property
    def interval(self) -> Interval:
        """For a piece of the common quantile."""
        low, high = self.vertices[0], self.vertices[-1]
        return Interval(low[0], high[0], low in self, high in self)

    @property
    def inequalities(self) -> tuple[str, ...]:
        return readable(self.conditions, ["h"] if len(self.vertices[0]) == 1 else ["h1", "h2"])


@dataclass(frozen=True)
class QuantileMap(Displayable):
    """`common` partitions the range of one quantile for all; `pairs`, for two agents, that of (h1, h2)."""

    rule: str
    axiom: str
    domain: Domain
    common: tuple[Piece, ...]
    pairs: tuple[Piece, ...]

    @property
    def holds_on(self) -> tuple[Interval, ...]:
        """The maximal intervals of a common quantile on which the axiom holds at every profile."""
        return tuple(piece.interval for piece in self.common if piece.holds)

    @property
    def verdict(self) -> Verdict:
        """On all that is mapped: beyond two agents, that is common quantiles only."""
        return "verified" if all(piece.holds for piece in (*self.common, *self.pairs)) else "refuted"

    def holds_at(self, *quantiles: Exact) -> bool:
        """At one common quantile, or at a pair."""
        point = tuple(map(exact, quantiles))
        for piece in {1: self.common, 2: self.pairs}.get(len(point), ()):
            if point in piece:
                return piece.holds
        raise InputError(f"the map does not cover {_point(point)}")

    @property
    def _covered(self) -> str:
        sizes = Domain(self.domain.scope, self.domain.setting, self.domain.sizes)
        return (
            f"{sizes}; every real {'pair of quantiles' if self.pairs else 'common quantile'} in {self._range}"
        )

    @property
    def _range(self) -> str:
        return str(self.domain.quantiles)

    def blocks(self) -> list[Block]:
        where = " and ".join(map(str, self.holds_on))
        answer = (
            f"holds for a common h exactly in {where}" if where else f"holds for no common h in {self._range}"
        )
        rows = [[str(piece.interval), *_verdict_cells(piece)] for piece in self.common]
        blocks: list[Block] = [
            f"{self.axiom} ({self.rule}): {answer}",
            f"Domain: {self._covered}.",
            Table(["h", "axiom", "counterexample"], rows, "One quantile for all"),
        ]
        if self.pairs:
            rows = [[", ".join(p.inequalities), _outline(p), *_verdict_cells(p)] for p in self.pairs]
            caption = "Pairs (h1, h2); a vertex in round brackets or a dotted edge does not belong"
            blocks.append(Table(["where", "outline", "axiom", "counterexample"], rows, caption))
        return blocks

    def to_json(self) -> Json:
        return {
            "format": RESULTS_FORMAT,
            "rule": self.rule,
            "axiom": self.axiom,
            "method": "symbolic",
            "domain": {**self.domain.to_json(), "text": self._covered},
            "holds_on": [str(interval) for interval in self.holds_on],
            "intervals": [_interval_json(piece) | _verdict_json(piece) for piece in self.common],
            "polygons": [_polygon_json(piece) | _verdict_json(piece) for piece in self.pairs] or None,
        }


def _point(point: Vector, brackets: str = "()") -> str:
    return brackets[0] + ", ".join(map(str, point)) + brackets[1]


def _outline(piece: Piece) -> str:
    def vertex(point: Vector) -> str:
        return _point(point, "[]" if point in piece else "()")

    steps = (f" {'--' if belongs else '..'} {vertex(end)}" for _, end, belongs in piece.edges)
    return vertex(piece.vertices[0]) + "".join(steps)


def _verdict_cells(piece: Piece) -> list[str]:
    if piece.witness is None:
        return ["holds", ""]
    instance = piece.witness.instance
    quantiles = instance.quantiles
    at = quantiles[0] if len(set(quantiles)) == 1 else _point(quantiles)
    return ["fails", f"h = {at}: " + "; ".join(format_ranking(agent.ranking) for agent in instance.agents)]


def _verdict_json(piece: Piece) -> Json:
    return {"holds": piece.holds, "witness": piece.witness.to_json() if piece.witness else None}


def _interval_json(piece: Piece) -> Json:
    interval = piece.interval
    return {
        "text": str(interval),
        "low": str(interval.low),
        "high": str(interval.high),
        "low_closed": interval.low_closed,
        "high_closed": interval.high_closed,
    }


def _polygon_json(piece: Piece) -> Json:
    def texts(point: Vector) -> list[str]:
        return list(map(str, point))

    return {
        "shape": piece.shape,
        "inequalities": list(piece.inequalities),
        "vertices": [{"point": texts(point), "included": point in piece} for point in piece.vertices],
        "edges": [{"from": texts(a), "to": texts(b), "included": belongs} for a, b, belongs in piece.edges],
    }
