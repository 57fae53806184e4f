"""Inline SVG, one module a picture. Floats only place ink: every number shown is exact."""

from verifier.model.encoding import Json
from verifier.report.html.pictures.atlas import atlases, synthesis_strip
from verifier.report.html.pictures.heat_map import heat_maps
from verifier.report.html.pictures.masses import masses
from verifier.report.html.pictures.quantile_maps import quantile_map, rule_ranges
from verifier.report.html.pictures.svg import Figure

__all__ = ["heat_maps", "of_check", "of_claim"]


def of_check(check: Json) -> list[Figure]:
    witness = check["witness"]
    figures = [*heat_maps(witness["instance"], witness), *masses(witness)] if witness else []
    if check.get("map"):
        figures += quantile_map(check["map"])
    if "atlas" not in check:
        figures += synthesis_strip(check)
    return figures


def of_claim(checks: list[Json]) -> list[Figure]:
    """The pictures that gather rows from several checks."""
    return [*rule_ranges(checks), *atlases(checks)]
