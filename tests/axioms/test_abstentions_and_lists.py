"""Axioms at groups of voters, short lists, capacities and missing quantiles."""

import pytest

from verifier import Agent, InputError, Instance, check, hunt, rule


@pytest.mark.parametrize(
    ("name", "options", "h", "fewest"),
    [
        ("top-two", 3, "1/2", None),
        ("borda", 3, 0, None),
        ("maximin", 3, 0, None),
        ("plurality-runoff", 3, 0, 4),
        ("maximin", 4, 0, 3),
    ],
)
def test_fewest_voters_at_which_participation_fails(name, options, h, fewest):
    witness = hunt(name, "participation", agents="1..5", options=options, quantiles=h).witness
    assert (witness and witness.instance.voters) == fewest


def test_one_voter_of_millions_abstains():
    groups = [("abc", 10**6), ("bac", 10**6), ("cba", 10**6 + 1)]
    instance = Instance([Agent(ranking, 0, list(ranking), count) for ranking, count in groups])

    @rule(counts=True)
    def parity(instance):
        return {"a" if instance.voters % 2 else "c": 1}

    witness = check(instance, "participation", parity).witness
    assert (witness.subject.ranking, witness.subject.count) == (tuple("cba"), 1)
    assert (witness.instance.voters, witness.to_json()["abstains"]) == (instance.voters, True)
    assert check(instance, "condorcet-consistent", parity).witness.winner == "b"


def test_the_last_voter_cannot_abstain():
    assert hunt(lambda x: {x.agents[0].ranking[-1]: 1}, "sd-participation", agents=1).verdict == "verified"


@pytest.mark.parametrize("how", [{"quantiles": "all"}, {"quantiles": 0, "samples": 300}, {"map": True}])
def test_participation_in_every_kind_of_hunt(how):
    assert hunt("plurality-runoff", "participation", agents=4, **how).witness.abstains
    assert hunt("borda", "participation", agents=3, **how)


def test_a_tie_in_a_duel_leaves_no_condorcet_winner():
    assert check(Instance.of("abc bac", 0, lottery={"c": 1}), "condorcet-consistent").verdict == "verified"


def test_cutting_ones_list_short_is_a_lie():
    def rewards_short_lists(instance):
        listed = instance.agents[0].ranking
        return [{listed[0]: 1} if len(listed) == 1 else {}]

    instance = Instance.of("ab", 0, "matching", unranked="unacceptable")
    (result,) = check(instance, "strategyproof", rewards_short_lists)
    assert result.witness.misreport == ("a",)
    assert "any set of items" in str(result.domain)
    assert check(instance, ["strategyproof", "monotonic", "pc-efficient"], "sd").verdict == "verified"


def test_an_agent_with_an_unacceptable_item_envies_one_with_nothing():
    lottery = [{"b": 1}, {}]
    instance = Instance.of("a b", 0, "matching", lottery=lottery, unranked="unacceptable")
    for result in check(instance, ["envy-free", "sd-envy-free", "pc-efficient"]):
        assert result.verdict == "refuted"
        assert result.witness.agent == "1"
        assert str(result)


def test_capacities_trade_names_with_their_items():
    instance = Instance.of("ab ab ba", 0, "matching", capacities={"a": 2})
    assert check(instance, "neutral", "rsd").verdict == "verified"
    assert check(instance, "non-dictatorial", "sd").verdict == "refuted"


def test_quantiles_are_demanded_only_where_they_are_read():
    instance = Instance.of("abc acb bac", None, "matching")
    results = check(instance, ["anonymous", "equal-treatment", "sd-strategyproof"], "probabilistic-serial")
    assert [result.verdict for result in results] == ["verified", "verified", "refuted"]
    assert "quantile" not in str(results[2])
    for axiom, name in (("strategyproof", "rsd"), ("sd-efficient", "sd")):
        with pytest.raises(InputError, match="--quantiles"):
            check(instance, axiom, name)
