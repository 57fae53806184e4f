"""Honest rules and axioms that could mislead a search."""

import functools
import itertools
import os
import pickle
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction

import pytest

import verifier
from verifier import Instance, check, hunt
from verifier.rules import RULES
from verifier.search import real_quantiles  # noqa: F401  Loaded once here, not by each worker under a time limit.


def second_dictates_at_two_thirds(instance):
    first, second = instance.agents
    return {(second if second.quantile == Fraction(2, 3) else first).ranking[0]: 1}


@pytest.mark.parametrize(
    ("reportable", "verdict", "violations"),
    [("1/2", "verified", 0), ("2/3", "refuted", 2), (None, "refuted", 2)],
)
def test_a_range_of_quantiles_keeps_to_the_listed_false_ones(reportable, verdict, violations):
    domain = {"agents": 2, "options": 2, "quantiles": "all", "reportable": reportable}
    (result,) = hunt(second_dictates_at_two_thirds, "quantile-strategyproof", count=True, map=True, **domain)
    assert (result.verdict, result.violations) == (verdict, violations)
    assert ("misreported_quantile" in str(result.data["map"])) == (verdict == "refuted")


def test_a_listed_false_quantile_is_the_one_in_the_witness():
    found = hunt("sdef", "quantile-strategyproof", agents=3, quantiles="[0,1/10]", reportable="4/5")
    assert found.witness.misreported_quantile == Fraction(4, 5)


def swaps_endowments_in_place(instance):
    first, second = instance.endowment
    kept = dict(first)
    first.clear()
    first.update(second)
    second.clear()
    second.update(kept)
    return instance.endowment


@pytest.mark.parametrize("quantiles", ["1/2", "all"])
def test_a_rule_cannot_change_the_endowment_it_is_judged_by(quantiles):
    domain = {"agents": 2, "setting": "matching", "endowment": "identity", "quantiles": quantiles}
    (result,) = hunt(swaps_endowments_in_place, "individually-rational", count=True, **domain)
    assert (result.verdict, result.violations) == ("refuted", 3)


def test_nor_in_a_check():
    instance = Instance.of("ab ba", 0, "matching", endowment=[{"a": 1}, {"b": 1}])
    assert check(instance, "individually-rational", swaps_endowments_in_place).verdict == "refuted"
    assert instance.endowment == ({"a": 1}, {"b": 1})


def test_an_axiom_cannot_change_the_lottery_for_the_next():
    def something_on_b(instance, lottery):
        return lottery.pop("b") > 0 and instance.lottery.pop("b") > 0

    instance = Instance.of("ba", "1/2", lottery={"a": "1/2", "b": "1/2"})
    assert check(instance, [something_on_b, "efficient"]).verdict == "verified"


@pytest.mark.parametrize("table", [lambda i: i.agents[0].rank_of, lambda i: i.positions])
def test_shared_tables_refuse_changes_but_their_copies_do_not(table):
    def drops_a(instance):
        table(instance).pop("a", None)
        return {"a": 1}

    with pytest.raises(verifier.InputError, match="change a copy"):
        hunt(drops_a, "ex-post-efficient", agents=1, quantiles=0)
    shared = table(Instance.of("ab", 0))
    assert deepcopy(shared).pop("a") == shared.copy().pop("a") == pickle.loads(pickle.dumps(shared))["a"]


def test_rows_of_the_uniform_lottery_are_separate():
    first, second = Instance.of("ab ab", 0, "matching").uniform()
    first["a"] += 1
    assert second["a"] == Fraction(1, 2)


def test_check_refuses_a_rule_that_draws():
    draws = itertools.cycle("ab")
    with pytest.raises(verifier.InputError, match="two different lotteries"):
        check(Instance.of("ab ba", 0), "efficient", lambda _: {next(draws): 1})


def test_an_axioms_declarations_are_listed_as_assumptions():
    holds = verifier.axiom(lambda *_: True, name="mine", symmetric=True, ignores_quantiles=True)
    assert hunt("uniform", holds, agents=2, quantiles="all")[0].assumptions == (
        "axiom 'mine' is symmetric, as it declares",
        "axiom 'mine' ignores quantiles, as it declares",
    )


def test_without_symmetry_an_axioms_false_declaration_does_no_harm():
    @verifier.axiom(symmetric=True)
    def first_agent_ranks_no_later(instance, _):
        return instance.agents[0].ranking <= instance.agents[1].ranking

    (result,) = hunt("uniform", first_agent_ranks_no_later, agents=2, quantiles=0, symmetry=False, count=True)
    assert (result.violations, result.assumptions) == (15, ())


def test_a_wrapper_of_a_built_in_rule_is_the_users():
    @verifier.rule(anonymous=True)
    @functools.wraps(RULES["uniform"].function)
    def wrapper(instance):
        return RULES["uniform"](instance)

    assert hunt(wrapper, "proportional", agents=2, quantiles=0)[0].assumptions == (
        "rule 'uniform' is anonymous, as it declares",
    )


def test_an_escape_caught_in_a_thread_still_counts():
    def rule(instance):
        agent = instance.agents[0]
        with suppress(Exception), ThreadPoolExecutor(1) as pool:
            if pool.submit(lambda: agent.quantile.denominator == 97).result():
                return {agent.ranking[-1]: 1}
        return {agent.ranking[0]: 1}

    assert hunt(rule, "efficient", agents=1, options=2, quantiles="all").verdict == "undecided"


def hangs_when_b_leads(instance):
    if instance.agents[0].ranking[0] == "b":
        time.sleep(60)
    return {instance.agents[0].ranking[-1]: 1}


def holds(instance, lottery):
    return True


@pytest.mark.parametrize("how", [{}, {"count": True}, {"quantiles": "all"}, {"samples": 25, "seed": 1}])
def test_a_violation_survives_a_hang_later_in_its_shard(how):
    domain = {"agents": 1, "quantiles": 0, **how}
    other, found = hunt(hangs_when_b_leads, [holds, "efficient"], time_limit=2, **domain)
    assert (other.verdict, found.verdict, found.violations) == ("undecided", "refuted", None)


@pytest.mark.parametrize(("failure", "seconds"), [(lambda: time.sleep(60), 3), (lambda: os._exit(1), None)])
def test_a_failure_at_a_profile_the_sweep_never_reaches_changes_nothing(failure, seconds):
    def rule(instance):
        tops = "".join(agent.ranking[0] for agent in instance.agents)
        if tops == "cccc":
            failure()
        return {"c" if tops == "abaa" else tops[0]: 1}

    domain = {"agents": 4, "quantiles": 0}
    alone = hunt(rule, "monotonic", **domain)
    assert alone.verdict == "refuted"
    assert hunt(rule, "monotonic", jobs=2, time_limit=seconds, **domain).to_json() == alone.to_json()


def test_a_map_names_the_endowment_and_the_false_quantiles_it_holds_for():
    domain = {"agents": 2, "map": True, "endowment": "identity", "reportable": "1/2"}
    (result,) = hunt("uniform-matching", "quantile-strategyproof", **domain)
    text = result.data["map"]["domain"]["text"]
    assert text.startswith("each of 1/2 as a false quantile, agent i endowed with item i, at all profiles")
