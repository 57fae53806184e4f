import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import verifier
from tests.recheck.stored import NAMES, altered, stored
from verifier.recheck import Unreadable, main
from verifier.results.certificates import certificate_for, write_certificates
from verifier.results.checker import checker_source

BOTH = ["efficient", "strategyproof"]


def run_alone(folder):
    command = [sys.executable, "-I", "-S", "-O", "recheck.py", "."]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_checker_runs_alone_in_a_folder(tmp_path):
    write_certificates(tmp_path, {name: stored(name) for name in (*NAMES, "rule-table")})
    done = run_alone(tmp_path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "6 accepted, 0 rejected.")
    assert "taking the recorded lotteries as the rule's" in done.stdout
    write_certificates(tmp_path, {"cut": altered(stored("impossibility"), ("proofs", 0, "lemmas"), [])})
    done = run_alone(tmp_path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "0 accepted, 1 rejected.")
    write_certificates(tmp_path, {})
    done = run_alone(tmp_path)
    assert (done.returncode, done.stderr) == (2, "error: no certificates in .\n")


def test_the_checker_needs_only_the_standard_library_and_no_assert():
    nodes = list(ast.walk(ast.parse(checker_source())))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)
    parts = {path.stem for path in Path(verifier.recheck.__file__).parent.rglob("[a-z]*.py")}
    assert all(re.search(f"[ /]{part}\n", checker_source()) for part in parts)


def test_only_our_own_stale_files_are_removed(tmp_path):
    write_certificates(tmp_path, {"old": stored("witness")})
    (tmp_path / "certificates/mine.json").write_text("{}")
    write_certificates(tmp_path, {"new": stored("witness")})
    assert sorted(path.name for path in (tmp_path / "certificates").iterdir()) == ["mine.json", "new.json"]
    with pytest.raises(verifier.InputError, match="cannot name"):
        write_certificates(tmp_path, {"../out": stored("witness")})


@pytest.mark.parametrize(
    "text", ["", "{", "[]", '{"format": 99, "kind": "witness"}', '{"a": 1, "a": 1}', "[" * 10**5]
)
def test_an_unreadable_file_is_no_verdict(tmp_path, text, capsys):
    (tmp_path / "x.json").write_text(text)
    assert main([str(tmp_path / "x.json")]) == main([str(tmp_path / "missing")]) == 2
    assert capsys.readouterr().err.count("error: ") == 2


def test_saved_results_and_bare_witnesses(tmp_path):
    path = tmp_path / "saved.json"
    results = verifier.hunt("borda", BOTH, agents=3, options=3, quantiles=0).to_json()
    path.write_text(json.dumps(results))
    assert (verifier.recheck(path).ok, verifier.recheck(path).unchecked) == (True, 1)
    witness = results["results"][1]["witness"]
    for data, ok in ((witness, True), (witness | {"changed_lottery": witness["instance"]["lottery"]}, False)):
        path.write_text(json.dumps(data))
        assert verifier.recheck(path).to_json()["ok"] is ok
    path.write_text(json.dumps({"results": results["results"][:1]}))
    with pytest.raises(Unreadable, match="no witness"):
        verifier.recheck(path)


@pytest.fixture(scope="module")
def report():
    anonymous = [*BOTH, "anonymous"]
    results = [
        verifier.hunt("borda", "strategyproof", agents=3, options=3, quantiles=0)[0],
        verifier.check(verifier.Instance.of("ab ba", 0, lottery={"a": 1}), "efficient")[0],
        verifier.synthesize(anonymous, agents=2, quantiles="1/3").as_result("impossible"),
        verifier.synthesize(anonymous, agents=2, quantiles="1/2").as_result("exists"),
        verifier.synthesize(anonymous, agents=2, quantiles="(1/3,1/2]", common=True).as_result("impossible"),
    ]
    checks = [r.to_json() | {"certificate": f"certificates/{k}.json"} for k, r in enumerate(results)]
    certificates = {str(k): certificate_for(result) for k, result in enumerate(results)}
    return {"format": 1, "claims": [{"id": "claim", "checks": checks}]}, certificates


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ((0, "cases"), 1, None),
        ((0, "certificate"), "certificates/gone.json", "is missing"),
        ((0, "certificate"), "certificates/2.json", "about one rule"),
        ((0, "verdict"), "verified", "the check does not"),
        ((0, "rule"), "plurality", "the rule differs"),
        ((0, "witness", "agent"), "nobody", "another witness"),
        ((1, "domain", "quantiles"), "1/2", "quantiles differ"),
        ((2, "verdict"), "refuted", "wrong verdict"),
        ((2, "domain", "quantiles"), "all", "differ in quantiles"),
        ((2, "domain", "sizes"), [[3, 3]], "sizes differ"),
        ((2, "synthesis", "axioms"), BOTH, "differ in axioms"),
        ((2, "certificate"), "certificates/3.json", "differ|no rule exists"),
        ((2, "axiom"), "no rule is efficient and strategyproof", "title says something else"),
        ((2, "axiom"), "some rule is efficient, strategyproof and anonymous", "title says something else"),
        ((2, "synthesis", "cells", 0, "corners"), [["1/2", "1/2"]], "not the certificate's"),
        ((2, "synthesis", "mixed"), True, "cells disagree"),
        ((4, "synthesis", "intervals", 0, "quantiles"), "(1/3,1/2]", "intervals"),
        ((0, "domain", "quantiles"), "(0,1)", "quantiles differ"),
        ((0, "domain", "distinct"), True, "not distinct"),
        ((0, "domain", "sizes"), [[4, 3]], "sizes differ"),
        ((0, "domain", "agents"), [2], "sizes differ"),
        ((0, "domain", "setting"), "matching", "setting differs"),
        ((0, "axiom"), "non-dictatorial", "axiom differs"),
        ((3, "domain", "quantiles"), "grid:2", "misses some quantiles"),
        ((4, "domain", "quantiles"), "(1/3,1/2)", "other quantiles"),
    ],
)
def test_a_report_is_held_to_its_certificates(tmp_path, report, path, value, message):
    write_certificates(tmp_path, report[1])
    (tmp_path / "report.json").write_text(
        json.dumps(altered(report[0], ("claims", 0, "checks", *path), value))
    )
    outcome = verifier.recheck(tmp_path)
    assert outcome.ok == (message is None)
    assert message is None or (
        "report.json: claim claim: " in str(outcome) and re.search(message, str(outcome))
    )


def rechecked(folder, data, certificates):
    write_certificates(folder, certificates)
    (folder / "report.json").write_text(json.dumps(data))
    return verifier.recheck(folder)


def test_a_table_cannot_back_the_claim_that_no_rule_exists(tmp_path, report):
    check = report[0]["claims"][0]["checks"][3]
    said = {"answer": "impossible", "expected": "impossible"}
    said["cells"] = [cell | {"verdict": "impossible"} for cell in check["synthesis"]["cells"]]
    forged = check | {"axiom": "nothing works", "synthesis": check["synthesis"] | said}
    outcome = rechecked(tmp_path, {"claims": [{"id": "c", "checks": [forged]}]}, {"3": report[1]["3"]})
    assert not outcome.ok and "says that no rule exists" in str(outcome)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"verdict": "refuted", "expected": "refuted", "status": "as expected"}, "0 rejected"),
        ({"verdict": "verified"}, "claim claim: its checks make it refuted"),
        ({"verdict": "refuted", "expected": "verified", "status": "as expected"}, "not as expected"),
        ({"checks": []}, "no result names this certificate"),
    ],
)
def test_a_claim_follows_from_its_checks(tmp_path, report, fields, message):
    outcome = rechecked(tmp_path, {"claims": [report[0]["claims"][0] | fields]}, report[1])
    assert message in str(outcome) and outcome.ok == (message == "0 rejected")


def edit(folder, path, value):
    file = folder / "result.json"
    file.write_text(json.dumps(altered(json.loads(file.read_text()), path, value)))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ((1, "verdict"), "verified", "results[1]: the certificate refutes"),
        ((1, "witness", "agent"), "2", "another witness"),
        ((1, "domain", "quantiles"), "1/2", "quantiles differ"),
        ((1,), ..., "no result names"),
        ((0,), ..., "is missing"),
    ],
)
def test_a_saved_hunt_is_held_to_its_certificates(tmp_path, path, value, message):
    verifier.write_folder(verifier.hunt("borda", BOTH, agents=3, options=3, quantiles=0), tmp_path)
    assert (verifier.recheck(tmp_path).ok, verifier.recheck(tmp_path).unchecked) == (True, 1)
    edit(tmp_path, ("results", *path), value)
    assert not verifier.recheck(tmp_path).ok and message in str(verifier.recheck(tmp_path))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("verdict",), "exists"),
        (("mixed",), False),
        (("axioms",), BOTH),
        (("cells", 0, "verdict"), "exists"),
        (("intervals", 0, "quantiles"), "[1/3,1/2]"),
    ],
)
def test_a_saved_synthesis_is_held_to_its_certificates(tmp_path, path, value):
    answer = verifier.synthesize([*BOTH, "anonymous"], agents=2, quantiles="[2/5,1/2]", common=True)
    verifier.write_folder(answer, tmp_path)
    assert answer.mixed and verifier.recheck(tmp_path).ok
    edit(tmp_path, path, value)
    assert not verifier.recheck(tmp_path).ok


def test_a_folder_keeps_no_evidence_of_an_earlier_question(tmp_path):
    for h, file in (("1/2", "rule.json"), ("1/4", "certificate.json"), ("1/2", "rule.json")):
        verifier.synthesize(["efficient", "envy-free"], agents=2, quantiles=h, out=tmp_path)
        assert [path.name for path in tmp_path.glob("*.json")] == [file]


def test_no_two_parts_of_the_checker_define_one_name():
    names = []
    for node in ast.parse(checker_source()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names += [name.id for name in getattr(target, "elts", [target]) if isinstance(name, ast.Name)]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names += [alias.name for alias in node.names]
    assert [name for name in set(names) if names.count(name) > 1] == []
