"""Tallies, capacities, missing quantiles and assumptions."""

import contextlib
import json
import pickle
from fractions import Fraction as F
from pathlib import Path

import pytest
from hypothesis import given

from tests.strategies import instances
from verifier import Agent, InputError, Instance, draw, load, solve
from verifier.errors import MissingQuantile
from verifier.recheck import check_certificate


def test_ballots_hold_every_ranking_and_follow_a_change_of_agents():
    instance = Instance([Agent("x", 0, ["a", "b"], 3)])
    assert instance.ballots == {("a", "b"): 3, ("b", "a"): 0} and instance.first_places == {"a": 3, "b": 0}
    changed = instance.with_agent(0, Agent("x", 0, ["b", "a"], 2))
    assert changed.ballots == {("a", "b"): 0, ("b", "a"): 2} and changed.first_places == {"a": 0, "b": 2}
    with pytest.raises(TypeError, match="shared"):
        instance.ballots["a", "b"] = 1


def test_ties_split_first_places_leave_margins_and_have_no_ballot():
    instance = Instance([Agent("x", 0, [["a", "b"], "c"], 3), Agent("y", 0, ["c", "b", "a"])])
    assert instance.first_places == {"a": F(3, 2), "b": F(3, 2), "c": 1}
    assert [instance.margin(*pair) for pair in ("ab", "ac", "ca", "aa")] == [-1, 2, -2, 0]
    with pytest.raises(InputError, match="agent 'x' has tied"):
        _ = instance.ballots
    with pytest.raises(InputError, match="unknown option 'd'"):
        instance.margin("a", "d")


def test_many_options_have_margins_but_no_ballots():
    instance = Instance.of("abcdefghijkl", 0)
    assert instance.margin("l", "a") == -1
    with pytest.raises(InputError, match="at most 9 options"):
        _ = instance.ballots


@given(instances("voting", counts=True))
def test_net_margins_are_sums_of_margins(instance):
    options = instance.options
    assert instance.net_margins == {a: sum(instance.margin(a, b) for b in options) for a in options}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"capacities": {"a": 0}}, "item 'a': capacity 0 is not a positive"),
        ({"capacities": {"a": 1.5}}, "capacity 1.5 is not"),
        ({"capacities": True}, "one number"),
        ({"capacities": {"aa": 2}}, "unknown item 'aa'; did you mean 'a'"),
        ({"capacities": 2, "setting": "voting"}, "capacities are for matching"),
        ({"unranked": "unacceptable", "setting": "voting"}, "are for matching"),
        ({"unranked": "unaceptable"}, "did you mean 'unacceptable'"),
        ({"unranked": "unacceptable", "options": ["a", "b", "unassigned"]}, "no item may be named"),
        ({"capacities": 2, "lottery": [{"a": 1}] * 3}, "total probability 3, above 2"),
        ({"capacities": 2, "lottery": [{"a": 1}, {"a": 1}, {}]}, "agent '3': probabilities sum to 0"),
    ],
)
def test_refusals(fields, message):
    with pytest.raises(InputError, match=message):
        Instance.of("ab ab ab", 0, **{"setting": "matching", **fields})


def test_only_an_instance_that_needs_format_2_has_it():
    def written(**fields):
        return Instance.of("a ba", 0, "matching", **fields).to_json()

    assert written(capacities=1) == written() and written()["format"] == 1
    assert written(capacities={"a": 2}).items() >= {"format": 2, "capacities": {"a": 2, "b": 1}}.items()
    assert written(unranked="unacceptable")["format"] == 2


def test_agents_take_on_the_meaning_of_the_instance_they_join():
    short = Instance.of("a ba", 0, "matching", unranked="unacceptable")
    assert short.agents[0].levels == (("a",), ("unassigned",), ("b",))
    assert short.agents[1].replace(ranking=()).unacceptable == ("a", "b")
    assert Instance(short.agents, setting="matching") == Instance.of("ab ba", 0, "matching")


def test_a_missing_quantile_is_neither_shown_nor_saved():
    solved = solve(Instance.of("ab ba", [None, "1/2"]), "plurality")
    assert solved.to_json()["agents"][0] == {"name": "1", "ranking": ["a", "b"]}
    assert solved.blocks()[0].rows[0] == ["1", "", "a > b", "", ""]
    assert "quantile" not in str(solve(Instance.of("ab ba", None), "plurality"))
    assert pickle.loads(pickle.dumps(solved)) == solved != solved.with_quantiles([F(0), F(1, 2)])


def test_reading_a_missing_quantile_is_noticed_even_if_the_rule_hides_it():
    def sly(instance):
        with contextlib.suppress(Exception):
            return {"a" if instance.agents[1].quantile else "b": 1}
        return {"a": 1}

    for rule in (sly, "sd"):
        for limit in (None, 60):
            with pytest.raises(MissingQuantile, match=r"agent '2' has no quantile.*--quantiles"):
                setting = "matching" if rule == "sd" else "voting"
                solve(Instance.of("ab ba", [0, None], setting), rule, time_limit=limit)


def test_assumptions_reach_the_text_and_json_of_solve_and_draw():
    solved = solve(Instance.of("ab", 0).assuming("it rains", "it rains"), "plurality")
    for shown in (solved, draw(solved)):
        assert str(shown).count("Assumed: it rains") == 1 and shown.to_json()["assumptions"] == ["it rains"]


def test_the_other_reading_of_a_file_does_not_outlive_a_change():
    matching = Instance.of("ab ba", 0, "matching")
    unsettled = Instance.of("ab ba", 0).replace(as_matching=lambda: matching)
    assert unsettled.settled("matching") is matching and unsettled.settled("voting") is unsettled
    assert unsettled.with_ties_broken().settled("matching").setting == "voting"
    assert pickle.loads(pickle.dumps(unsettled)) == unsettled


def test_format_2_files_keep_opening():
    folder = Path(__file__).parents[1] / "fixtures/format-2"
    stored = json.loads((folder / "allocation-instance.json").read_text())
    instance = load(folder / "allocation-instance.json")
    assert instance.to_json() == stored and instance.representatives == ("Lab", "Lab", "unassigned", "Field")
    certificate = json.loads((folder / "certificate-efficiency.json").read_text())
    assert check_certificate(certificate).startswith("The recorded lottery is efficient")
