"""Sets of a common quantile, as strips over [0, 1).

Each kind of interval runs at its own height, like a step function, so that two ends that meet both show.
Positions are percentages: a strip stretches to any width, and its text does not.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from markupsafe import Markup

from verifier.model.encoding import Json
from verifier.report.html.pictures.svg import Figure, element, line, swatch, text
from verifier.solvers.regions.halfspaces import Interval

_HEIGHTS = {"claimed": 20, "yes": 12, "unknown": 20, "no": 28}
_ROW = 40
# The room that one character of a tick's label takes on a phone, as a share of the axis.
_CHARACTER = Fraction(1, 36)
Span = tuple[Interval, str]


@dataclass(frozen=True)
class Strip:
    """Spans are of kind "yes", "no", "unknown" or "claimed". Consecutive strips may share a `group`."""

    label: str
    spans: Sequence[Span]
    group: str = ""


def interval_of(data: Json) -> Interval:
    return Interval(Fraction(data["low"]), Fraction(data["high"]), data["low_closed"], data["high_closed"])


def strips(rows: Sequence[Strip], words: Mapping[str, str], caption: str) -> Figure:
    """`words` says what each kind of span means."""
    rows = [replace(row, spans=merged(row.spans)) for row in rows]
    ticks = {h for row in rows for span, _ in row.spans for h in (span.low, span.high)}
    ticks |= {Fraction(0), Fraction(1)}
    parts, group = [], ""
    for row in rows:
        if row.group != group:
            parts.append(element("div", "group", group := row.group))
        parts += _row(row, sorted(ticks), words)
    parts += [element("div", "axis-name", "common quantile h"), _axis(ticks)]
    used = {kind for row in rows for _, kind in row.spans}
    legend = [(swatch(line(1, 7, 25, 7, kind)), meaning) for kind, meaning in words.items() if kind in used]
    for style, meaning in (("end", "end included"), ("end open", "end left out")):
        legend.append((swatch(element("circle", style, cx=13, cy=7, r=4)), meaning))
    return Figure(element("div", "strips", *parts), caption, legend, wide=True)


def merged(spans: Iterable[Span]) -> list[Span]:
    """Neighbours of one kind as one interval, unless the point between them is left out."""
    result: list[Span] = []
    for span, kind in sorted(spans, key=lambda pair: (pair[1], pair[0].low, not pair[0].low_closed)):
        last, last_kind = result[-1] if result else (span, None)
        meets = span.low < last.high or (span.low == last.high and (last.high_closed or span.low_closed))
        if kind == last_kind and meets:
            high, closed = max((last.high, last.high_closed), (span.high, span.high_closed))
            result[-1] = replace(last, high=high, high_closed=closed), kind
        else:
            result.append((span, kind))
    return result


def _row(row: Strip, ticks: Sequence[Fraction], words: Mapping[str, str]) -> list[Markup]:
    said = {
        kind: f"{meaning} on {' ∪ '.join(found)}"
        for kind, meaning in words.items()
        if (found := [str(span) for span, its_kind in row.spans if its_kind == kind])
    }
    parts = [line(_x(h), 0, _x(h), _ROW, "grid") for h in ticks]
    parts += [line(_x(span.low), _HEIGHTS[k], _x(span.high), _HEIGHTS[k], k) for span, k in row.spans]
    for span, kind in row.spans:
        for h, closed in {span.low: span.low_closed, span.high: span.high_closed}.items():
            style = f"end {kind}" if closed else f"end {kind} open"
            parts.append(element("circle", style, cx=_x(h), cy=_HEIGHTS[kind], r=4))
    description = f"{row.label}: {'; '.join(said.values())}"
    return [
        element("div", "label", row.label, element("small", "", next(iter(said.values()), ""))),
        element("svg", "", *parts, height=_ROW, role="img", aria_label=description),
    ]


def _axis(ticks: Iterable[Fraction]) -> Markup:
    """Simple fractions are labelled first. One that finds no room on two lines is left to the rows' text."""
    levels: list[list[Fraction]] = [[], []]
    parts = [line("0%", 0.5, "100%", 0.5, "axis")]
    for h in sorted(ticks, key=lambda h: (h.denominator, h)):
        for level, taken in enumerate(levels):
            if all(2 * abs(h - other) > (len(str(h)) + len(str(other))) * _CHARACTER for other in taken):
                taken.append(h)
                parts += [line(_x(h), 0, _x(h), 4 + 13 * level, "axis"), text(_x(h), 16 + 13 * level, h)]
                break
    return element("svg", "", *parts, height=34 if levels[1] else 22, aria_hidden="true")


def _x(h: Fraction) -> str:
    return f"{float(100 * h):.5g}%"
