"""From the names, files and functions that users give to rules and axioms."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from verifier.axioms import AXIOMS, Axiom, axiom
from verifier.errors import InputError, unknown_name
from verifier.formats.rule_table import load_rule_table
from verifier.rules import RULES, Rule, rule
from verifier.rules.watching.verdicts import forget
from verifier.usercode import pref_voting
from verifier.usercode.loading import load_member

RuleSpec: TypeAlias = str | Path | Rule | Callable[..., Any]
AxiomSpec: TypeAlias = str | Axiom | Callable[..., Any]


def resolve_rule(spec: RuleSpec, snap: bool = False) -> Rule:
    """A built-in name, `path.py:function`, `pref_voting:NAME`, a rule table's file, or a function.

    A user's rule comes back as a new object, which knows nothing of earlier searches.
    """
    found: object = spec
    if isinstance(spec, str | Path):
        text = str(spec)
        if text in RULES:
            return RULES[text]
        if text.startswith(pref_voting.PREFIX):
            return pref_voting.as_rule(text)
        if text.lower().endswith(".json"):
            return load_rule_table(text)
        if text and os.path.isfile(table := os.path.join(text, "rule.json")):
            return load_rule_table(table)
        if not _names_python_file(text):
            raise unknown_name("rule", text, RULES)
        found = load_member(text)
    if pref_voting.is_method(found):
        return pref_voting.as_rule(found)
    if isinstance(found, Rule):
        return found if found.builtin else replace(found, snap=snap or found.snap).inspected()
    if not callable(found):
        raise InputError(f"rule {spec!r} is not a function")
    return rule(found, snap=snap).inspected()


def resolve_axiom(spec: AxiomSpec) -> Axiom:
    """A built-in name, `path.py:function`, or a function of an instance and a lottery."""
    found: object = spec
    if isinstance(spec, str):
        if spec in AXIOMS:
            return AXIOMS[spec]
        if not _names_python_file(spec):
            raise unknown_name("axiom", spec, AXIOMS)
        found = load_member(spec)
    forget(found.function if isinstance(found, Axiom) else found)
    if isinstance(found, Axiom):
        return found
    if not callable(found):
        raise InputError(f"axiom {spec!r} is not a function")
    return axiom(found)


def resolve_axioms(specs: AxiomSpec | Iterable[AxiomSpec]) -> list[Axiom]:
    several = specs if isinstance(specs, Iterable) and not isinstance(specs, str) else [specs]
    axioms = [resolve_axiom(spec) for spec in several]
    if not axioms:
        raise InputError("name at least one axiom")
    return axioms


def _names_python_file(text: str) -> bool:
    return ".py:" in text or text.endswith(".py")
