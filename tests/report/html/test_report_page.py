import json

import verifier
from tests.report.html.pages import AWKWARD, parsed, report_of, top_two, varied_report
from verifier.display.text import printable
from verifier.report.html import report_to_html
from verifier.report.notation import in_symbols

RANGE = "[1/2,2/3)"


def test_verdicts_differ_in_shape():
    symbols = parsed(report_to_html(varied_report())).all("symbol")
    assert len({repr(symbol.children) for symbol in symbols}) == len(symbols) == 5


def test_a_surprise_leads_the_page():
    report = report_of(top_two("0"))
    report["claims"] = [*varied_report()["claims"], *report["claims"]]
    first = parsed(report_to_html(report)).all("section", "findings")[0].all("div")[0]
    assert "mine is refuted, though it was expected to be verified." in first.text
    assert first.all("a")[0].attributes["href"] == "#mine"


def test_each_claim_is_folded_under_one_line():
    (claim,) = parsed(report_to_html(report_of(top_two(RANGE), title="Mine"))).all("details", "claim")
    assert "open" not in claim.attributes
    line = " ".join(node.text for node in claim.all("summary")[0].all() if node.children == [node.text])
    assert line == "Mine verified n = 2 m = 3 all real in [1/2, 2/3) top-two no"


def test_each_claim_is_shown_whole():
    report = varied_report()
    for claim, article in zip(
        report["claims"], parsed(report_to_html(report)).all("details", "claim"), strict=True
    ):
        assert article.attributes["id"] == claim["id"]
        wanted = [claim[key] or "" for key in ("statement", "reference", "caveat", "command")]
        for check in claim["checks"] + claim["controls"]:
            wanted += [in_symbols(check["domain"]), check.get("description", "")]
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
