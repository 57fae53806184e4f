"""A matching lottery as a grid, shaded by probability, with exact entries."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from markupsafe import Markup

from verifier.model import MATCHING, UNASSIGNED
from verifier.model.encoding import Json
from verifier.report.html.pictures.svg import Figure, clipped, drawing, element, line, text

# Past these the tables serve better.
MAX_SIDE = 80
MAX_DIGITS = 24
_ROW, _CHARACTER, _NAME = 28, 7.2, 14
_OTHERS = {"better_lottery": "The better lottery", "changed_lottery": "The lottery after the change"}


def heat_maps(instance: Json, witness: Json | None = None) -> list[Figure]:
    """The instance's lottery, and any that the witness sets against it."""
    if instance["setting"] != MATCHING:
        return []
    fields = witness or {}
    lotteries = {
        "The lottery": instance.get("lottery"),
        **{name: fields.get(key) for key, name in _OTHERS.items()},
    }
    drawn = (
        _heat_map(rows, instance["options"], name, fields.get("agent"))
        for name, rows in lotteries.items()
        if rows
    )
    return [figure for figure in drawn if figure]


def _heat_map(
    rows: Mapping[str, Mapping[str, str]], options: Sequence[str], name: str, subject: str | None
) -> Figure | None:
    items = list(dict.fromkeys([*options, *(UNASSIGNED for row in rows.values() if UNASSIGNED in row)]))
    digits = max((len(p) for row in rows.values() for p in row.values()), default=1)
    if max(len(rows), len(items)) > MAX_SIDE or digits > MAX_DIGITS:
        return None
    column = max(34.0, _CHARACTER * digits + 12)
    left = _CHARACTER * max(len(clipped(agent, _NAME)) for agent in rows) + 14
    header, top = _header(items, left, column)
    width, bottom = left + column * len(items), top + _ROW * len(rows)
    parts = [
        *header,
        *(line(left + column * k, top, left + column * k, bottom, "grid") for k in range(len(items))),
    ]
    for index, (agent, row) in enumerate(rows.items()):
        y = top + _ROW * index
        parts.append(
            text(left - 8, y + 18, clipped(agent, _NAME), "right strong" if agent == subject else "right")
        )
        parts.append(line(left, y, width, y, "grid"))
        for item, probability in row.items():
            x, shade = left + column * items.index(item), f"{0.06 + 0.44 * float(Fraction(probability)):.2f}"
            parts.append(element("rect", "heat", x=x, y=y, width=column, height=_ROW, fill_opacity=shade))
            parts.append(text(x + column / 2, y + 18, probability, "entry"))
    parts.append(element("rect", "frame", x=left, y=top, width=width - left, height=bottom - top))
    caption = f"{name}: agents by items. An empty cell is 0."
    return Figure(drawing(width + 2, bottom + 2, caption, parts, ""), caption, wide=width > 420)


def _header(items: Sequence[str], left: float, column: float) -> tuple[list[Markup], float]:
    """The items' names, upright if they do not fit across, and the height that they take."""
    names = [clipped(item, _NAME) for item in items]
    longest = _CHARACTER * max(map(len, names))
    middles = [left + column * (k + 0.5) for k in range(len(names))]
    if longest <= column:
        return [text(x, 13, name) for x, name in zip(middles, names, strict=True)], 20.0
    turns = (f"translate({x + 4:.1f} {longest + 6:.1f}) rotate(-90)" for x in middles)
    return [element("text", "left", n, transform=t) for n, t in zip(names, turns, strict=True)], longest + 12
