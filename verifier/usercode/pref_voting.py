"""Methods of the pref_voting package as rules. The package is imported only when one is used."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from verifier.errors import InputError, unknown_name
from verifier.formats.profiles import pref_voting_module, to_pref_voting
from verifier.model import VOTING, Instance
from verifier.rules import Rule

PREFIX = "pref_voting:"
# The quickest to import first.
_MODULES = ("scoring_methods", "c1_methods", "probabilistic_methods", "voting_methods")
_CLASSES = {"VotingMethod", "ProbVotingMethod"}


@dataclass(frozen=True)
class Method:
    """A method object, one of its own methods such as `choose`, or the name of one."""

    method: Any

    def __call__(self, instance: Instance) -> object:
        method = self.__wrapped__
        profile = to_pref_voting(instance, with_ties=not _takes(method, "PROFILE"))
        answer, options = method(profile), instance.options
        if isinstance(answer, Mapping):
            return {options[candidate]: p for candidate, p in answer.items()}
        if answer is None:
            return None
        return [options[winner] for winner in (answer if hasattr(answer, "__iter__") else [answer])]

    @property
    def __wrapped__(self) -> Any:
        """The library's code, for whoever asks what this can reach."""
        return _named(self.method) if isinstance(self.method, str) else self.method


def is_method(value: object) -> bool:
    kinds = type(getattr(value, "__self__", value)).__mro__
    return any(kind.__name__ in _CLASSES and kind.__module__.startswith("pref_voting.") for kind in kinds)


def as_rule(spec: Any) -> Rule:
    """From `pref_voting:NAME` or a method object. A profile holds no quantiles, so none can be read."""
    given = spec.removeprefix(PREFIX) if isinstance(spec, str) else spec
    function = Method(given)
    method = getattr(function.__wrapped__, "__self__", function.__wrapped__)
    return Rule(
        spec if isinstance(spec, str) else getattr(method, "__name__", str(method.name)),
        function,
        setting=VOTING,
        source="pref_voting",
        strict=not _takes(method, "PROFILE_WITH_TIES"),
        ignores_quantiles=True,
        snap=True,
    )


def _takes(method: Any, kind: str) -> bool:
    """A method that does not say what it takes is tried on anything."""
    accepted = getattr(getattr(method, "__self__", method), "input_types", None)
    return not accepted or any(each.name == kind for each in accepted)


@cache
def _named(name: str) -> Any:
    pref_voting_module("profiles")
    known: dict[str, Any] = {}
    for module in _MODULES:
        members = vars(import_module(f"pref_voting.{module}"))
        known |= {key: member for key, member in members.items() if is_method(member)}
        if (key := name.replace("-", "_")) in known:
            return known[key]
    raise InputError(f"pref_voting: {unknown_name('method', name, sorted(known))}")
