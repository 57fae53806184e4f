"""What a hunt does when agents or quantiles are left out."""

import pytest

from tests.search.sweeps.plain_sweep import plain_borda
from verifier import InputError, Instance, check, hunt
from verifier.model.numbers import SNAPPED


@pytest.mark.parametrize(
    ("rule", "how", "agents"),
    [
        ("borda", {}, [2, 3, 4, 5]),
        ("borda", {"options": 4}, [2, 3]),
        ("borda", {"options": 6, "samples": 20}, [2, 3, 4, 5, 6, 7, 8]),
        ("borda", {"quantiles": "all"}, [2, 3]),
        ("borda", {"quantiles": "0,0,1/2"}, [3]),
        ("borda", {"map": True}, [2]),
        ("borda", {"rankings": "weak"}, [2, 3, 4]),
        ("rsd", {}, [2, 3]),
    ],
)
def test_without_agents_it_starts_small_and_says_so(rule, how, agents):
    (result,) = hunt(rule, "ex-post-efficient", **how)
    assert result
    assert result.to_json()["domain"]["agents"] == agents
    assert f"{agents[-1]} agents only" in str(result)


def test_a_refutation_needs_no_such_note():
    assert "notes" not in hunt("borda", "sd-strategyproof")[0].to_json()


@pytest.mark.parametrize("how", [{}, {"samples": 50}, {"jobs": 2}])
def test_a_rule_that_is_seen_not_to_read_quantiles_needs_none(how):
    results = hunt(plain_borda, ["anonymous", "monotonic", "sd-strategyproof"], agents=3, **how)
    assert [bool(result) for result in results] == [True, True, False]
    assert not any(result.assumptions for result in results)


def test_a_rule_that_reads_a_quantile_at_one_profile_is_noticed_even_if_it_hides_that():
    def rarely(instance):
        if all(agent.ranking == tuple("cba") for agent in instance.agents):
            _peek(instance.agents[0])
        return plain_borda(instance)

    with pytest.raises(InputError, match=r"give quantiles.*'rarely' reads them"):
        hunt(rarely, "ex-post-efficient", agents=3)


def _peek(agent):
    try:
        return agent.quantile
    except Exception:
        return 0


@pytest.mark.parametrize("how", [{"samples": 5}, {"count": True}, {"map": True}])
def test_what_needs_a_bounded_number_of_agents(how):
    with pytest.raises(InputError, match="bounded number of agents"):
        hunt("borda", "monotonic", agents="all", **how)


@pytest.mark.parametrize("agents", ["0..", "odd 3..even", "many", "..", "99999.."])
def test_bad_numbers_of_agents(agents):
    with pytest.raises(InputError, match="agents must be"):
        hunt("borda", "monotonic", agents=agents)


def test_an_axiom_for_voting_chooses_rsd_for_voting():
    assert hunt("rsd", "sd-participation", agents=2).domain.setting == "voting"


@pytest.mark.parametrize("how", [{}, {"jobs": 2}, {"samples": 60, "jobs": 2}, {"time_limit": 60}])
def test_snapping_is_listed_as_an_assumption_wherever_the_rule_ran(how):
    def thirds(instance):
        return dict.fromkeys(instance.options, 1 / 3)

    with pytest.raises(InputError, match="--snap"):
        hunt(thirds, "neutral", agents=3, **how)
    (hunted,) = hunt(thirds, "neutral", agents=3, snap=True, **how)
    (checked,) = check(
        Instance.of("abc", None), "neutral", thirds, snap=True, time_limit=how.get("time_limit")
    )
    assert hunted and checked
    assert hunted.assumptions == checked.assumptions == (SNAPPED,)
