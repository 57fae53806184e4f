from fractions import Fraction as F
from itertools import permutations, product

import pytest
from hypothesis import given, settings

from tests.strategies import instances
from verifier import InputError, Instance, Lottery, LotteryProgram, NoLottery, Undecided, check, solve
from verifier.requirements.program import improvement, worst_rank
from verifier.solvers.linear.problem import Constraint


def matching(profile, quantiles=0):
    return Instance.of(profile, quantiles, "matching")


def test_sdef_on_the_papers_example():
    lottery = solve(matching("ab ab", ["0.3", "0.2"]), "sdef").lottery
    assert lottery == ({"a": F(7, 10), "b": F(3, 10)}, {"a": F(3, 10), "b": F(7, 10)})


def test_a_hair_below_one_half_is_too_much_for_one_item():
    assert solve(matching("ab ab", [F(1, 2), F(1, 2) - F(1, 10**9)]), "sd").ranks == (1, 2)
    assert solve(matching("ab ab", F(1, 2)), "sd").ranks == (1, 1)


@settings(max_examples=150)
@given(instances("matching", most=5))
def test_sdef_by_flow_equals_its_definition(instance):
    assert solve(instance, "sdef") == solve(instance, "sdef", engine="simplex")


@pytest.mark.parametrize("rule", ["sd", "sdp", "max-top"])
def test_engines_agree_on_who_gets_her_top(rule):
    @given(instances("matching", ties=False))
    def holds(instance):
        fast, slow = (solve(instance, rule, engine=engine).ranks for engine in ("fast", "simplex"))
        assert fast.count(1) == slow.count(1) if rule == "max-top" else fast == slow

    holds()


def test_probabilistic_serial_on_a_known_profile():
    rows = solve(matching("abc acb bac"), "probabilistic-serial").lottery
    expected = [[F(1, 2), F(1, 4), F(1, 4)], [F(1, 2), 0, F(1, 2)], [0, F(3, 4), F(1, 4)]]
    assert [[row[item] for item in "abc"] for row in rows] == expected


@given(instances("matching", most=5, ties=False))
def test_probabilistic_serial_has_its_two_properties_at_any_shape(instance):
    assert (
        check(instance, ["sd-efficient", "sd-envy-free"], rule="probabilistic-serial").verdict == "verified"
    )


@given(instances("matching", most=5, ties=False))
def test_rsd_is_the_average_over_all_orders(instance):
    orders = list(permutations(range(len(instance.agents))))
    rows = [Lottery() for _ in instance.agents]
    for order in orders:
        left = set(instance.options)
        for agent in order[: len(left)]:
            item = min(left, key=instance.agents[agent].ranking.index)
            left.remove(item)
            rows[agent][item] += F(1, len(orders))
    assert list(solve(instance, "rsd").lottery) == rows


def has_efficient_envy_free_lottery(instance):
    program, agents = LotteryProgram(instance), range(len(instance.agents))
    for ranks in product(*(range(1, worst_rank(instance, agent) + 1) for agent in agents)):
        no_envy = [
            Constraint(program.mass(other, agent.top(rank - 1)), "<", 1 - agent.quantile)
            for agent, rank in zip(instance.agents, ranks, strict=True)
            for other in agents
        ]
        if (
            program.find([*program.meets(ranks), *no_envy]) is not None
            and improvement(instance, ranks) is None
        ):
            return True
    return False


@given(instances("matching", most=3))
def test_efficient_envy_free_finds_a_lottery_when_there_is_one(instance):
    if has_efficient_envy_free_lottery(instance):
        assert check(instance, ["efficient", "envy-free"], rule="efficient-envy-free").verdict == "verified"
    else:
        with pytest.raises(NoLottery):
            solve(instance, "efficient-envy-free")


def test_the_papers_conflict_has_no_efficient_envy_free_lottery():
    with pytest.raises(NoLottery) as caught:
        solve(matching("ab ab", "2/5"), "efficient-envy-free")
    assert caught.value.to_json()["verdict"] == "impossible"


def test_max_satisfied_beats_serving_in_order():
    instance = matching("abc abc abc", ["0", "1/2", "1/2"])
    assert solve(instance, "max-satisfied", requirements=1).ranks[1:] == (1, 1)
    with pytest.raises(InputError, match="requirement for agent '1'"):
        solve(instance, "max-satisfied")


@pytest.mark.parametrize(
    "limit", ["rules.exact_search.MAX_ENVY_ROWS", "requirements.frontier.MAX_RANKS_TRIED"]
)
def test_a_search_for_no_envy_is_undecided_at_its_limits(monkeypatch, limit):
    monkeypatch.setattr(f"verifier.{limit}", 1)
    with pytest.raises(Undecided, match="limit"):
        solve(matching("ab ab", ["0.3", "0.2"]), "efficient-envy-free")
