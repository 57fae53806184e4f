"""Capacities and short lists, against the ordinary instance in which each seat is an item."""

import random
from collections import Counter
from fractions import Fraction as F
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import (
    RULES,
    Agent,
    Instance,
    Lottery,
    NoLottery,
    Undecided,
    check,
    draw,
    meeting,
    requirements_certificate,
    solve,
    testing,
)
from verifier.model.encoding import with_unassigned
from verifier.requirements import satisfiable

LOTTERY_AXIOMS = [
    "efficient",
    "sd-efficient",
    "ex-post-efficient",
    "pc-efficient",
    "envy-free",
    "sd-envy-free",
]
MECHANISMS = [name for name, rule in RULES.items() if rule.setting == "matching"]


def allocations(agents="1..4", unranked=("last", "unacceptable"), **choices):
    return st.one_of(
        testing.instances("matching", agents, "1..3", "grid:6", max_capacity=3, unranked=meaning, **choices)
        for meaning in unranked
    )


def seat_twin(instance):
    """Seats of an item are tied. Where an agent may refuse, staying unassigned has a seat for everyone."""
    sizes = dict(instance.capacities)
    if instance.unranked == "unacceptable":
        sizes["unassigned"] = len(instance.agents)
    seats = {item: [f"{item}/{k}" for k in range(size)] for item, size in sizes.items()}

    def twin(agent):
        tiers = [*agent.tiers, *([["unassigned"]] if "unassigned" in seats else [])]
        ranking = [[seat for item in tier for seat in seats[item]] for tier in tiers]
        return Agent(agent.name, agent.quantile, ranking, requirement=agent.requirement)

    def spread(row):
        return {seat: with_unassigned(row)[item] / sizes[item] for item in seats for seat in seats[item]}

    items = [seat for each in seats.values() for seat in each]
    twin_instance = Instance(map(twin, instance.agents), items, "matching")
    if instance.lottery is None:
        return twin_instance
    return twin_instance.replace(
        lottery=tuple(Lottery.sparse(spread(row).items()) for row in instance.lottery)
    )


def by_item(rows):
    merged = [Lottery() for _ in rows]
    for row, total in zip(rows, merged, strict=True):
        for seat, probability in row.items():
            total[seat.split("/")[0]] += probability
        total.pop("unassigned", None)
    return tuple(merged)


def short(lists, quantiles=0, **fields):
    return Instance.of(lists, quantiles, "matching", unranked="unacceptable", **fields)


def test_with_two_seats_each_everyone_gets_her_first_choice():
    solved = solve(Instance.of("wx xy xz", 0, "matching", capacities=2), "serial-dictatorship")
    assert solved.representatives == ("w", "x", "x")


def test_an_agent_stays_unassigned_rather_than_get_what_she_did_not_list():
    solved = solve(short("x x yz"), "sd")
    assert solved.representatives == ("x", "unassigned", "y")
    assert solved.lottery == ({"x": 1}, {}, {"y": 1}) and solved.ranks == (1, 2, 1)


@pytest.mark.parametrize("rule", MECHANISMS)
@settings(max_examples=20)
@given(allocations(unranked=["unacceptable"]))
def test_every_mechanism_takes_short_lists_and_gives_out_nothing_else(rule, instance):
    try:
        solved = solve(instance, rule, requirements=1)
    except NoLottery:
        return
    assert all(set(row) <= set(a.ranking) for a, row in zip(instance.agents, solved.lottery, strict=True))


@pytest.mark.parametrize("rule", ["sd", "sdp", "sdef"])
@pytest.mark.parametrize("engine", ["fast", "simplex"])
@settings(max_examples=40)
@given(allocations(ties=True))
def test_serial_dictatorships_give_the_twins_ranks(rule, engine, instance):
    assert solve(instance, rule, engine=engine).ranks == solve(seat_twin(instance), rule).ranks


@settings(max_examples=60)
@given(allocations())
def test_sdef_gives_the_twins_lottery(instance):
    lottery = solve(instance, "sdef").lottery
    assert lottery == by_item(solve(seat_twin(instance), "sdef").lottery)
    assert lottery == solve(instance, "sdef", engine="simplex").lottery


@pytest.mark.parametrize("rule", ["rsd", "probabilistic-serial"])
@settings(max_examples=60)
@given(allocations("1..5"))
def test_classical_mechanisms_give_the_twins_lottery(rule, instance):
    twin = seat_twin(instance).with_ties_broken()
    assert solve(instance, rule).lottery == by_item(solve(twin, rule).lottery)


@given(allocations(unranked=["last"]))
def test_the_uniform_lottery_is_the_twins(instance):
    assert instance.uniform() == by_item(seat_twin(instance).uniform())


def test_the_uniform_lottery_leaves_out_what_an_agent_would_turn_down():
    assert short("a ab", capacities={"a": 3}).uniform() == ({"a": F(3, 4)}, {"a": F(3, 4), "b": F(1, 4)})


@settings(max_examples=60)
@given(allocations("1..7"), st.integers(1, 2))
def test_as_many_are_satisfied_as_in_the_twin(instance, rank):
    def satisfied(instance, rule):
        return sum(got <= rank for got in solve(instance, rule, requirements=rank).ranks)

    most = satisfied(seat_twin(instance), "max-satisfied")
    assert satisfied(instance, "max-satisfied") == most
    assert rank > 1 or satisfied(instance, "max-top") == most


def test_proposals_count_seats_in_their_limits(monkeypatch):
    generator = random.Random(0)
    for _ in range(60):
        lists = ["".join(generator.sample("abcd", generator.randint(1, 2))) for _ in range(12)]
        instance = short(lists, [F(generator.randrange(7), 10) for _ in lists], capacities=2)
        required = [len(listed) for listed in lists]
        most = len(satisfiable.most_satisfiable(seat_twin(instance), required))
        with monkeypatch.context() as patch:
            patch.setattr(satisfiable, "BRANCHES", 0)
            assert len(satisfiable.most_satisfiable(instance, required)) == most


@settings(max_examples=60)
@given(allocations(ties=True))
def test_an_efficient_envy_free_lottery_exists_when_the_twin_has_one(instance):
    def found(instance):
        try:
            return check(solve(instance, "efficient-envy-free"), ["efficient", "envy-free"]).verdict
        except NoLottery:
            return "none"

    assert found(instance) == found(seat_twin(instance)) != "refuted"


@settings(max_examples=120)
@given(allocations("1..3", ties=True, with_lottery=True), st.sampled_from([None, "sd", "uniform-matching"]))
def test_axioms_judge_as_on_the_twin(instance, rule):
    instance = solve(instance, rule) if rule else instance
    twin = seat_twin(instance)
    assert instance.ranks == twin.ranks
    results = check(instance, LOTTERY_AXIOMS)
    verdicts = [result.verdict for result in results]
    assert verdicts == [result.verdict for result in check(twin, LOTTERY_AXIOMS)]
    assert verdicts == [result.verdict for result in check(instance, LOTTERY_AXIOMS, engine="simplex")]
    assert all(result.witness.explanation() for result in results if result.witness)


@pytest.mark.parametrize(
    ("rule", "axioms"),
    [
        ("sd", ["efficient", "strategyproof"]),
        ("sdp", ["efficient", "strategyproof", "proportional"]),
        ("rsd", ["ex-post-efficient", "sd-strategyproof", "anonymous", "neutral", "monotonic"]),
        ("probabilistic-serial", ["sd-efficient", "sd-envy-free", "anonymous", "neutral"]),
    ],
)
@settings(max_examples=25)
@given(allocations())
def test_mechanisms_keep_their_properties(rule, axioms, instance):
    assert check(instance, axioms, rule).verdict == "verified"


def test_cutting_ones_list_short_is_a_misreport():
    def fewest_choices_first(instance):
        rows, left = {}, set(instance.options)
        for agent in sorted(instance.agents, key=lambda agent: len(agent.ranking)):
            rows[agent.name] = dict.fromkeys([item for item in agent.ranking if item in left][:1], 1)
            left -= rows[agent.name].keys()
        return rows

    assert check(short("ab ab"), "strategyproof", fewest_choices_first).witness.misreport == ("a",)


@given(allocations(ties=True), st.data())
def test_requirements_are_met_or_refuted_with_a_certificate(instance, data):
    ranks = [data.draw(st.integers(1, 2)) for _ in instance.agents]
    feasible = requirements_certificate(instance, ranks)["statement"]["feasible"]
    assert feasible == (meeting(seat_twin(instance), ranks) is not None)


@given(allocations("1..6", with_lottery=True))
def test_a_draw_mixes_matchings_within_the_capacities_to_the_lottery(instance):
    rows = [Lottery() for _ in instance.agents]
    for weight, matching in draw(instance, seed=0).mixture:
        taken = Counter(matching)
        assert all(taken[item] <= seats for item, seats in instance.capacities.items())
        for row, item in zip(rows, matching, strict=True):
            row[item] += weight
    assert rows == list(map(with_unassigned, instance.lottery))


def test_a_vast_capacity_costs_nothing():
    instance = Instance.of("ab ab ba", 0, "matching", capacities={"a": 10**15})
    for rule in ("sd", "rsd", "probabilistic-serial"):
        assert draw(solve(instance, rule)).outcome == {"1": "a", "2": "a", "3": "b"}


def test_an_unacceptable_item_is_worse_than_none():
    given = short("a ab", lottery=[{"b": 1}, {"a": 1}])
    assert given.ranks == (3, 1) and given.representatives == ("b", "a")
    for result in check(given, ["efficient", "sd-efficient", "ex-post-efficient"]):
        assert result.witness.better_lottery == ({}, {"a": 1})


@given(testing.instances("voting", "1..4", "1..4", ties=True))
def test_rsd_in_voting_is_the_average_over_all_orders(instance):
    orders = list(permutations(instance.agents))
    expected = Lottery()
    for order in orders:
        left = instance.options
        for agent in order:
            best = min(map(agent.rank_of.get, left))
            left = [option for option in left if agent.rank_of[option] == best]
        for option in left:
            expected[option] += F(1, len(orders) * len(left))
    assert solve(instance, "rsd").lottery == expected


def test_rsd_in_voting_weighs_counts():
    voters = [Agent("x", None, [["a", "b"], "c"], 2), Agent("y", None, ["c", "b", "a"])]
    assert solve(Instance(voters), "rsd").lottery == {"b": F(2, 3), "c": F(1, 3)}


def test_rsd_refuses_a_whole_course_before_it_starts(monkeypatch):
    monkeypatch.delattr("verifier.rules.classical_matching._seat_counters")
    with pytest.raises(Undecided, match="exact RSD for 200 agents"):
        solve(Instance.of(["ab"] * 200, None, "matching", capacities=100), "rsd")


def test_with_ties_rsd_in_voting_is_efficient_only_ex_post():
    tops = [("a", "c"), ("a", "d"), ("b", "c"), ("b", "d")]
    profile = Instance.of(
        [[top, *rest] for top, rest in zip(tops, ["bd", "bc", "ad", "ac"], strict=True)], None
    )
    assert solve(profile, "rsd").lottery == {"a": F(1, 3), "b": F(1, 3), "c": F(1, 6), "d": F(1, 6)}
    results = check(profile, ["ex-post-efficient", "sd-efficient"], "rsd")
    assert [result.verdict for result in results] == ["verified", "refuted"]
