import json
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import verifier
from tests.claims.samples import claim_of, my_claims, result
from verifier import InputError, control, diff, parse_quantiles
from verifier.report.coverage import includes
from verifier.report.markdown import report_to_markdown
from verifier.results.quantiles import Box

FIXTURE = Path(__file__).parents[1] / "fixtures" / "format-1" / "report.json"
CONTROL = control("a near miss", result("refuted"))


def report(*items):
    return verifier.run(claim_of(*items), jobs=1)


def over(quantiles="[1/3,1/2)", sizes=((2, 3), (3, 3)), **others):
    return result(quantiles=parse_quantiles(quantiles), sizes=sizes, **others)


def kinds(old, new):
    return {change.kind for change in diff(report(*old), report(*new)).changes}


@pytest.mark.parametrize(
    ("larger", "smaller"),
    [
        (over(), over(sizes=((2, 3),))),
        (over(), over("(1/3,1/2)")),
        (over("all"), over("grid:6")),
        (over("grid:6"), over("grid:3")),
        (over("grid:2"), over("0,1/2")),
        (over(), over(distinct=True)),
        (over(method="symbolic"), over()),
        (over(cases=11), over()),
        (over(), replace(over(), assumptions=("the rule is neutral",))),
    ],
)
def test_shrinking_fails_and_growth_is_listed(larger, smaller):
    assert kinds([larger], [smaller]) == {"shrank"}
    assert kinds([smaller], [larger]) == {"grew"}
    assert not diff(report(larger), report(smaller)).ok
    assert diff(report(smaller), report(larger)).ok


@pytest.mark.parametrize("other", [over("grid:4"), over(scope="some profiles"), over(setting="matching")])
def test_a_different_domain_is_a_loss_both_ways(other):
    assert kinds([over()], [other]) == kinds([other], [over()]) == {"shrank"}


def test_changed_verdicts():
    assert kinds([over()], [over(verdict="refuted")]) == {"verdict changed"}
    assert kinds([over(), CONTROL], [over(), control("a near miss", result())]) == {"verdict changed"}


def test_what_vanishes():
    assert kinds([over(), CONTROL], [over()]) == {"vanished"}
    assert kinds([over(), over(axiom="neutral")], [over()]) == {"vanished"}
    assert kinds([over(), over(cases=5)], [over()]) == {"vanished"}
    assert kinds([over()], [over(), CONTROL]) == {"added"}
    two = verifier.run([claim_of(over()), claim_of(over(), id="other")], jobs=1)
    assert diff(two, report(over())).to_json()["changes"] == [
        {"claim": "other", "kind": "vanished", "detail": "the whole claim", "ok": False}
    ]
    assert diff(report(over()), two).ok


def test_sizes_may_be_split_between_checks():
    assert kinds([over()], [over(sizes=((2, 3),)), over(sizes=((3, 3),))]) == set()


def test_a_deeper_run_only_grows(tmp_path):
    for depth in ("quick", "standard"):
        verifier.run(my_claims(tmp_path), depth=depth, out=tmp_path / depth, seed=len(depth))
    assert diff(tmp_path / "quick", tmp_path / "standard" / "report.json").ok
    shrunk = str(diff(tmp_path / "standard", tmp_path / "quick"))
    assert "size 3 × 3 is no longer covered" in shrunk and "samples fell from 9 to 5" in shrunk


def test_inclusion_agrees_with_listing_the_vectors():
    def vectors(quantiles):
        if isinstance(quantiles, Box):
            return set(product([h for k in range(24) if (h := Fraction(k, 24)) in quantiles], repeat=2))
        return set(quantiles.vectors(2))

    texts = [
        "all",
        "(0,1)",
        "[0,1/2)",
        "[0,1/2]",
        "[1/2,1/2]",
        "1/2",
        "1/2,1/2",
        "0,1/2",
        "1/2,0",
        "grid:2",
        "grid:6",
    ]
    for outer, inner in product(map(parse_quantiles, texts), repeat=2):
        assert includes(outer, inner) == (vectors(inner) <= vectors(outer)), (outer, inner)


def test_a_stored_report_of_format_one_still_reads():
    assert diff(FIXTURE, FIXTURE).changes == ()
    assert "### abstract-wording" in report_to_markdown(json.loads(FIXTURE.read_text()))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 99}', "newer"),
        ("[]", "not what qverify run writes"),
        ('{"format": 1, "results": []}', "no 'claims'"),
        ('{"claims": []}', "no claims"),
        ('{"claims": [{"id": 3}]}', r"claims\[0\].id"),
        ('{"claims": [', "not valid JSON"),
    ],
)
def test_files_that_are_no_report(tmp_path, text, message):
    (tmp_path / "report.json").write_text(text)
    with pytest.raises(InputError, match=rf"report.json.*{message}"):
        diff(FIXTURE, tmp_path)


def test_a_stored_report_of_format_two_still_reads_and_rechecks():
    folder = FIXTURE.parents[1] / "format-2" / "report"
    stored = json.loads((folder / "report.json").read_text())
    assert stored["format"] == 2 and diff(folder, folder).changes == ()
    assert "every odd n" in report_to_markdown(stored)
    assert "for every odd number of agents" in str(verifier.recheck(folder)) and verifier.recheck(folder).ok


def test_a_folder_without_a_report(tmp_path):
    with pytest.raises(InputError, match=r"report\.json"):
        diff(tmp_path, FIXTURE)


def edited(tmp_path, data, edit):
    changed = json.loads(json.dumps(data))
    edit(changed["claims"][0])
    for name, content in (("old.json", data), ("new.json", changed)):
        (tmp_path / name).write_text(json.dumps(content))
    return diff(tmp_path / "old.json", tmp_path / "new.json")


@pytest.mark.parametrize("position", [0, 1])
@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("agents", [2]),
        ("agents", []),
        ("agents", "few"),
        ("options", [2]),
        ("sizes", [[2, 3]]),
        ("sizes", []),
        ("text", "fewer profiles"),
        ("scope", "some profiles"),
        ("setting", "matching"),
        ("quantiles", "1/3"),
        ("quantiles", "a few"),
        ("quantiles", None),
        ("distinct", True),
        ("samples", 3),
        ("cases", 9),
        ("verdict", "refuted"),
        ("method", "random"),
    ],
)
def test_one_edited_field_is_a_loss_even_where_another_check_covers_it(tmp_path, position, field, value):
    def edit(claim):
        check = claim["checks"][position]
        (check if field in check else check["domain"])[field] = value

    assert edited(tmp_path, report(over("all"), over()).data, edit).exit_code == 1


@pytest.mark.parametrize(
    ("domain", "smaller"),
    [
        ("1 to 3 agents", "1 to 2 agents"),
        (
            {"agents": [2, 3], "options": 3, "quantiles": "all"},
            {"agents": 2, "options": 3, "quantiles": "all"},
        ),
        ({"agents": [2, 3]}, {"agents": [2]}),
        ({"agents": "2..3", "quantiles": ["0"]}, {"agents": "2..2", "quantiles": ["0"]}),
        ({"n": 3}, {"n": 2}),
    ],
)
def test_a_report_with_only_the_main_fields(tmp_path, domain, smaller):
    check = {"verdict": "verified", "method": "exhaustive", "domain": domain, "cases": 9}
    claim = {"id": "x", "reference": "", "statement": "S.", "expected": "verified", "verdict": "verified"}
    data = {"format": 1, "claims": [claim | {"checks": [check]}]}
    assert edited(tmp_path, data, lambda _: None).changes == ()
    assert edited(tmp_path, data, lambda c: c["checks"][0].update(cases=10)).ok
    for edit in (
        lambda c: c.update(verdict="refuted"),
        lambda c: c.update(id="y"),
        lambda c: c["checks"].clear(),
        lambda c: c["checks"][0].update(cases=8),
        lambda c: c["checks"][0].update(domain=smaller),
    ):
        assert edited(tmp_path, data, edit).exit_code == 1
