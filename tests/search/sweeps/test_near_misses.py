"""Statements just outside the paper's theorems, with counterexamples computed by other programs."""

from fractions import Fraction

import pytest

import verifier
from tests.search.sweeps.plain_sweep import profile_of

NEAR_MISSES = [
    ("majority-compromise", 3, "1/2", "efficient", "abc abc bac"),
    ("majority-compromise", 3, "1/4", "efficient", None),
    ("majority-compromise", 3, "1/4", "strategyproof", "abc bca cab"),
    ("top-two", 3, "2/3", "efficient", "abc bac cab"),
    ("top-two", 3, "2/5", "efficient", None),
    ("top-two", 3, "2/5", "strategyproof", None),
    ("uniform", 3, "3/5", "efficient", None),
    ("random-dictatorship", 3, "0", "efficient", None),
    ("random-dictatorship", 3, "1/3", "efficient", None),
    ("random-dictatorship", 3, "1/2", "efficient", None),
    ("sd", 2, "0,1/2", "proportional", "ab ab"),
    ("sdef", 2, "1/4,1/4", "envy-free", "ab ab"),
    ("sdef", 3, "0,0,0", "quantile-strategyproof", "abc acb acb"),
]


@pytest.mark.parametrize(("rule", "agents", "quantiles", "axiom", "profile"), NEAR_MISSES)
def test_near_miss_is_refuted(rule, agents, quantiles, axiom, profile):
    results = verifier.hunt(rule, axiom, agents=agents, quantiles=quantiles)
    assert results.verdict == "refuted"
    assert profile in (None, profile_of(results.witness))
    assert verifier.check(results.witness.instance, axiom, rule=rule).verdict == "refuted"


def test_random_dictatorship_is_efficient_at_two_thirds():
    results = verifier.hunt("random-dictatorship", "efficient", agents=3, quantiles="2/3")
    assert (results.verdict, results.cases) == ("verified", 216)


def test_under_sdef_agent_3_gains_by_reporting_three_quarters():
    witness = verifier.hunt(
        "sdef", "quantile-strategyproof", agents=3, quantiles=0, reportable=["3/4"]
    ).witness
    assert (profile_of(witness), witness.agent) == ("abc acb acb", "3")
    assert witness.misreported_quantile == Fraction(3, 4)


def test_top_two_with_ties_broken_by_borda_is_manipulable():
    def top_two_by_borda(instance):
        def merit(option):
            places = [agent.ranking.index(option) for agent in instance.agents]
            return -places.count(0), sum(places)

        return dict.fromkeys(sorted(instance.options, key=merit)[:2], Fraction(1, 2))

    assert verifier.hunt(top_two_by_borda, "strategyproof", agents=3, quantiles="1/2").verdict == "refuted"
    instance = verifier.Instance.of("abc bca cab", "1/2")
    witness = verifier.check(instance, "strategyproof", rule=top_two_by_borda).witness
    assert (witness.agent, witness.misreport) == ("3", ("c", "b", "a"))
