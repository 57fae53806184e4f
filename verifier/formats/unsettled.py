"""Instances from files that name no setting. They are read as voting until a mechanism asks for matching."""

import weakref
from collections.abc import Callable

from verifier.model import MATCHING, Instance

# By identity, since an equal instance whose setting was chosen must keep it.
_AS_MATCHING: dict[int, Callable[[], Instance]] = {}


def leave_unsettled(instance: Instance, as_matching: Callable[[], Instance]) -> None:
    _AS_MATCHING[id(instance)] = as_matching
    weakref.finalize(instance, _AS_MATCHING.pop, id(instance), None)


def settled(instance: Instance, wanted: str | None) -> Instance:
    """The instance as `load` would have read it with this `default_setting`."""
    as_matching = _AS_MATCHING.get(id(instance))
    return as_matching() if as_matching and wanted == MATCHING else instance
