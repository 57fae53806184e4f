"""Sets of two agents' quantiles, in the square of (h1, h2)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import atan2

from markupsafe import Markup

from verifier.report.html.pictures.svg import (
    Figure,
    Point,
    area_swatch,
    drawing,
    element,
    line,
    outline,
    swatch,
    text,
)

Vertex = tuple[Fraction, Fraction]
_SIDE, _LEFT, _TOP = 260, 46, 10
_TICK_GAP = Fraction(1, 10)


@dataclass(frozen=True)
class Cell:
    """A point, an open segment or an open convex polygon, of kind "yes", "no" or "unknown"."""

    vertices: tuple[Vertex, ...]
    kind: str

    @classmethod
    def of(cls, vertices: Iterable[Sequence[str]], kind: str) -> "Cell":
        """The vertices may come in any order."""
        points = [(Fraction(x), Fraction(y)) for x, y in vertices]
        x0, y0 = cls(tuple(points), kind).centre
        return cls(tuple(sorted(points, key=lambda p: atan2(p[1] - y0, p[0] - x0))), kind)

    @property
    def centre(self) -> Vertex:
        x, y = (sum(values, Fraction(0)) / len(values) for values in zip(*self.vertices, strict=True))
        return x, y

    @cached_property
    def bounds(self) -> tuple[float, ...]:
        return tuple(float(end(values)) for values in zip(*self.vertices, strict=True) for end in (min, max))

    def is_near(self, other: "Cell") -> bool:
        a, b = self.bounds, other.bounds
        return a[0] <= b[1] and b[0] <= a[1] and a[2] <= b[3] and b[2] <= a[3]

    def touches(self, point: Vertex) -> bool:
        """Whether the point lies in the closure."""
        x, y = point
        if len(self.vertices) < 3 and not min(self.vertices) <= point <= max(self.vertices):
            return False
        edges = zip(self.vertices, (*self.vertices[1:], self.vertices[0]), strict=True)
        return all((x2 - x1) * (y - y1) >= (y2 - y1) * (x - x1) for (x1, y1), (x2, y2) in edges)


def plane(cells: Sequence[Cell], words: Mapping[str, str], caption: str) -> Figure:
    thin = telling(cells)
    parts = []
    for kind in words:
        areas = [cell for cell in cells if cell.kind == kind and len(cell.vertices) > 2]
        if areas:
            parts.append(
                element("path", f"area {kind}", d="".join(outline(map(_at, c.vertices)) for c in areas))
            )
    parts += _axes([vertex for cell in thin for vertex in cell.vertices])
    parts += [
        _thin([_at(v) for v in c.vertices], c.kind) for c in sorted(thin, key=lambda c: -len(c.vertices))
    ]
    legend = []
    for kind, meaning in words.items():
        if any(cell.kind == kind for cell in cells):
            samples = [[(1.0, 7.0), (25.0, 7.0)], [(13.0, 7.0)]]
            drawn = {len(cell.vertices) for cell in thin if cell.kind == kind}
            filled = any(cell.kind == kind and len(cell.vertices) > 2 for cell in cells)
            swatches = [swatch(_thin(sample, kind)) for sample in samples if len(sample) in drawn]
            legend.append((Markup().join([area_swatch(f"area {kind}")] * filled + swatches), meaning))
    return Figure(drawing(_LEFT + _SIDE + 12, _TOP + _SIDE + 40, caption, parts), caption, legend)


def telling(cells: Sequence[Cell]) -> list[Cell]:
    """The points and segments worth drawing: those that do not just continue the area around them."""

    def tells(cell: Cell) -> bool:
        near, centre = [other for other in cells if other.is_near(cell)], cell.centre
        around = [other for other in near if other.touches(centre)]
        # A long edge can border several cells, of which its middle meets only one.
        around += [
            other
            for other in near
            if len(cell.vertices) == 2
            and any(v not in cell.vertices and cell.touches(v) for v in other.vertices)
        ]
        return any(other.kind != cell.kind for other in around) or all(len(o.vertices) < 3 for o in around)

    return [cell for cell in cells if len(cell.vertices) < 3 and tells(cell)]


def _thin(points: Sequence[Point], kind: str) -> Markup:
    if len(points) == 2:
        return line(*points[0], *points[1], f"edge {kind}")
    x, y = points[0]
    if kind == "yes":
        return element("circle", "spot yes", cx=x, cy=y, r=3.5)
    square = [(x - 3, y - 3), (x + 3, y - 3), (x + 3, y + 3), (x - 3, y + 3)]
    diamond = [(x - 4, y), (x, y - 4), (x + 4, y), (x, y + 4)]
    return element("path", f"spot {kind}", d=outline(square if kind == "no" else diamond))


def _axes(vertices: Sequence[Vertex]) -> list[Markup]:
    bottom = _TOP + _SIDE
    parts = [element("rect", "frame", x=_LEFT, y=_TOP, width=_SIDE, height=_SIDE)]
    ticks: list[Fraction] = []
    candidates = {Fraction(0), Fraction(1), *(h for vertex in vertices for h in vertex)}
    for h in sorted(candidates, key=lambda h: (h.denominator, h)):
        if all(abs(h - other) >= _TICK_GAP for other in ticks):
            ticks.append(h)
            x, y = _at((h, h))
            parts += [line(x, bottom, x, bottom + 5, "axis"), text(x, bottom + 18, h)]
            parts += [line(_LEFT - 5, y, _LEFT, y, "axis"), text(_LEFT - 8, y + 4, h, "right")]
    return [
        *parts,
        text(_LEFT + _SIDE / 2, bottom + 36, "h₁", "name"),
        text(7, _TOP + _SIDE / 2 + 4, "h₂", "name"),
    ]


def _at(vertex: Vertex) -> Point:
    return float(_LEFT + _SIDE * vertex[0]), float(_TOP + _SIDE * (1 - vertex[1]))
