import shutil
from contextlib import closing
from itertools import islice

import pytest

from tests.execution.processes import ROOT
from verifier.errors import InputError, Note, Undecided
from verifier.execution import Execution, resumable, run_shards
from verifier.execution.checkpoint_file import read_journal

SQUARES = [0, 1, 4, 9, 16]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "saved"


def squares(execution=None, identity="same", shards=range(5), stop=None):
    """The values, and the shards that had to be run."""
    ran = []
    execution = execution or Execution.current()
    values = run_shards(lambda n: ran.append(n) or n * n, shards, execution, label="sq", identity=identity)
    with closing(values):
        return list(islice(values, stop)), ran


def test_one_file_serves_several_searches(path):
    with Execution(checkpoint=path).applied():
        squares(identity="a")
        squares(identity="a", stop=1)
        squares(identity="b", stop=3)
    with Execution(checkpoint=path, resume=True).applied():
        assert squares(identity="a") == (SQUARES, [])
        assert squares(identity="a") == (SQUARES, [1, 2, 3, 4])
        assert squares(identity="b") == (SQUARES, [3, 4])
        assert squares(identity="c") == (SQUARES, [0, 1, 2, 3, 4])


def test_a_file_cut_at_any_byte_after_its_header_resumes(path):
    squares(Execution(checkpoint=path))
    whole = path.read_bytes()
    for size in range(whole.index(b"\n") + 1, len(whole)):
        path.write_bytes(whole[:size])
        assert squares(Execution(checkpoint=path, resume=True))[0] == SQUARES
        assert path.read_bytes() == whole


@pytest.mark.parametrize("change", [{"identity": 1}, {"shards": [0, 1, 2, 3]}, {"shards": [0, 1, 7, 3, 4]}])
def test_another_search_is_refused_and_the_file_kept(path, change):
    squares(Execution(checkpoint=path), shards=[0, 1, 2, 3, 4])
    before = path.read_bytes()
    with pytest.raises(InputError, match="rule, axiom or domain changed"):
        squares(Execution(checkpoint=path, resume=True), **{"shards": [0, 1, 2, 3, 4], **change})
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "old, new, message",
    [
        (",9]", ",8]", "damaged at line 6"),
        ("[0,3,", "[0,2,", "damaged at line 6"),
        ('"format": 1', '"format": 2', "has format 2"),
        ('{"format"', "notes", "not a qverify checkpoint"),
    ],
)
def test_a_damaged_or_foreign_file_is_refused(path, old, new, message):
    squares(Execution(checkpoint=path))
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        squares(Execution(checkpoint=path, resume=True))


def test_missing_existing_and_unwritable_paths_are_errors(path):
    with pytest.raises(InputError, match=r"cannot resume .* No such file"):
        squares(Execution(checkpoint=path, resume=True))
    path.write_text("my thesis")
    with pytest.raises(InputError, match="exists already"):
        squares(Execution(checkpoint=path))
    with pytest.raises(InputError, match="cannot write"):
        squares(Execution(checkpoint=path / "below"))
    assert path.read_text() == "my thesis"


def test_two_runs_cannot_write_one_file(path):
    first = run_shards(abs, range(5), Execution(checkpoint=path), label="sq", identity=0)
    next(first)
    list(run_shards(abs, range(5), Execution(checkpoint=path, resume=True), label="sq", identity=0))
    with pytest.raises(InputError, match="another run"):
        next(first)


def test_shards_that_finish_ahead_of_a_hung_one_are_saved(path):
    def work(shard):
        while shard == 0:
            pass
        return shard * shard

    execution = Execution(jobs=2, time_limit=0.7, checkpoint=path)
    with pytest.raises(Undecided):
        list(run_shards(work, range(5), execution, label="sq", identity="same"))
    assert squares(Execution(checkpoint=path, resume=True)) == (SQUARES, [0])


def test_the_first_format_stays_readable(path):
    shutil.copy(ROOT / "tests/fixtures/format-1/checkpoint.jsonl", path)
    (entry,) = read_journal(path).entries
    assert (entry.label, entry.values) == ("sq", {0: "0", 1: "1", 2: "4"})


def test_a_named_checkpoint_is_tied_to_its_command(path):
    with resumable(Execution(checkpoint=path), "agents 2..3"):
        squares(stop=2)
    with (
        pytest.raises(InputError, match="changed"),
        resumable(Execution(checkpoint=path), "2..4", resume=True),
    ):
        pass
    with resumable(Execution(checkpoint=path), "agents 2..3", resume=True):
        assert squares() == (SQUARES, [2, 3, 4])


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


def saving_after(monkeypatch, seconds):
    monkeypatch.setitem(resumable.__wrapped__.__globals__, "_SECONDS_BEFORE_SAVING", seconds)


def interrupt(notes):
    with pytest.raises(KeyboardInterrupt), resumable(Execution(), "command", notify=notes.append):
        squares(stop=2)
        raise KeyboardInterrupt


def test_a_short_command_leaves_nothing_in_the_cache(cache, monkeypatch):
    saving_after(monkeypatch, 600)
    interrupt(notes := [])
    assert not cache.exists() and not notes


def test_a_long_command_resumes_from_the_cache_and_clears_it(cache, monkeypatch):
    saving_after(monkeypatch, 0)
    interrupt(notes := [])
    assert "add --resume" in notes[0]
    interrupt(notes)
    assert "Starting over" in notes[1]
    with pytest.raises(InputError, match="nothing to resume"), resumable(Execution(), "other", resume=True):
        pass
    with resumable(Execution(), "command", resume=True):
        assert squares() == (SQUARES, [2, 3, 4])
    assert not list(cache.rglob("*.jsonl"))


def test_a_command_that_met_its_time_limit_keeps_its_checkpoint(cache, monkeypatch):
    saving_after(monkeypatch, 0)
    with resumable(Execution(), "command"):
        squares()
        with pytest.raises(Undecided):
            squares(Execution.current(time_limit=1e-9))
    assert len(list(cache.rglob("*.jsonl"))) == 1


def test_an_unwritable_cache_fails_nothing(cache, monkeypatch):
    saving_after(monkeypatch, 0)
    cache.write_text("a file")
    with resumable(Execution(), "command"):
        assert squares()[0] == SQUARES


def as_if_from_another_build(path):
    path.write_text(path.read_text().replace('"build": "', '"build": "9').replace('y": "', 'y": "9'))


def test_another_build_reuses_what_matches_and_redoes_the_rest_with_a_note(path):
    with Execution(checkpoint=path).applied():
        squares(identity="a", stop=3)
        squares(identity="b")
    as_if_from_another_build(path)
    with Execution(checkpoint=path, resume=True).applied():
        assert squares(identity="a") == (SQUARES, [3, 4])
        with pytest.warns(Note, match="another version"):
            assert squares(identity="changed") == (SQUARES, [0, 1, 2, 3, 4])
    with Execution(checkpoint=path, resume=True).applied():
        assert squares(identity="a") == squares(identity="changed") == (SQUARES, [])
