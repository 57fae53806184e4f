"""Ties, listed profiles, and a rule to differ from."""

import pytest

import verifier
from verifier import InputError, synthesize
from verifier.recheck import Rejected, check_certificate

BOTH = ["efficient", "strategyproof"]
ANONYMOUS = [*BOTH, "anonymous"]


def test_a_proof_with_ties_does_not_pass_for_strict_rankings():
    question = {"agents": 3, "options": 2, "quantiles": "1/4"}
    axioms = ["efficient", "anonymous", "neutral"]
    assert synthesize(axioms, **question).verdict == "exists"
    answer = synthesize(axioms, rankings="weak", **question)
    assert "weak orders" in str(answer.domain) and "brackets are tied" in str(answer)
    statement = {key: value for key, value in answer.certificate["statement"].items() if key != "rankings"}
    with pytest.raises(Rejected, match="one ranking an agent"):
        check_certificate(answer.certificate | {"statement": statement})


def test_a_core_is_contradictory_and_each_of_its_profiles_is_needed():
    found = synthesize(ANONYMOUS, agents=2, quantiles="1/3")
    core = [[" > ".join(word) for word in profile["rankings"]] for profile in found.core_profiles]
    answer = synthesize(ANONYMOUS, profiles=core, quantiles="1/3")
    assert (answer.verdict, answer.cases) == ("impossible", len(core))
    for k in range(len(core)):
        fewer = synthesize(ANONYMOUS, profiles=core[:k] + core[k + 1 :], quantiles="1/3")
        assert (fewer.verdict, fewer.rule, fewer.certificate) == ("undecided", None, None)
        assert "listed profiles" in fewer.reason


def test_listed_profiles_may_be_larger_than_any_whole_domain():
    profile = ["a > b > c > d"] * 6 + ["b > a > c > d"] * 6
    answer = synthesize(["efficient", "anonymous", "neutral"], profiles=[profile], quantiles="1/4")
    assert answer.verdict == "impossible"


@pytest.mark.parametrize(
    ("axioms", "h", "rule", "verdict", "said"),
    [
        (["efficient"], "2/3", "uniform", "impossible", "it is the only one"),
        (["efficient"], "1/4", "dictatorship", "exists", "unlike 'dictatorship'"),
        (ANONYMOUS, "0", "uniform", "impossible", "No rule has the axioms at all"),
        (["efficient", "neutral"], "2/3", "always_first", "exists", "unlike"),
    ],
)
def test_what_an_answer_says_of_the_given_rule(tmp_path, axioms, h, rule, verdict, said):
    rival = {"always_first": lambda instance: {instance.options[0]: 1}}.get(rule, rule)
    answer = synthesize(axioms, agents=2, quantiles=h, unlike=rival)
    assert answer.verdict == verdict and said in str(answer)
    verifier.write_folder(answer, tmp_path)
    outcome = verifier.recheck(tmp_path)
    assert outcome.ok and "the recorded ranks" in str(outcome)


def test_a_rule_with_the_only_representatives_may_still_lack_the_axioms():
    answer = synthesize(["efficient", "neutral"], agents=2, quantiles="1/2", options=2, unlike="q-plurality")
    assert answer.verdict == "impossible" and "only one" in str(answer)
    lopsided = {"a": "3/5", "b": "2/5"}
    answer = synthesize(
        ["efficient", "neutral"], agents=2, quantiles="3/5", options=2, unlike=lambda _: lopsided
    )
    assert answer.verdict == "impossible" and "itself fails neutral" in str(answer)


def test_other_recorded_ranks_break_the_proof():
    certificate = synthesize("efficient", agents=2, quantiles="2/3", unlike="uniform").certificate
    (reference,) = certificate["reference"]
    forged = [reference | {"ranks": ["21", *reference["ranks"][1:]]}]
    with pytest.raises(Rejected, match="is not unlike's"):
        check_certificate(certificate | {"reference": forged})


def test_a_table_must_differ_from_the_recorded_ranks():
    table = synthesize("efficient", agents=2, quantiles="2/3").certificate
    reference = [{"quantiles": ["2/3", "2/3"], "ranks": ["11"] * 36}]
    with pytest.raises(Rejected, match="same ranks"):
        check_certificate(table | {"statement": table["statement"] | {"unlike": "x"}, "reference": reference})


@pytest.mark.parametrize(
    ("axioms", "arguments", "message"),
    [
        ("non-dictatorial", {"rankings": "weak"}, "needs strict rankings"),
        ("no-top-guarantee", {"profiles": [["a > b", "b > a"]]}, "speaks of all profiles"),
        ("efficient", {"profiles": [["a > b", "b > a"]], "unlike": "uniform"}, "speaks of all profiles"),
        ("efficient", {"unlike": "uniform", "quantiles": "all"}, "finitely many"),
        ("efficient", {"rankings": "weak", "agents": 5}, "371,293 profiles"),
        (ANONYMOUS, {"agents": 25}, "142,506 profiles that differ by more than names"),
    ],
)
def test_refusals(axioms, arguments, message):
    with pytest.raises(InputError, match=message):
        synthesize(axioms, **{"agents": 2, "quantiles": "2/3"} | arguments)
