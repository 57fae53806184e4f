import json
import subprocess
import sys

import pytest

import verifier
from tests.report.html.pages import AWKWARD, awkward_results, parsed, top_two
from verifier import InputError, Instance
from verifier.display.text import printable
from verifier.recheck import recheck


def synthesized(quantiles, **more):
    axioms = ["efficient", "strategyproof", "anonymous"]
    return verifier.synthesize(axioms, agents=2, options=3, quantiles=quantiles, jobs=1, **more)


def links(folder):
    page = parsed((folder / "index.html").read_text(encoding="utf-8"))
    return [link.attributes["href"] for link in page.all("a")]


def test_a_page_shows_verdicts_witness_and_pictures_and_names_stay_text():
    page = parsed(verifier.to_page(awkward_results()))
    assert [badge.text for badge in page.all("span", "badge")[:2]] == ["refuted", "verified"]
    assert len(page.all("figure")) == 2 and not page.all("script") and not page.all("a")
    assert all(printable(name) in page.text for name in AWKWARD)


def test_a_folder_of_results_rechecks_with_its_own_checker(tmp_path):
    results = awkward_results()
    verifier.write_folder(results, tmp_path)
    assert json.loads((tmp_path / "result.json").read_text()) == results.to_json()
    assert links(tmp_path) == ["certificates/result-1.json", "certificates/result-2.json"]
    done = subprocess.run([sys.executable, "-I", "recheck.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "2 accepted, 0 rejected" in done.stdout


@pytest.mark.parametrize(
    ("quantiles", "title", "file"),
    [("1/4", "No such rule exists", "certificate.json"), ("1/2", "A rule exists", "rule.json")],
)
def test_a_synthesis_links_its_evidence(tmp_path, quantiles, title, file):
    answer = synthesized(quantiles)
    verifier.write_folder(answer, tmp_path)
    assert parsed(verifier.to_page(answer)).all("h1")[0].text == title
    assert links(tmp_path) == [file] and recheck(tmp_path).ok


def test_a_mixed_synthesis_is_drawn():
    page = verifier.to_page(synthesized("all", common=True, certify=False))
    assert "a rule exists on [1/2, 1); impossible on [0, 1/2)" in page


def test_a_solved_instance_has_a_heat_map_and_reads_back(tmp_path):
    solved = verifier.solve(Instance.of("ab ab", ["0.3", "0.2"], "matching"), "sdef")
    verifier.write_folder(solved, tmp_path)
    assert verifier.load(tmp_path / "result.json") == solved
    entries = parsed(verifier.to_page(solved)).all("text", "entry")
    assert [entry.text for entry in entries] == [str(p) for row in solved.lottery for p in row.values()]


def test_a_later_result_leaves_no_earlier_certificate(tmp_path):
    verifier.write_folder(top_two("0"), tmp_path)
    assert len(list(tmp_path.glob("certificates/*"))) == 1
    verifier.write_folder(top_two("1/2"), tmp_path)
    assert not list(tmp_path.glob("certificates/*")) and not links(tmp_path)


def test_a_report_is_not_overwritten(tmp_path):
    verifier.run("reverse-phase-needed", depth="quick", out=tmp_path, jobs=1)
    before = (tmp_path / "index.html").read_bytes()
    with pytest.raises(InputError, match="holds a report"):
        verifier.write_folder(top_two("0"), tmp_path)
    assert (tmp_path / "index.html").read_bytes() == before


def test_bad_arguments_are_named(tmp_path):
    with pytest.raises(InputError, match="is not a result"):
        verifier.write_folder("sd", tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="is not a folder"):
        verifier.write_folder(top_two("0"), tmp_path / "file")
