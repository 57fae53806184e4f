import time
from itertools import count

import pytest

from verifier import Agent, InputError, Instance, Undecided, check, load, solve
from verifier.search.instance import check as check_module


def test_the_rules_lottery_is_judged_rather_than_the_files():
    instance = Instance.of("ab ab", 0, lottery={"b": 1})
    assert check(instance, "efficient").verdict == "refuted"
    assert check(instance, "efficient", "plurality").verdict == "verified"


@pytest.mark.parametrize(
    ("axiom", "rule", "message"),
    [
        ("efficient", None, "no lottery to judge"),
        ("strategyproof", None, "pass --rule"),
        ("envy-free", "borda", "is for matching"),
        ("efficient", "sd", "is for matching"),
        ("individually-rational", "borda", "needs an endowment"),
        ("eficient", "borda", "did you mean 'efficient'"),
        ("efficient", "bordo", "did you mean 'borda'"),
        ([], "borda", "at least one axiom"),
    ],
)
def test_a_question_that_cannot_be_asked(axiom, rule, message):
    with pytest.raises(InputError, match=message):
        check(Instance.of("ab", 0), axiom, rule)


def test_the_work_limit_ends_in_undecided(monkeypatch):
    monkeypatch.setattr(check_module, "MAX_WORK", 5)
    (result,) = check(Instance.of("abc cba", 0), "strategyproof", "dictatorship")
    assert (result.verdict, result.cases) == ("undecided", 0)


def test_a_hanging_rule_ends_in_undecided():
    instance = Instance.of("ab", 0)
    assert check(instance, "efficient", lambda _: time.sleep(60), time_limit=0.2).verdict == "undecided"
    with pytest.raises(Undecided):
        solve(instance, lambda _: time.sleep(60), time_limit=0.2)


def test_a_witness_that_does_not_replay_is_no_refutation():
    calls = count()
    result = check(Instance.of("ab", 0), "strategyproof", lambda _: {"a" if next(calls) == 5 else "b": 1})
    assert result.verdict == "undecided"


@pytest.mark.parametrize("rule", [None, "dictatorship"])
def test_a_users_axiom_gets_one_agent_a_voter(rule):
    def majority_wins(instance, lottery):
        tops = [agent.ranking[0] for agent in instance.agents]
        return all(lottery[top] == 1 for top in tops if 2 * tops.count(top) > len(tops))

    instance = Instance([Agent("few", 0, ["a", "b"]), Agent("many", 0, ["b", "a"], 5)], lottery={"a": 1})
    assert check(instance, majority_wins, rule).verdict == "refuted"


def test_agents_who_trade_places_take_their_requirements_along():
    def most_demanding_decides(instance):
        return {min(instance.agents, key=lambda agent: agent.requirement).ranking[0]: 1}

    instance = Instance([Agent("1", 0, ["a", "b"], requirement=1), Agent("2", 0, ["b", "a"], requirement=2)])
    assert check(instance, "anonymous", most_demanding_decides).verdict == "verified"


def test_a_file_that_names_no_setting_follows_the_mechanism():
    instance = load({"agents": [{"ranking": ["a", "b"]}] * 2}, quantiles="1/2")
    assert check(instance, "envy-free", "sd").verdict == "verified"
