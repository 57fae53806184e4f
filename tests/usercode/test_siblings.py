import os
import subprocess
import sys

import pytest

from verifier import InputError, Instance, RuleError, hunt, solve

ONE = Instance.of("abc", 0)
PICK = "def pick(ranking): return ranking[{}]\n"
RULES = {
    "early": "from helper import pick\ndef f(instance): return pick(instance.agents[0].ranking)\n",
    "late": "def f(instance):\n import helper\n return helper.pick(instance.agents[0].ranking)\n",
    "by name": "import importlib\n"
    "def f(instance): return importlib.import_module('helper').pick(instance.agents[0].ranking)\n",
    "dotted": "def f(instance):\n import kit.inner\n return kit.inner.pick(instance.agents[0].ranking)\n",
    "relayed": "from kit.inner import f\n",
}
INNER = (
    "def pick(ranking):\n from helper import pick\n return pick(ranking)\n"
    "def f(instance): return pick(instance.agents[0].ranking)\n"
)


def folder(path, rule, helper):
    (path / "kit").mkdir(parents=True)
    (path / "kit" / "inner.py").write_text(INNER)
    (path / "rule.py").write_text(rule)
    if helper:
        (path / "helper.py").write_text(helper)
    return f"{path}/rule.py:f"


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_each_file_sees_its_own_folder(tmp_path, rule):
    rules = [folder(tmp_path / str(place), rule, PICK.format(place)) for place in (0, 2)]
    assert [solve(ONE, each).lottery for each in rules * 2] == [{"a": 1}, {"c": 1}] * 2
    with pytest.raises(InputError, match="No module named 'helper'"):
        solve(ONE, folder(tmp_path / "lacking", rule, None))


def test_a_module_that_the_script_imported_elsewhere_is_not_taken(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "helper", pytest)
    assert solve(ONE, folder(tmp_path, RULES["late"], PICK.format(1))).lottery == {"b": 1}


def test_an_edited_helper_is_loaded_anew(tmp_path):
    rule = folder(tmp_path, RULES["early"], PICK.format(0))
    assert solve(ONE, rule).lottery == {"a": 1}
    (tmp_path / "helper.py").write_text(PICK.format(1))
    assert solve(ONE, rule).lottery == {"b": 1}


def test_a_file_may_bear_the_name_of_the_library_that_it_imports(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit\n")
    (tmp_path / "numpy.py").write_text(
        "import numpy, random\nf = lambda i: i.options[numpy.argmax([0, 1])]\n"
    )
    assert solve(ONE, f"{tmp_path}/numpy.py:f").lottery == {"b": 1}


def test_a_late_helper_is_watched_too(tmp_path):
    draws = "from random import random\ndef pick(ranking): return ranking[random() < 0.5]\n"
    assert set(solve(ONE, folder(tmp_path / "1", RULES["late"], draws)).lottery) == {"a", "b"}
    unordered = "def pick(ranking): return set(ranking).pop()\n"
    with pytest.raises(RuleError, match=r"order of a set.*helper.py, line 1"):
        hunt(folder(tmp_path / "2", RULES["dotted"], unordered), "neutral", agents=1, quantiles=0)


SPAWNED = """
import sys, verifier
for rule in sys.argv[1:]:
    result, = verifier.hunt(rule, "sd-strategyproof", agents=1, quantiles=0, time_limit=200)
    print(result.verdict, "draws_followed" in result.data)
"""


def test_spawned_workers_see_the_same_modules_and_follow_the_same_draws(tmp_path):
    draws = "from random import choice, random\ndef pick(r): return choice(r[: 1 + (random() < 0.5)])\n"
    rules = [
        folder(tmp_path / "1", RULES["relayed"], PICK.format(0)),
        folder(tmp_path / "2", RULES["late"], PICK.format(2)),
        folder(tmp_path / "3", RULES["early"], draws),
    ]
    environment = {**os.environ, "QVERIFY_WORKERS": "spawn"}
    done = subprocess.run(
        [sys.executable, "-c", SPAWNED, *rules], env=environment, capture_output=True, text=True
    )
    assert done.stdout.splitlines() == ["verified False", "refuted False", "verified True"], done.stderr
