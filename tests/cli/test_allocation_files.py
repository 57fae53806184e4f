"""Allocation files, from the command line to the checker."""

import json
import shlex
from pathlib import Path

import pytest

from verifier.cli.main import main

RANKINGS = ("w > x", "x > y", "x > z")
FILES = {
    "capacity.json": json.dumps(
        {
            "setting": "matching",
            "capacities": dict.fromkeys("wxyz", 2),
            "agents": [{"quantile": 0, "ranking": ranking} for ranking in RANKINGS],
        }
    ),
    "capacity.csv": "setting,matching\ncapacity,2,2,2,2\nagent,quantile,1st,2nd\n1,0,w,x\n2,0,x,y\n3,0,x,z\n",
    "short-lists.csv": "setting,matching\nagent,quantile,1st,2nd\ns1,0,x,\ns2,0,x,\ns3,0,y,z\n",
    "top-k-lists.csv": "agent,1st,2nd\ns1,x,y\ns2,x,z\ns3,y,z\ns4,w,x\n",
    "no-quantiles.csv": "name,ranking\nAnn,park > pool\nBo,pool > park\n",
    "blank-quantile.csv": "name,quantile,ranking\nAnn,,park > pool\nBo,0.5,pool > park\n",
}


@pytest.fixture
def qverify(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def call(line, code=0):
        assert main([*shlex.split(line), "--json"]) == code
        out, err = capsys.readouterr()
        return err if code == 2 else json.loads(out)

    return call


@pytest.mark.parametrize("file", ["capacity.json", "capacity.csv"])
def test_with_capacities_all_get_their_first_choice(qverify, file):
    assert qverify(f"draw {file} --rule sd")["outcome"] == {"1": "w", "2": "x", "3": "x"}


def test_a_saved_allocation_keeps_its_short_lists(qverify):
    qverify("solve short-lists.csv --rule sd --unranked unacceptable --out saved.json")
    assert qverify("draw saved.json")["outcome"] == {"s1": "x", "s2": "unassigned", "s3": "y"}
    qverify("check saved.json --axiom efficient envy-free --out evidence", code=1)
    findings = qverify("recheck evidence")
    assert findings["ok"] and len(findings["certificates"]) == 2


@pytest.mark.parametrize("rule", ["rsd", "probabilistic-serial", "max-top --quantiles 0"])
def test_strict_mechanisms_take_short_lists_only_as_unacceptable(qverify, rule):
    assert "needs strict" in qverify(f"solve top-k-lists.csv --rule {rule}", code=2)
    lottery = qverify(f"solve top-k-lists.csv --rule {rule} --unranked unacceptable")["lottery"]
    assert lottery["s4"] == {"w": "1"} and set(lottery["s1"]) <= {"x", "y", "unassigned"}


@pytest.mark.parametrize("file", ["no-quantiles.csv", "blank-quantile.csv"])
def test_a_missing_quantile_is_never_taken_for_0(qverify, file):
    qverify(f"solve {file} --rule plurality --out saved.json")
    assert "quantile" not in json.loads(Path("saved.json").read_text())["agents"][0]
    assert "agent 'Ann' has no quantile" in qverify("check saved.json --axiom efficient", code=2)
    qverify("check saved.json --axiom sd-efficient")


def test_rsd_is_for_matching_unless_voting_is_asked_for(qverify):
    assert qverify("solve no-quantiles.csv --rule rsd")["setting"] == "matching"
    assert qverify("solve no-quantiles.csv --rule rsd --setting voting")["lottery"] == {
        "park": "1/2",
        "pool": "1/2",
    }
