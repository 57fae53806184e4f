"""The notebook runs in a real kernel, and shows what it is stored with."""

import json
import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def outputs(notebook):
    return [cell.get("outputs") for cell in notebook.cells]


def shown(notebook):
    """Without the size of a rule's table, which follows the comparisons that this Python's `sorted` makes."""
    text = json.dumps(outputs(notebook), sort_keys=True)
    return re.sub(r"(?<=symbolic, )\d+ cases|cases=\d+|\d+ (rows|plain profiles)", "…", text)


def test_the_notebook_gives_its_stored_outputs(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    stored, fresh = (nbformat.read(ROOT / "examples" / "conjecture.ipynb", as_version=4) for _ in range(2))
    NotebookClient(
        fresh, timeout=300, coalesce_streams=True, resources={"metadata": {"path": tmp_path}}
    ).execute()
    assert shown(fresh) == shown(stored)
    assert "2 accepted, 0 rejected." in outputs(fresh)[-1][0].text
    assert outputs(fresh)[6][0].data["text/plain"] == "21"
