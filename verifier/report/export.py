"""Saving what `hunt`, `check`, `synthesize` and `solve` return: as a page, or as a folder."""

from pathlib import Path
from typing import Any

from verifier.display.files import to_json_text, write_atomically


def to_page(value: Any) -> str:
    """One self-contained HTML page."""
    return f'<!doctype html><meta charset="utf-8"><title>qverify</title>{value._repr_html_()}\n'


def write_folder(value: Any, folder: str | Path) -> None:
    """Write `result.json` and `index.html`."""
    write_atomically(Path(folder) / "index.html", to_page(value))
    write_atomically(Path(folder) / "result.json", to_json_text(value.to_json()))
