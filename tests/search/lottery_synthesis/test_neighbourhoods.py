import pytest

from theorems.classical.y2018_voting_with_ties import AXIOMS, CORE, SYMMETRIC
from verifier import synthesize
from verifier.model.renamings import Shape
from verifier.search.lottery_synthesis import attempt, engine
from verifier.search.lottery_synthesis.neighbourhoods import around, seeds
from verifier.search.lottery_synthesis.question import LotteryQuestion

SHAPE = Shape("voting", 4, 4, ties=True)
QUESTION = LotteryQuestion(tuple(AXIOMS), SHAPE)
ORDERS = {SHAPE.text(order).replace(" ", ""): order for order in SHAPE.orders}


def profile(rankings):
    return QUESTION.symmetry.leader(tuple(ORDERS[text.replace(" ", "")] for text in rankings))


KEPT = [profile(line.split(",")) for line in CORE.strip().splitlines()]


def test_the_kept_core_lies_around_a_seed():
    (seed,) = (seed for seed in seeds(QUESTION) if seed.profile == profile(SYMMETRIC))
    reached = around(seed, QUESTION.symmetry)
    assert len(reached) == 980 and set(KEPT) < set(reached)


@pytest.mark.parametrize(
    "question",
    [
        LotteryQuestion(tuple(AXIOMS[1:]), SHAPE),
        LotteryQuestion(tuple(AXIOMS), Shape("voting", 4, 4)),
        LotteryQuestion(tuple(AXIOMS), Shape("matching", 4, 4, ties=True)),
    ],
)
def test_other_questions_have_no_seeds(question):
    assert seeds(question) == []


def answer_around(profiles, monkeypatch):
    monkeypatch.setattr(engine, "growing_sets", lambda shape: [sorted(shape.orders[:2])])
    monkeypatch.setattr(attempt, "around", lambda *_: profiles)
    return synthesize(AXIOMS, agents=4, options=4, rankings="weak", jobs=1)


def test_a_contradiction_around_a_seed_is_certified(monkeypatch):
    answer = answer_around([*KEPT, profile(["a>b>c>d"] * 4)], monkeypatch)
    assert answer.verdict == "impossible" and answer.certificate
    assert (answer.tried, len(answer.core_profiles)) == (23, 22)


def test_a_wrong_proposal_proves_nothing(monkeypatch):
    monkeypatch.setattr(attempt, "conflicting_owners", lambda *_: [0, 1])
    answer = answer_around(KEPT, monkeypatch)
    assert answer.verdict == "undecided" and "2 of the 75 rankings" in answer.reason
