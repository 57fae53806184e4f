from fractions import Fraction

import pytest

from verifier import Agent, InputError, Instance


def test_unranked_options_share_the_last_tier_in_option_order():
    instance = Instance([Agent("1", 0, ["c"]), Agent("2", 0, [["d", "b"], "a"])], "abcd")
    assert [agent.ranking for agent in instance.agents] == [("c", ("a", "b", "d")), (("b", "d"), "a", "c")]
    assert instance.with_ties_broken().agents[0].ranking == ("c", "a", "b", "d")


def test_a_count_in_matching_becomes_agents():
    instance = Instance([Agent("x", 0, ["a"], 2)], "ab", "matching")
    assert [agent.name for agent in instance.agents] == ["x.1", "x.2"]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Agent("Ann", 0, ["a", ["b", "a"]]), "agent 'Ann': option 'a' is ranked twice"),
        (lambda: Agent("Ann", 0, "ab"), "as a list"),
        (lambda: Agent("Ann", 0, ["a"], 0), "count 0"),
        (lambda: Agent("Ann", 0.5, ["a"]), "float"),
        (lambda: Instance([]), "no agents"),
        (lambda: Instance([Agent("1", 0, ["a"])] * 2), "agent '1' is listed twice"),
        (lambda: Instance([Agent("1", 0, ["aple"])], ["apple"]), "did you mean 'apple'"),
        (lambda: Instance.of("ab", 0, lottery={"a": "1/2"}), "lottery: probabilities sum to 1/2"),
        (lambda: Instance.of("ab", 0, lottery={"a": 2, "b": -1}), "-1 of 'b' is negative"),
        (lambda: Instance.of("ab ab", 0, "matching", lottery=[{"a": 1}] * 2), "item 'a' .* 2, above 1"),
        (lambda: Instance.of("ab ab", 0, "matching", endowment={"1": {"a": 1}}), "no row for agent '2'"),
        (lambda: Instance.of("a a", 0, "matching", lottery=[{"a": "1/2"}, {"a": "1/3"}]), "left over"),
    ],
)
def test_bad_input_names_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_unassigned_is_the_last_tier_and_is_written_out():
    instance = Instance.of("a a", ["1/2", "1/3"], "matching", lottery=[{"a": "1/2"}] * 2)
    assert instance.ranks == (1, 2)
    assert instance.representatives == ("a", "unassigned")
    written = instance.to_json()["lottery"]
    assert written["2"] == {"a": "1/2", "unassigned": "1/2"}
    assert instance.with_lottery(written) == instance


def test_zeros_are_left_out_and_read_as_zero():
    lottery = Instance.of("ab", 0, lottery={"b": 1, "a": "0"}).lottery
    assert lottery == {"b": 1}
    assert lottery["a"] == Fraction(0)
