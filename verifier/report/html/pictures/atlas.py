"""The existence atlas: for which quantiles any rule at all meets some axioms."""

from collections.abc import Sequence

from verifier.model.encoding import Json
from verifier.report.html.pictures.plane import Cell, plane
from verifier.report.html.pictures.strips import Span, Strip, interval_of, strips
from verifier.report.html.pictures.svg import Figure
from verifier.results.quantiles import Box, parse_quantiles
from verifier.results.result import counted
from verifier.solvers.regions.halfspaces import Interval

_KINDS = {"exists": "yes", "impossible": "no", "undecided": "unknown"}
_WORDS = {"yes": "a rule exists", "no": "impossible", "unknown": "undecided"}
_CAPTION = (
    "Where a rule with the named axioms exists, if all agents share one quantile. A gap was not searched."
)


def atlases(checks: Sequence[Json]) -> list[Figure]:
    """Checks on the same axioms and sizes share a row, or a square."""
    rows: dict[tuple[str, int, int], list[Span]] = {}
    squares: dict[tuple[str, int, int], list[Cell]] = {}
    for atlas in (check["atlas"] for check in checks if check.get("atlas")):
        key = (", ".join(atlas["axioms"]), atlas["options"], atlas["agents"])
        for piece in atlas.get("intervals") or ():
            rows.setdefault(key, []).append((interval_of(piece), _KINDS[piece["verdict"]]))
        for piece in atlas.get("cells") or ():
            squares.setdefault(key, []).append(Cell.of(piece["vertices"], _KINDS[piece["verdict"]]))
    groups = list(dict.fromkeys(key[0] for key in rows))
    order = sorted(rows, key=lambda key: (groups.index(key[0]), key))
    drawn = [Strip(_size(*key[1:]), rows[key], key[0]) for key in order]
    return [
        *([strips(drawn, _WORDS, _CAPTION)] if drawn else []),
        *(
            plane(cells, _WORDS, f"Where a rule can be {key[0]}, with {_size(*key[1:])}.")
            for key, cells in squares.items()
        ),
    ]


def synthesis_strip(check: Json) -> list[Figure]:
    """One synthesis over a range of common quantiles, if its answer varies."""
    spans = []
    for piece in check.get("synthesis", {}).get("intervals", ()):
        box = parse_quantiles(piece["quantiles"])
        assert isinstance(box, Box)
        spans.append((Interval(box.low, box.high, box.low_closed, box.high_closed), _KINDS[piece["verdict"]]))
    if len(spans) < 2:
        return []
    agents, options = check["domain"]["sizes"][0]
    return [
        strips(
            [Strip(_size(options, agents), spans, ", ".join(check["synthesis"]["axioms"]))], _WORDS, _CAPTION
        )
    ]


def _size(options: int, agents: int) -> str:
    return f"{counted(options, 'option')}, {counted(agents, 'agent')}"
