"""The existence atlas: for which quantiles any rule at all meets some axioms."""

from collections import Counter
from collections.abc import Sequence

from verifier.model.encoding import Json
from verifier.report.html.pictures.plane import Cell, plane
from verifier.report.html.pictures.strips import Span, Strip, interval_of, strips
from verifier.report.html.pictures.svg import Figure
from verifier.results.quantiles import Box, parse_quantiles
from verifier.results.result import counted
from verifier.solvers.regions.halfspaces import Interval

# What data of another form raises while it is drawn.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ZeroDivisionError)
_KINDS = {"exists": "yes", "impossible": "no", "undecided": "unknown"}
_WORDS = {"yes": "a rule exists", "no": "impossible", "unknown": "undecided"}
_CAPTION = (
    "Where a rule with the named axioms exists, if all agents share one quantile. "
    "Nothing is claimed in a gap."
)


def atlases(checks: Sequence[Json]) -> list[Figure]:
    """Checks on the same axioms and sizes share a row, or a square."""
    squares: dict[str, list[Cell]] = {}
    for atlas in _atlases_of(checks):
        about = f"{', '.join(atlas['axioms'])}, with {_size(atlas['options'], atlas['agents'])}"
        for piece in atlas.get("cells") or ():
            squares.setdefault(about, []).append(Cell.of(piece["vertices"], _KINDS[piece["verdict"]]))
    drawn = _rows(checks)
    return [
        *([strips(drawn, _WORDS, _CAPTION)] if drawn else []),
        *(plane(cells, _WORDS, f"Where a rule can be {about}.") for about, cells in squares.items()),
    ]


def leading_rows(claims: Sequence[Json]) -> list[Strip]:
    """For the top of a report: the axioms that its verified checks chart at most sizes."""
    try:
        rows = _rows(
            [check for claim in claims for check in claim["checks"] if check["verdict"] == "verified"]
        )
    except MALFORMED:
        return []  # The claim's own picture says what is wrong.
    most = Counter(row.group for row in rows).most_common(1)
    return [row for row in rows if row.group == most[0][0]]


def leading_atlas(claims: Sequence[Json]) -> list[Figure]:
    rows = leading_rows(claims)
    return [strips(rows, _WORDS, _CAPTION)] if rows else []


def _atlases_of(checks: Sequence[Json]) -> list[Json]:
    return [check["atlas"] for check in checks if check.get("atlas")]


def _rows(checks: Sequence[Json]) -> list[Strip]:
    rows: dict[tuple[str, int, int | str], list[Span]] = {}
    for atlas in _atlases_of(checks):
        key = (", ".join(atlas["axioms"]), atlas["options"], atlas["agents"])
        for piece in atlas.get("intervals") or ():
            rows.setdefault(key, []).append((interval_of(piece), _KINDS[piece["verdict"]]))
    groups = list(dict.fromkeys(key[0] for key in rows))
    order = sorted(rows, key=lambda key: (groups.index(key[0]), key[1], isinstance(key[2], str), key[2]))
    return [Strip(_size(*key[1:]), rows[key], key[0]) for key in order]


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


def _size(options: int, agents: int | str) -> str:
    """`agents` may be words, such as "any odd number of"."""
    return f"{counted(options, 'option')}, " + (
        f"{agents} agents" if isinstance(agents, str) else counted(agents, "agent")
    )
