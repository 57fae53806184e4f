"""A function of unknown whole numbers as a decision tree, found by running it once for each leaf."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from verifier.errors import Undecided
from verifier.solvers.integers.conditions import Condition, both
from verifier.solvers.integers.forms import Point
from verifier.solvers.integers.prover import Prover
from verifier.solvers.integers.runs import Question, answer_at, answered, answers

T = TypeVar("T")
Path = tuple[tuple[Question, int], ...]
NOT_REPEATABLE = (
    "the same counts did not lead to the same steps twice; is there a cache or a global variable?"
)


@dataclass(frozen=True)
class Branch(Generic[T]):
    """One subtree for each answer. So the leaves cover all points, each once."""

    question: Question
    subtrees: tuple["Tree[T]", ...]


Tree: TypeAlias = Branch[T] | T


def leaf_at(tree: Tree[T], point: Point) -> T:
    while isinstance(tree, Branch):
        tree = tree.subtrees[answer_at(tree.question, point)]
    return tree


def nodes(tree: Tree[T]) -> Iterator[Any]:
    yield tree
    for subtree in tree.subtrees if isinstance(tree, Branch) else ():
        yield from nodes(subtree)


def grow(run_at: Callable[[Point], tuple[Path, T]], domain: Condition, prover: Prover) -> Tree[T]:
    """`run_at` gives the questions that the function asked at a point, with their answers, and its value.

    An answer that no point of the domain gives has been refuted, and gets the subtree of another answer.
    """

    def follow(known: Condition, start: Path, point: Point) -> Tree[T]:
        path, leaf = run_at(point)
        if path[: len(start)] != start:
            raise Undecided(NOT_REPEATABLE)
        forks = []
        for depth, (question, taken) in enumerate(path[len(start) :], len(start)):
            others = {}
            for answer in answers(question):
                side = both(known, answered(question, answer))
                if answer != taken and (inside := prover.find(side)) is not None:
                    others[answer] = follow(side, (*path[:depth], (question, answer)), inside)
            if others:
                forks.append((question, others))
                known = both(known, answered(question, taken))
        tree: Tree[T] = leaf
        for question, others in reversed(forks):
            if any(other != tree for other in others.values()):
                tree = Branch(question, tuple(others.get(answer, tree) for answer in answers(question)))
        return tree

    first = prover.find(domain)
    if first is None:
        raise Undecided("the domain is empty")
    return follow(domain, (), first)
