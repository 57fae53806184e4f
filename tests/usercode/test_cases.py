"""Honest rules that are easy to misjudge get the right verdict, and the same under every hash seed."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@cache
def found(seed, bytecode):
    environment = {**os.environ, "PYTHONHASHSEED": str(seed), "PYTHONPATH": str(HERE.parents[1])}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    script = [sys.executable, "-X", f"pycache_prefix={bytecode}", HERE / "verdicts_on_cases.py"]
    return json.loads(subprocess.run(script, env=environment, stdout=subprocess.PIPE, check=True).stdout)


@pytest.mark.parametrize("seed", range(20))
def test_the_right_verdicts(seed, tmp_path_factory):
    bytecode = tmp_path_factory.getbasetemp() / "bytecode"
    cases = found(seed, bytecode)

    def verdicts(case):
        return [result["verdict"] for result in cases[case]]

    assert cases["claims"] == ["verified", "refuted"]
    assert verdicts("dictator") == verdicts("numpy") == ["refuted"]
    assert verdicts("coin") == ["verified", "verified", "verified", "refuted"]
    assert cases["cycle"] == dict.fromkeys("abc", "1/3")
    assert "depends on the order of a set" in cases["set"] and "misjudged.py, line 18" in cases["set"]
    assert verdicts("sympy") in (["refuted"], ["undecided"])
    assert verdicts("tiebreak") == ["verified", "verified"]
    assert cases == found(0, bytecode)
