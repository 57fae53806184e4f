import re
from pathlib import Path

import verifier


def test_importing_everything_keeps_the_built_in_list():
    names = {}
    exec("from verifier import *", names)
    assert names.keys() - {"__builtins__"} == set(dir(verifier)) - {"list"}


def test_the_reference_mentions_every_public_name():
    page = (Path(__file__).parents[1] / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    assert [name for name in dir(verifier) if not re.search(rf"[`.@]{name}\b", page)] == []
