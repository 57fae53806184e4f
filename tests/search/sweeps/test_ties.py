"""Weak orders as profiles and as lies."""

import json
from itertools import product
from pathlib import Path

import pytest

from verifier import InputError, Instance, axiom, check, hunt, rule
from verifier.model.domains import STRICT, WEAK

PUBLISHED = Path(__file__).parents[4] / "shared/data/published/sd-impossibility-47.json"


def profile(*rankings):
    return Instance.of([[tier.split(" = ") for tier in text.split(" > ")] for text in rankings], None)


def rewards_ties(instance):
    """The first agent gets her way only if she reports a tie."""
    first = instance.agents[0]
    return {"a" if first.is_strict else first.ranked[0]: 1}


@pytest.mark.parametrize("options", ["a", "ab", "abc", "abcd"])
def test_each_weak_order_is_listed_once(options):
    def order(scores):
        tiers = [
            tuple(o for o, s in zip(options, scores, strict=True) if s == k) for k in sorted(set(scores))
        ]
        return tuple(tier[0] if len(tier) == 1 else tier for tier in tiers)

    expected = set(map(order, product(range(len(options)), repeat=len(options))))
    listed = list(WEAK.over(options))
    assert (set(listed), len(listed), WEAK.count(len(options))) == (expected, len(expected), len(expected))


def test_the_published_profile_at_which_maximal_lotteries_need_a_tied_lie():
    if not PUBLISHED.exists():
        pytest.skip("needs the published profiles")
    instance = profile(*json.loads(PUBLISHED.read_text())["profiles"][24])
    (strict,) = check(instance, "weak-sd-strategyproof", "maximal-lottery")
    assert strict.verdict == "verified"
    assert "--rankings weak" in strict.to_json()["notes"][0]
    witness = check(instance, "weak-sd-strategyproof", "maximal-lottery", rankings="weak").witness
    assert (witness.agent, witness.misreport) == ("3", (("a", "b", "c"), "d"))


def test_maximal_lotteries_need_a_tied_lie_already_with_three_options():
    instance = profile("a > b > c", "b > c > a", "a = c > b")
    assert check(instance, "weak-sd-strategyproof", "maximal-lottery").verdict == "verified"
    witness = check(instance, "weak-sd-strategyproof", "maximal-lottery", rankings="weak").witness
    assert (witness.agent, witness.misreport) == ("1", (("a", "b"), "c"))


def test_a_map_covers_weak_orders_too():
    def mapped(rankings):
        (result,) = hunt(rewards_ties, "strategyproof", agents=1, rankings=rankings, map=True)
        return json.dumps(result.to_json()["map"])

    assert "misreport" in mapped("weak")
    assert "misreport" not in mapped("strict")


def test_only_an_instance_with_ties_gets_the_note():
    assert "--rankings weak" in str(check(profile("a = b > c"), "sd-strategyproof", "dictatorship"))
    assert "Note" not in str(check(profile("a > b > c"), "sd-strategyproof", "dictatorship"))
    (weak,) = check(profile("a = b > c"), "sd-strategyproof", "dictatorship", rankings="weak")
    assert "Note" not in str(weak)
    assert "every weak order as a misreport" in str(weak.domain)


@pytest.mark.parametrize(
    "how",
    [
        {"quantiles": 0},
        {"quantiles": "all"},
        {"quantiles": "grid:2", "jobs": 2},
        {"quantiles": 0, "samples": 200},
        {"quantiles": 0, "samples": 200, "options": "3..6"},
        {"quantiles": 0, "samples": 200, "options": 6},
    ],
)
def test_a_lie_with_ties_is_found_only_when_asked_for(how):
    assert hunt(rewards_ties, "strategyproof", agents=2, **how)
    result = hunt(rewards_ties, "strategyproof", agents=2, rankings="weak", **how)
    assert tuple in map(type, result.witness.misreport)
    assert "strict" not in str(result.domain)


def test_a_users_symmetries_are_not_relied_on_with_ties():
    @rule(anonymous=True, neutral=True)
    def fair_on_strict_rankings(instance):
        first, second = instance.agents
        if second.is_strict and not first.is_strict:
            return {second.ranked[-1]: 1}
        return {min(instance.options, key=lambda option: first.rank_of[option] + second.rank_of[option]): 1}

    (result,) = hunt(
        fair_on_strict_rankings, "ex-post-efficient", agents=2, options=2, rankings="weak", count=True
    )
    assert (result.cases, result.violations, result.assumptions) == (9, 2, ())


def test_joining_a_lone_option_is_a_step_up_only_with_weak_orders():
    def shuns_ties(instance):
        agent = instance.agents[0]
        return {"a": "1/2", "b": "1/2"} if agent.is_strict else {"a": 1}

    assert check(profile("a > b"), "monotonic", shuns_ties).verdict == "verified"
    assert check(profile("a > b"), "monotonic", shuns_ties, rankings="weak").witness.promoted == "b"


def test_dictators_stay_dictators_with_ties():
    for name in ("dictatorship", "sd"):
        result = hunt(name, "non-dictatorial", agents=2, options=3, quantiles=0, rankings="weak")
        assert (result.verdict, result.cases) == ("refuted", 169)
    assert hunt("borda", "non-dictatorial", agents=2, quantiles=0, rankings="weak").verdict == "verified"
    last_of_her_best = rule(lambda instance: {instance.agents[0].tiers[0][-1]: 1})
    assert (
        hunt(last_of_her_best, "non-dictatorial", agents=2, quantiles=0, rankings="weak").witness.agent == "1"
    )


def test_rsd_in_voting_is_efficient_ex_post_where_random_dictatorship_is_not():
    domain = {"agents": 2, "rankings": "weak", "setting": "voting"}
    assert hunt("rsd", ["ex-post-efficient", "sd-strategyproof"], **domain).verdict == "verified"
    assert hunt("random-dictatorship", "ex-post-efficient", **domain).verdict == "refuted"


def test_refusals():
    with pytest.raises(InputError, match="needs strict rankings"):
        hunt("top-two", "monotonic", agents=2, rankings="weak")
    with pytest.raises(InputError, match="needs strict rankings"):
        check(profile("a > b"), "monotonic", "top-two", rankings="weak")
    with pytest.raises(InputError, match="did you mean 'weak'"):
        hunt("borda", "monotonic", agents=2, rankings="week")


def test_a_users_axiom_about_all_profiles_must_be_told_of_ties():
    def never_b(instance, rule, rankings=STRICT):
        agent = instance.agents[0]
        return not any(
            rule(instance.with_agent(0, agent.replace(ranking=ranking)))["b"]
            for ranking in rankings.over(instance.options)
        )

    domain = {"agents": 1, "quantiles": 0}
    with pytest.raises(InputError, match="needs_rankings"):
        hunt(rewards_ties, axiom(never_b, scope="domain"), rankings="weak", **domain)
    told = axiom(never_b, scope="domain", needs_rankings=True)
    assert hunt(rewards_ties, told, **domain).verdict == "verified"
    assert hunt(rewards_ties, told, rankings="weak", **domain).verdict == "refuted"
