import contextlib
import functools
import itertools
import random
import re
from decimal import Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verifier
from verifier import Instance, RuleError, Undecided
from verifier.axioms import AXIOMS
from verifier.model import is_plain
from verifier.results.quantiles import Box
from verifier.rules import RULES
from verifier.search.real_quantiles import RegionSearch, remembered_rule
from verifier.search.real_quantiles.axiom_check import AxiomCheck, UnknownQuantiles
from verifier.search.real_quantiles.confirmation import confirmed, decide

UNANIMOUS = Instance.of("ab ab", 0)
EFFICIENT = AXIOMS["efficient"]


def finding(function, instance=UNANIMOUS, axiom=EFFICIENT, **options):
    return RegionSearch(verifier.rule(function), axiom, Box(), **options).decide(instance)


def bad_where(test):
    return lambda instance: {"b" if test(*instance.quantiles) else "a": 1}


def profiles(rule, agents, axiom):
    setting = rule.setting or "voting"
    base = Instance.of(["abc"[: rule.options or 3]] * agents, 0, setting)
    return list(base.replace(endowment=base.uniform() if axiom.needs_endowment else None).all_profiles())


@pytest.mark.parametrize(
    ("rule", "axiom", "agents"),
    [
        ("sdef", "efficient", 3),
        ("sdef", "envy-free", 3),
        ("sdef", "sd-efficient", 2),
        ("sd", "proportional", 3),
        ("sdp", "strategyproof", 3),
        ("sdp", "anonymous", 2),
        ("max-top", "neutral", 2),
        ("q-plurality", "monotonic", 3),
        ("q-plurality", "efficient", 3),
        ("random-dictatorship", "efficient", 3),
        ("top-two", "no-top-guarantee", 2),
    ],
)
def test_a_vector_lies_in_one_region_and_gets_its_verdict(rule, axiom, agents):
    rule, axiom, chance = RULES[rule], AXIOMS[axiom], random.Random(0)
    space = UnknownQuantiles(rule, axiom, Box(), agents)
    for profile in chance.sample(profiles(rule, agents, axiom), 3):
        regions = list(confirmed(space.explorer, AxiomCheck(space, profile)))
        for _ in range(25):
            denominator = chance.choice([3, 4, 6, 97])
            point = [F(chance.randrange(denominator), denominator) for _ in range(agents)]
            violated = axiom.violation(profile.with_quantiles(point), rule) is not None
            assert [region.value.violated for region in regions if point in region] == [violated]


@pytest.mark.parametrize("distinct", [False, True])
@pytest.mark.parametrize(
    ("rule", "axiom"),
    [
        ("top-two", "strategyproof"),
        ("majority-compromise", "strategyproof"),
        ("random-dictatorship", "proportional"),
        ("borda", "individually-rational"),
        ("probabilistic-serial", "strategyproof"),
        ("rsd", "envy-free"),
        ("q-plurality", "proportional"),
    ],
)
def test_the_shortcut_for_constant_rules_agrees_with_the_full_search(rule, axiom, distinct):
    rule, axiom, box = RULES[rule], AXIOMS[axiom], Box(F(1, 4), F(2, 3), False, True)
    search, space = (
        RegionSearch(rule, axiom, box, distinct=distinct),
        UnknownQuantiles(rule, axiom, box, 3, distinct),
    )
    for profile in random.Random(1).sample(profiles(rule, 3, axiom), 8):
        full = decide(space.explorer, AxiomCheck(space, profile), space.names)
        assert search.decide(profile).witness == full.witness


def test_the_shortcut_misses_no_fault_off_the_diagonal():
    found = finding(bad_where(lambda x, y: x == y + F(1, 7)), axiom=AXIOMS["proportional"])
    assert "h1 - h2 = 1/7" in found.witness.region


@given(st.fractions(F(1, 1000), F(399, 100), max_denominator=10**5))
def test_a_fault_on_one_line_is_refuted_with_a_point_of_it(target):
    witness = finding(bad_where(lambda x, y: 3 * x + y == target)).witness
    x, y = witness.instance.quantiles
    assert (type(x), 3 * x + y) == (F, target)
    assert f"3*h1 + h2 = {target}" in witness.region


def test_a_fault_at_one_point_is_refuted_with_that_point():
    witness = finding(bad_where(lambda x, y: (x, y) == (F(17, 101), F(5, 9973)))).witness
    assert witness.instance.quantiles == (F(17, 101), F(5, 9973))
    assert witness.region == ("h1 = 17/101", "h2 = 5/9973")


def test_the_witness_is_the_simplest_among_the_failing_regions():
    rule = bad_where(lambda x, y: x == F(1, 97) or F(2, 5) < x < F(3, 5))
    assert finding(rule).witness.instance.quantiles == (F(1, 2), 0)


def test_distinct_leaves_out_ties_and_nothing_else():
    assert finding(bad_where(lambda x, y: x == y)).witness.region[-1] == "h1 = h2"
    assert finding(bad_where(lambda x, y: 1 / 0 if x == y else False), distinct=True).witness is None
    assert finding(bad_where(lambda x, y: x <= y), distinct=True).witness.instance.quantiles == (0, F(1, 2))


def test_every_real_false_quantile_is_tried():
    axiom, instance = AXIOMS["quantile-strategyproof"], Instance.of("abc acb acb", 0, "matching")
    witness = RegionSearch(RULES["sdef"], axiom, None).decide(instance).witness
    assert witness.instance.quantiles == (0, 0, 0)
    assert axiom.configured(reportable=[witness.misreported_quantile]).violation(instance, RULES["sdef"])
    assert RegionSearch(RULES["sd"], axiom, None).decide(instance).witness is None


def test_a_password_quantile_is_found():
    rule = verifier.rule(bad_where(lambda x, y: y != F(123, 1009)))
    witness = RegionSearch(rule, AXIOMS["quantile-strategyproof"], None).decide(UNANIMOUS).witness
    assert (witness.misreported_quantile, witness.region) == (F(123, 1009), ("reported = 123/1009",))


@pytest.mark.parametrize("capacity", [10**6, 20])
def test_a_finding_does_not_depend_on_earlier_profiles(capacity, monkeypatch):
    monkeypatch.setattr(remembered_rule, "_CAPACITY", capacity)
    for rule, axiom in (("sdef", "strategyproof"), ("borda", "efficient")):
        make = functools.partial(RegionSearch, RULES[rule], AXIOMS[axiom], Box())
        reused = make()
        for profile in profiles(RULES[rule], 2, AXIOMS[axiom])[:6]:
            assert reused.decide(profile) == make().decide(profile)


def test_neighbouring_profiles_share_the_rules_runs():
    runs = []

    def rule(instance):
        runs.append(not is_plain(instance.agents[0].quantile))
        return {"a" if instance.agents[0].quantile < F(1, 2) else "b": 1}

    search = RegionSearch(verifier.rule(rule), AXIOMS["strategyproof"], Box())
    assert all(search.decide(profile).witness is None for profile in Instance.of("abc abc", 0).all_profiles())
    assert sum(runs) == 36 * 2


ESCAPES = [
    lambda instance: float(instance.agents[0].quantile),
    lambda instance: {agent.quantile: agent for agent in instance.agents},
    lambda instance: list(set(instance.quantiles)),
    lambda instance: instance.quantiles[0] < Decimal("0.3"),
    lambda instance: f"{instance}",
    lambda instance: verifier.meeting(instance, [1, 1]),
]


@pytest.mark.parametrize("axiom", ["efficient", "strategyproof"])
@pytest.mark.parametrize("operation", ESCAPES)
@pytest.mark.parametrize("winner", ["a", "b"])
def test_an_escape_that_the_rule_hides_is_undecided_with_its_line(operation, axiom, winner):
    def rule(instance):
        with contextlib.suppress(Exception):
            operation(instance)
        return {winner: 1}

    with pytest.raises(
        Undecided, match=rf"^test_region_search\.py, line {operation.__code__.co_firstlineno}: "
    ):
        finding(rule, axiom=AXIOMS[axiom])


@pytest.mark.parametrize("axiom", ["efficient", "strategyproof"])
@pytest.mark.parametrize(
    "lottery", [lambda h: {"a" if h < F(9, 10) else "b": 1}, lambda h: {"a": 1 - h, "b": h}]
)
def test_a_cache_that_forgets_the_quantiles_is_undecided(axiom, lottery):
    cache = {}

    def rule(instance):
        key = tuple(agent.ranking for agent in instance.agents)
        if key not in cache:
            cache[key] = lottery(instance.agents[0].quantile)
        return cache[key]

    with pytest.raises(Undecided, match=r"cache"):
        finding(rule, axiom=AXIOMS[axiom])


@pytest.mark.parametrize("axiom", ["efficient", "proportional"])
def test_a_changing_lottery_is_undecided_though_the_verdict_stays(axiom):
    calls = itertools.count(100)

    def rule(instance):
        slip = F(1, next(calls))
        return {"a": 1 - slip, "b": slip}

    with pytest.raises(Undecided, match="disagree"):
        RegionSearch(verifier.rule(rule), AXIOMS[axiom], Box(F(1, 2))).decide(UNANIMOUS)


def test_a_rule_that_a_library_tells_of_the_unknowns_is_undecided():
    with pytest.raises(Undecided, match="disagree"):
        finding(bad_where(lambda x, y: is_plain(x)))
    with pytest.raises(Undecided, match="on unknowns but not on plain"):
        finding(bad_where(lambda x, y: {True: False}[is_plain(x)]))


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (bad_where(lambda x, y: x == F(2, 7) and 1 / 0), "raised ZeroDivisionError"),
        (lambda instance: {"a": 2 if instance.quantiles[0] == F(2, 7) else 1}, "sum to 2"),
        (lambda instance: {"a": h if (h := instance.quantiles[0]) >= F(2, 7) >= h else 1}, "sum to 2/7"),
    ],
)
def test_a_broken_rule_gives_its_usual_error_at_a_plain_point(rule, message):
    with pytest.raises(RuleError, match=re.escape(message) + r".*h = 2/7"):
        finding(rule, axiom=AXIOMS["strategyproof"])


def test_a_float_literal_is_compared_exactly():
    assert finding(bad_where(lambda x, y: F(1, 10) <= x < 0.1)).witness.instance.quantiles[0] == F(1, 10)


def test_each_voter_of_a_group_gets_an_unknown():
    group = Instance([verifier.Agent("all", 0, ["a", "b"], count=2)])
    assert finding(bad_where(lambda x, y: x < y), group).witness.instance.quantiles == (0, F(1, 2))


def test_instances_that_differ_in_any_field_are_not_confused():
    def rule(instance):
        return {"b" if instance.agents[0].requirement or instance.endowment else "a": 1}

    search = RegionSearch(verifier.rule(rule), EFFICIENT, Box())
    assert search.decide(UNANIMOUS).witness is None
    assert search.decide(UNANIMOUS.with_agent(0, UNANIMOUS.agents[0].replace(requirement=1))).witness
    assert search.decide(UNANIMOUS.replace(endowment=UNANIMOUS.uniform())).witness
