"""Values that were computed apart from this code, and the slips that docs/start/findings.md reports."""

from fractions import Fraction
from itertools import permutations

import pytest

from theorems._cases import lottery_of
from theorems.paper import s4_theorem_11 as vertex_cover_reduction
from theorems.paper import s4_theorem_15 as sd_counterexample
from theorems.readings import plurality_tiebreaks as three_alternatives_c_any_tiebreak
from theorems.readings.literal_dictatorship import (
    deterministic_if_efficient_and_strategyproof,
    nearly_dictatorship,
)
from verifier import Agent, Instance, check, hunt, representative, serial_ranks, solve


def test_theorem_15_has_five_rank_vectors():
    found = {"".join(map(str, serial_ranks(sd_counterexample.PRINTED, o))) for o in permutations(range(5))}
    assert found == {"11211", "11113", "12112", "11131", "21121"}


def test_the_argument_from_black_entries_can_fail(monkeypatch):
    monkeypatch.setattr(sd_counterexample, "TARGET", (1, 1, 1, 1, 3))
    grey, _, orders = sd_counterexample.every_completion()
    assert (grey.verdict, orders.verdict) == ("refuted", "refuted")


@pytest.mark.parametrize(("agents", "h"), [(3, "1/4"), (2, "2/5")])
def test_nine_tenths_on_the_top_is_a_dictatorship_only_in_representatives(agents, h):
    results = hunt(
        nearly_dictatorship, ["efficient", "strategyproof", "non-dictatorial"], agents=agents, quantiles=h
    )
    assert [result.verdict for result in results] == ["verified", "verified", "refuted"]


@pytest.mark.parametrize("rule", ["dictatorship", "uniform"])
def test_only_an_efficient_random_rule_refutes_the_literal_reading(rule):
    assert hunt(rule, deterministic_if_efficient_and_strategyproof, agents=2, quantiles="1/4")


def test_borda_ties_let_agent_3_gain():
    rule = three_alternatives_c_any_tiebreak.top_two_with_borda_ties
    truth = Instance.of("abc bca cab", "1/2")
    lie = solve(Instance.of("abc bca cba", "1/2"), rule).lottery
    assert (solve(truth, rule).representatives[2], representative(lie, truth.agents[2])) == ("a", "c")
    assert check(truth, "strategyproof", "top-two")


def test_theorem_2_ends_with_another_option_than_its_proof_names():
    assert representative(lottery_of(1, 0, 0), Agent("1", 0, ["a", "b", "c"])) == "a"


def test_equal_representatives_do_not_make_lotteries_interchangeable():
    for h, lottery in [("1/4", lottery_of("3/5", "1/5", "1/5")), ("2/5", lottery_of("11/20", "9/20", 0))]:
        reported, true = Agent("1", h, ["b", "a", "c"]), Agent("1", h, ["a", "b", "c"])
        assert representative(lottery, reported) == "a"
        assert representative(lottery, true) == "b"


def test_a_satisfied_vertex_can_leave_exactly_its_quantile():
    instance, _ = vertex_cover_reduction.reduction(("uv", [("u", "v")]), 3)
    ninth = Fraction(1, 9)
    rows = [
        {"u": 8 * ninth, "uv": ninth},
        {"v": 8 * ninth, "uv": ninth},
        {"u": ninth, "v": ninth, "uv": 7 * ninth},
    ]
    assert instance.with_lottery(rows).ranks == (1, 1, 3)


def test_sdef_hands_out_mass_below_the_representative():
    solved = solve(Instance.of("ab ab", ["0.3", "0.2"], "matching"), "sdef")
    assert (solved.representatives[0], solved.lottery[0]["b"]) == ("a", Fraction(3, 10))
