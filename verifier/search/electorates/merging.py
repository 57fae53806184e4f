"""Undoing the branches that a loop over agents makes on which kinds of voter occur, where they are needless.

A sum over the voters who occur equals the sum over all. With the longer sum in every row, a table is smaller,
and its shares have one total, so that comparing them stays linear.
"""

from verifier.search.electorates.table import Weights
from verifier.solvers.integers.conditions import Condition, Fact, at_least, at_most, both
from verifier.solvers.integers.forms import Form, Quotient, combine, excess
from verifier.solvers.integers.prover import Prover
from verifier.solvers.integers.runs import answered
from verifier.solvers.integers.trees import Branch, Tree


def merged(
    tree: Tree[Weights], known: Condition, prover: Prover, absent: frozenset[str] = frozenset()
) -> Tree[Weights]:
    """An equal tree where `known` holds, which implies that the `absent` counts are 0."""
    if not isinstance(tree, Branch):
        return tree
    question = tree.question
    counts = isinstance(question, Fact) and question.low == 1 and all(c > 0 for _, c in question.terms)
    missing = absent.union(name for name, _ in question.terms if counts)
    sides = [both(known, answered(question, answer)) for answer in range(len(tree.subtrees))]
    subtrees = tuple(
        merged(subtree, sides[answer], prover, absent if answer else missing)
        for answer, subtree in enumerate(tree.subtrees)
    )
    if counts and _serves(subtrees[1], subtrees[0], missing, sides[0], prover):
        return subtrees[1]
    return Branch(question, subtrees)


def _serves(
    wide: Tree[Weights], narrow: Tree[Weights], absent: frozenset[str], known: Condition, prover: Prover
) -> bool:
    """Whether both ask the same questions and give the same lotteries, once the absent are left out."""

    def present(form: Form) -> Form:
        return frozenset(term for term in form if term[0] not in absent)

    def asked(tree: Branch[Weights]) -> object:
        terms, number = tree.question
        return (
            at_least(present(terms), number) if isinstance(tree.question, Fact) else (present(terms), number)
        )

    def same(one: Tree[Weights], other: Tree[Weights]) -> bool:
        if isinstance(one, Branch):
            if asked(one) in ((), None):
                return same(one.subtrees[asked(one) == ()], other)
            if not isinstance(other, Branch) or asked(one) != asked(other):
                return False
            return all(map(same, one.subtrees, other.subtrees))
        if isinstance(other, Branch):
            return False
        total, others = (present(combine(*((1, weight) for weight in weights))) for weights in (one, other))
        if not others or prover.find(both(at_most(total, 0), known)) is not None:
            return False
        gaps = (
            excess(Quotient(present(a), total), Quotient(present(b), others))
            for a, b in zip(one, other, strict=True)
        )
        return all(gap == frozenset() for gap in gaps)

    return same(wide, narrow)
