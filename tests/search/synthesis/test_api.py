import json
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from tests.search.synthesis.real_twin import rule_exists
from verifier import InputError, synthesize
from verifier.recheck import check_certificate
from verifier.search.synthesis import deciding
from verifier.search.synthesis.question import SUPPORTED

BOTH = ["efficient", "strategyproof"]
LIMITS = [
    *("formula._MOST_LEADERS_LISTED", "formula._MOST_LEADERS_SPELLED_OUT", "core._MOST_LEADERS_KEPT"),
    *("misreports._MOST_LINKED_IN_PAIRS", "deciding._FEWEST_TO_TRY_SYMMETRIC"),
]
QUANTILES = [Fraction(h) for h in ("0", "1/4", "1/3", "2/5", "1/2", "3/5", "2/3")]


@pytest.mark.parametrize(
    ("options", "agents", "h", "axiom", "verdict"),
    [
        (3, 2, "grid:12", "no-top-guarantee", "impossible"),
        (3, 3, "1/4", "no-top-guarantee", "impossible"),
        (3, 3, "1/3", "anonymous", "exists"),
        (3, 4, "2/5", "anonymous", "impossible"),
        (3, 4, "2/5", "no-top-guarantee", "exists"),
        (4, 2, "1/3", "anonymous", "impossible"),
        (4, 2, "1/2", "anonymous", "exists"),
        (4, 3, "2/5", "anonymous", "exists"),
    ],
)
def test_known_answers(options, agents, h, axiom, verdict):
    answer = synthesize([*BOTH, axiom], agents=agents, options=options, quantiles=h)
    assert (answer.verdict, answer.mixed) == (verdict, False)
    assert (answer.rule is None) == (verdict == "impossible")
    assert check_certificate(answer.certificate).startswith("No" if verdict == "impossible" else "The tabled")


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.data())
def test_agrees_with_a_search_over_real_probabilities(data):
    setting = data.draw(st.sampled_from(["matching", "voting"]))
    agents, options = data.draw(st.sampled_from([(2, 2), (3, 2), (2, 2), (1, 3), (2, 1)]))
    vector = tuple(data.draw(st.lists(st.sampled_from(QUANTILES), min_size=agents, max_size=agents)))
    vector = data.draw(st.sampled_from([vector[:1] * agents, vector]))
    rankings = data.draw(st.sampled_from(["strict", "weak"]))
    unusable = {"individually-rational", "non-dictatorial" if rankings == "weak" else ""}
    unusable |= {"envy-free", "equal-treatment"} if setting == "voting" else {"condorcet-consistent"}
    usable = [axiom for axiom in SUPPORTED if axiom not in unusable]
    axioms = data.draw(st.lists(st.sampled_from(["efficient", *usable]), min_size=2, max_size=5))
    reportable = [data.draw(st.sampled_from(QUANTILES))] if "quantile-strategyproof" in axioms else None
    unlike = data.draw(st.sampled_from([None, None, "uniform" if setting == "voting" else "sd"]))
    asked = {"setting": setting, "reportable": reportable, "rankings": rankings, "unlike": unlike}
    with pytest.MonkeyPatch.context() as patch:
        # Small questions then take the ways that are meant for large ones.
        for name in LIMITS if data.draw(st.booleans()) else ():
            patch.setattr(f"verifier.search.synthesis.{name}", 0)
        answer = synthesize(axioms, agents=agents, options=options, quantiles=vector, **asked)
    exists = rule_exists(axioms, setting, vector, options, reportable or (), None, rankings, unlike)
    assert answer.verdict == ("exists" if exists else "impossible")
    assert check_certificate(answer.certificate)


@pytest.mark.parametrize(
    ("setting", "agents", "h", "verdict"),
    [
        # A tie between two options must be a fair coin, which pleases somebody only from h = 1/2 on.
        ("voting", 2, "49/100", "impossible"),
        ("voting", 2, "1/2", "exists"),
        ("voting", 3, "0", "exists"),
        ("matching", 2, "49/100", "impossible"),
        ("matching", 2, "1/2", "exists"),
    ],
)
def test_a_lottery_is_fixed_by_its_profiles_symmetries(setting, agents, h, verdict):
    axioms = ["efficient", "anonymous", "neutral"]
    assert synthesize(axioms, agents=agents, options=2, quantiles=h, setting=setting).verdict == verdict
    assert rule_exists(axioms, setting, (Fraction(h),) * agents, 2) == (verdict == "exists")


@pytest.mark.parametrize(
    ("h", "verdict"), [("1/4", "impossible"), ("1/4,2/5", "impossible"), ("1/2", "exists")]
)
def test_the_leaner_clauses_of_large_questions_give_the_same_answers(monkeypatch, h, verdict):
    monkeypatch.setattr("verifier.search.synthesis.misreports._MOST_LINKED_IN_PAIRS", 0)
    assert synthesize([*BOTH, "non-dictatorial"], agents=2, quantiles=h).verdict == verdict


def test_a_scarce_item_may_be_withheld():
    axioms = ["strategyproof", "no-top-guarantee", "individually-rational"]
    nothing = [{"unassigned": 1}] * 2
    answer = synthesize(axioms, agents=2, options=1, quantiles="2/3", setting="matching", endowment=nothing)
    assert answer.verdict == "exists" and check_certificate(answer.certificate)


def test_an_endowment_is_respected():
    owned = {"1": {"a": "3/4", "b": "1/4"}, "2": {"a": "1/4", "b": "3/4"}}
    sizes = {"agents": 2, "setting": "matching", "endowment": owned}
    for axioms, verdict in ((BOTH, "exists"), (["envy-free"], "impossible")):
        axioms = [*axioms, "individually-rational"]
        assert synthesize(axioms, quantiles="1/4", **sizes).verdict == verdict
        twin = rule_exists(axioms, "matching", (Fraction(1, 4),) * 2, 2, endowment=owned)
        assert twin == (verdict == "exists")


def test_a_table_takes_reported_quantiles():
    axioms = ["efficient", "proportional", "quantile-strategyproof"]
    rule = synthesize(axioms, agents=2, quantiles="grid:3", setting="matching").rule
    assert (
        verifier.hunt(rule, axioms, agents=2, quantiles="grid:3", reportable="grid:3").verdict == "verified"
    )


def test_no_rule_in_a_box_has_a_certificate_for_every_real_vector():
    answer = synthesize([*BOTH, "non-dictatorial"], agents=2, quantiles="[0,1/3)")
    assert (answer.answer, answer.regions) == ("impossible", 10)
    assert check_certificate(answer.certificate).endswith("at any quantile vector of [0,1/3).")
    assert answer.as_result().verdict == "verified"
    assert answer.as_result(expect="exists").verdict == "refuted"


def test_a_mixed_answer_verifies_neither_claim():
    answer = synthesize([*BOTH, "anonymous"], agents=3, quantiles="all", common=True)
    assert (answer.verdict, answer.mixed, answer.rule) == ("impossible", True, None)
    assert [(str(box), v) for box, v in answer.intervals] == [
        ("[0,1/3)", "impossible"),
        ("[1/3,1)", "exists"),
    ]
    assert "throughout the domain" in str(answer) and answer.to_json()["mixed"] is True
    verdicts = [answer.as_result(expect).verdict for expect in ("impossible", "exists", "mixed")]
    assert verdicts == ["refuted", "refuted", "verified"]


def test_a_mixed_answer_says_so_in_its_first_line():
    answer = synthesize(["efficient", "envy-free"], agents=2, quantiles="{1/4,1/2}")
    assert "impossible at some quantiles only" in str(answer).splitlines()[0]


@pytest.mark.parametrize(
    ("quantiles", "kind"), [("1/2", "rule-table"), ("[1/2,1/2]", "rule-table"), ("[1/2,3/5]", "existence")]
)
def test_existence_carries_a_certificate(quantiles, kind):
    result = synthesize(BOTH, agents=2, options=2, quantiles=quantiles).as_result(expect="exists")
    assert (result.verdict, result.certificate["kind"]) == ("verified", kind)


def test_distinct_leaves_out_the_diagonal():
    question = {"agents": 2, "quantiles": "[1/3,1/2)"}
    assert synthesize([*BOTH, "anonymous"], **question).mixed
    assert synthesize([*BOTH, "anonymous"], distinct=True, **question).verdict == "exists"
    assert synthesize([*BOTH, "non-dictatorial"], distinct=True, **question).answer == "impossible"


def test_the_core_is_small_and_each_case_ends_in_a_contradiction():
    answer = synthesize([*BOTH, "anonymous"], agents=2, quantiles="1/3")
    text = str(answer)
    assert len(answer.core_profiles) <= 12
    assert text.count("Case ") == text.count("Contradiction.") >= 2
    assert "can report" in text and "rules out" in text and "tabular" in answer.to_latex()


def test_a_profile_with_no_lottery_is_explained():
    answer = synthesize(["efficient", "envy-free"], agents=2, quantiles="1/4")
    assert "no lottery that gives them is envy-free" in str(answer)


def test_without_certifying_the_answer_says_what_it_rests_on():
    answer = synthesize([*BOTH, "anonymous"], agents=2, quantiles="1/3", certify=False)
    assert (answer.verdict, answer.certificate, answer.to_json()["certified"]) == ("impossible", None, False)
    assert "rests on the SAT solver" in str(answer)


def test_a_wrong_table_is_never_called_a_rule(monkeypatch):
    always_a = dict.fromkeys(range(36), (Fraction(1), Fraction(0), Fraction(0)))
    monkeypatch.setattr(deciding.Formula, "solve", lambda _: always_a)
    answer = synthesize("efficient", agents=2, quantiles=0)
    assert (answer.verdict, answer.rule, answer.certificate) == ("undecided", None, None)


def test_a_wrong_clause_never_gives_an_impossibility(monkeypatch):
    monkeypatch.setattr("verifier.search.synthesis.clauses.best_ranks", lambda *_: [(1, 1)])
    assert synthesize("efficient", agents=2, quantiles=0).verdict == "undecided"


def test_a_time_limit_gives_undecided(tmp_path):
    answer = synthesize(
        [*BOTH, "non-dictatorial"], agents=3, options=4, quantiles=0, time_limit=0.2, out=tmp_path
    )
    assert answer.verdict == answer.as_result().verdict == "undecided" and "time limit" in answer.reason
    assert not list(tmp_path.iterdir())


def test_the_written_files_depend_on_neither_jobs_nor_hashing(tmp_path):
    script = (
        "import sys, verifier; verifier.synthesize(['efficient', 'strategyproof', 'anonymous'], agents=2, "
        "quantiles='{1/4,1/2}', jobs=int(sys.argv[1]), out=sys.argv[2])"
    )
    for k in "12":
        subprocess.run([sys.executable, "-c", script, k, tmp_path / k], env={"PYTHONHASHSEED": k}, check=True)
    for name in ("rule.json", "certificate.json"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()
    assert json.loads((tmp_path / "1/certificate.json").read_text())["statement"]["scope"] == "some"
    assert verifier.recheck(tmp_path / "1").ok


@pytest.mark.parametrize(
    ("axioms", "arguments", "message"),
    [
        ("monotonic", {}, "cannot synthesize for axiom"),
        (lambda instance, lottery: True, {}, "is not built in"),
        ("efficient", {"agents": 5, "options": 5}, "24,883,200,000 profiles"),
        ("efficient", {"agents": 1000}, "too large"),
        ("efficient", {"quantiles": "grid:1000"}, "1,000,000 quantile vectors"),
        ("efficient", {"agents": "2..3"}, "one number of agents"),
        ("efficient", {"agents": 4, "quantiles": "all"}, "common quantile"),
        ("efficient", {"distinct": True}, "empty"),
        ("efficient", {"quantiles": "0,0,0"}, "3 quantiles"),
        ("efficient", {"reportable": "grid:2"}, "only to the axiom"),
        ("envy-free", {"setting": "voting"}, "is for matching"),
        ("individually-rational", {}, "needs an endowment"),
        ("quantile-strategyproof", {}, "needs a grid"),
        ("quantile-strategyproof", {"quantiles": "all"}, "finitely many"),
        ("neutral", {"endowment": {"a": 1}}, "all options alike"),
        ("anonymous", {"setting": "matching", "endowment": "identity"}, "equal endowments"),
    ],
)
def test_refusals(axioms, arguments, message):
    with pytest.raises(InputError, match=message):
        synthesize(axioms, **{"agents": 2, "quantiles": "1/3"} | arguments)
