"""Catching a rule that does not repeat itself."""

from verifier.errors import RuleError
from verifier.model import Instance, Outcome
from verifier.rules.rule import Rule, describe

_FIRST_CALLS = 8
_EARLY_CALLS = 1000


class Repeats:
    """Calls a user's rule again: thrice at each of the first instances, then at ever fewer."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self._trusted, self._calls = rule, rule.builtin, 0

    def due(self) -> bool:
        """Count a call, and tell whether to confirm it."""
        self._calls = calls = self._calls + 1
        return not self._trusted and (
            calls <= _FIRST_CALLS or not calls % (13 if calls < _EARLY_CALLS else 101)
        )

    def confirm(self, instance: Instance, outcome: Outcome) -> None:
        for _ in range(3 if self._calls <= _FIRST_CALLS else 1):
            if self.rule(instance) != outcome:
                raise RuleError(
                    f"rule {self.rule.name!r} gave two different lotteries on the {describe(instance)}; "
                    "it must keep no state, and take chance only from random or numpy.random"
                )

    def __call__(self, instance: Instance) -> Outcome:
        outcome = self.rule(instance)
        if self.due():
            self.confirm(instance, outcome)
        return outcome
