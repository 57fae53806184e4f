"""The lotteries over three options, cut by the representative they give an agent who ranks a, b, c.

This draws one state, for readers without JavaScript; `triangle.js` moves it. Both count in sixtieths.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from markupsafe import Markup

from verifier.model import Agent, Lottery, representative, top_masses
from verifier.report.html.pictures.svg import Point, element, outline, text

STEPS = 60
_OPTIONS = ("a", "b", "c")
_CORNERS = ((170, 26), (20, 286), (320, 286))


@dataclass(frozen=True)
class Triangle:
    """`masses` are those on a, on a or b, and on all three."""

    body: Markup
    agent: Agent
    lottery: Lottery
    masses: Sequence[Fraction]
    representative: str
    steps: int = STEPS


def triangle(h: int = 30, counts: Sequence[int] = (20, 20, 20)) -> Triangle:
    agent = Agent("1", Fraction(h, STEPS), _OPTIONS)
    lottery = Lottery({option: Fraction(n, STEPS) for option, n in zip(_OPTIONS, counts, strict=True)})
    parts = []
    for option, corners in regions(h).items():
        parts.append(element("path", f"region {option}", d=outline(map(_at, corners))))
    for option, corners in regions(h).items():
        x, y = (sum(values) / len(corners) for values in zip(*map(_at, corners), strict=True))
        parts.append(text(x, y + 6, option, f"region-name {option}"))
    for option, (x, y), shift in zip(_OPTIONS, _CORNERS, (-12, 22, 22), strict=True):
        parts.append(text(x, y + shift, f"all {option}"))
    x, y = _at(counts)
    parts.append(element("circle", "handle", cx=x, cy=y, r=8))
    body = element(
        "svg",
        "fit",
        *parts,
        viewBox="0 0 340 316",
        width=340,
        height=316,
        role="group",
        aria_label="The triangle of lotteries over a, b and c, cut into one region for each representative",
        data_corners=" ".join(f"{x},{y}" for x, y in _CORNERS),
        data_lottery=",".join(map(str, counts)),
    )
    return Triangle(body, agent, lottery, top_masses(lottery, agent), str(representative(lottery, agent)))


def regions(h: int) -> dict[str, list[tuple[int, int, int]]]:
    """The corners of each option's region. A shared border belongs to the better option."""
    need = STEPS - h
    ab, ac, bc = (need, h, 0), (need, 0, h), (0, need, h)
    return {"a": [(STEPS, 0, 0), ab, ac], "b": [ab, (0, STEPS, 0), bc, ac], "c": [ac, bc, (0, 0, STEPS)]}


def _at(counts: Sequence[int]) -> Point:
    x, y = (sum(n * corner[k] for n, corner in zip(counts, _CORNERS, strict=True)) / STEPS for k in (0, 1))
    return x, y
