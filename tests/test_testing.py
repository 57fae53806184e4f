from fractions import Fraction

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

from verifier import InputError, Instance
from verifier.results.quantiles import parse_quantiles
from verifier.testing import assert_holds, instances, lotteries, quantiles, rankings


def test_a_refutation_fails_with_the_witness_alone():
    with pytest.raises(AssertionError, match="Another lottery gives agent 3") as failure:
        assert_holds("top-two", ["strategyproof", "efficient"], agents=3, quantiles="2/3")
    assert "verified" not in str(failure.value)


def test_undecided_fails():
    with pytest.raises(AssertionError, match="undecided"):
        assert_holds("borda", "efficient", agents=2, options=30, quantiles=0)


def test_an_instance_is_checked_with_the_rule_or_its_own_lottery():
    instance = Instance.of("ab ab", "1/4", lottery={"b": 1})
    assert assert_holds("plurality", "efficient", instance).method == "instance"
    with pytest.raises(AssertionError, match="refuted"):
        assert_holds(None, "efficient", instance)


def test_neither_instance_nor_domain():
    with pytest.raises(InputError, match="give an instance"):
        assert_holds("borda", "efficient")


@given(instances("matching", "1..4", "1..4", ties=True))
def test_a_theorem_as_a_property(instance):
    assert_holds("sd", "efficient", instance)


def test_hypothesis_shrinks_to_a_small_instance():
    found = find(instances("matching"), lambda instance: len(set(instance.quantiles)) > 1)
    assert sorted(found.quantiles) == [0, Fraction(1, 2)]


@given(st.sampled_from(["all", "(1/3,1/2)", "(0,1/1000]", "[1/7,1/7]", "grid:5"]), st.data())
def test_quantiles_stay_in_range(spec, data):
    allowed = parse_quantiles(spec)
    assert data.draw(quantiles(spec)) in getattr(allowed, "values", allowed)


def test_ties_come_when_asked_for():
    assert find(rankings(3, ties=True), lambda ranking: len(ranking) == 1) == (("a", "b", "c"),)


@given(rankings(["x", "y", "z"]))
def test_strict_rankings_list_each_option(ranking):
    assert sorted(ranking) == ["x", "y", "z"]


@given(st.sampled_from(["voting", "matching"]), st.data())
def test_lotteries_are_valid(setting, data):
    instance = data.draw(instances(setting, "1..4", "1..4", with_lottery=True))
    lottery = data.draw(lotteries(instance))
    assert instance.read_outcome(lottery) == lottery
    assert instance.lottery is not None


@given(lotteries(4))
def test_voting_lotteries_sum_to_one(lottery):
    assert sum(lottery.values()) == 1
