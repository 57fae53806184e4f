import itertools
import json
from fractions import Fraction as F

import pytest

import verifier
from verifier import InputError, Instance, Undecided, quantile_map
from verifier.axioms import AXIOMS
from verifier.rules import RULES


def holds_by_brute_force(rule, axiom, quantiles, options):
    base = Instance.of([options] * len(quantiles), list(quantiles), rule.setting or "voting")
    return all(axiom.violation(profile, rule) is None for profile in base.all_profiles())


def bad_where(test):
    return lambda instance: {instance.agents[0].ranking[bool(test(*instance.quantiles))]: 1}


def first_agent_gets_top(instance, lottery):
    return lottery[instance.agents[0].ranking[0]] == 1


@pytest.mark.parametrize(
    ("rule", "axiom", "expected"),
    [
        ("top-two", "efficient", "[1/2, 2/3)"),
        ("top-two", "strategyproof", "[1/2, 1)"),
        ("majority-compromise", "efficient", "[1/3, 1/2)"),
        ("majority-compromise", "strategyproof", "[1/3, 2/3)"),
        ("uniform", "efficient", "[2/3, 1)"),
        ("uniform", "strategyproof", "[0, 1)"),
    ],
)
def test_the_ranges_of_the_three_option_rules(rule, axiom, expected):
    found = quantile_map(rule, axiom, 3)
    assert [str(interval) for interval in found.holds_on] == [expected]
    beside = [end + side * F(1, 10**9) for end in (F(1, 3), F(1, 2), F(2, 3)) for side in (-1, 1)]
    for h in [F(k, 24) for k in range(24)] + beside:
        assert found.holds_at(h) == holds_by_brute_force(RULES[rule], AXIOMS[axiom], [h] * 3, "abc")
    for piece in found.common:
        if not piece.holds:
            assert piece.witness.instance.quantiles[:1] in piece
            assert AXIOMS[axiom].violation(piece.witness.instance, RULES[rule])


@pytest.mark.parametrize(
    ("rule", "axiom", "options"),
    [("sd", "proportional", "ab"), ("sdef", "envy-free", "abc"), ("majority-compromise", "efficient", "abc")],
)
def test_polygons_partition_the_square_and_match_brute_force(rule, axiom, options):
    found = quantile_map(rule, axiom, 2, len(options))
    for point in itertools.product([F(k, 8) for k in range(8)], repeat=2):
        expected = holds_by_brute_force(RULES[rule], AXIOMS[axiom], point, options)
        assert [piece.holds for piece in found.pairs if point in piece] == [expected]


def test_single_points_and_open_ends_count():
    rule = bad_where(lambda h: h != F(1, 7) and not F(1, 3) < h <= F(1, 2) and not F(1, 2) < h < F(3, 4))
    found = quantile_map(rule, first_agent_gets_top, 1, 2)
    intervals = ["[0, 1/7)", "{1/7}", "(1/7, 1/3]", "(1/3, 3/4)", "[3/4, 1)"]
    assert [str(piece.interval) for piece in found.common] == intervals
    assert "exactly in {1/7} and (1/3, 3/4)" in str(found)


def test_a_triangle_a_segment_and_a_point():
    def fault(x, y):
        return x + y < F(1, 2) or (x == F(3, 4) and y <= F(1, 2)) or (x, y) == (F(2, 3), F(4, 5))

    data = json.loads(json.dumps(quantile_map(bad_where(fault), first_agent_gets_top, 2, 2).to_json()))
    failing = {piece["shape"]: piece for piece in data["polygons"] if not piece["holds"]}
    assert len(failing) == sum(not piece["holds"] for piece in data["polygons"]) == 3
    assert [(v["point"], v["included"]) for v in failing["polygon"]["vertices"]] == [
        (["0", "0"], True),
        (["1/2", "0"], False),
        (["0", "1/2"], False),
    ]
    assert [edge["included"] for edge in failing["polygon"]["edges"]] == [True, False, True]
    assert failing["segment"]["edges"] == [{"from": ["3/4", "0"], "to": ["3/4", "1/2"], "included": True}]
    assert failing["point"]["inequalities"] == ["h1 = 2/3", "h2 = 4/5"]


def test_a_false_quantile_is_projected_away():
    def rule(instance):  # from a common h, agent 1 can open this gap below 1/2, and agent 2 from 3/4 on
        first, second = instance.quantiles
        return {"a" if first - second >= F(1, 2) and second >= F(1, 4) else "b": 1}

    found = quantile_map(rule, "quantile-strategyproof", 2, 2)
    assert [str(interval) for interval in found.holds_on] == ["[0, 1/4)", "[1/2, 3/4)"]
    assert found.common[1].witness.misreported_quantile is not None


def test_within_limits_the_range():
    found = quantile_map("top-two", "efficient", 3, within="(1/2,3/4]")
    assert [str(piece.interval) for piece in found.common] == ["(1/2, 2/3)", "[2/3, 3/4]"]
    with pytest.raises(InputError, match="does not cover"):
        found.holds_at("1/2")


def test_symmetries_change_nothing():
    for name, axiom in (("top-two", "strategyproof"), ("random-dictatorship", "efficient")):
        unreduced = quantile_map(RULES[name].__call__, axiom, 3)
        assert unreduced.holds_on == quantile_map(name, axiom, 3).holds_on


def test_what_cannot_be_mapped_says_so():
    with pytest.raises(Undecided, match="multiplied"):
        quantile_map(bad_where(lambda h: h * h > 2), "efficient", 1)
    with pytest.raises(Undecided, match="profiles"):
        quantile_map("dictatorship", "efficient", 12)
    with pytest.raises(InputError, match="range of quantiles"):
        quantile_map("uniform", "efficient", 2, within="grid:4")
    with pytest.raises(InputError, match="agents"):
        quantile_map("uniform", "efficient", 0)


@pytest.mark.parametrize("axiom", ["efficient", "strategyproof"])
def test_a_map_over_weak_orders_agrees_with_hunts_at_single_points(axiom):
    def rule(instance):
        return (
            verifier.Lottery.even(instance.agents[0].tiers[0]) if instance.agents[0].is_strict else {"a": 1}
        )

    found = verifier.quantile_map(rule, axiom, 2, 2, rankings="weak")
    assert "weak order" in str(found.domain)
    for pair in (("0", "0"), ("1/3", "1/2"), ("2/3", "1/4")):
        hunted = verifier.hunt(rule, axiom, agents=2, options=2, quantiles=",".join(pair), rankings="weak")
        assert found.holds_at(*pair) == (hunted.verdict == "verified")
