"""For which quantiles a given rule meets an axiom."""

from collections.abc import Iterator, Sequence

from verifier.model.encoding import Json
from verifier.report.html.pictures.plane import Cell, plane
from verifier.report.html.pictures.strips import Strip, interval_of, strips
from verifier.report.html.pictures.svg import Figure

_WORDS = {"claimed": "claimed", "yes": "holds", "no": "fails"}


def quantile_map(found: Json) -> list[Figure]:
    subject = f"{found['axiom']} ({found['rule']})"
    figures = [strips([_strip(found)], _WORDS, f"Where {subject} holds, if all agents share one quantile.")]
    if found["polygons"]:
        cells = [cell for piece in found["polygons"] for cell in _cells(piece)]
        figures.append(plane(cells, _WORDS, f"Where {subject} holds, for each pair of quantiles."))
    return figures


def rule_ranges(checks: Sequence[Json]) -> list[Figure]:
    """For each check with `ranges`: the range claimed for its rule, over the map of each axiom."""
    rows, domains = [], []
    for check in (check for check in checks if "ranges" in check):
        rows.append(Strip("range", [(interval_of(check["ranges"]["claimed"]), "claimed")], check["rule"]))
        for found in check["ranges"]["maps"]:
            rows.append(_strip(found, check["rule"]))
            domains.append(found["domain"]["text"])
    over = " and over ".join(dict.fromkeys(domains))
    caption = f"Each rule's stated range, and where each axiom holds. Computed over {over}."
    return [strips(rows, _WORDS, caption)] if rows else []


def _strip(found: Json, group: str = "") -> Strip:
    return Strip(found["axiom"], [(interval_of(piece), _kind(piece)) for piece in found["intervals"]], group)


def _cells(piece: Json) -> Iterator[Cell]:
    """A piece's inside, and the edges and vertices that belong to it."""
    kind = _kind(piece)
    if piece["shape"] == "polygon":
        yield Cell.of([vertex["point"] for vertex in piece["vertices"]], kind)
    yield from (Cell.of([edge["from"], edge["to"]], kind) for edge in piece["edges"] if edge["included"])
    yield from (Cell.of([vertex["point"]], kind) for vertex in piece["vertices"] if vertex["included"])


def _kind(piece: Json) -> str:
    return "yes" if piece["holds"] else "no"
