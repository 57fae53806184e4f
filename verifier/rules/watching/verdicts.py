"""A user's axiom, whose verdict must be the same however its draws go and its sets are ordered."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from verifier.errors import InputError
from verifier.model import Instance, copied
from verifier.rules.rule import defined_in, describe
from verifier.rules.watching.trial import Job, Refusal
from verifier.rules.watching.watch import Watch

_KEPT = 64
# By the id of the function, which the watch keeps alive. An `Axiom` is copied too often to hold its own.
_watches: dict[int, Watch] = {}


def forget(function: object) -> None:
    """Before a new search, since what the function can reach may have changed."""
    _watches.pop(id(function), None)


def steady_answer(
    name: str, function: Callable[..., Any], instance: Instance, judged: Any, arguments: Mapping[str, Any]
) -> object:
    """What the axiom's function returns for a lottery or a rule."""
    watch = _watches.get(id(function))
    if watch is None:
        if len(_watches) == _KEPT:
            _watches.clear()
        is_ours = defined_in(function.func if isinstance(function, partial) else function, "verifier")
        watch = _watches[id(function)] = Watch(function, trusted=is_ours)
    if watch.is_idle:
        return function(instance.detached(), judged, **arguments)

    def call() -> object:
        return function(instance.detached(), judged if callable(judged) else copied(judged), **arguments)

    try:
        return watch.answer(Job(call, partial(_unanimous, watch), _are_alike))
    except Refusal as refusal:
        raise InputError(f"axiom {name!r} {refusal}; on the {describe(instance)}") from None


def _unanimous(watch: Watch, branches: Iterator[tuple[Fraction, object]]) -> object:
    _, first = next(branches)
    for _, answer in branches:
        if not _are_alike(first, answer):
            raise Refusal(f"leaves its verdict to a draw{watch.first_draw}: go through all the cases instead")
    return first


def _are_alike(one: object, other: object) -> bool:
    return (one is None or one is True) == (other is None or other is True)
