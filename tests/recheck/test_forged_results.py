"""A `result.json` that says more than its certificates is rejected, or what it adds is named."""

import json
import subprocess
import sys

import pytest

import verifier

ANONYMOUS = ["efficient", "strategyproof", "anonymous"]


def saved(folder, value):
    verifier.write_folder(value, folder)
    assert verifier.recheck(folder).ok
    return json.loads((folder / "result.json").read_text())


def rechecked(folder, data):
    (folder / "result.json").write_text(json.dumps(data))
    outcome = verifier.recheck(folder)
    assert verifier.recheck(folder / "result.json") == outcome
    return outcome


@pytest.mark.parametrize("quantiles", ["1/2", "{1/2,2/3}", "[1/2,3/5]", "{1/3,1/2}", "[2/5,1/2]"])
@pytest.mark.parametrize("h", ["1/4", "1/3", "2/5", "1/2", "51/100"])
@pytest.mark.parametrize("place", [0, 99])
def test_an_added_cell_needs_a_table(tmp_path, quantiles, h, place):
    data = saved(tmp_path, verifier.synthesize(ANONYMOUS, agents=2, quantiles=quantiles, common=True))
    data["cells"].insert(place, {"verdict": "exists", "corners": [[h, h]], "sample": [h, h]})
    data["intervals"] = []
    assert not rechecked(tmp_path, data).ok


@pytest.mark.parametrize("h", ["1/3", "1/2"])
@pytest.mark.parametrize("removed", ["cells", "cells method", "cells domain mixed", "certified", "mixed"])
def test_a_flipped_verdict_is_rejected_whatever_is_removed(tmp_path, h, removed):
    data = saved(tmp_path, verifier.synthesize(ANONYMOUS, agents=2, quantiles=h))
    data["verdict"] = "exists" if data["verdict"] == "impossible" else "impossible"
    assert not rechecked(tmp_path, {k: v for k, v in data.items() if k not in removed.split()}).ok


def test_a_synthesis_cannot_pass_as_an_empty_hunt(tmp_path):
    data = saved(tmp_path, verifier.synthesize(ANONYMOUS, agents=2, quantiles="1/3"))
    assert not rechecked(tmp_path, data | {"verdict": "exists", "results": []}).ok


@pytest.mark.parametrize("change", [{"quantiles": "1/2"}, {"sizes": [[2, 3]], "agents": [2]}])
def test_a_witness_must_lie_in_the_domain_with_or_without_its_folder(tmp_path, change):
    data = saved(tmp_path / "found", verifier.hunt("borda", "strategyproof", agents=3, quantiles=0))
    data["results"][0]["domain"] |= change
    assert not rechecked(tmp_path / "found", data).ok
    for alone in (data, data["results"][0]):
        (tmp_path / "alone.json").write_text(json.dumps(alone))
        assert not verifier.recheck(tmp_path / "alone.json").ok


def test_what_is_not_checked_is_named(tmp_path):
    results = verifier.hunt("borda", ["efficient", "strategyproof"], agents=2, quantiles=0, count=True)
    outcome = rechecked(tmp_path, saved(tmp_path, results))
    assert outcome.to_json()["not_checked"] == [
        "results[0]: efficient of borda (verified)",
        "results[1]: the number of violating profiles",
    ]
    assert "not checked: results[0]: efficient of borda" in str(outcome)


def test_the_standalone_checker_reads_a_folder_a_size(tmp_path):
    verifier.write_folder(verifier.synthesize_sizes(ANONYMOUS, agents="2..3", quantiles="2/5"), tmp_path)
    command = [sys.executable, "-I", "-S", "recheck.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == str(verifier.recheck(tmp_path))
    assert "2x3/certificate.json: accepted" in done.stdout and "3x3/rule.json: accepted" in done.stdout


def test_a_certificate_of_another_kind_proves_no_impossibility(tmp_path):
    axioms = ["sd-efficient", "sd-strategyproof"]
    data = saved(tmp_path, verifier.synthesize(axioms, agents=2))
    ranks = verifier.requirements_certificate(verifier.Instance.of("abc abc", 0), [1, 1])
    (tmp_path / "certificate.json").write_text(json.dumps(ranks))
    outcome = rechecked(tmp_path, data | {"verdict": "impossible"})
    assert not outcome.ok and "not about all rules" in str(outcome)


def test_a_table_of_some_rule_proves_nothing_of_a_named_one(tmp_path):
    exists = verifier.synthesize("sd-efficient", agents=2).as_result("exists")
    data = saved(tmp_path, exists)
    for forged in ({"axiom": "sd-strategyproof"}, {"axiom": "honest", "rule": "borda"}):
        assert not rechecked(tmp_path, data | {"results": [data["results"][0] | forged]}).ok
