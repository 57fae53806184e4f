"""Bringing what a rule's calls have shown, in whichever process, to the result."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from verifier.execution import Execution, Json, run_shards, within_time
from verifier.results.result import Result
from verifier.rules.rule import DRAWS_FOLLOWED, Rule

Value = TypeVar("Value")
_KEY = "rule remarks"


def remarked(result: Result, rule: Rule | None) -> Result:
    """The result with the rule's assumptions, and with word that its draws were followed."""
    if rule is None:
        return result
    result = replace(result, assumptions=tuple(dict.fromkeys((*result.assumptions, *rule.assumptions))))
    if not rule.drew or result.verdict == "undecided":
        return result
    data = {**result.data, "draws_followed": True}
    return replace(result, details=(DRAWS_FOLLOWED, *result.details), data=data)


def rule_within_time(rule: Rule | None, function: Callable[[], Value], seconds: float | None) -> Value:
    """`within_time`, for a function that calls the rule."""
    value: Value = _unpacked(rule, within_time(partial(_packed, rule, function), seconds))
    return value


def rule_shards(
    rule: Rule, work: Callable[[Any], Json], shards: Sequence[Any], execution: Execution, **keywords: Any
) -> Generator[Json, None, None]:
    """`run_shards`, for work that calls the rule. A checkpoint keeps the remarks too."""
    with closing(run_shards(partial(_packed, rule, work), shards, execution, **keywords)) as values:
        yield from (_unpacked(rule, value) for value in values)


def _packed(rule: Rule | None, work: Callable[..., Any], *arguments: object) -> Any:
    value = work(*arguments)
    return {_KEY: sorted(rule.remarks), "value": value} if rule and rule.remarks else value


def _unpacked(rule: Rule | None, packed: Any) -> Any:
    if rule is None or type(packed) is not dict or _KEY not in packed:
        return packed
    rule.remarks.update(packed[_KEY])
    return packed["value"]
