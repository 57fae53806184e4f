import sys

import pytest

from verifier import Agent, InputError, Instance, RuleError, rule, solve


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda instance: 1 // 0, r"ZeroDivisionError.*test_user_rules.py, line \d+"),
        (lambda instance: sys.exit(0), "SystemExit"),
        (lambda instance: {"a": 0.5, "b": 0.5}, "float"),
        (lambda instance: {"z": 1}, "unknown option 'z'"),
        (lambda instance: None, "no lottery"),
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
