"""A real scheduler and real workers, on the loopback interface."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest

from tests.execution.processes import all_gone, eventually, python, sign_in, signed_in
from verifier import hunt
from verifier.axioms import AXIOMS
from verifier.errors import InputError, RuleError, Undecided
from verifier.execution import Execution, dask_pool, run_shards
from verifier.model import Agent, Instance
from verifier.rules import RULES
from verifier.usercode.loading import load_module

distributed = pytest.importorskip("distributed")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
USER_FILE = """
import functools, verifier, shipped_neighbour

@functools.cache
def position(n):
    return position(n - 1) if n else shipped_neighbour.PLACE

@verifier.rule(setting="voting")
def second(instance):
    return {instance.agents[0].ranking[position(2)]: 1}

@verifier.axiom
def never_b(instance, lottery):
    return lottery["b"] == 0

@verifier.rule
def broken(instance):
    return 1 / 0
"""


class Cluster:
    def __init__(self, folder, processes):
        self.folder, self.processes = folder, processes
        file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file)
        eventually(lambda: file.exists() and file.read_text().endswith("}"), 60)
        self.address = json.loads(file.read_text())["address"]

    def start(self, *arguments):
        command = ("-m", "dask", *arguments, *LOOPBACK)
        return self.processes.enter_context(python(*command, cwd=self.folder, output=subprocess.DEVNULL))

    def add_worker(self):
        options = ("--nthreads", "1", "--no-nanny", "--local-directory", self.folder)
        return self.start("worker", self.address, *options)

    def run(self, work, shards, **settings):
        execution = Execution(scheduler=self.address, **{"time_limit": 60, **settings})
        return run_shards(work, shards, execution, label="test", identity=None)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with ExitStack() as processes:
        started = Cluster(tmp_path_factory.mktemp("cluster"), processes)
        started.add_worker()
        with distributed.Client(started.address, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=60)
        yield started


def test_rules_and_axioms_travel_without_their_files(dask, tmp_path):
    (tmp_path / "mine.py").write_text(USER_FILE)
    (tmp_path / "shipped_neighbour.py").write_text("PLACE = 1")
    mine = load_module(tmp_path / "mine.py")
    for file in tmp_path.glob("*.py"):
        file.unlink()
    instance = Instance([Agent("1", "1/2", ["a", "b"])])
    pairs = [(mine.second, mine.never_b), (RULES["borda"], mine.never_b), (mine.second, AXIOMS["efficient"])]

    def work(pair):
        rule, axiom = pair
        return axiom.violation(instance, rule) is not None, rule is RULES["borda"]

    values = dask.run(work, [*pairs, (mine.broken, mine.never_b)])
    assert [next(values) for _ in pairs] == [[True, False], [False, True], [True, False]]
    with pytest.raises(RuleError, match=r"ZeroDivisionError.*mine\.py, line 18"):
        next(values)


def test_a_hunt_gives_the_local_result(dask, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def second(instance):\n    return {instance.agents[0].ranking[1]: 1}\n"
    )
    search = partial(
        hunt, f"{tmp_path}/mine.py:second", "strategyproof", agents=3, options=3, quantiles="1/2"
    )
    assert str(search(scheduler=dask.address, time_limit=60)) == str(search())


def hanging(folder):
    return lambda _: (Path(folder) / f"{os.getpid()}.pid").touch() or time.sleep(600)


def test_a_hung_rule_frees_the_worker_at_the_time_limit(dask, tmp_path):
    with pytest.raises(Undecided, match="time limit of 4 s"):
        list(dask.run(hanging(tmp_path), range(3), time_limit=4))
    assert all_gone(tmp_path)
    assert list(dask.run(abs, range(-20, 0))) == list(range(20, 0, -1))


def test_a_hung_rule_frees_the_worker_when_the_client_is_killed(dask, tmp_path):
    script = f"""
import os, pathlib, time
from verifier.execution import Execution, run_shards
hang = lambda _: pathlib.Path({str(tmp_path)!r}, f"{{os.getpid()}}.pid").touch() or time.sleep(600)
list(run_shards(hang, [0], Execution(scheduler={dask.address!r}), label="", identity=0))
"""
    with python("-c", script, cwd=tmp_path):
        eventually(lambda: signed_in(tmp_path))
    assert all_gone(tmp_path)


def test_a_rule_that_kills_its_process_is_undecided(dask):
    with pytest.raises(Undecided, match="worker was lost"):
        list(dask.run(lambda _: os._exit(0), [0]))


def test_another_version_is_refused(dask, monkeypatch):
    monkeypatch.setattr(dask_pool, "__version__", "0.0.0")
    with pytest.raises(InputError, match=r"has qverify .* but this is qverify 0\.0\.0"):
        list(dask.run(abs, [0]))


def test_a_killed_worker_is_replaced_by_one_that_joins_late(dask, tmp_path):
    def work(shard):
        if shard == 3 and not signed_in(tmp_path):
            sign_in(tmp_path)
            os.kill(os.getppid(), signal.SIGKILL)
            time.sleep(600)
        return shard

    late = []

    def replace_worker(_):
        if signed_in(tmp_path) and not late:
            late.append(dask.add_worker())

    assert list(dask.run(work, range(8), progress=replace_worker)) == list(range(8))
    assert late and all_gone(tmp_path)


def test_a_lost_scheduler_is_undecided(tmp_path, monkeypatch):
    monkeypatch.setattr(dask_pool, "_SECONDS_WITHOUT_WORKERS", 0)
    with ExitStack() as processes:
        empty = Cluster(tmp_path, processes)
        with pytest.raises(Undecided, match="had no worker"):
            list(empty.run(abs, [0]))
        monkeypatch.undo()
        with pytest.raises(Undecided, match="lost"):
            list(empty.run(abs, [0], progress=lambda _: empty.scheduler.kill()))


def test_an_unreachable_scheduler_and_missing_dask_are_input_errors(monkeypatch):
    monkeypatch.setattr(dask_pool, "_SECONDS_TO_ANSWER", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        execution = Execution(scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
        with pytest.raises(InputError, match="cannot reach a Dask scheduler at tcp://127"):
            list(run_shards(abs, [0], execution, label="", identity=0))
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match=r"pip install 'qverify\[cluster\]'"):
            list(run_shards(abs, [0], execution, label="", identity=0))
