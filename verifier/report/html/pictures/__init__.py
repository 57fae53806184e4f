"""Inline SVG, one module a picture. Floats only place ink: every number shown is exact."""

from collections.abc import Callable
from typing import Any

from markupsafe import Markup

from verifier.model.encoding import Json
from verifier.report.html.pictures.atlas import MALFORMED, atlases, synthesis_strip
from verifier.report.html.pictures.heat_map import heat_maps
from verifier.report.html.pictures.masses import masses
from verifier.report.html.pictures.quantile_maps import quantile_map, rule_ranges
from verifier.report.html.pictures.svg import Figure

__all__ = ["heat_maps", "of_claim", "of_ranges", "of_witness"]


def of_witness(witness: Json | None) -> list[Figure]:
    return [*heat_maps(witness["instance"], witness), *masses(witness)] if witness else []


def of_ranges(check: Json) -> list[Figure]:
    """The quantiles that one check maps. A check that belongs to an atlas is drawn there."""
    if check.get("map"):
        return _drawn(quantile_map, check["map"])
    return [] if "atlas" in check else synthesis_strip(check)


def of_claim(checks: list[Json]) -> list[Figure]:
    """The pictures that gather rows from several checks."""
    return [*_drawn(rule_ranges, checks), *_drawn(atlases, checks)]


def _drawn(picture: Callable[[Any], list[Figure]], data: object) -> list[Figure]:
    """A claim may put anything in a check's JSON, and a finished run must not be lost over a picture."""
    try:
        return picture(data)
    except MALFORMED as error:
        return [
            Figure(Markup(), f"A picture is left out, as its data has another form ({error!r}).", wide=True)
        ]
