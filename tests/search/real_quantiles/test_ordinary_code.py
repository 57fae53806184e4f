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
from verifier.rules.watching.unhashed import UnhashedCounter
from verifier.search.real_quantiles import RegionSearch
from verifier.search.real_quantiles.axiom_check import AxiomCheck, UnknownQuantiles
from verifier.search.real_quantiles.confirmation import decide
from verifier.solvers.regions.standard_library import HASHING, taught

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


GAP = F(3, 7)
GAPS = frozenset({GAP, 2, "text"})


@functools.cache
def is_gap(h):
    return h == GAP


@functools.lru_cache(maxsize=8)
def is_in_gap(*, agent):
    return agent.quantile == GAP


class Judge:
    @functools.cache  # noqa: B019
    def is_gap(self, h):
        return h == GAP


# Each holds on a line only, so a search that misses it says `verified`.
ON_A_LINE = [
    lambda i: i.quantiles[0] in {GAP},
    lambda i: not (i.quantiles[0] not in {GAP, F(9)}),
    lambda i: i.quantiles[0] in GAPS,
    lambda i: i.quantiles[0] in {GAP: "key"},
    lambda i: GAP in {i.quantiles[0], i.quantiles[1]},
    lambda i: (1, i.quantiles[0]) in {(1, GAP)},
    lambda i: GAP in set(i.quantiles),
    lambda i: len({a.quantile + k * GAP for k, a in enumerate(i.agents)}) == 1,
    lambda i: sorted(frozenset([*i.quantiles, F(9)]))[0] == GAP,
    lambda i: sum(set(i.quantiles)) == GAP,
    lambda i: Counter(i.quantiles)[GAP] == 2,
    lambda i: Counter(i.quantiles).most_common(1) == [(GAP, 2)],
    lambda i: max(Counter([GAP, i.quantiles[0]]).values()) == 2,
    lambda i: any(h == GAP and n for h, n in Counter(a.quantile for a in i.agents).items()),
    lambda i: Counter((a.ranking, a.quantile) for a in i.agents).get((("a", "b"), GAP), 0) > 0,
    lambda i: is_gap(i.quantiles[0]),
    lambda i: is_in_gap(agent=i.agents[0]),
    lambda i: Judge().is_gap(i.quantiles[0]),
    lambda i: type(i.quantiles[0]) is F and i.quantiles[0] == GAP,
    lambda i: i.quantiles[0].__class__ == F and i.quantiles[0] == GAP,
    lambda i: all(kind is F for kind in map(type, i.quantiles)) and i.quantiles[0] == GAP,
    lambda i: isinstance(Counter(i.quantiles), dict) and i.quantiles[0] == GAP,
    lambda i: type(set(i.quantiles)) is set and i.quantiles[0] == GAP,
]


def rule_with(test):
    return lambda instance: {instance.agents[0].ranking[test(instance)]: 1}


@pytest.mark.parametrize("test", ON_A_LINE)
def test_hashing_and_types_hide_no_line(test):
    if HASHING in taught:  # As in a fresh process.
        taught.remove(HASHING)
    assert hunt(rule_with(test), quantiles="[0,1/2)").verdict == "refuted"
    assert hunt(rule_with(test), quantiles="(3/7,1/2)").verdict == "verified"


def test_a_type_hides_no_line_where_the_source_is_unknown():
    test = eval("lambda i: type(i.quantiles[0]) is F and i.quantiles[0] == GAP", {"F": F, "GAP": GAP})
    assert hunt(rule_with(test), quantiles="[0,1/2)").verdict == "refuted"


def test_a_cached_rule_is_decided():
    rule = functools.cache(rule_with(lambda i: i.quantiles[0] == GAP))
    assert hunt(rule, quantiles="[0,1/2)").verdict == "refuted"
    assert hunt(rule, quantiles="(3/7,1/2)").verdict == "verified"


@given(st.lists(st.integers(0, 4).map(lambda k: F(k, 2)), max_size=6), SIXTHS)
@settings(max_examples=60, derandomize=True, deadline=None)
def test_a_counter_that_compares_is_a_counter(members, other):
    def answers(c):
        looked_up = c[other], c.get(other), other in c
        return (
            len(c),
            list(c),
            list(c.keys()),
            list(c.values()),
            list(c.items()),
            c.most_common(2),
            c.total(),
            looked_up,
        )

    assert answers(UnhashedCounter(Counter, members)) == answers(Counter(members))


@pytest.mark.parametrize(
    "test",
    [
        lambda i: {GAP: True}.get(i.quantiles[0], False),
        lambda i: next(iter(set(i.quantiles))) == GAP,
        lambda i: set(i.quantiles) == {GAP},
        lambda i: {GAP} == set(i.quantiles),
        lambda i: bool({GAP} & set(i.quantiles)),
        lambda i: not {GAP}.isdisjoint(set(i.quantiles)),
        lambda i: Counter(i.quantiles) == {GAP: 2},
        lambda i: Counter(i.quantiles).keys() == {GAP},
        lambda i: Counter(Counter(i.quantiles))[GAP] == 2,
    ],
)
def test_any_other_hashing_is_undecided_with_advice(test):
    (result,) = hunt(rule_with(test))
    assert result.verdict == "undecided" and "key a dictionary by the agent" in result.reason
    assert f"line {test.__code__.co_firstlineno}:" in result.reason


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
