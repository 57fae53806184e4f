"""Hunts in which quantiles play no part."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from verifier.axioms import Axiom
from verifier.errors import InputError, MissingQuantile
from verifier.model import Instance
from verifier.rules import Rule


@dataclass(frozen=True)
class QuantilesWithheld(Rule):
    """A rule that is shown no quantiles. So a lottery that it returns is its lottery at any quantiles."""

    def evaluate(self, instance: Instance) -> object:
        agents = tuple(agent.replace(quantile=None) for agent in instance.agents)
        try:
            return super().evaluate(instance.replace(agents=agents))
        except MissingQuantile:
            raise _needed(f"rule {self.name!r} reads them") from None


def without_quantiles(rule: Rule, axioms: Sequence[Axiom], distinct: bool) -> Rule:
    """The rule to run when no quantiles were given. One that may read them is watched."""
    for axiom in axioms:
        if axiom.needs_quantiles:
            raise _needed(f"axiom {axiom.name!r} may read them")
    if distinct:
        raise _needed("they are to be distinct")
    if rule.ignores_quantiles:
        return rule
    if rule.builtin:
        raise _needed(f"rule {rule.name!r} may read them")
    return QuantilesWithheld(**{field.name: getattr(rule, field.name) for field in fields(Rule)})


def _needed(cause: str) -> InputError:
    return InputError(f"give quantiles, such as 1/2, grid:6 or all, since {cause}")
