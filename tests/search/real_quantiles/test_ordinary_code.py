"""Rules as people write them are decided for every real quantile, and agree with a grid."""

import functools
import statistics
from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from verifier.results.quantiles import Box
from verifier.search.real_quantiles import RegionSearch
from verifier.search.real_quantiles.axiom_check import AxiomCheck, UnknownQuantiles
from verifier.search.real_quantiles.confirmation import decide

SCORES = {
    "Fraction(h)": lambda a, b: F(a.quantile),
    "Fraction(1 - h)": lambda a, b: F(1 - b.quantile),
    "Fraction(h, 2)": lambda a, b: F(a.quantile + b.quantile, 2),
    "mean": lambda a, b: statistics.mean(agent.quantile for agent in (a, b)),
    "median": lambda a, b: statistics.median([a.quantile, b.quantile, F(1, 2)]),
    "agents as keys": lambda a, b: max({agent: 1 - agent.quantile for agent in (a, b)}.values()),
    "agents in a set": lambda a, b: sum(agent.quantile for agent in {a, b} - {b}),
    "agents counted": lambda a, b: F(Counter([a, b, a.replace(quantile=b.quantile)])[a], 3),
}
SIXTHS = st.integers(0, 6).map(lambda k: F(k, 6))


def hunt(rule, axiom="efficient", quantiles="all"):
    return verifier.hunt(rule, axiom, agents=2, options=2, quantiles=quantiles)


@pytest.mark.parametrize("name", SCORES)
@settings(max_examples=8, derandomize=True, deadline=None)
@given(low=SIXTHS, high=SIXTHS, axiom=st.sampled_from(["efficient", "strategyproof"]))
def test_the_verdict_is_that_of_a_grid_through_every_region(name, low, high, axiom):
    def rule(instance):
        first, second = instance.agents
        return {first.ranking[low <= SCORES[name](first, second) <= high]: 1}

    real, grid = hunt(rule, axiom), hunt(rule, axiom, "grid:12")
    assert real.verdict == grid.verdict != "undecided"


@functools.cache
def is_low(h):
    return h < F(1, 2)


@pytest.mark.parametrize(
    ("test", "advice", "changed"),
    [
        (lambda hs: hs[0] in {F(3, 7)}, "`h in (a, b)`", lambda hs: hs[0] in (F(3, 7),)),
        (lambda hs: Counter(hs)[hs[0]] == 2, "`quantiles.count(h)`", lambda hs: hs.count(hs[0]) == 2),
        (lambda hs: is_low(hs[0]), "remove functools.cache", lambda hs: is_low.__wrapped__(hs[0])),
    ],
)
def test_the_reason_gives_a_change_that_works(test, advice, changed):
    def rule_with(test):
        return lambda instance: {instance.agents[0].ranking[test(instance.quantiles)]: 1}

    (result,) = hunt(rule_with(test))
    assert result.verdict == "undecided" and advice in result.reason
    assert hunt(rule_with(changed)).verdict == "refuted"


def test_a_gap_that_only_sympy_sees_is_not_verified():
    import sympy

    def rule(instance):
        first = instance.agents[0]
        return {first.ranking[bool(getattr(first.quantile - sympy.Rational(3, 7), "is_zero", False))]: 1}

    (result,) = hunt(rule, "strategyproof")
    assert result.verdict == "undecided" and "type Rational; write that number as a Fraction" in result.reason
    assert hunt(rule, "strategyproof", "3/7").verdict == "refuted"


@pytest.mark.parametrize("name", ["borda", "plurality", "random-dictatorship", "copeland"])
def test_the_shortcut_for_participation_agrees_with_the_full_search(name):
    axiom = verifier.AXIOMS["participation"]
    search, full = (
        RegionSearch(verifier.RULES[name], axiom, Box()),
        UnknownQuantiles(verifier.RULES[name], axiom, Box(), 2),
    )
    for profile in verifier.Instance.of("abc abc", 0).all_profiles():
        assert (
            search.decide(profile).witness
            == decide(full.explorer, AxiomCheck(full, profile), full.names).witness
        )
