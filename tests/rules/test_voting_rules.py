from fractions import Fraction as F

import pytest
from hypothesis import given

from tests.strategies import instances
from verifier import InputError, Instance, solve
from verifier.rules import RULES
from verifier.rules.maximal_lottery import leximin_strategy, margins

THIRDS = dict.fromkeys("abc", F(1, 3))


@pytest.mark.parametrize(
    ("rule", "profile", "quantiles", "lottery"),
    [
        ("q-plurality", "ab ba ba", ["0", "1/3", "1/4"], {"a": F(1, 4), "b": F(3, 4)}),
        ("q-plurality", "ba ab", ["1/5", "1/3"], {"a": F(2, 3), "b": F(1, 3)}),
        ("majority-compromise", "abc bca bac", 0, {"b": 1}),
        ("majority-compromise", "cab bca bac cba", 0, {"c": 1}),
        ("majority-compromise", "acb bca bac cab", 0, THIRDS),
        ("majority-compromise", "abc bac cba", 0, {"b": 1}),
        ("top-two", "cab cba", 0, {"a": F(1, 2), "c": F(1, 2)}),
        ("uniform", "abc", 0, THIRDS),
        ("dictatorship", "bca abc abc", 0, {"b": 1}),
        ("random-dictatorship", "abc abc cba", 0, {"a": F(2, 3), "c": F(1, 3)}),
        ("plurality", "cab bca", 0, {"b": 1}),
        ("borda", "abc abc abc bca bca", 0, {"b": 1}),
        ("all-but-one", "dabc cabd", 0, dict.fromkeys("acd", F(1, 3))),
        ("all-but-one", "a", 0, {"a": 1}),
        ("maximin", "abc abc bca bca bca cab cab", 0, {"b": 1}),
        ("maximin", "cab bca abc", 0, {"a": 1}),
        ("copeland", "abc abc abc bca bca", 0, {"a": 1}),
        ("copeland", "cba bca", 0, {"b": 1}),
        ("plurality-runoff", "abc abc bca bca cba", 0, {"b": 1}),
        ("plurality-runoff", "cab cab bac abc", 0, {"a": 1}),
        ("maximal-lottery", "ab ba", 0, {"a": F(1, 2), "b": F(1, 2)}),
        ("maximal-lottery", "abc bca cab", 0, THIRDS),
    ],
)
def test_worked_examples(rule, profile, quantiles, lottery):
    assert solve(Instance.of(profile, quantiles), rule).lottery == lottery


def test_a_margin_game_with_one_solution():
    rows = (
        (0, -10, 14, 30, -2),
        (10, 0, -26, 42, -18),
        (-14, 26, 0, -22, 6),
        (-30, -42, 22, 0, -44),
        (2, 18, -6, 44, 0),
    )
    assert leximin_strategy(rows) == (F(3, 11), 0, F(1, 11), 0, F(7, 11))


def test_a_margin_game_with_a_segment_of_solutions():
    x = leximin_strategy(((0, 1, 0, -1), (-1, 0, 1, 1), (0, -1, 0, 1), (1, -1, -1, 0)))
    ends = (F(1, 2), 0, F(1, 2), 0), (F(1, 3), F(1, 3), 0, F(1, 3))
    assert x == tuple(F(2, 5) * p + F(3, 5) * q for p, q in zip(*ends, strict=True))


@given(instances("voting", most=5, counts=True))
def test_no_option_beats_a_maximal_lottery(instance):
    lottery, table = solve(instance, "maximal-lottery").lottery, margins(instance)
    for rival in range(len(table)):
        assert (
            sum(lottery[option] * row[rival] for option, row in zip(instance.options, table, strict=True))
            >= 0
        )


@pytest.mark.parametrize("rule", [rule for rule in RULES.values() if rule.counts], ids=lambda rule: rule.name)
def test_counts_equal_listing_the_voters(rule):
    @given(instances("voting", ties=not rule.strict, counts=True, options=rule.options))
    def holds(instance):
        assert rule(instance) == rule(instance.expanded())

    holds()


def test_a_rule_that_needs_strict_rankings_names_the_agent():
    with pytest.raises(InputError, match=r"agent '2'.*--ties first"):
        solve(Instance.of("abc a", 0), "top-two")
