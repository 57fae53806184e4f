"""A claim's line says what all its statements reach, and no more."""

from dataclasses import astuple, replace

import pytest

import verifier
from tests.report.html.pages import report_of, top_two
from verifier import Domain, cross_check, parse_quantiles
from verifier.report.notation import in_symbols
from verifier.report.reach import certified, reach_of

RANGE = "[1/2,2/3)"
REAL = "all real in [1/2, 2/3)"


def claim_of(*checks, **fields):
    return report_of(*checks, **fields)["claims"][0]


def line(*checks, **fields):
    return [astuple(part)[:4] for part in reach_of(claim_of(*checks, **fields))]


def unbounded(result, step=1):
    return replace(result[0], domain=replace(result[0].domain, step=step))


def test_statements_that_reach_alike_share_a_line():
    both = top_two(RANGE, ["efficient", "strategyproof"], agents="1..3")
    assert line(both) == [("n ≤ 3", "m = 3", REAL, "top-two")]


@pytest.mark.parametrize(
    "extra",
    [
        lambda: top_two("1/2"),
        lambda: top_two(RANGE, agents=1),
        lambda: top_two(RANGE, "strategyproof", agents=7, samples=3),
        lambda: cross_check(top_two("1/2", "strategyproof")),
    ],
)
def test_a_weaker_extra_check_never_lowers_the_line(extra):
    assert line(top_two(RANGE, agents="1..2"), extra()) == [("n ≤ 2", "m = 3", REAL, "top-two")]


def test_a_weaker_statement_keeps_its_own_reach():
    assert line(top_two(RANGE, agents="1..3"), top_two("1/2", "strategyproof")) == [
        ("n ≤ 3", "m = 3", REAL, "top-two"),
        ("n = 2", "m = 3", "h = 1/2", "top-two"),
    ]
    assert len(line(top_two(RANGE, agents=3), top_two(RANGE, "strategyproof"))) == 2


def test_every_number_of_agents_outdoes_only_the_sizes_that_it_has():
    assert line(unbounded(top_two(RANGE, agents=1)), top_two(RANGE)) == [
        ("every n", "m = 3", REAL, "top-two")
    ]
    odd = unbounded(top_two(RANGE, agents=3), step=2)
    assert [part[0] for part in line(odd, top_two(RANGE))] == ["every odd n ≥ 3", "n = 2"]


def test_a_common_quantile_does_not_pass_for_all_vectors():
    def exists(quantiles, common):
        found = verifier.synthesize(
            "efficient", agents=2, options=2, quantiles=quantiles, common=common, jobs=1
        )
        return found.as_result("exists")

    assert line(exists("[0,1/2)", True), exists("[1/2,1)", True)) == [
        ("n = 2", "m = 2", "every common h", "all")
    ]
    assert len(line(exists("[0,1/2)", True), exists("(1/2,1)", True))) == 2
    assert len(line(exists("[0,1/2)", False), exists("[1/2,1)", False))) == 2


def test_a_refutation_reaches_as_far_as_its_witness():
    refuted = claim_of(top_two("all", agents="1..3"), expected="refuted")
    assert [astuple(part)[:3] for part in reach_of(refuted)] == [("n = 1", "m = 3", "h = 0")]
    assert certified(refuted) == "yes"


def test_samples_are_called_samples():
    assert line(top_two(RANGE, samples=3), expected="unrefuted")[0][2] == f"{REAL}, sampled"


def test_certified_in_part():
    lottery = verifier.check(verifier.Instance.of("ab ba", 0, lottery={"a": 1}), "efficient")
    assert [certified(claim_of(*c)) for c in ([lottery], [lottery, top_two("1/2")], [top_two("1/2")])] == [
        "yes",
        "in part",
        "no",
    ]


@pytest.mark.parametrize(
    ("sizes", "quantiles", "expected"),
    [
        ([(1, 3)], None, "all; n = 1 and m = 3"),
        ([(2, 3), (3, 3), (4, 3)], "[1/3,1/2)", "all; 2 ≤ n ≤ 4 and m = 3; h ∈ [1/3, 1/2)ⁿ"),
        ([(1, 1), (2, 2), (3, 3)], "grid:6", "all; n ≤ 3 and m = n; h ∈ {0, 1/6, …, 5/6}ⁿ"),
        ([(2, 3), (4, 3), (2, 4)], "0,1/2", "all; n ∈ {2, 4} and m = 3, or n = 2 and m = 4; h = (0, 1/2)"),
    ],
)
def test_domains_in_symbols(sizes, quantiles, expected):
    domain = Domain("all", "voting", tuple(sizes), quantiles and parse_quantiles(quantiles))
    assert in_symbols(domain.to_json()) == expected


def test_diff_knows_every_number_of_agents():
    def is_kept(old, new):
        return verifier.diff(*(verifier.Report(report_of(check)) for check in (old, new))).ok

    few, every, odd = top_two(RANGE, agents="1..3"), *(unbounded(top_two(RANGE, agents=1), s) for s in (1, 2))
    assert is_kept(few, every) and is_kept(odd, every)
    assert not (is_kept(every, few) or is_kept(every, odd) or is_kept(few, odd))
