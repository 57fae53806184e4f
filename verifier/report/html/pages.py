"""Filling the templates."""

import re
from collections.abc import Collection, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from verifier.display.encoding import blocks_from_json
from verifier.display.html import to_html
from verifier.display.text import printable
from verifier.model.encoding import Json
from verifier.report import two_worlds
from verifier.report.findings import SURPRISES, findings
from verifier.report.html import pictures
from verifier.report.html.pictures.atlas import leading_atlas
from verifier.report.html.pictures.triangle import triangle
from verifier.report.notation import in_symbols
from verifier.report.reach import certified, reach_of
from verifier.report.record import by_part, outcome_of, subject_of, tally, title_of
from verifier.results.result import counted
from verifier.version import __version__


def report_to_html(report: Json) -> str:
    """`index.html`, from the content of `report.json`."""
    claims = report["claims"]
    return _render(
        "report.html",
        report=report,
        version=report["version"],
        parts=by_part(report),
        findings=findings(report),
        surprises=SURPRISES,
        tally=tally(report),
        atlas=leading_atlas(claims),
        contrasts=two_worlds.contrasts(claims),
        ids={claim["id"] for claim in claims},
        # A user's own claims may be about another paper.
        about_the_paper=any(c["part"] == "paper" and ".py:" not in (c["command"] or ".py:") for c in claims),
        triangle=triangle(),
    )


def results_to_html(
    title: str, checks: Sequence[Json] = (), blocks: Sequence[Any] = (), instance: Json | None = None
) -> str:
    """A page on checks, in the report's form, and on further blocks and the instance that they show."""
    return _render(
        "results.html", title=title, version=__version__, checks=checks, blocks=blocks, instance=instance
    )


def _render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values) + "\n"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(value),
    )
    environment.globals.update(two_worlds=two_worlds, pictures=pictures, asset=_asset, counted=counted)
    environment.filters.update(blocks=_blocks, subject=subject_of, linked=_linked)
    for view in (certified, in_symbols, outcome_of, reach_of, title_of):
        environment.filters[view.__name__] = view
    return environment


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text(encoding="utf-8"))


def _blocks(data: Sequence[Any]) -> Markup:
    return Markup(to_html(blocks_from_json(data)))


def _linked(text: str, ids: Collection[str]) -> Markup:
    """The text, with each "see CLAIM" a link if that claim is on the page."""

    def link(found: re.Match[str]) -> str:
        return f'<a href="#{found[0]}">{found[0]}</a>' if found[0] in ids else found[0]

    return Markup(re.sub(r"(?<=\b[Ss]ee )[a-z0-9_-]+", link, str(escape(printable(text)))))
