"""The fixtures were saved by the first release, running the commands in `commands.json`."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from verifier.cli.main import main
from verifier.execution.checkpoint import Checkpoint
from verifier.execution.released_digests import BUILT_IN

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1/checkpoints"
COMMANDS = json.loads((FIXTURES / "commands.json").read_text())
STILL_RIGHT = ["built-in", "own-rule", "counted", "sampled", "real", "synthesize", "one-claim"]
MISJUDGED = ["drawn", "set", "sympy", "claims", "undecided"]
NOTE = "shards that no longer match are redone"


@pytest.fixture
def qverify(tmp_path, monkeypatch, capfd):
    """Runs a fixture's command. Gives its exit code and output, its notes, and how many shards it worked."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for source in FIXTURES.glob("*.py.txt"):
        Path(source.stem).write_text(source.read_text(), newline="")
    worked, add = [], Checkpoint.add
    monkeypatch.setattr(Checkpoint, "add", lambda *arguments: (worked.append(1), add(*arguments)))

    def run(name, *flags):
        worked.clear()
        code = main([*COMMANDS[name].split(), "--json", *flags])
        out, err = capfd.readouterr()
        return (code, out), err, len(worked)

    return run


def saved(name, path="saved", share=1):
    lines = (FIXTURES / f"{name}.jsonl").read_text().splitlines(keepends=True)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text("".join(lines[: max(3, int(len(lines) * share))]), newline="")
    return path


@pytest.mark.parametrize("name", STILL_RIGHT)
def test_shards_that_still_match_are_reused(qverify, name):
    fresh, _, shards = qverify(name, "--checkpoint", "new")
    answer, notes, worked = qverify(name, "--resume", saved(name, share=0.6))
    assert answer == fresh
    if sys.implementation.cache_tag in BUILT_IN:
        assert worked < shards and NOTE not in notes
    again, _, worked = qverify(name, "--resume", "saved")
    assert (again, worked) == (fresh, 0)


@pytest.mark.parametrize("name", MISJUDGED)
def test_what_the_release_misjudged_is_redone_with_a_note(qverify, name):
    fresh, _, shards = qverify(name, "--checkpoint", "new")
    answer, notes, worked = qverify(name, "--resume", saved(name))
    assert (answer, worked) == (fresh, shards)
    assert NOTE in notes or fresh[0] == 2
    assert answer[0] != 0


@pytest.mark.parametrize("name", ["built-in", "synthesize", "one-claim"])
def test_a_bare_resume_finds_the_checkpoint_that_the_release_kept_unasked(qverify, name):
    key = json.loads((FIXTURES / f"{name}.jsonl").read_text().splitlines()[0])["command"]
    path = saved(name, f"qverify/checkpoints/{key}.jsonl", share=0.6)
    assert qverify(name, "--resume")[0][0] == 0
    assert not Path(path).exists()


def test_a_rule_that_was_edited_since_is_judged_anew(qverify):
    Path("mine.py").write_text(
        Path("mine.py").read_text().replace("in instance.agents:", "in first(instance):")
    )
    with open("mine.py", "a") as file:
        file.write("def first(instance):\n    return instance.agents[:1] * len(instance.agents)\n")
    (code, _), notes, _ = qverify("sampled", "--resume", saved("sampled"))
    assert code == 1 and NOTE in notes


def test_another_command_is_still_refused(qverify):
    shutil.copy(FIXTURES / "real.jsonl", "saved")
    (code, _), error, _ = qverify("built-in", "--resume", "saved")
    assert code == 2 and "changed since it was written" in error
