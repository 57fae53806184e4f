"""Items' capacities: how many agents each can take."""

import reprlib
from collections.abc import Mapping, Sequence

from verifier.errors import InputError, unknown_name
from verifier.model.agent import positive
from verifier.model.readonly import ReadOnly


def read_capacities(given: object, items: Sequence[str]) -> Mapping[str, int]:
    """Every item's capacity, from one number for all, or from those of some items; the rest have 1."""
    if given is None or type(given) is int:
        return ReadOnly(dict.fromkeys(items, 1 if given is None else positive("capacity", given)))
    if not isinstance(given, Mapping):
        raise InputError(f'give capacities as one number, or like {{"a": 2}}, not {reprlib.repr(given)}')
    capacities = dict.fromkeys(items, 1)
    for item, seats in given.items():
        if item not in capacities:
            raise InputError(f"capacities: {unknown_name('item', item, items)}")
        capacities[item] = positive(f"item {item!r}: capacity", seats)
    return ReadOnly(capacities)
