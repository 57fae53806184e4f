"""Guards around users' code: an axiom's errors, and a rule that does not repeat itself."""

from dataclasses import replace
from functools import wraps
from typing import Any

from verifier.axioms import Axiom
from verifier.errors import InputError, RuleError, Undecided
from verifier.model import Instance, Outcome
from verifier.rules import Rule
from verifier.rules.rule import _place, describe
from verifier.search.hunt.symmetry import is_builtin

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
                    "it must return the probabilities, not draw from them, and keep no state"
                )

    def __call__(self, instance: Instance) -> Outcome:
        outcome = self.rule(instance)
        if self.due():
            self.confirm(instance, outcome)
        return outcome


def guarded(axiom: Axiom) -> Axiom:
    """The axiom, with an error in a user's function told in one line."""
    if is_builtin(axiom):
        return axiom

    @wraps(axiom.function)
    def function(instance: Instance, *arguments: Any, **keywords: Any) -> Any:
        try:
            return axiom.function(instance, *arguments, **keywords)
        except (InputError, Undecided, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}{_place(error)}"
            raise InputError(f"axiom {axiom.name!r} raised {cause}; on the {describe(instance)}") from error

    return replace(axiom, function=function)
