import pytest

from tests.claims.samples import result
from verifier import InputError, Undecided, parse_quantiles, with_rule_table
from verifier.recheck import check_certificate


def refuted(quantiles, verdict="refuted"):
    return result(verdict, setting="voting", sizes=((2, 3),), quantiles=parse_quantiles(quantiles))


def test_only_a_rule_with_the_axioms_gets_a_certificate():
    certified = with_rule_table(refuted("1/2"), "top-two", ["efficient", "strategyproof"])
    assert "efficient, strategyproof" in check_certificate(certified.certificate)
    with pytest.raises(Undecided, match="rejected"):
        with_rule_table(refuted("1/2"), "uniform", ["efficient"])


def test_a_table_needs_a_refutation_at_listed_quantiles():
    assert with_rule_table(refuted("1/2", "verified"), "top-two", ["efficient"]).certificate is None
    with pytest.raises(InputError, match="listed quantiles"):
        with_rule_table(refuted("all"), "top-two", ["efficient"])
