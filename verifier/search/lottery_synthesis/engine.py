"""Trying ever more profiles, until one set of them decides the question."""

from contextlib import closing
from dataclasses import replace

from verifier.errors import Undecided
from verifier.execution import Execution, run_shards, within_time
from verifier.model.renamings import Order
from verifier.results.result import counted
from verifier.search.lottery_synthesis.answer import LotterySynthesis, Proof
from verifier.search.lottery_synthesis.attempt import Attempt
from verifier.search.lottery_synthesis.growth import FEW_RANKINGS, MAX_MULTISETS, growing_sets
from verifier.search.lottery_synthesis.neighbourhoods import Seed, seeds
from verifier.search.lottery_synthesis.question import LotteryQuestion


def decide(question: LotteryQuestion, execution: Execution) -> LotterySynthesis:
    if question.listed is not None and _lists_all(question):
        question = replace(question, listed=None)
    shape, listed, rival = question.shape, question.listed, question.rival
    sets = [None] if listed else _in_turn(question)
    answer, cleared = LotterySynthesis(question), ""

    def size(orders: Seed | list[Order] | None) -> int:
        return len(listed) if listed else int(len(orders or ()) ** shape.agents)

    try:
        table = (
            within_time(lambda: rival.table(shape), execution.remaining()) if rival and not listed else None
        )
        identity = question.to_json(), listed, table and list(table.values())
        attempts = run_shards(
            Attempt(question, table), sets, execution, label="synthesize", identity=identity, weight=size
        )
        with closing(attempts):
            for orders, found in zip(sets, attempts, strict=True):
                if isinstance(orders, Seed) and found["verdict"] == "undecided":
                    continue
                answer = replace(answer, tried=found.get("tried", size(orders)))
                if found["verdict"] == "exists":
                    return replace(answer, table_json=found["certificate"])
                if found["verdict"] == "impossible":
                    return replace(answer, refutation=found["certificate"], proof=Proof(**found["proof"]))
                cleared = f"the axioms can be met on the {counted(answer.tried, 'profile')} " + (
                    f"made of {len(orders)} of the {len(shape.orders)} rankings" if orders else "listed"
                )
    except Undecided as limit:
        return replace(answer, reason=f"{limit}; {cleared}" if cleared else str(limit))
    beyond = "which says nothing of the others" if listed else "and more are past the limit"
    return replace(answer, reason=f"{cleared}, {beyond}")


def _in_turn(question: LotteryQuestion) -> list[Seed | list[Order] | None]:
    """Seeds come before the larger sets of rankings, which under their axioms may take hours."""
    sets = growing_sets(question.shape)
    few = sum(len(orders) <= FEW_RANKINGS for orders in sets)
    return [*sets[:few], *seeds(question), *sets[few:]]


def _lists_all(question: LotteryQuestion) -> bool:
    symmetry, orders = question.symmetry, question.shape.orders
    if symmetry.count(len(orders)) > min(MAX_MULTISETS, len(question.listed or ()) * len(symmetry.renamings)):
        return False
    return set(map(symmetry.leader, question.listed or ())).issuperset(
        map(symmetry.leader, symmetry.profiles(orders))
    )
