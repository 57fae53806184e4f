"""The same axioms at the same size, under stochastic dominance and for quantile agents."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from verifier.model.encoding import Json
from verifier.report.notation import sizes_by_axis
from verifier.report.record import AS_EXPECTED, subject_of

HEADING = "The two worlds"
HEADER = ("result", "size", "under stochastic dominance", "for quantile agents")
_SIDES = ("dominance", "quantile")


@dataclass(frozen=True)
class Side:
    """`says` is what the check established, or why it established nothing."""

    claim: str
    axioms: str
    says: str
    certificate: str | None
    holds: bool


@dataclass(frozen=True)
class Contrast:
    name: str
    size: str
    sides: tuple[Sequence[Side], ...]

    @property
    def holds(self) -> bool:
        return all(found and all(side.holds for side in found) for found in self.sides)


def contrasts(claims: Sequence[Json]) -> list[Contrast]:
    """From the checks that carry `two_worlds`: its `row`, `side`, `axioms` and what it `says`."""
    sides: dict[str, dict[str, list[Side]]] = defaultdict(lambda: defaultdict(list))
    sizes: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for claim in claims:
        for check in claim["checks"]:
            tag = check.get("two_worlds")
            if not isinstance(tag, dict) or tag.get("side") not in _SIDES:
                continue
            row, holds = str(tag.get("row")), (check["verdict"], claim["status"]) == ("verified", AS_EXPECTED)
            says = str(tag.get("says")) if holds else "not established"
            axioms = str(tag.get("axioms") or subject_of(check))
            certificate = check["certificate"] if holds else None
            sides[row][tag["side"]].append(Side(claim["id"], axioms, says, certificate, holds))
            sizes[row].update((n, m) for n, m in check["domain"]["sizes"])
    return [
        Contrast(
            row,
            ", or ".join(map(" and ".join, sizes_by_axis(sizes[row]))) if sizes[row] else "",
            tuple(found[side] for side in _SIDES),
        )
        for row, found in sides.items()
    ]
