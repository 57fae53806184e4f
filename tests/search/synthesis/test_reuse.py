from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import synthesize
from verifier.recheck import check_certificate
from verifier.search.synthesis import deciding, lottery_classes
from verifier.search.synthesis.reuse import facts_of, triangle_classes

BOTH = ["efficient", "strategyproof"]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 11).map(lambda k: Fraction(k, 12)), min_size=1, max_size=3))
def test_the_triangle_has_the_classes_that_the_simplex_finds(vector):
    needs = [1 - h for h in vector]
    assert set(triangle_classes(tuple(vector))) == {facts_of(p, needs) for p in lottery_classes(3, vector)}


@pytest.mark.parametrize("more", [["non-dictatorial"], ["anonymous", "proportional"]])
def test_reusing_rules_changes_no_verdict(monkeypatch, more):
    def decide():
        return synthesize([*BOTH, *more], agents=2, quantiles="[1/2,3/4]", certify=False)

    solved, solve = [], deciding.Formula.solve
    monkeypatch.setattr(deciding.Formula, "solve", lambda formula: solved.append(1) or solve(formula))
    quick, with_reuse = decide(), len(solved)
    monkeypatch.setattr(deciding, "can_reuse", lambda _: False)
    assert decide().cells == quick.cells and with_reuse < len(solved) - with_reuse
    assert check_certificate(quick.table_certificate)


def test_a_wrong_proposal_is_not_believed(monkeypatch):
    monkeypatch.setattr(deciding, "proposal", lambda *_: [(Fraction(1), Fraction(0), Fraction(0))] * 36)
    answer = synthesize([*BOTH, "non-dictatorial"], agents=2, quantiles="(0,1/3)", certify=False)
    assert answer.answer == "impossible"
