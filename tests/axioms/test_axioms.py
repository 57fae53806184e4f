from fractions import Fraction as F
from itertools import permutations

import pytest
from hypothesis import given

from tests.strategies import instances, with_lottery
from verifier import Agent, Instance, check, rank, stochastically_dominates
from verifier.axioms import AXIOMS, explain

HALVES = {"a": "1/2", "b": "1/2"}


def matching(profile, quantiles=0, **fields):
    return Instance.of(profile, quantiles, "matching", **fields)


def last_choice(instance):
    return {instance.agents[0].ranking[-1]: 1}


# For each axiom: a rule and an instance that refute it, and a pair at which it holds.
CASES = {
    "efficient": (
        ("uniform", Instance.of("abc bca cab", "1/4")),
        ("uniform", Instance.of("abc bca cab", "1/3")),
    ),
    "sd-efficient": (("rsd", matching("abcd abcd badc badc")), ("rsd", matching("abc acb bac"))),
    "ex-post-efficient": (("uniform-matching", matching("ab ba")), ("rsd", matching("abcd abcd badc badc"))),
    "strategyproof": (("plurality", Instance.of("abc bca cba", 0)), ("sd", matching("abc abc abc", "1/3"))),
    "quantile-strategyproof": (("sdef", matching("abc acb acb")), ("sd", matching("abc acb acb"))),
    "sd-strategyproof": (("probabilistic-serial", matching("abc acb bac")), ("rsd", matching("abc acb bac"))),
    "weak-sd-strategyproof": (
        ("plurality", Instance.of("abc bca cba", 0)),
        ("probabilistic-serial", matching("abc acb bac")),
    ),
    "pc-strategyproof": (
        ("plurality", Instance.of("abc bca cba", 0)),
        ("random-dictatorship", Instance.of("abc bca cba", 0)),
    ),
    "pc-efficient": (
        ("random-dictatorship", Instance.of("abc bac cab", 0)),
        ("maximal-lottery", Instance.of("abc bac cab", 0)),
    ),
    "participation": ((last_choice, Instance.of("ab ba", 0)), ("borda", Instance.of("abc bca cab", 0))),
    "sd-participation": (
        ("maximal-lottery", Instance.of("abc abc bca cab", 0)),
        ("random-dictatorship", Instance.of("abc bca cab", 0)),
    ),
    "weak-sd-participation": (
        (last_choice, Instance.of("ab ba", 0)),
        ("maximal-lottery", Instance.of("abc bca cab", 0)),
    ),
    "condorcet-consistent": (
        ("borda", Instance.of("abc abc abc bca bca", 0)),
        ("maximal-lottery", Instance.of("abc abc abc bca bca", 0)),
    ),
    "equal-treatment": (("sd", matching("ab ab")), ("sd", matching("ab ab", [0, "1/2"]))),
    "monotonic": ((last_choice, Instance.of("ab", 0)), ("borda", Instance.of("abc bca c", 0))),
    "proportional": (("sd", matching("ab ab", [0, "1/2"])), ("sdp", matching("ab ab", [0, "1/2"]))),
    "individually-rational": (
        ("dictatorship", Instance.of("ab ba", "1/2", endowment=HALVES)),
        ("dictatorship", Instance.of("ab ba", "1/4", endowment=HALVES)),
    ),
    "envy-free": (("sdef", matching("ab ab", "1/4")), ("sdef", matching("ab ab", ["0.3", "0.2"]))),
    "sd-envy-free": (("rsd", matching("abc bac bca")), ("probabilistic-serial", matching("abc bac bca"))),
    "anonymous": (
        ("dictatorship", Instance.of("ab ba", 0)),
        ("dictatorship", Instance.of("ab ba", [0, "1/2"])),
    ),
    "neutral": (("plurality", Instance.of("ab ba", 0)), ("maximal-lottery", Instance.of("ab ba", 0))),
    "non-dictatorial": (
        ("sd", matching("abc abc abc")),
        ("majority-compromise", Instance.of("abc abc abc", "1/3")),
    ),
    "no-top-guarantee": (
        ("majority-compromise", Instance.of("abc abc", "1/3")),
        ("borda", Instance.of("abc abc", 0)),
    ),
}


@pytest.mark.parametrize("axiom", AXIOMS)
def test_each_axiom_can_fail_and_can_hold(axiom):
    (bad_rule, bad), (good_rule, good) = CASES[axiom]
    assert check(good, axiom, good_rule).verdict == "verified"
    witness = check(bad, axiom, bad_rule).witness
    assert witness.to_json()["explanation"] in " ".join(str(witness).split())


@given(with_lottery(instances("matching", most=5)))
def test_envy_equals_comparing_every_pair(instance):
    pairs = [
        (agent, own, other)
        for agent, own in zip(instance.agents, instance.lottery, strict=True)
        for other in instance.lottery
    ]
    assert bool(check(instance, "envy-free")) == all(
        rank(own, a) <= rank(other, a) for a, own, other in pairs
    )
    assert bool(check(instance, "sd-envy-free")) == all(
        stochastically_dominates(x, y, a) for a, x, y in pairs
    )


@given(with_lottery(instances("voting")) | with_lottery(instances("matching")))
def test_sd_efficiency_implies_ex_post_efficiency(instance):
    strong, weak = check(instance, ["sd-efficient", "ex-post-efficient"])
    assert weak or not strong


def test_ex_post_efficiency_of_the_uniform_lottery():
    instance = matching("abcd abcd abcd abcd")
    assert check(instance, "ex-post-efficient", "uniform-matching")
    assert not check(matching("abc abc bac"), "ex-post-efficient", "uniform-matching")


@pytest.mark.parametrize("rule", ["borda", "majority-compromise", "dictatorship"])
def test_one_voter_of_a_group_stands_for_all(rule):
    @given(instances("voting", most=3, ties=False, counts=True, options=3))
    def holds(instance):
        axioms = ["strategyproof", "monotonic"]
        grouped, listed = check(instance, axioms, rule), check(instance.expanded(), axioms, rule)
        assert [result.verdict for result in grouped] == [result.verdict for result in listed]

    holds()


def test_too_many_misreports_is_undecided_not_verified():
    result = check(Instance.of("abcdefghi ihgfedcba", 0), "strategyproof", "dictatorship")
    assert result.verdict == "undecided"


def test_a_lie_is_judged_by_the_true_ranking_and_quantile():
    witness = check(matching("abc acb acb"), "quantile-strategyproof", "sdef", reportable=["3/4"]).witness
    assert (witness.agent, witness.misreported_quantile) == ("3", F(3, 4))
    assert rank(witness.changed_lottery[2], witness.subject) < witness.instance.ranks[2]


def test_every_misreport_is_tried():
    for lie in list(permutations("abc"))[1:]:
        instance = Instance([Agent("1", 0, ["a", "b", "c"])])
        witness = check(
            instance, "strategyproof", lambda i, lie=lie: {"ca"[i.agents[0].ranking == lie]: 1}
        ).witness
        assert witness.misreport == lie


@pytest.mark.parametrize(
    ("axiom", "name"),
    [
        ("strategyproof", "manipulation"),
        ("sd-strategyproof", "sd_manipulation"),
        ("envy-free", "envy"),
        ("sd-envy-free", "sd_envy"),
    ],
)
def test_explanations_that_users_may_borrow_take_a_witness_alone(axiom, name):
    rule, instance = CASES[axiom][0]
    witness = check(instance, axiom, rule).witness
    assert getattr(explain, name)(witness) == witness.explanation()
