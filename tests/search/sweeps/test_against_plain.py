"""The sweep gives the count that the definitions give, whatever it skips."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
import verifier.testing
from tests.search.sweeps.plain_sweep import plain_borda, plain_count, table_rule
from verifier.axioms import AXIOMS
from verifier.results.quantiles import Grid
from verifier.rules import RULES, exact_search
from verifier.search.sweeps import tabulated_rule

VALUES = [Fraction(0), Fraction(1, 3), Fraction(1, 2), Fraction(2, 3)]
LOCAL = [axiom for axiom in AXIOMS.values() if axiom.scope != "domain"]
# The exact searches may find no lottery.
TOTAL_RULES = [name for name, rule in RULES.items() if rule.function.__module__ != exact_search.__name__]
SIZES = [(1, 3), (2, 2), (2, 3), (2, 3), (3, 2), (3, 3), (4, 2)]


def compare(rule, setting, data, rankings="strict"):
    axioms = [axiom for axiom in LOCAL if axiom.setting in (None, setting)]
    axiom = data.draw(st.sampled_from(axioms))
    sizes = SIZES if rankings == "strict" else [(1, 3), (2, 2), (2, 3), (3, 2)]
    n, m = data.draw(st.sampled_from([size for size in sizes if rule.options in (None, size[1])]))
    few = 1 if (n, m) == (3, 3) or (n, m, rankings) == (2, 3, "weak") else 2
    values = tuple(data.draw(st.lists(st.sampled_from(VALUES), min_size=few, max_size=few, unique=True)))
    distinct = n <= len(values) and data.draw(st.booleans())
    fields = {}
    if axiom.needs_endowment:
        blank = verifier.Instance.of(["abc"[:m]] * n, 0, setting)
        fields["endowment"] = data.draw(verifier.testing.lotteries(blank))
    shared = {"distinct": distinct, "reportable": VALUES[1:3], "rankings": rankings, **fields}
    cases, violations = plain_count(rule, axiom, setting, n, m, values, **shared)
    domain = {"agents": n, "options": m, "quantiles": Grid(values), "setting": setting, **shared}
    (counted,) = verifier.hunt(rule, axiom, count=True, **domain)
    assert (counted.cases, counted.violations) == (cases, violations)
    (first,) = verifier.hunt(rule, axiom, **domain)
    assert first.verdict == counted.verdict == ("refuted" if violations else "verified")
    assert first.witness == counted.witness


@settings(max_examples=80)
@given(st.sampled_from(TOTAL_RULES), st.data())
def test_built_in_rules(name, data):
    compare(RULES[name], RULES[name].setting, data)


@settings(max_examples=80)
@given(st.integers(0, 99), st.sampled_from(["voting", "matching"]), st.booleans(), st.booleans(), st.data())
def test_random_table_rules(seed, setting, symmetric, ignoring, data):
    anonymous = symmetric and setting == "voting" and data.draw(st.booleans())
    compare(table_rule(seed, setting, anonymous, symmetric and not anonymous, ignoring), setting, data)


@settings(max_examples=30)
@given(st.sampled_from([name for name in TOTAL_RULES if not RULES[name].strict]), st.data())
def test_built_in_rules_on_weak_orders(name, data):
    compare(RULES[name], RULES[name].setting, data, "weak")


@pytest.mark.parametrize("axiom", ["participation", "sd-participation", "weak-sd-participation"])
@pytest.mark.parametrize("declared", [(), ("anonymous",), ("neutral",), ("anonymous", "ignores_quantiles")])
def test_abstentions_are_counted_as_by_the_definition(axiom, declared):
    rule, values = table_rule(1, "voting", **dict.fromkeys(declared, True)), (VALUES[0], VALUES[2])
    for n, m in ((2, 3), (3, 2)):
        (result,) = verifier.hunt(rule, axiom, agents=n, options=m, quantiles=Grid(values), count=True)
        assert (result.cases, result.violations) == plain_count(rule, axiom, "voting", n, m, values)
        assert result.violations


@pytest.mark.parametrize("name", ["rsd", "probabilistic-serial"])
@pytest.mark.parametrize("axiom", ["sd-strategyproof", "strategyproof", "efficient", "envy-free"])
def test_matching_with_both_symmetries(name, axiom):
    domain = {"agents": 3, "quantiles": "1/3,1/2,1/3", "count": True}
    fast, plain = (verifier.hunt(name, axiom, symmetry=used, **domain) for used in (True, False))
    assert (fast.cases, fast.violations, fast.witness) == (216, plain.violations, plain.witness)


def test_anonymity_among_equals_says_nothing_about_a_false_quantile():
    @verifier.rule(anonymous=True)
    def second_decides_if_she_stands_out(instance):
        first, second = instance.agents
        return {second.ranking[0] if first.quantile < second.quantile else "a": 1}

    domain = {"agents": 2, "options": 2, "quantiles": 0, "count": True}
    for reportable in (["1/2"], None):
        result = verifier.hunt(
            second_decides_if_she_stands_out, "quantile-strategyproof", reportable=reportable, **domain
        )
        assert result.violations == 2


@pytest.mark.parametrize("name", ["top-two", "majority-compromise"])
def test_symmetry_keeps_the_count_over_a_real_box(name):
    domain = {"agents": 2, "quantiles": "[1/3,3/5]", "count": True}
    fast, plain = (verifier.hunt(name, "efficient", symmetry=used, **domain)[0] for used in (True, False))
    assert (fast.method, fast.cases, fast.violations) == ("symbolic", 36, plain.violations)
    assert 0 < fast.regions < plain.regions
    assert plain.violations > 0


@pytest.mark.parametrize("rule", ["borda", plain_borda])
@pytest.mark.parametrize("limit", ["CAPACITY", "MAX_DENSE"])
def test_forgetting_and_sparse_tables_change_nothing(monkeypatch, rule, limit):
    monkeypatch.setattr(tabulated_rule, limit, 500)
    result = verifier.hunt(rule, "strategyproof", agents=5, quantiles=0, count=True)
    # pref_voting counts the same.
    assert (result.cases, result.violations) == (7776, 2220)


def test_a_users_axiom_about_symmetry_sees_the_real_rule():
    @verifier.axiom(scope="rule", symmetric=True)
    def order_is_irrelevant(instance, rule):
        first, second = instance.agents
        swapped = (first.replace(ranking=second.ranking), second.replace(ranking=first.ranking))
        return rule(instance) == rule(instance.replace(agents=swapped))

    liar = verifier.rule(RULES["dictatorship"].function, anonymous=True, ignores_quantiles=True)
    for axiom in (order_is_irrelevant, "anonymous"):
        assert verifier.hunt(liar, axiom, agents=2, quantiles=0).verdict == "refuted"
