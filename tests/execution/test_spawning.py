"""Workers that are fresh interpreters, as on macOS and Windows."""

import os
import sys
import time

import pytest

import verifier
from tests.execution.processes import alive, eventually
from verifier.errors import InputError
from verifier.execution import Execution, run_shards, within_time
from verifier.execution.pools import forks
from verifier.execution.supervised import supervised


@pytest.fixture(autouse=True)
def spawning(monkeypatch):
    monkeypatch.setenv("QVERIFY_WORKERS", "spawn")


def test_macos_does_not_fork_unless_told_to(monkeypatch):
    assert not forks()
    monkeypatch.delenv("QVERIFY_WORKERS")
    monkeypatch.setattr(sys, "platform", "darwin")
    assert not forks()
    monkeypatch.setenv("QVERIFY_WORKERS", "fork")
    assert forks() == hasattr(os, "fork")
    monkeypatch.setenv("QVERIFY_WORKERS", "threads")
    with pytest.raises(InputError, match="fork or spawn, not 'threads'"):
        forks()


def test_a_worker_serves_the_next_search_too_and_then_ends(monkeypatch):
    worker = within_time(os.getpid, 60)
    assert within_time(lambda: (os.getpid(), "next"), 60) == (worker, "next")
    monkeypatch.setenv("COLOUR", "red")
    assert within_time(lambda: os.getenv("COLOUR"), 60) == "red"
    eventually(lambda: not alive(worker))


def test_a_kept_worker_reads_an_edited_module_anew(tmp_path):
    (tmp_path / "mine.py").write_text("def rule(instance):\n    import helper\n    return {helper.BEST: 1}\n")
    for best in "ab":
        (tmp_path / "helper.py").write_text(f"BEST = {best!r}\n")
        solved = verifier.solve(verifier.Instance.of("ab", 0), f"{tmp_path}/mine.py:rule", time_limit=60)
        assert solved.lottery == {best: 1}


def test_a_supervised_worker_saves_its_shards_and_reports_progress(tmp_path):
    def search():
        clock = lambda _: time.monotonic_ns()  # noqa: E731
        return list(run_shards(clock, range(3), Execution.current(), label="clock", identity=0))

    seen, path = [], tmp_path / "saved"
    first = supervised(search, Execution(time_limit=60, checkpoint=path, progress=seen.append))
    assert (seen[-1].label, seen[-1].done) == ("clock", 3)
    assert supervised(search, Execution(checkpoint=path, resume=True)) == first


def test_a_rule_that_imports_from_random_is_followed():
    from random import choice

    def rule(instance):
        return {choice(instance.agents).ranking[0]: 1}

    assert verifier.hunt(rule, "sd-strategyproof", agents=2, time_limit=60).verdict == "verified"
