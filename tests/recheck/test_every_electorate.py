"""The checker accepts no false statement about every number of voters."""

import copy
import json
from functools import cache

import pytest

from verifier import hunt, rule
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.every_electorate import CountedRule, OneOf, _failures
from verifier.recheck.records import hold_check
from verifier.results.quantiles import Box
from verifier.search.electorates.certificate import proof
from verifier.search.electorates.shape import Shape
from verifier.search.electorates.tabulating import tabulate
from verifier.search.electorates.violations import CASES
from verifier.solvers.integers.conditions import Choice, Fact
from verifier.solvers.integers.prover import Prover


@cache
def proved(name, axiom, quantiles, options=3, agents="all"):
    (result,) = hunt(name, axiom, agents=agents, options=options, quantiles=quantiles)
    assert result.verdict == "verified"
    return result


def certificate(*question):
    return json.loads(json.dumps(proved(*question).certificate))


def as_condition(claim):
    return tuple(Choice(tuple(map(as_condition, p.claims))) if type(p) is OneOf else Fact(*p) for p in claim)


TABLES = [
    ("top-two", "monotonic", "[1/2,2/3)"),
    ("top-two", "monotonic", "[1/2,2/3]"),
    ("top-two", "monotonic", "{2/5,1/2}"),
    ("plurality-runoff", "anonymous", "0"),
    ("random-dictatorship", "monotonic", "2/3"),
    ("dictatorship", "monotonic", "(0,1/3]"),
    ("majority-compromise", "neutral", "[1/3,1/2)", 3, "3.."),
    ("q-plurality", "strategyproof", "{0,1/4}", 2),
]


@pytest.mark.parametrize("question", TABLES, ids=str)
def test_it_derives_a_solvable_failure_exactly_when_the_engine_has_a_witness(question):
    stated = certificate(*question)
    statement, (evidence,) = stated["statement"], stated["proofs"]
    table, prover = CountedRule(statement, *statement["options"], evidence), Prover()
    sizes = {"agents": f"{statement['agents']}..", "options": statement["options"]}
    for result in hunt(question[0], list(CASES), quantiles=question[2], **sizes):
        failures = (as_condition(claim) for claim in _failures(table, result.axiom) if claim is not None)
        solvable = any(prover.find(failure) is not None for failure in failures)
        assert result.verdict == "undecided" or solvable == (result.verdict == "refuted"), result.axiom


def test_the_sentence_is_about_the_table():
    sentence = check_certificate(certificate("top-two", "strategyproof", "[1/2,2/3)"))
    assert sentence.startswith("The tabled rule meets strategyproof for every number of agents")
    assert sentence.endswith("That the table is rule 'top-two' is not checked.")


@pytest.mark.parametrize(
    ("question", "change"),
    [
        (("top-two", "efficient", "[1/2,2/3)"), {"quantiles": "[1/2,2/3]"}),
        (("top-two", "strategyproof", "[1/2,2/3)"), {"quantiles": "[2/5,2/3)"}),
        (("top-two", "strategyproof", "1/2"), {"quantiles": None}),
        (("top-two", "strategyproof", "1/2"), {"quantiles": "1/2,1/2"}),
        (("top-two", "strategyproof", "1/2"), {"axiom": "sd-strategyproof"}),
        (("top-two", "strategyproof", "1/2"), {"axiom": "pc-strategyproof"}),
        (("top-two", "strategyproof", "1/2"), {"options": [3, 4]}),
        (("top-two", "strategyproof", "1/2"), {"options": []}),
        (("top-two", "strategyproof", "1/2"), {"step": 0}),
        (("top-two", "strategyproof", "1/2"), {"rankings": "weak"}),
        (("majority-compromise", "non-dictatorial", "2/5", 3, "3.."), {"agents": 2}),
        (("q-plurality", "strategyproof", "[0,1/8]", 2), {"most_quantiles": None}),
        (("q-plurality", "strategyproof", "[0,1/8]", 2), {"most_quantiles": 5}),
        (("q-plurality", "strategyproof", "{0,1/4}", 2), {"quantiles": "grid:4"}),
    ],
    ids=str,
)
def test_a_wider_statement_is_rejected(question, change):
    forged = certificate(*question)
    forged["statement"] |= change
    with pytest.raises(Rejected):
        check_certificate(forged)


def a_unless_tied(instance):
    return {"b" if instance.margin("a", "b") == 0 else "a": 1}


def edits():
    """Changes that each leave a gap in the proof."""
    yield lambda p: p["lemmas"].clear()
    yield lambda p: p["lemmas"].append([])
    yield lambda p: p["lemmas"].append([[1, 0, 1]])
    yield lambda p: p["lemmas"].append([[-1, 0, -1]])
    yield lambda p: p["lemmas"].append({"split": [0, 0.5], "holds": p["lemmas"][0], "fails": p["lemmas"][0]})
    yield lambda p: p["trees"][0].pop()
    yield lambda p: p["trees"].append(0)
    yield lambda p: p["trees"].__setitem__(0, [0, "modulo", -1, 0])
    yield lambda p: p["trees"][0].append(p["trees"][0].pop(3))
    yield lambda p: p["forms"][0].update({"scale": 1})
    yield lambda p: p["forms"][0].update({"abc": 0.5})
    yield lambda p: p["forms"].__setitem__(p["lotteries"][0][0], {"1": -1})


def test_altered_evidence_is_rejected():
    honest = certificate("maximin", "participation", "0")
    for edit in edits():
        forged = copy.deepcopy(honest)
        edit(forged["proofs"][0])
        with pytest.raises(Rejected):
            check_certificate(forged)


def test_that_odd_electorates_never_tie_takes_a_split():
    stated = certificate(a_unless_tied, "anonymous", None, 2)
    stated["statement"] |= {"axiom": "monotonic", "step": 2}
    table, prover = CountedRule(stated["statement"], 2, stated["proofs"][0]), Prover()
    assert not any(prover.find(as_condition(claim)) for claim in _failures(table, "monotonic") if claim)
    stated["proofs"] = [
        proof(tabulate(rule(a_unless_tied), Shape(("a", "b"), Box(), 1, 1), 9), prover.lemmas)
    ]
    assert "every odd number" in check_certificate(stated)
    splits = [lemma for lemma in stated["proofs"][0]["lemmas"] if "split" in lemma]
    assert splits
    for lemma in splits:
        lemma["split"][1] += 1
    with pytest.raises(Rejected, match="no lemma"):
        check_certificate(stated)


@pytest.mark.parametrize(
    "change",
    [{"axiom": "efficient"}, {"rule": "borda"}, {"verdict": "refuted"}]
    + [{"domain": d} for d in ({"step": 1}, {"quantiles": "[0,1)"}, {"agents": [1], "sizes": [[1, 3]]})],
    ids=str,
)
def test_a_result_must_say_what_its_certificate_does(change):
    result = proved("top-two", "strategyproof", "1/2", 3, "odd 3..")
    said = result.to_json()
    assert hold_check(said, result.certificate) == ["that the table is the rule's"]
    with pytest.raises(Rejected):
        hold_check(said | change | {"domain": said["domain"] | change.get("domain", {})}, result.certificate)
