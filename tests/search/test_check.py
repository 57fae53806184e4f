import time
from itertools import count

import pytest

from verifier import InputError, Instance, Undecided, check, solve
from verifier.search import check as check_module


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
