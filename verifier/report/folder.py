"""A report's folder: `report.json`, the pages rendered from it, and `certificates/`."""

from pathlib import Path

from verifier.display.files import to_json_text, write_atomically
from verifier.report.html import report_to_html
from verifier.report.html.pictures.atlas import leading_rows
from verifier.report.html.pictures.atlas_file import atlas_file
from verifier.report.markdown import ATLAS, report_to_markdown
from verifier.report.report import Report
from verifier.results.certificates import write_certificates

# Each page is a function of the report's JSON.
PAGES = {"report.md": report_to_markdown, "index.html": report_to_html}


def write_report(report: Report, folder: Path) -> None:
    """Everything is rendered before anything is written, and `report.json` is replaced last."""
    texts = {name: render(report.data) for name, render in PAGES.items()}
    if rows := leading_rows(report.claims):
        texts[ATLAS] = atlas_file(rows)
    texts["report.json"] = to_json_text(report.data)
    write_certificates(folder, report.certificates)
    for name, text in texts.items():
        write_atomically(folder / name, text)
