import json
from dataclasses import replace

import pytest

import verifier
from tests.report.html.pages import AWKWARD, parsed, report_of, top_two, varied_report
from verifier import control
from verifier.display.text import printable
from verifier.report.html import report_to_html, standing, summary

RANGE = "[1/2,2/3)"


def standing_of(*checks, **fields):
    found = standing.of_claim(report_of(*checks, **fields)["claims"][0])
    return found.kind, found.label


def test_each_strength_of_evidence_has_its_own_standing():
    assert standing_of(top_two(RANGE)) == ("real", "Verified for all real quantiles in [1/2,2/3)")
    assert standing_of(top_two(RANGE, distinct=True))[1].endswith("no two equal")
    assert standing_of(top_two("{1/2,3/5}"))[0] == "finite"
    assert standing_of(top_two("[1/2,1/2]"))[0] == "finite"
    assert standing_of(top_two(RANGE, samples=5), expected="unrefuted") == ("unrefuted", "Unrefuted")
    assert standing_of(top_two("0"), expected="refuted") == ("refuted", "Refuted as expected")
    assert standing_of(top_two("0")) == ("unexpected", "Not as expected: refuted, expected verified")
    assert standing_of(top_two(RANGE), control("none", top_two(RANGE)))[0] == "unexpected"
    assert standing_of(replace(top_two(RANGE)[0], verdict="undecided"))[0] == "undecided"


@pytest.mark.parametrize("weaker", [{"quantiles": "1/2"}, {"quantiles": RANGE, "samples": 5}])
def test_a_claim_is_no_stronger_than_its_weakest_statement(weaker):
    assert standing_of(top_two(RANGE), top_two(axiom="strategyproof", **weaker))[0] == "mixed"
    assert standing_of(top_two(RANGE), top_two(agents=3, **weaker))[0] == "real"


def test_a_common_quantile_does_not_pass_for_all_vectors():
    found = verifier.synthesize("efficient", agents=2, options=2, quantiles="all", common=True, jobs=1)
    assert standing_of(found.as_result("exists"))[0] == "symbolic"
    assert standing_of(replace(found.as_result("exists"), data={}))[0] == "symbolic"
    assert standing_of(top_two(RANGE), found.as_result("exists"))[0] == "symbolic"


def test_the_summary_gives_only_sizes_that_every_statement_reached():
    checks = top_two(RANGE, agents="1..3"), top_two(RANGE, "strategyproof", agents="1..2")
    (claim,) = report_of(*checks, top_two(RANGE, agents=9, samples=2), top_two("1/2", agents=4))["claims"]
    assert summary.reach(claim) == "n ≤ 2, m = 3, h ∈ [1/2,2/3)"
    lines, more = summary.coverage(claim)
    assert [line.subjects.split()[0] for line in lines] == ["efficient", "strategyproof", "efficient"]
    assert "1 to 2 agents" in lines[1].text and not more


def test_the_summary_names_what_was_only_sampled():
    (claim,) = report_of(top_two("1/2"), top_two("1/2", "strategyproof", samples=3))["claims"]
    assert "only sampled" in standing.of_claim(claim).label
    assert summary.coverage(claim)[0][-1] == summary.Line(
        "unrefuted", "strategyproof (top-two)", "random samples only"
    )


def test_standings_differ_in_shape_and_words():
    symbols = {
        s.attributes["id"]: repr(s.children) for s in parsed(report_to_html(varied_report())).all("symbol")
    }
    assert len({symbols[f"_{kind}"] for kind in standing.KINDS}) == len(standing.KINDS)
    assert len({label for label, _ in standing.KINDS.values()}) == len(standing.KINDS)


def test_a_surprise_leads_the_page():
    report = report_of(top_two("0"))
    report["claims"] = [*varied_report()["claims"], *report["claims"]]
    page = parsed(report_to_html(report))
    assert page.all("p", "headline")[0].text.startswith("4 claims: 1 not as expected, 2 verified")
    assert "mine" in page.all("dd")[0].text


def test_each_claim_is_shown_whole():
    report = varied_report()
    for claim, article in zip(report["claims"], parsed(report_to_html(report)).all("article"), strict=True):
        assert article.attributes["id"] == claim["id"]
        wanted = [claim[key] or "" for key in ("statement", "reference", "caveat", "command")]
        for check in claim["checks"] + claim["controls"]:
            wanted += [check["domain"]["text"], check.get("description", "")]
            wanted += [block for block in check["blocks"] if isinstance(block, str)]
        assert [text for text in wanted if printable(text) not in article.text] == []


def test_a_certificate_is_linked_and_its_absence_is_said():
    report = report_of(top_two("1/2"), top_two("3/5"))
    report["claims"][0]["checks"][0]["certificate"] = "certificates/mine.check-1.json"
    certified, bare = parsed(report_to_html(report)).all("p", "evidence")
    assert certified.all("a")[0].attributes["href"] == "certificates/mine.check-1.json"
    assert "rests on rerunning" in bare.text and "rerunning" not in certified.text


def test_the_page_stands_alone_and_its_links_lead_somewhere():
    html = report_to_html(varied_report())
    nodes = parsed(html).all()
    ids = [node.attributes["id"] for node in nodes if "id" in node.attributes]
    links = {node.attributes["href"] for node in nodes if "href" in node.attributes}
    assert len(set(ids)) == len(ids)
    assert {link for link in links if not link.startswith("certificates/")} - {f"#{id}" for id in ids} == {
        "data:,"
    }
    assert not any("src" in node.attributes for node in nodes) and "http" not in html.replace(
        "http-equiv", ""
    )


def test_names_stay_text():
    page = parsed(report_to_html(varied_report()))
    (script,) = page.all("script")
    assert "alert" not in script.text
    assert all(printable(name) in page.text for name in AWKWARD)
    assert any(text.text.startswith("<script>") for text in page.all("text"))


def test_only_installed_claims_cite_the_paper():
    assert "arXiv" in report_to_html(varied_report())
    assert "arXiv" not in report_to_html(report_of(top_two("1/2"), part="paper"))


def test_run_writes_the_page_that_its_json_gives(tmp_path):
    verifier.run("reverse-phase-needed", depth="quick", out=tmp_path, jobs=1)
    stored = json.loads((tmp_path / "report.json").read_text())
    assert (tmp_path / "index.html").read_text(encoding="utf-8") == report_to_html(stored)
