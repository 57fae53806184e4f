from contextlib import suppress
from itertools import cycle

import pytest

from tests.recheck.stored import NAMES, altered, paths, stored
from verifier import synthesize
from verifier.recheck import Rejected, check_certificate

PROOF = ("proofs", 0)


@pytest.mark.parametrize("name", [*NAMES, "rule-table"])
def test_stored_certificates_are_accepted(name):
    assert check_certificate(stored(name)).endswith(".")


@pytest.mark.parametrize(
    ("name", "path", "value", "place"),
    [
        ("witness", ("witness", "instance", "lottery"), {"a": "1/2"}, "lottery: probabilities"),
        ("witness", ("witness", "instance", "agents", 0, "rank"), 7, "agent 1: the recorded representative"),
        ("witness", ("witness", "instance", "agents", 0, "quantile"), 0.5, "instance: 0.5 is not an exact"),
        ("witness", ("witness", "misreport"), ["a", "b"], "each option once"),
        ("witness", ("witness", "misreported_quantile"), "9/10", "no false quantile"),
        ("witness", ("statement", "axiom"), "efficient", "another axiom"),
        ("efficiency", ("proofs", "2"), ..., "proofs: agent 2"),
        ("efficiency", ("proofs", "2", "prices"), {}, "agent 2: the weights give no contradiction"),
        ("efficiency", ("proofs", "2", "weights", "1"), "-1", "negative weight"),
        ("requirements", ("statement", "ranks"), [1, 3], "proof: the weights give no contradiction"),
        ("requirements", ("statement", "feasible"), True, "'lottery' is missing"),
        ("rule-table", ("tables", 0, "choices"), [0] * 36, "profile .*cannot do better"),
        ("rule-table", ("tables", 0, "choices", 35), ..., r"tables\[0\]: .*one choice a profile"),
        ("rule-table", ("statement", "axioms"), ["no-top-guarantee", "neutral"], "quantiles .*: "),
        ("rule-table", ("statement", "vectors"), [["1/3", "1/3"]], "no table for quantiles 1/3"),
        ("impossibility", (*PROOF, "classes", "lotteries", 3), ..., "classes: pattern .* is not listed"),
        ("impossibility", (*PROOF, "classes", "exclusions"), [], "classes: pattern"),
        (
            "impossibility",
            (*PROOF, "classes", "exclusions", 0, 1),
            [9, 1],
            r"exclusions\[0\] does not follow",
        ),
        ("impossibility", (*PROOF, "clauses", 0), ["efficient", [], 0, 0, [1, 1], 0], r"clauses\[0\]"),
        ("impossibility", (*PROOF, "clauses", 0), ["class", [], 0], r"clauses\[0\]: a listed class breaks"),
        ("impossibility", (*PROOF, "clauses", 0), ["lottery", [], 0, []], r"clauses\[0\] does not follow"),
        (
            "impossibility",
            (*PROOF, "clauses", 0),
            ["proportional", [1], 0, 0, 1],
            "not among the statement's",
        ),
        ("impossibility", (*PROOF, "clauses", 0), ["anonymous", [1], 0, 0, 1], "has no clauses"),
        ("impossibility", (*PROOF, "clauses"), [], r"lemmas\[0\]: does not follow"),
        ("impossibility", (*PROOF, "lemmas", -1), ..., "does not reach the empty clause"),
        ("impossibility", (*PROOF, "lemmas"), [[]], r"lemmas\[0\]: does not follow"),
        ("impossibility", (*PROOF, "lotteries", 0), [["1", "1", "1"]], r"lotteries\[0\] does not follow"),
        ("impossibility", ("statement", "axioms"), ["efficient", "strategyproof"], r"proofs\[0\]"),
        ("impossibility", ("statement", "axioms"), ["strategyproof", "anonymous"], "not among"),
        ("impossibility", ("statement", "agents"), 3, r"proofs\[0\]"),
        ("impossibility", ("statement", "options"), ["a", "b"], r"proofs\[0\]"),
        ("impossibility", ("statement", "setting"), "matching", r"proofs\[0\]"),
        ("impossibility", ("statement", "quantiles"), "1/2", "another quantile"),
        ("impossibility", ("statement", "quantiles"), "grid:3", "one entry a face"),
        ("impossibility", ("statement", "scope"), "together", "wrong scope"),
        ("impossibility", ("cover", 0), None, r"cover\[0\]: .*no proof"),
        ("impossibility-box", ("statement", "quantiles"), "[1/3,2/3)", r"cover\[1\]: .*does not follow"),
        ("impossibility-box", ("statement", "quantiles"), "[1/3,1/2]", "one entry a face"),
        ("impossibility", ("statement", "for"), "all n", "statement: .*no meaning"),
        ("impossibility", ("conclusion",), "anything", "no meaning"),
        ("impossibility", (*PROOF, "lemmas", 0), [True], r"lemmas\[0\]: .*whole number"),
        ("impossibility", ("statement", "quantiles"), "1/3}", "not an exact number"),
        ("rule-table", ("statement", "quantiles"), "all", "no meaning"),
        ("witness", ("witness", "envied"), "2", "no meaning"),
        ("witness", ("statement", "rule"), ["sd"], "must be text"),
        ("requirements", ("statement", "instance", "agents", 0, "rank"), 1, "no meaning"),
        ("impossibility-box", ("statement", "common"), False, "one entry a face"),
    ],
)
def test_an_altered_certificate_is_rejected_with_the_place(name, path, value, place):
    with pytest.raises(Rejected, match=place):
        check_certificate(altered(stored(name), path, value))


def test_one_vector_is_not_passed_off_as_common_quantiles():
    certificate = synthesize(["efficient", "strategyproof", "non-dictatorial"], agents=2, quantiles="0,1/2")
    with pytest.raises(Rejected, match="no common quantile"):
        check_certificate(altered(certificate.refutation, ("statement", "common"), True))


def test_a_rules_name_cannot_add_to_the_sentence():
    forged = altered(stored("witness"), ("statement", "rule"), "rsd is efficient. Rule borda")
    assert check_certificate(forged).startswith("Rule 'rsd is efficient. Rule borda' fails")


def test_a_table_has_no_part_that_goes_unchecked():
    certificate = stored("rule-table")
    tables = [*certificate["tables"], {"quantiles": ["1/7", "1/7"], "choices": [0] * 36}]
    with pytest.raises(Rejected, match="does not cover"):
        check_certificate(certificate | {"tables": tables})


def test_no_clause_can_lose_a_literal_or_change_its_sign():
    certificate = stored("impossibility")
    for k, (_, literals, *_) in enumerate(certificate["proofs"][0]["clauses"]):
        for changed in (literals[1:], [-literals[0], *literals[1:]]):
            with pytest.raises(Rejected, match=r"clauses\[|lemmas\["):
                check_certificate(altered(certificate, (*PROOF, "clauses", k, 1), changed))


def test_a_proof_cannot_be_moved_to_where_a_rule_exists():
    symmetric = synthesize(
        ["efficient", "anonymous", "neutral"], agents=2, options=2, quantiles="1/3"
    ).certificate
    moved = altered(altered(symmetric, ("statement", "quantiles"), "1/2"), (*PROOF, "quantiles"), ["1/2"])
    for forged in (moved, altered(symmetric, ("statement", "axioms"), ["efficient", "neutral"])):
        with pytest.raises(Rejected):
            check_certificate(forged)


def test_a_false_quantile_must_be_reportable():
    axioms = ["efficient", "envy-free", "quantile-strategyproof"]
    certificate = synthesize(axioms, agents=2, quantiles="{1/4,1/2}").certificate
    assert check_certificate(certificate).endswith("together.")
    with pytest.raises(Rejected, match="not demanded at these quantiles"):
        check_certificate(altered(certificate, ("statement", "quantiles"), "3/4"))


@pytest.mark.parametrize("name", [*NAMES, "rule-table"])
def test_no_shape_of_data_gives_a_traceback(name):
    certificate = stored(name)
    junk = cycle([None, [], {}, -1, "x", [[]], 1.5, True, 10**30, "1/0", ...])
    rejected = tried = 0
    for path in paths(certificate):
        for _ in range(3):
            tried, rejected = tried + 1, rejected + 1
            with suppress(Rejected):
                check_certificate(altered(certificate, path, next(junk)))
                rejected -= 1
    assert rejected > 0.8 * tried
