"""Voting rules and matching mechanisms."""

from verifier.rules import (
    classical_matching,
    classical_voting,
    either_setting,
    exact_search,
    matching,
    maximal_lottery,
    voting,
)
from verifier.rules.rule import Rule, RuleFunction, rule

RULES: dict[str, Rule] = {
    member.name: member
    for module in (
        voting,
        classical_voting,
        maximal_lottery,
        matching,
        classical_matching,
        exact_search,
        either_setting,
    )
    for member in vars(module).values()
    if isinstance(member, Rule)
}

__all__ = ["RULES", "Rule", "RuleFunction", "rule"]
