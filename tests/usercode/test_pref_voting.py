import re
import sys
from fractions import Fraction

import pytest

import verifier
from verifier import Agent, InputError, Instance, hunt, solve
from verifier.formats.profiles import to_pref_voting
from verifier.model.numbers import SNAPPED

methods = pytest.importorskip("pref_voting.voting_methods")
probabilistic = pytest.importorskip("pref_voting.probabilistic_methods")
CYCLE = Instance.of("abc bca cab", None)


@pytest.mark.parametrize(
    "rule",
    ["pref_voting:copeland", "pref_voting:split-cycle", "pref_voting:maximal_lottery", methods.borda.choose],
    ids=lambda value: re.sub(r" at 0x\w+", "", str(value)),
)
def test_names_and_objects_need_no_glue(rule):
    assert solve(CYCLE, rule).lottery == dict.fromkeys("abc", Fraction(1, 3))


@pytest.mark.parametrize(
    "theirs",
    [probabilistic.random_dictator, "pref_voting:random_dictator"],
    ids=lambda value: re.sub(r" at 0x\w+", "", str(value)),
)
def test_a_probabilistic_method_equals_ours_and_lists_its_snapping(theirs):
    for instance in Instance.of("abc abc abc", 0).all_profiles():
        solved = solve(instance, theirs)
        assert solved.lottery == solve(instance, "random-dictatorship").lottery
    assert solved.assumptions == (SNAPPED,)


def test_a_hunt_needs_no_quantiles():
    (result,) = hunt(probabilistic.pr_borda, "sd-strategyproof", agents=3, jobs=2)
    assert result.verdict == "verified" and SNAPPED in result.assumptions
    assert hunt(methods.plurality, "sd-strategyproof", agents=3).verdict == "refuted"


def test_a_stochastic_method_has_its_draws_followed():
    instance = Instance.of("abc abc bca cab", None)
    drawn = solve(instance, "pref_voting:random_consensus_builder_st")
    assert drawn.lottery == solve(instance, "pref_voting:random_consensus_builder").lottery


def test_ties_go_only_to_methods_that_take_them():
    tied = Instance.of([[["a", "b"], "c"], ["b", "a", "c"]], None)
    assert solve(tied, "pref_voting:copeland").lottery == {"b": 1}
    assert solve(CYCLE, "pref_voting:bucklin_for_truncated_linear_orders").lottery["a"] == Fraction(1, 3)
    with pytest.raises(InputError, match="needs strict rankings"):
        solve(tied, "pref_voting:coombs")


@pytest.mark.parametrize("second", [["Elm", "Ash", "Oak"], [["Ash", "Elm"], "Oak"]])
def test_a_profile_goes_there_and_back(second):
    instance = Instance([Agent("1", None, ["Oak", "Ash", "Elm"], 5), Agent("2", None, second, 2)])
    back = verifier.load(to_pref_voting(instance), quantiles=0)
    assert back.options == instance.options
    assert [(a.ranking, a.count) for a in back.agents] == [(a.ranking, a.count) for a in instance.agents]


def test_faults_say_what_to_do(monkeypatch):
    with pytest.raises(InputError, match="did you mean 'copeland'"):
        solve(CYCLE, "pref_voting:copland")
    monkeypatch.setitem(sys.modules, "pref_voting.profiles", None)
    with pytest.raises(InputError, match="pip install pref_voting"):
        solve(CYCLE, "pref_voting:minimax")


def test_every_number_of_agents_is_undecided_with_advice():
    (result,) = hunt("pref_voting:borda", "neutral", agents="all")
    assert result.verdict == "undecided" and "give a range of agents" in result.reason
