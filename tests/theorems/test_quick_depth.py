import ast
import json
from pathlib import Path

import pytest

import theorems
import verifier
from verifier.recheck import check_certificate, recheck

PAPER = """expected-utility-table representative-table stringency universal-efficiency monotonicity
q-plurality three-alternatives-a three-alternatives-b three-alternatives-b-two-agents three-alternatives-c
three-alternatives-d top-welfare vertex-cover-reduction rank-lp sd sd-counterexample sdp
envy-free-implies-proportional envy-efficiency-conflict sdef reverse-phase-needed sd-quantile-misreports"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return verifier.run(depth="quick", out=tmp_path_factory.mktemp("report"))


def witness(report, name):
    (claim,) = (claim for claim in report.claims if claim["id"] == name)
    assert claim["verdict"] == "refuted"
    return claim["checks"][0]["witness"]


def test_the_whole_report(report):
    assert report.ok, str(report)
    assert all(claim["title"] for claim in report.claims)
    paper = [claim for claim in report.claims if claim["part"] == "paper"]
    assert [claim["id"] for claim in paper] == PAPER.split()
    assert all(claim["verdict"] == "verified" and claim["controls"] for claim in paper)
    results = [result for claim in report.claims for result in (*claim["checks"], *claim["controls"])]
    named = {result["certificate"] for result in results} - {None}
    assert named == {f"certificates/{path.name}" for path in (report.folder / "certificates").iterdir()}
    for name in named:
        check_certificate(json.loads((report.folder / name).read_text()))
    assert recheck(report.folder).ok
    for claim in report.claims:
        for result in (*claim["checks"], *claim["controls"]):
            if result["method"] in ("sat", "linear") and result["verdict"] == "verified":
                assert result["certificate"], claim["id"]
            if result["verdict"] == "refuted" and claim["part"] != "open problems":
                # What refutes a statement about all rules is a rule's table, or a proof that there is none.
                about_all_rules = "synthesis" in result and result["certificate"]
                assert about_all_rules or result["witness"]["instance"], claim["id"]
        if claim["verdict"] == "refuted" and claim["id"] != "abstract-wording":
            assert claim["checks"][0]["certificate"], claim["id"]
        if claim["id"] in ("top-welfare", "sd", "sdp", "sdef", "sd-quantile-misreports"):
            assert any(c["method"] != "random" and [3, 3] in c["domain"]["sizes"] for c in claim["checks"])

    for name, agents, h in [
        ("three-alternatives-a-literal", 3, "1/4"),
        ("three-alternatives-b-two-agents-literal", 2, "2/5"),
    ]:
        instance = witness(report, name)["instance"]
        assert instance["lottery"] == {"a": "9/10", "b": "1/10"}
        assert [agent["quantile"] for agent in instance["agents"]] == [h] * agents
    assert witness(report, "three-alternatives-c-any-tiebreak")["misreport"]
    assert "the paper has b, but this gives c" in witness(report, "abstract-wording")["explanation"]
    assert witness(report, "sdp-quantile-misreports")["misreported_quantile"]
    lie = witness(report, "sdef-quantile-misreports")
    assert [agent["quantile"] for agent in lie["instance"]["agents"]] == ["0", "1/2", "1/4"]
    assert (lie["agent"], lie["misreport"], lie["misreported_quantile"]) == ("1", ["b", "a", "c"], "1/3")
    assert len(witness(report, "rsd-sd-efficient")["instance"]["agents"]) == 4


def test_claims_use_the_public_api_alone():
    for path in Path(theorems.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and not node.level:
                assert not node.module.startswith(("verifier.", "theorems")), path.name
