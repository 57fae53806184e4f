"""The sentences at the top of a report come from its claims."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import verifier
from tests.report.html.pages import AWKWARD, top_two
from verifier import claim, control
from verifier.report.findings import findings, plain
from verifier.report.markdown import report_to_markdown

RANGE = "[1/2,2/3)"


def stated(id, *checks, **fields):
    return claim(id, statement="It holds.", **fields)(lambda effort: iter(checks))


def said(*claims):
    found = findings(verifier.run(claims, jobs=1).data)
    return {heading: list(map(plain, sentences)) for heading, sentences in found.items()}


def theorem(number, quantiles=RANGE):
    return stated(f"t{number}", top_two(quantiles), reference=f"Theorem {number}", part="paper")


def test_what_holds_is_grouped_by_how_far_it_reaches():
    (result,) = top_two(RANGE, agents=1)
    every = stated(
        "all", replace(result, domain=replace(result.domain, step=1, most_quantiles=4)), title="Mine"
    )
    assert said(theorem(1), theorem(2, "1/2"), theorem(3), every) == {
        "What holds": [
            "“Mine” (at up to 4 distinct quantiles) holds for every number of agents.",
            "Theorems 1 and 3 hold for real quantiles, at the sizes checked.",
            "Theorem 2 holds on the cases checked.",
        ]
    }


def test_a_theorem_that_fails_leaves_the_sentence():
    assert said(theorem(1), theorem(2, "0")) == {
        "Not as expected": ["t2 (Theorem 2) is refuted, though it was expected to be verified."],
        "What holds": ["Theorem 1 holds for real quantiles, at the sizes checked."],
    }


def test_a_correction_marks_its_theorem():
    false = stated("f", top_two("0"), expected="refuted", reference="Theorem 1", finding="It needs h ≥ 1/2.")
    found = said(theorem(1), false)
    assert found["What needs correcting"] == ["It needs h ≥ 1/2."]
    assert found["What holds"][1].startswith("Theorem 1† holds")


@pytest.mark.parametrize(
    "checks",
    [
        lambda: [top_two("0")],
        lambda: [top_two(RANGE), control("none", top_two(RANGE))],
        lambda: [replace(top_two(RANGE)[0], verdict="undecided")],
    ],
)
def test_a_finding_is_shown_only_while_its_claim_is_as_expected(checks):
    fields = {"part": "open problems", "finding": "A rule exists."}
    assert said(stated("new", top_two(RANGE), **fields)) == {"What is new": ["A rule exists."]}
    assert list(said(stated("new", *checks(), **fields))) == ["Not as expected"]


def test_samples_and_classical_refutations_are_neither_proofs_nor_corrections():
    sampled = stated("s", top_two(RANGE, samples=2), expected="unrefuted")
    assert said(sampled) == {"What holds": ["Random samples, which prove nothing, found no fault in “s”."]}
    known = stated("k", top_two("0"), expected="refuted", part="classical results")
    assert list(said(theorem(1), known)) == list(said(known, sampled)) == ["What holds"]
    assert said(known) == {}


@pytest.mark.parametrize(("h", "says"), [("1/2", "possible"), ("0", "not established")])
def test_the_two_worlds_say_only_what_was_established(h, says):
    def side(name, quantiles, words):
        tag = {"row": "Row", "side": name, "axioms": "efficient", "says": words}
        return stated(
            name, replace(top_two(quantiles)[0], data={"two_worlds": tag}), part="classical results"
        )

    report = verifier.run([side("dominance", "1/2", "impossible"), side("quantile", h, "possible")], jobs=1)
    row = f"| Row | n = 2 and m = 3 | efficient: [impossible](#dominance) | efficient: [{says}](#quantile) |"
    assert row in report_to_markdown(report.data)
    assert ("What is new" in findings(report.data)) == (says == "possible")


def test_the_terminal_and_markdown_give_the_same_findings(tmp_path):
    report = verifier.run([theorem(1), "abstract-wording"], out=tmp_path, jobs=1)
    assert str(report).endswith("not the least preferred.")
    assert max(map(len, str(report).splitlines())) <= 100
    lines = (tmp_path / "report.md").read_text(encoding="utf-8").splitlines()
    assert lines[2:5] == [
        "## What holds",
        "",
        "- [Theorem 1](#t1) holds for real quantiles, at the sizes checked.",
    ]


def test_the_list_fits_a_terminal():
    assert max(map(len, str(verifier.list()).splitlines())) <= 100


def test_the_atlas_is_written_as_a_picture(tmp_path):
    piece = {"low": "1/3", "high": "1", "low_closed": True, "high_closed": False, "verdict": "exists"}
    atlas = {"options": 3, "agents": "any odd number of", "axioms": AWKWARD, "intervals": [piece]}
    verifier.run(stated("a", replace(top_two("1/2")[0], data={"atlas": atlas})), out=tmp_path, jobs=1)
    texts = "|".join(ElementTree.parse(tmp_path / "atlas.svg").getroot().itertext())
    assert "3 options, any odd number of agents|exists on [1/3, 1)" in texts and AWKWARD[0] in texts
