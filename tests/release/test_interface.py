"""What a release offered is still offered. `interface.py` made each listing in this folder."""

import json
from pathlib import Path

import pytest

from tests.release import interface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def still_serves(old, new):
    """Whether every call that fitted the old parameters fits the new, with the same defaults."""
    old_names, new_names = ([word.partition("=")[0] for word in words] for words in (old, new))
    positional = old_names[: [*old_names, "*"].index("*")]
    return (
        new_names[: len(positional)] == positional
        and set(old_names) - {"*"} <= set(new_names)
        and all(word in new for word in old if "=" in word)
        and all("=" in word or word in (*old, "*") for word in new)
    )


def test_names_attributes_and_keywords(released):
    offered = interface.python_names()
    assert [name for name in released["python"] if name not in offered] == []
    changed = {
        name: offered[name]
        for name, old in released["python"].items()
        if not still_serves(old, offered[name])
    }
    assert changed == {}


@pytest.mark.parametrize(("part", "offer"), [("flags", interface.flags), ("built-in", interface.listing)])
def test_flags_and_built_in_names(released, part, offer):
    offered = offer()
    assert [name for name in released[part] if name not in offered] == []
    lost = [
        (name, value)
        for name, old in released[part].items()
        for value in old
        if offered[name] and value not in offered[name]
    ]
    assert lost == []


@pytest.mark.parametrize("new", ["b a=1 * c=2", "a b=1", "a * b=1 c=2", "a b=0 * c=2", "a b=1 * c=2 d"])
def test_a_breaking_change_is_noticed(new):
    old = ["a", "b=1", "*", "c=2"]
    assert not still_serves(old, new.split())
    assert still_serves(old, ["a=0", "b=1", "c=2", "*", "d=3"])
