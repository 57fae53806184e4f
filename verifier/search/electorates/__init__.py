"""Every number of voters: the rule becomes a table on symbolic counts, and the axiom an integer problem."""

from verifier.execution import Execution
from verifier.results.result import Result
from verifier.search.question import Question


def suits(question: Question) -> bool:
    return question.unbounded


def search(question: Question, execution: Execution) -> list[Result]:
    from verifier.search.electorates.verdicts import results  # Slow to load.

    return results(question, execution)
