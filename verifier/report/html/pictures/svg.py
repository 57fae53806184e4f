"""Elements and figures. A `str` is always text; only `Markup` is taken as it is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from verifier.display.text import printable

Point = tuple[float, float]


@dataclass(frozen=True)
class Figure:
    """`legend` pairs a swatch with its meaning. A `wide` figure takes a whole line."""

    body: Markup
    caption: str
    legend: Sequence[tuple[Markup, str]] = ()
    wide: bool = False


def element(tag: str, style: str = "", *children: str, **attributes: object) -> Markup:
    """`style` is the class. In an attribute's name, `_` stands for `-`."""
    given = ({"class": style} if style else {}) | attributes
    written = "".join(f' {name.replace("_", "-")}="{_value(value)}"' for name, value in given.items())
    return Markup(f"<{tag}{written}>{joined(children)}</{tag}>")


def joined(children: Iterable[str]) -> Markup:
    return Markup().join(child if isinstance(child, Markup) else printable(child) for child in children)


def drawing(width: float, height: float, label: str, parts: Iterable[Markup], style: str = "fit") -> Markup:
    box = f"0 0 {_value(width)} {_value(height)}"
    return element(
        "svg", style, *parts, viewBox=box, width=width, height=height, role="img", aria_label=label
    )


def text(x: float | str, y: float, content: object, style: str = "") -> Markup:
    return element("text", style, content if isinstance(content, Markup) else str(content), x=x, y=y)


def line(x1: float | str, y1: float, x2: float | str, y2: float, style: str) -> Markup:
    return element("line", style, x1=x1, y1=y1, x2=x2, y2=y2)


def outline(points: Iterable[Point]) -> str:
    """A closed path's data."""
    return "M" + "L".join(f"{_value(x)} {_value(y)}" for x, y in points) + "Z"


def swatch(*parts: Markup) -> Markup:
    return element("svg", "swatch", *parts, width=26, height=14, aria_hidden="true")


def area_swatch(style: str) -> Markup:
    return swatch(element("rect", style, x=1, y=1, width=24, height=12))


def clipped(name: str, length: int) -> str:
    """A name that fits a label. The tables beside a picture have it whole."""
    shown = printable(name)
    return shown if len(shown) <= length else shown[: length - 1] + "…"


def _value(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else str(escape(printable(value)))
