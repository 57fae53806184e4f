"""What sweeps rely on without calling it an assumption."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from verifier.rules import RULES
from verifier.testing import assert_holds, instances

SYMMETRIES = [(n, s) for n, rule in RULES.items() for s in ("anonymous", "neutral") if getattr(rule, s)]


def larger_instances(rule):
    return instances(rule.setting, "2..6", rule.options or "2..5")


@pytest.mark.parametrize(("name", "symmetry"), SYMMETRIES)
def test_declared_symmetry_holds_at_all_small_profiles(name, symmetry):
    rule = RULES[name]
    # A rule that ignores quantiles is held to that below, so one value is enough for it.
    domain = {"quantiles": "1/3" if rule.ignores_quantiles else "{1/3,1/2}", "symmetry": False}
    assert_holds(rule, symmetry, agents="1..2", options=rule.options or "1..3", **domain)
    assert_holds(rule, symmetry, agents=3, options=rule.options or 3, quantiles="1/3", symmetry=False)


@pytest.mark.parametrize(("name", "symmetry"), SYMMETRIES)
@settings(max_examples=15)
@given(data=st.data())
def test_declared_symmetry_holds_at_larger_ones(name, symmetry, data):
    assert_holds(name, symmetry, data.draw(larger_instances(RULES[name])))


@pytest.mark.parametrize("name", [name for name, rule in RULES.items() if rule.ignores_quantiles])
@settings(max_examples=15)
@given(data=st.data())
def test_a_rule_that_ignores_quantiles_runs_without_them(name, data):
    instance = data.draw(larger_instances(RULES[name]))
    assert RULES[name](instance.with_quantiles([None] * len(instance.agents))) == RULES[name](instance)


@pytest.mark.parametrize(("name", "symmetry"), [("borda", "neutral"), ("dictatorship", "anonymous")])
def test_a_missing_symmetry_is_noticed(name, symmetry):
    assert verifier.hunt(name, symmetry, agents=2, quantiles="1/3", symmetry=False).verdict == "refuted"


@pytest.mark.parametrize("name", [name for name, rule in RULES.items() if rule.anonymous and not rule.strict])
def test_declared_anonymity_holds_on_weak_orders_too(name):
    rule = RULES[name]
    domain = {"quantiles": "1/3" if rule.ignores_quantiles else "{1/3,1/2}", "rankings": "weak"}
    assert verifier.hunt(rule, "anonymous", agents=2, options=rule.options or "2..3", **domain)
    larger = {"agents": "3..5", "options": rule.options or "3..4", "samples": 20}
    assert verifier.hunt(rule, "anonymous", **larger, **domain)
