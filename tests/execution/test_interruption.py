"""Real processes, stopped as a user or the system would stop them."""

import json
import os
import signal
import subprocess

import pytest

from tests.execution.processes import all_gone, eventually, python, signed_in

SCRIPT = """
import json, sys
from verifier.errors import InputError
from verifier.execution import Execution, run_shards
from verifier.usercode.loading import load_member

rule = load_member("rule.py:square")
size, jobs = int(sys.argv[1]), int(sys.argv[2])
execution = Execution(jobs=jobs, checkpoint="saved", resume="resume" in sys.argv)
try:
    print(json.dumps(list(run_shards(rule, range(size), execution, label="sq", identity=[rule, size]))))
except KeyboardInterrupt:
    sys.exit(130)
except InputError as error:
    sys.exit(str(error))
"""
RULE = """
import os, pathlib
print("loading")

def square(n):
    if n >= 4 and not os.path.exists("go"):
        pathlib.Path(f"{os.getpid()}.pid").touch()
        while not os.path.exists("go"):
            sum(range(10**5 if os.environ.get("GENTLY") else 10**15))
    os.write(2, f"ran {n};".encode())
    return n * n
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "rule.py").write_text(RULE)
    return tmp_path


def finish(folder, *arguments):
    (folder / "go").touch()
    with python("script.py", *arguments, cwd=folder) as process:
        return process.communicate(timeout=30)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stopped_run_leaves_no_worker_and_resumes(folder, stop, jobs):
    with python("script.py", 7, jobs, cwd=folder, GENTLY="yes" if jobs == 1 else "") as process:
        eventually(lambda: len(signed_in(folder)) == jobs)
        (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
        out, err = process.communicate(timeout=30)
    assert (out, process.returncode) == ("", 130 if stop == signal.SIGINT else -9)
    assert "Traceback" not in err
    assert all_gone(folder)
    out, err = finish(folder, 7, 3 - jobs, "resume")
    assert json.loads(out) == [n * n for n in range(7)]
    assert [n for n in range(7) if f"ran {n};" in err] == [4, 5, 6]


def test_a_changed_rule_or_domain_is_refused(folder):
    finish(folder, 3, 1)
    assert "domain changed" in finish(folder, 4, 1, "resume")[1]
    (folder / "rule.py").write_text(RULE + "# a remark\n")
    out, err = finish(folder, 3, 1, "resume")
    assert out == "" and "rule, axiom or domain changed" in err


def test_a_worker_killed_from_outside_is_replaced(folder):
    with python("script.py", 7, 2, cwd=folder, GENTLY="yes") as process:
        eventually(lambda: len(signed_in(folder)) == 2)
        os.kill(signed_in(folder)[0], signal.SIGKILL)
        eventually(lambda: len(signed_in(folder)) == 3)
        (folder / "go").touch()
        assert json.loads(process.communicate(timeout=30)[0]) == [n * n for n in range(7)]


def test_a_killed_hunt_continues_with_a_bare_resume(tmp_path):
    (tmp_path / "rule.py").write_text(
        "import os, time\n"
        "def first(instance):\n"
        "    time.sleep(0 if os.path.exists('go') else 0.005)\n"
        "    print('call')\n"
        "    return {instance.agents[0].ranking[0]: 1}\n"
    )
    hunt = "-m verifier hunt --rule rule.py:first --axiom efficient --agents 5 --options 3 --quantiles 0"
    place = {"cwd": tmp_path, "XDG_CACHE_HOME": str(tmp_path / "cache")}

    def run(*more):
        with python(*hunt.split(), "--json", *more, **place) as process:
            out, err = process.communicate(timeout=60)
        return json.loads(out), err.count("call")

    with python(*hunt.split(), output=subprocess.DEVNULL, **place):
        eventually(lambda: any(file.read_text().count("\n") > 2 for file in tmp_path.rglob("*.jsonl")))
    (tmp_path / "go").touch()
    resumed, calls_resumed = run("--resume", "--jobs", 2)
    assert not list(tmp_path.rglob("*.jsonl"))
    afresh, calls_afresh = run()
    assert resumed == afresh and resumed["results"][0]["verdict"] == "verified"
    assert 0 < calls_resumed < calls_afresh
