import random
import sys
from contextlib import suppress
from fractions import Fraction

import numpy
import pytest

from verifier import Agent, InputError, Instance, RuleError, hunt, rule, solve
from verifier.model.numbers import SNAPPED


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda instance: 1 // 0, r"ZeroDivisionError.*test_user_rules.py, line \d+"),
        (lambda instance: sys.exit(0), "SystemExit"),
        (lambda instance: {"a": 0.5, "b": 0.5}, "float"),
        (lambda instance: {"z": 1}, "unknown option 'z'"),
        (lambda instance: None, "no lottery"),
        (lambda instance: [], "no lottery"),
        (lambda instance: ["a", "a"], "names an option twice"),
        (lambda instance: [{"a": 1}, {"b": 1}], "--setting matching"),
        (lambda instance: {"a": 1, "b": 1}, "sum to 2"),
    ],
)
def test_a_faulty_rule_is_reported_with_its_instance(function, message):
    with pytest.raises(RuleError, match=rf"{message}.*agent 2 \(h = 1/3\): b > a"):
        solve(Instance.of("ab ba", "1/3"), function)


def test_a_plain_function_sees_one_agent_a_voter():
    def second_voters_top(instance):
        return {instance.agents[1].ranking[0]: 1}

    instance = Instance([Agent("x", 0, ["a", "b"], 2), Agent("y", 0, ["b", "a"])])
    assert solve(instance, second_voters_top).lottery == {"a": 1}


def test_a_mistyped_declaration_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'anonymous'"):
        rule(anonymus=True)(len)


@pytest.mark.parametrize("winners", [["b", "a"], ("a", "b"), {"a", "b"}, [numpy.str_("a"), "b"]])
def test_winners_get_equal_shares(winners):
    assert solve(Instance.of("abc", 0), lambda _: winners).lottery == dict.fromkeys("ab", Fraction(1, 2))


def test_floats_are_snapped_on_request_and_that_is_listed():
    def thirds(_):
        return {"a": 1 / 3, "b": numpy.float64(2 / 3) + 1e-11}

    with pytest.raises(RuleError, match="pass --snap"):
        solve(Instance.of("ab", 0), thirds)
    assert solve(Instance.of("ab", 0), thirds, snap=True).lottery == {
        "a": Fraction(1, 3),
        "b": Fraction(2, 3),
    }
    assert hunt(thirds, "anonymous", agents=2, options=2, snap=True)[0].assumptions == (SNAPPED,)
    rows = solve(Instance.of("ab ab", 0, "matching"), lambda _: [{"a": 0.5, "b": 0.5}] * 2, snap=True).lottery
    assert rows == (dict.fromkeys("ab", Fraction(1, 2)),) * 2


@pytest.mark.parametrize("p", [2**-0.5, 0.3333333, float("nan")])
def test_a_float_near_no_simple_fraction_is_refused(p):
    with pytest.raises(RuleError, match=r"within 1e-9|not a finite"):
        solve(Instance.of("ab", 0), lambda _: {"a": p, "b": 1 - p}, snap=True)


def test_no_fixed_width_integer_gets_inside():
    half = Fraction(numpy.int8(1), numpy.int8(2))
    solved = solve(Instance.of("ab", half), lambda _: {"a": half, "b": half})
    numbers = [*solved.lottery.values(), *solved.quantiles]
    assert {type(part) for number in numbers for part in number.as_integer_ratio()} == {int}


@pytest.mark.parametrize("draws", [False, True])
def test_a_rule_that_hides_its_reading_of_quantiles_is_asked_for_them(draws):
    def hiding(instance):
        with suppress(Exception):
            return instance.options[instance.agents[0].quantile > 0]
        return "a"

    function = (lambda instance: random.choice([hiding(instance), "b"])) if draws else hiding
    with pytest.raises(InputError, match="quantiles"):
        solve(Instance.of("ab", None), function)
    with pytest.raises(InputError, match="give quantiles"):
        hunt(function, "sd-strategyproof", agents=1)
