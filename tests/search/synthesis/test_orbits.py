"""Tables by orbit, cloning, and certificates for whole cells."""

import json
from fractions import Fraction
from itertools import product

import pytest

import verifier
from verifier import InputError, synthesize
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.impossibility import KEPT_BY_CLONING
from verifier.recheck.records import hold_check
from verifier.search.synthesis.question import SUPPORTED

BOTH = ["efficient", "strategyproof"]
ANONYMOUS = [*BOTH, "anonymous"]


def held(result, **domain):
    check = result.to_json()
    return hold_check(check | {"domain": check["domain"] | domain}, result.certificate)


@pytest.mark.parametrize(
    ("agents", "h", "verdict"), [(6, "2/5", "impossible"), (7, "2/5", "exists"), (9, "1/4", "impossible")]
)
def test_known_answers_on_multisets(agents, h, verdict):
    answer = synthesize(ANONYMOUS, agents=agents, quantiles=h)
    assert answer.verdict == verdict and held(answer.as_result(verdict)) == []


@pytest.mark.parametrize(
    ("axioms", "question", "listed"),
    [
        (ANONYMOUS, {"agents": 3, "quantiles": "2/5"}, 56),
        (ANONYMOUS, {"agents": 3, "quantiles": "1/2,2/5,1/2"}, 126),
        ([*BOTH, "neutral"], {"agents": 3, "quantiles": "2/5"}, 36),
        ([*ANONYMOUS, "neutral"], {"agents": 3, "quantiles": "2/3", "setting": "matching"}, 10),
        ([*ANONYMOUS, "neutral"], {"agents": 2, "quantiles": "2/3", "rankings": "weak"}, 21),
    ],
)
def test_a_table_by_orbit_has_its_axioms_at_every_profile(tmp_path, axioms, question, listed):
    synthesize(axioms, out=tmp_path, **question)
    assert len(json.loads((tmp_path / "rule.json").read_text())["tables"][0]["choices"]) == listed
    assert (
        verifier.hunt(str(tmp_path / "rule.json"), axioms, symmetry=False, **question).verdict == "verified"
    )


def test_a_lottery_without_its_profiles_symmetry_is_refused(tmp_path):
    table = synthesize(["anonymous", "neutral"], agents=2, options=2, quantiles="1/2").certificate
    table |= {"lotteries": [{"a": 1}], "tables": [table["tables"][0] | {"choices": [0, 0]}]}
    with pytest.raises(Rejected, match="profile ab ba: the lottery does not follow a trade"):
        check_certificate(table)
    (tmp_path / "rule.json").write_text(json.dumps(table))
    with pytest.raises(InputError, match=r"choices\[1\] lacks a symmetry"):
        verifier.hunt(str(tmp_path / "rule.json"), "neutral", agents=2, quantiles="1/2")


def test_a_large_electorate_is_settled_by_a_divisor(tmp_path):
    answer = synthesize(ANONYMOUS, agents=100, quantiles="2/5")
    assert (answer.verdict, answer.domain.sizes) == ("impossible", ((100, 3),))
    verifier.write_folder(answer, tmp_path)
    outcome = verifier.recheck(tmp_path)
    assert outcome.ok and not outcome.unchecked and "cloning lemma" in str(outcome)
    with pytest.raises(InputError, match="too large"):
        synthesize(ANONYMOUS, agents=101, quantiles="2/5")


def test_cloning_reaches_the_multiples_and_no_others():
    result = synthesize(ANONYMOUS, agents=2, quantiles="[1/3,1/2)", common=True).for_multiples().as_result()
    assert "every even number of agents" in str(result.domain) and held(result) == []
    for forged in ({"step": 1}, {"step": 3}, {"sizes": [[3, 3]], "agents": [3]}):
        with pytest.raises(Rejected, match="sizes differ"):
            held(result, **forged)


@pytest.mark.parametrize(
    ("axioms", "question", "fault"),
    [
        # Two agents have no such rule at 2/5, but four have.
        ([*BOTH, "non-dictatorial"], {"quantiles": "2/5"}, "does not preserve non-dictatorial"),
        ([*BOTH, "no-top-guarantee"], {"quantiles": "2/5"}, "does not preserve no-top-guarantee"),
        (ANONYMOUS, {"quantiles": "2/5", "unlike": "uniform"}, "does not preserve unlike"),
        (["efficient", "anonymous"], {"quantiles": "1/4", "setting": "matching"}, "is for voting"),
        (["efficient", "proportional", "anonymous", "neutral"], {"quantiles": "1/4,1/4"}, "common quantile"),
    ],
)
def test_cloning_is_refused_where_it_does_not_apply(axioms, question, fault):
    answer = synthesize(axioms, agents=2, **question)
    assert answer.verdict == "impossible" and "cloning" not in check_certificate(answer.certificate)
    with pytest.raises(InputError, match=fault):
        answer.for_multiples()
    with pytest.raises(Rejected, match=fault):
        held(answer.as_result(), step=2)


@pytest.mark.parametrize("axiom", KEPT_BY_CLONING)
def test_a_rule_for_clones_keeps_each_axiom_that_the_lemma_names(axiom):
    assert axiom in SUPPORTED
    question = {"quantiles": "2/5", "endowment": "uniform" if axiom == "individually-rational" else None}
    rule = synthesize(axiom, agents=4, options=2, **question).rule

    def for_two(instance):
        return rule(verifier.Instance.of([a.ranking for a in instance.agents] * 2, "2/5", options="ab"))

    assert verifier.hunt(for_two, axiom, agents=2, options=2, **question).verdict == "verified"


@pytest.fixture(scope="module")
def middle():
    return synthesize(ANONYMOUS, agents=3, quantiles="(1/3,1/2)", common=True).certificate


@pytest.mark.parametrize("h", [Fraction(334, 1000), Fraction(499, 1000)])
def test_the_affine_lotteries_are_a_rule_far_from_the_sample(middle, h):
    (table,) = middle["tables"]
    value = lambda p: sum(map(Fraction, p[1:])) * h + Fraction(p[0]) if isinstance(p, list) else Fraction(p)  # noqa: E731
    lotteries = [dict(zip("abc", map(value, rows[0]), strict=True)) for rows in table["lotteries"]]
    words = sorted("".join(w) for w in product("abc", repeat=3) if len(set(w)) == 3)
    multisets = [p for p in product(words, repeat=3) if list(p) == sorted(p)]
    chosen = dict(zip(multisets, table["choices"], strict=True))

    def rule(instance):
        return lotteries[chosen[tuple(sorted("".join(agent.ranking) for agent in instance.agents))]]

    assert verifier.hunt(rule, ANONYMOUS, agents=3, quantiles=h).verdict == "verified"


@pytest.mark.parametrize("quantiles", ["(1/4,1/2)", "(0,1/3)", "(3/10,2/5)"])
def test_a_table_is_not_stretched_to_where_no_rule_exists(middle, quantiles):
    with pytest.raises(Rejected):
        check_certificate(middle | {"statement": middle["statement"] | {"quantiles": quantiles}})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda table: {"exclusions": []}, "cannot do better"),
        (lambda table: {"exclusions": [{"demands": [[0, [0, 1, 0, 0], "a", 1]]}]}, "no contradiction"),
        (lambda table: {"orbits": []}, "one choice a profile"),
        (lambda table: {"lotteries": [[["1/2", "1/2", [0, 1, 0, 0]]]] * 99}, "sum to 1"),
        (lambda table: {"lotteries": [[["3/5", "2/5", "0"]]] * 99}, "changes within the cell"),
    ],
)
def test_an_altered_cell_is_rejected(middle, change, fault):
    (table,) = middle["tables"]
    with pytest.raises(Rejected, match=fault):
        check_certificate(middle | {"tables": [table | change(table)]})


def test_anonymity_is_demanded_where_two_quantiles_cross():
    found = synthesize("efficient", agents=2, options=1, quantiles="(0,1/3)").certificate
    forged = found | {"cover": [{"table": 0, "agents": [0, 1]}], "tables": found["tables"][:1]}
    assert check_certificate(forged)
    with pytest.raises(Rejected, match="equal in part of the cell"):
        check_certificate(forged | {"statement": found["statement"] | {"axioms": ["anonymous"]}})


@pytest.mark.parametrize(
    ("axioms", "question"),
    [
        (ANONYMOUS, {"agents": 2, "common": True}),
        (["efficient", "envy-free"], {"agents": 2}),
        ([*BOTH, "equal-treatment"], {"agents": 2, "rankings": "weak"}),
        ([*BOTH, "condorcet-consistent"], {"agents": 3, "common": True}),
    ],
)
def test_all_of_a_mixed_answer_is_certified(tmp_path, axioms, question):
    answer = synthesize(axioms, quantiles="[2/5,1/2]", **question)
    result = answer.as_result("mixed")
    assert answer.mixed and "None is" in check_certificate(result.certificate) and held(result) == []
    verifier.write_folder(answer, tmp_path)
    assert (verifier.recheck(tmp_path).ok, verifier.recheck(tmp_path).unchecked) == (True, 0)
    (tmp_path / "existence.json").write_bytes((tmp_path / "rule.json").read_bytes())
    assert not verifier.recheck(tmp_path).ok
    (tmp_path / "existence.json").unlink()
    assert not verifier.recheck(tmp_path).ok


def test_an_expected_interval_must_be_the_certified_one():
    answer = synthesize(ANONYMOUS, agents=2, quantiles="all", common=True)
    right, wrong = answer.as_result("[1/2,1)"), answer.as_result("(1/2,1)")
    assert (right.verdict, wrong.verdict, held(right), held(wrong)) == ("verified", "refuted", [], [])
    for forged in (wrong.to_json() | {"verdict": "verified"}, right.to_json() | {"axiom": wrong.axiom}):
        with pytest.raises(Rejected):
            hold_check(forged, right.certificate)


@pytest.fixture(scope="module")
def everywhere():
    return synthesize([*BOTH, "non-dictatorial"], agents=4, quantiles="(0,1/3)", common=True).certificate


def test_a_proof_at_every_profile_is_small_and_needs_each_of_its_parts(everywhere):
    (proof,) = everywhere["proofs"]
    assert len(json.dumps(everywhere)) < 10_000
    for part in ("exclusions", "meets"):
        with pytest.raises(Rejected, match="does not follow"):
            check_certificate(
                everywhere | {"proofs": [proof | {"everywhere": proof["everywhere"] | {part: []}}]}
            )
    for change in (
        {"quantiles": "(0,1/2)"},
        {"axioms": ["efficient", "non-dictatorial"]},
        {"axioms": ["strategyproof", "non-dictatorial"]},
    ):
        with pytest.raises(Rejected):
            check_certificate(everywhere | {"statement": everywhere["statement"] | change})
