"""The atlas as a picture file of its own, for Markdown pages. It brings its own styles and background."""

from collections.abc import Sequence
from fractions import Fraction

from markupsafe import Markup

from verifier.report.html.pictures.strips import Strip, merged
from verifier.report.html.pictures.svg import element, line, text

_LEFT, _AXIS, _TOP, _ROW = 290, 480, 58, 26
_WORDS = {"yes": "exists", "no": "impossible", "unknown": "undecided"}
_STYLE = Markup(
    "text{font:13px system-ui,sans-serif;fill:#1d2025;text-anchor:middle}.right{text-anchor:end}"
    ".title{font-weight:700;font-size:15px}.soft{fill:#575d66}line{stroke:#b9b7b0}.paper{fill:#fffefb}"
    "rect.yes{fill:#16634f}rect.no{fill:#f1dcc9}rect.unknown{fill:#d9d7d0}text.yes{fill:#fff}"
)


def atlas_file(rows: Sequence[Strip]) -> str:
    width, bottom = _LEFT + _AXIS + 20, _TOP + _ROW * len(rows)
    parts = [
        element("style", "", _STYLE),
        element("rect", "paper", width=width, height=bottom + 44, rx=6),
        text(width / 2, 24, f"Can a voting rule be {rows[0].group}?", "title"),
        text(
            width / 2,
            43,
            "For every real quantile h that all agents share. Nothing is claimed in a gap.",
            "soft",
        ),
        text(_LEFT + _AXIS / 2, bottom + 36, "common quantile h", "soft"),
    ]
    ticks = {Fraction(0), Fraction(1)}
    for number, row in enumerate(rows):
        y = _TOP + _ROW * number
        parts.append(text(_LEFT - 10, y + 16, row.label, "right"))
        for span, kind in merged(row.spans):
            ticks |= {span.low, span.high}
            left, length = _x(span.low), max(_x(span.high) - _x(span.low), 2.0)
            parts.append(element("rect", kind, x=left, y=y, width=length, height=_ROW - 4))
            said = (f"{_WORDS[kind]} on {span}", _WORDS[kind], "")
            parts.append(
                text(left + length / 2, y + 16, next(s for s in said if 6.6 * len(s) < length), kind)
            )
    for h in sorted(ticks):
        parts += [line(_x(h), bottom - 3, _x(h), bottom + 3, ""), text(_x(h), bottom + 17, h)]
    size = {"viewBox": f"0 0 {width} {bottom + 44}", "width": width, "height": bottom + 44}
    return element("svg", "", *parts, xmlns="http://www.w3.org/2000/svg", role="img", **size) + "\n"


def _x(h: Fraction) -> float:
    return float(_LEFT + _AXIS * h)
