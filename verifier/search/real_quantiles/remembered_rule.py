"""A rule's outcomes, kept so that neighbouring profiles do not run it again.

On unknowns, what is kept for an instance is a tree: the rule's comparisons, with an outcome at each leaf.
"""

import inspect
from collections.abc import Hashable, Sequence
from dataclasses import fields
from fractions import Fraction
from operator import attrgetter
from typing import TypeAlias

from verifier.model import Agent, Instance, Lottery, Outcome, copied, shares
from verifier.rules import RuleFunction
from verifier.search.real_quantiles.confirmation import RuleEscape
from verifier.solvers.regions import forms
from verifier.solvers.regions.affine import Affine, bind, form_in
from verifier.solvers.regions.arrangement import Cut, Side
from verifier.solvers.regions.escapes import Escape, at_line
from verifier.solvers.regions.runs import Run
from verifier.solvers.regions.splitting import NOT_REPEATABLE

# In agents times options, summed over the instances kept: some tens of megabytes.
_CAPACITY = 600_000
# Taken from the classes, so that a field added to the model cannot be left out of a key.
_AGENT_FIELDS = attrgetter(*(field.name for field in fields(Agent) if field.name != "quantile"))
_INSTANCE_FIELDS = attrgetter(
    *(field.name for field in fields(Instance) if field.name not in ("agents", "lottery", "endowment"))
)


class Leaf:
    """An outcome whose entries are forms, which outlive the run that made them."""

    __slots__ = ("constant", "is_voting", "rows")

    def __init__(self, outcome: Outcome, run: Run) -> None:
        self.is_voting = isinstance(outcome, Lottery)
        self.rows = [
            {option: form_in(p, run) if type(p) is Affine else p for option, p in row.items()}
            for row in shares(outcome, 1)
        ]
        self.constant = not any(type(p) is tuple for row in self.rows for p in row.values())

    def outcome(self, run: Run) -> Outcome:
        rows: list[Lottery]
        if self.constant:
            rows = list(map(Lottery, self.rows))  # type: ignore[arg-type]
        else:
            rows = [Lottery({option: bind(p, run) for option, p in row.items()}) for row in self.rows]
        return rows[0] if self.is_voting else tuple(rows)

    def matches(self, outcome: Outcome, integers: Sequence[int]) -> bool:
        """Whether this is the plain outcome at a point."""
        for row, plain in zip(self.rows, shares(outcome, 1), strict=True):
            entries = ((o, forms.value(p, integers) if isinstance(p, tuple) else p) for o, p in row.items())
            if {option: p for option, p in entries if p} != plain:
                return False
        return True


class Fork(dict[Side, "Node"]):
    __slots__ = ("cut",)

    def __init__(self, cut: Cut) -> None:
        self.cut = cut


Node: TypeAlias = Fork | Leaf


class RememberedRule:
    """Its trees belong to one `Explorer`, whose cuts they hold."""

    def __init__(self, rule: RuleFunction) -> None:
        self.rule = rule
        self._trees: dict[Hashable, Node] = {}
        self._outcomes: dict[Hashable, Outcome] = {}
        self._size = 0

    def plain(self, instance: Instance) -> Outcome:
        key = _key(instance, None)
        outcome = self._outcomes.get(key)
        if outcome is None:
            outcome = self.rule(instance)
            self._make_room(instance)
            self._outcomes[key] = outcome
        return copied(outcome)

    def leaf(self, instance: Instance, run: Run) -> Leaf:
        """The rule's outcome in this run. The run takes the rule's branches, as if it had been called."""
        key = _key(instance, run)
        node = self._trees.get(key)
        while type(node) is Fork:
            node = node.get(run.path.get(node.cut) or run.take(node.cut))
        if isinstance(node, Leaf):
            return node
        leaf, path = self._follow(instance, run)
        self._make_room(instance)
        self._graft(key, path, leaf, run)
        return leaf

    def _follow(self, instance: Instance, run: Run) -> tuple[Leaf, list[Side]]:
        if run.fault:
            raise run.fault
        try:
            followed = run.isolate(lambda: Leaf(self.rule(instance), run))
        except Exception:
            self._blame(run)
            raise
        self._blame(run)
        return followed

    def _blame(self, run: Run) -> None:
        """Raise the run's fault, if any, as the rule's. One with no line of its own gets the rule's first."""
        if (fault := run.fault) is None:
            return
        message = str(fault)
        code = getattr(inspect.unwrap(getattr(self.rule, "function", self.rule)), "__code__", None)
        if isinstance(fault, Escape) and fault.in_library and code:
            message = at_line(code, code.co_firstlineno, fault.reason)
        run.fault = RuleEscape(message)
        raise run.fault

    def _graft(self, key: Hashable, path: Sequence[Side], leaf: Leaf, run: Run) -> None:
        parent: dict[Hashable, Node] = self._trees
        for side in path:
            node = parent.setdefault(key, Fork(side.cut))
            if not isinstance(node, Fork) or node.cut is not side.cut:
                run.fail(RuleEscape(NOT_REPEATABLE))
            parent, key = node, side  # type: ignore[assignment]
        if parent.setdefault(key, leaf) is not leaf:
            run.fail(RuleEscape(NOT_REPEATABLE))

    def _make_room(self, instance: Instance) -> None:
        self._size += len(instance.agents) * len(instance.options)
        if self._size > _CAPACITY:
            self._trees.clear()
            self._outcomes.clear()
            self._size = 0


def _key(instance: Instance, run: Run | None) -> Hashable:
    """Everything a rule can read."""
    agents = [(_AGENT_FIELDS(agent), _number(agent.quantile, run)) for agent in instance.agents]
    lotteries = [
        tuple(tuple((option, _number(p, run)) for option, p in row.items()) for row in shares(given, 1))
        if given
        else None
        for given in (instance.lottery, instance.endowment)
    ]
    return (_INSTANCE_FIELDS(instance), *agents, *lotteries)


def _number(number: Fraction, run: Run | None) -> tuple[int, ...]:
    # A form has three entries or more, so it is never taken for a ratio.
    return form_in(number, run) if type(number) is Affine and run else number.as_integer_ratio()
