from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from theorems.open import _endowments as endowments
from theorems.open import endowments as open_endowments
from theorems.open._atlas import NOWHERE, row, serves, square
from verifier import Constraint, Execution, Instance, LotteryProgram
from verifier.recheck import Rejected, check_certificate


def test_a_row_records_what_was_found_and_not_what_was_claimed():
    claimed = {"anonymous": "[1/4,1)", "non-dictatorial": "[1/2,1)", "no-top-guarantee": "[0,1)"}
    anonymous, non_dictatorial, no_top = (row(3, 2, *entry) for entry in claimed.items())
    assert [each.verdict for each in (anonymous, non_dictatorial, no_top)] == [
        "refuted",
        "verified",
        "refuted",
    ]
    assert anonymous.data["atlas"] == {
        "options": 3,
        "agents": 2,
        "axioms": ["efficient", "strategyproof", "anonymous"],
        "intervals": [
            {"low": "0", "high": "1/2", "low_closed": True, "high_closed": False, "verdict": "impossible"},
            {"low": "1/2", "high": "1", "low_closed": True, "high_closed": False, "verdict": "exists"},
        ],
    }
    assert [piece["verdict"] for piece in no_top.data["atlas"]["intervals"]] == ["impossible"]


def test_a_rule_that_exists_refutes_a_row_that_denies_it():
    result = row(3, 3, "anonymous", NOWHERE, within="[3/10,2/5)")
    assert (result.verdict, str(result.domain.quantiles)) == ("refuted", "[3/10,2/5)")
    assert "(1/3, 1/3, 1/3)" in check_certificate(result.certificate)


def test_a_rule_that_fails_one_axiom_fills_no_row():
    results = serves("majority-compromise", 3, "even", "[1/3,1/2)", "any even number of")
    assert results.verdict == "refuted" and not any("atlas" in result.data for result in results)


def test_the_square_tells_a_boundary_from_its_sides():
    result = square("non-dictatorial", "", lambda h1, h2: h1 + h2 > 1, "[2/5,3/5]")
    assert result.verdict == "refuted"
    assert {"vertices": [["1/2", "1/2"]], "verdict": "exists"} in result.data["atlas"]["cells"]


def test_a_time_limit_leaves_a_row_undecided():
    with Execution(time_limit=1e-9).applied():
        result = row(3, 2, "anonymous", "[1/2,1)")
    assert result.verdict == "undecided"


@pytest.mark.parametrize("text", ["0 0 0", "1/3 1/2 1/2", "1/5 2/5 4/5", "1/4 1/4 3/4"])
def test_no_real_endowment_escapes_the_strongest_classes(text):
    """An endowment outside them all would keep, for each, a promise that it does not."""
    quantiles = tuple(map(Fraction, text.split()))
    program = LotteryProgram(Instance.of("abc abc abc", quantiles, "matching"))
    strongest = endowments.strongest_classes(quantiles)
    everything = [(i, items) for i in range(3) for items in endowments.SETS]
    pending, seen = [frozenset()], set()
    while pending:
        kept = pending.pop()
        bounds = [Constraint(program.mass(i, ["abc"[g] for g in s]), ">=", 1 - quantiles[i]) for i, s in kept]
        if kept not in seen and program.find(bounds):
            cover = next(other for other in strongest if kept <= other)
            pending += [kept | {promise} for promise in everything if promise not in cover]
        seen.add(kept)


def test_renaming_the_chosen_endowments_gives_every_strongest_class():
    quantiles = (Fraction(1, 3), Fraction(1, 2), Fraction(1, 2))
    renamed = {
        endowments.promises([[chosen[i][g] for g in items] for i in agents], [1 - h for h in quantiles])
        for chosen in endowments.strongest_endowments(quantiles)
        for agents in [(0, 1, 2), (0, 2, 1)]
        for items in permutations(range(3))
    }
    assert renamed == set(endowments.strongest_classes(quantiles))


def test_random_endowments_are_lotteries():
    chance = Random(0)
    for quantiles, endowment in (endowments.random_case(chance, 60) for _ in range(50)):
        assert all(0 <= h < 1 for h in quantiles)
        assert all(sum(line) == 1 for line in (*endowment, *zip(*endowment, strict=True)))


def test_an_endowment_without_a_mechanism_is_certified():
    result = open_endowments.on_grid(1, (*open_endowments.AXIOMS, "envy-free"))
    assert result.verdict == "refuted"
    check_certificate(result.certificate)


def test_a_certificate_for_every_endowment_needs_each_of_its_tables():
    certificate = open_endowments.on_grid(2).certificate
    assert "for every endowment" in check_certificate(certificate)
    tables, statement = certificate["tables"], certificate["statement"]
    forgeries = [{"tables": tables[:k] + tables[k + 1 :]} for k in range(len(tables))]
    forgeries += [{"statement": statement | change} for change in ({"grid": 4}, {"axioms": ["envy-free"]})]
    for forgery in forgeries:
        with pytest.raises(Rejected, match=r"has no table|another question"):
            check_certificate(certificate | forgery)
