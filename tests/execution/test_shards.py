import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.execution.processes import all_gone, sign_in, signed_in
from verifier.errors import InputError, RuleError, Undecided
from verifier.execution import Execution, run_shards, within_time


def shards_of(work, shards, weight=None, **settings):
    return run_shards(work, shards, Execution(**settings), label="test", identity=None, weight=weight)


@settings(max_examples=20)
@given(st.lists(st.integers(0, 4), max_size=12), st.integers(1, 4))
def test_values_come_in_shard_order_and_in_json_form(delays, jobs):
    def work(shard):
        time.sleep(shard[1] / 1000)
        return shard

    shards = list(enumerate(delays))
    assert list(shards_of(work, shards, jobs=jobs)) == [list(shard) for shard in shards]


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("kind", [InputError, RuleError, Undecided, ZeroDivisionError])
def test_an_error_waits_for_its_turn(jobs, kind):
    def work(shard):
        time.sleep(0.03 if shard < 2 else 0)
        if shard:
            raise kind(f"shard {shard}")
        return shard

    values = shards_of(work, range(9), jobs=jobs)
    assert next(values) == 0
    with pytest.raises(kind) as caught:
        next(values)
    assert (type(caught.value), str(caught.value)) == (kind, "shard 1")


def test_an_error_that_cannot_be_pickled_keeps_its_message_and_base():
    class Local(RuleError):
        pass

    def work(shard):
        raise Local("mine")

    with pytest.raises(RuleError, match=r"^mine$"):
        list(shards_of(work, range(2), jobs=2))


def test_a_huge_search_runs_a_bounded_way_ahead_and_stops_when_closed(tmp_path):
    def work(shard):
        sign_in(tmp_path)
        (tmp_path / f"{shard}.shard").touch()
        time.sleep(0.3 if shard == 0 else 0)
        return shard

    with closing(shards_of(work, range(10**30), jobs=2)) as values:
        assert list(islice(values, 1)) == [0]
    assert len(list(tmp_path.glob("*.shard"))) <= 64
    assert len(signed_in(tmp_path)) == 2
    assert all_gone(tmp_path)


def test_one_shard_needs_no_worker_unless_time_is_limited():
    assert list(shards_of(lambda _: os.getpid(), [0], jobs=4)) == [os.getpid()]
    assert list(shards_of(lambda _: os.getpid(), [0], time_limit=60)) != [os.getpid()]


def test_work_keeps_its_state_and_shards_need_not_be_picklable():
    calls = []
    work = lambda shard: calls.append(shard()) or len(calls)  # noqa: E731
    assert list(shards_of(work, [lambda: 0] * 3, time_limit=60)) == [1, 2, 3]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_search_inside_a_shard_is_serial_and_unsaved(jobs, tmp_path):
    def work(shard):
        inner = Execution.current()
        return inner.jobs, inner.checkpoint, within_time(lambda: shard, 60)

    with Execution(jobs=jobs, checkpoint=tmp_path / "saved").applied() as execution:
        values = list(run_shards(work, range(2), execution, label="outer", identity=0))
    assert values == [[1, None, 0], [1, None, 1]]


def swallow_everything():
    while True:
        with suppress(BaseException):
            time.sleep(100)


def hold_the_interpreter_lock():
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sum(range(10**15))


@pytest.mark.parametrize("hang", [swallow_everything, hold_the_interpreter_lock])
def test_a_hung_rule_ends_undecided(hang, tmp_path):
    def work(shard=None):
        sign_in(tmp_path)
        hang()

    with pytest.raises(Undecided, match=r"time limit of 0\.3 s"):
        list(shards_of(work, range(3), time_limit=0.3))
    with pytest.raises(Undecided, match=r"time limit of 0\.2 s"):
        within_time(work, 0.2)
    assert all_gone(tmp_path)


def test_processes_that_a_rule_started_are_stopped_too(tmp_path):
    def start():
        helper = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(60)"])
        (tmp_path / f"{helper.pid}.pid").touch()

    within_time(start, 60)
    assert all_gone(tmp_path)


def test_within_time_returns_values_and_names_the_users_limit():
    assert within_time(lambda: Fraction(1, 3), 60) == Fraction(1, 3)
    assert within_time(os.getpid, None) == os.getpid()
    with pytest.raises(Undecided, match="time limit"):
        within_time(os.getpid, 0)
    with Execution(time_limit=0.2).applied() as execution, pytest.raises(Undecided, match=r"of 0\.2 s"):
        within_time(swallow_everything, execution.remaining())


def crash():
    import faulthandler
    import resource

    faulthandler.disable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ctypes.string_at(0)


def exit_leaving_a_child():
    if os.fork() == 0:
        time.sleep(60)
    os._exit(0)


@pytest.mark.parametrize(
    "die", [lambda: os._exit(0), lambda: os.kill(os.getpid(), signal.SIGKILL), crash, exit_leaving_a_child]
)
def test_a_shard_that_always_kills_its_worker_is_undecided(die):
    values = shards_of(lambda shard: die() if shard == 1 else shard, range(4), jobs=2)
    assert next(values) == 0
    with pytest.raises(Undecided, match="worker was lost"):
        next(values)


def test_the_shard_of_a_lost_worker_is_run_again(tmp_path):
    def work(shard):
        if shard == 2 and not signed_in(tmp_path):
            sign_in(tmp_path)
            os.kill(os.getpid(), signal.SIGKILL)
        return shard

    assert list(shards_of(work, range(6), jobs=2)) == list(range(6))
    assert signed_in(tmp_path)


@pytest.mark.parametrize("jobs", [1, 2])
def test_what_a_rule_prints_goes_to_standard_error(jobs, capfd):
    list(shards_of(lambda shard: print("noise"), range(2), jobs=jobs))
    out, err = capfd.readouterr()
    assert (out, err.count("noise")) == ("", 2)


def test_progress_counts_shards_and_rates_cases():
    reports = []
    list(shards_of(lambda _: time.sleep(0.04), range(5), weight=lambda _: 10**6, progress=reports.append))
    assert (reports[0].done, reports[0].seconds_left) == (0, None)
    assert any(report.seconds_left for report in reports)
    assert [report.ended for report in reports] == [False] * (len(reports) - 1) + [True]
    assert (reports[-1].label, reports[-1].done, reports[-1].total) == ("test", 5, 5)
    assert 10**4 < reports[-1].rate <= 25 * 10**6


def test_without_fork_closures_travel_to_fresh_interpreters(monkeypatch, capfd):
    monkeypatch.delattr(os, "fork")
    offset, lock = 10, threading.Lock()
    assert list(shards_of(lambda shard: print("noise") or shard + offset, range(3), jobs=2)) == [10, 11, 12]
    assert capfd.readouterr().out == ""
    with pytest.raises(InputError, match=r"cannot be sent to workers: .*lock"):
        list(shards_of(lambda _: lock.locked(), range(2), jobs=2))
