"""A rule as a finite table, from linear conditions on the counts to lotteries."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from verifier.model import Lottery
from verifier.search.electorates.shape import Shape, Voter
from verifier.solvers.integers.conditions import ALWAYS, Condition, both, either
from verifier.solvers.integers.forms import UNIT, Form, Point, combine, value
from verifier.solvers.integers.runs import answered
from verifier.solvers.integers.trees import Branch, Tree, leaf_at, nodes

# One form an option. Its probability is its share of their sum.
Weights = tuple[Form, ...]


class Row(NamedTuple):
    """A lottery, and the condition on the counts under which the table gives it."""

    weights: Weights
    where: Condition


@dataclass(frozen=True)
class Table:
    """One tree for each of the shape's leaders.

    loops: the rule looped over agents. rounded: it compared floats. confirmed: the profiles tried plainly.
    """

    shape: Shape
    trees: Mapping[tuple[Voter, ...], Tree[Weights]]
    loops: bool = False
    rounded: bool = False
    confirmed: int = 0
    _rows: dict[object, list[Row]] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def size(self) -> int:
        return sum(not isinstance(node, Branch) for tree in self.trees.values() for node in nodes(tree))

    def lottery(self, first: Voter, point: Point) -> Lottery:
        return lottery_at(leaf_at(self.trees[self._leader([first])], point), self.shape.options, point)

    def rows(self, named: tuple[Voter, ...], trade: tuple[str, ...] = ()) -> list[Row]:
        """The table at the profile that begins with the `named` voters, in terms of the counts of the rest.

        With `trade`, two options first trade names. Voters whom the table treats alike share one list.
        """
        if (named, trade) not in self._rows:
            kinds = {voter.name: traded(voter, trade).name for voter in self.shape.voters}
            begun = [traded(voter, trade) for voter in named]
            tree = self.trees[self._leader(begun)]
            shifts = {form: sum(dict(form).get(voter.name, 0) for voter in begun) for form in _forms(tree)}
            key = tree, trade, tuple(shifts.values())
            if key not in self._rows:
                moved = {
                    form: combine(
                        (1, frozenset((kinds.get(name, name), c) for name, c in form)), (shift, UNIT)
                    )
                    for form, shift in shifts.items()
                }
                self._rows[key] = [Row(*pair) for pair in _conditions(tree, moved).items()]
            self._rows[named, trade] = self._rows[key]
        return self._rows[named, trade]

    def _leader(self, named: Sequence[Voter]) -> tuple[Voter, ...]:
        return tuple(named[: self.shape.special_first])


def lottery_at(weights: Weights, options: Sequence[str], point: Point) -> Lottery:
    amounts = [value(form, point) for form in weights]
    return Lottery.sparse(
        (o, Fraction(amount, sum(amounts))) for o, amount in zip(options, amounts, strict=True)
    )


def renamed(option: str, trade: tuple[str, ...]) -> str:
    return trade[option == trade[0]] if option in trade else option


def traded(voter: Voter, trade: tuple[str, ...]) -> Voter:
    return Voter(tuple(renamed(option, trade) for option in voter.ranking), voter.slot) if trade else voter


def _forms(tree: Tree[Weights]) -> Iterator[Form]:
    for node in nodes(tree):
        yield from [node.question.terms] if isinstance(node, Branch) else node


def _conditions(tree: Tree[Weights], moved: Mapping[Form, Form]) -> dict[Weights, Condition]:
    if not isinstance(tree, Branch):
        return {tuple(moved[form] for form in tree): ALWAYS}
    ways: dict[Weights, list[Condition]] = {}
    for answer, subtree in enumerate(tree.subtrees):
        given = answered(tree.question, answer, moved[tree.question.terms])
        for weights, where in _conditions(subtree, moved).items() if given is not None else ():
            ways.setdefault(weights, []).append(both(given, where))
    return {weights: either(*conditions) for weights, conditions in ways.items()}
