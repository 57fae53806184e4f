"""Items' capacities as people write them: in a table's row, or after `--capacities`."""

import re
from collections.abc import Mapping, Sequence
from numbers import Integral

from verifier.errors import InputError
from verifier.formats.draft import Capacities, whole_number
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.table import sound

_PAIR = re.compile(r"(.+?)\s*[=:]\s*([-+]?[0-9][0-9.]*)\s*(?:[,;]\s*|\Z)", re.DOTALL)


def parse_capacities(given: object) -> int | dict[str, int]:
    """One number for all items, or those of some.

    >>> parse_capacities("2"), parse_capacities("Lab=2, Field=3")
    (2, {'Lab': 2, 'Field': 3})
    """
    if isinstance(given, Mapping):
        return _by_item([(str(item), seats) for item, seats in given.items()])
    if not isinstance(given, str) or re.fullmatch(r"\s*[-+]?[0-9.]+\s*", given):
        return _seats(given, "capacity")
    pairs, at = [], 0
    while at < len(given) and (match := _PAIR.match(given, at)):
        pairs.append((read_name(match[1]), match[2]))
        at = match.end()
    if at < len(given) or not pairs:
        raise InputError(f"{given[:60]!r} is not one number for all items, or a list like 'Lab=2,Field=3'")
    return _by_item(pairs)


def capacity_row(
    cells: Sequence[str], options: Sequence[str] | None, aligned: Mapping[str, str] | None
) -> Capacities:
    """A row `capacity,2,3`, which follows the listed options or the `aligned` columns; or `capacity,a=2`."""
    _, *values = (sound(cell) for cell in cells if cell)
    if any(re.search("[=:]", value) for value in values):
        return parse_capacities(",".join(values))
    # A remark may follow the aligned numbers.
    if aligned and len(aligned) > 1 and len(aligned) in (len(values), sum(map(str.isdecimal, values))):
        return _by_item(list(aligned.items()))
    if options and len(values) > 1:
        if len(values) != len(options):
            raise InputError(f"{len(values)} capacities for {len(options)} options")
        return _by_item(list(zip(options, values, strict=True)))
    seats = [_seats(value, "capacity") for value in values]
    if len(set(seats)) != 1:
        raise InputError(
            "nothing says which item has which capacity; add a row 'options,…' in the same order, "
            "or write 'capacity,Lab=2,Field=3'"
        )
    return seats[0] if len(seats) == 1 else seats


def settled_capacities(
    own: Capacities | None, given: int | dict[str, int] | None, items: Sequence[str]
) -> int | dict[str, int] | None:
    """The file's capacities, with the caller's in place of those that she names."""
    if isinstance(given, int):
        return given
    if isinstance(own, list):
        if len(own) != len(items):
            raise InputError(f"{len(own)} capacities for {len(items)} ranked items; add a row 'options,…'")
        own = own[0]
    if given is None:
        return own
    return {**(dict.fromkeys(items, own) if isinstance(own, int) else own or {}), **given}


def _by_item(pairs: Sequence[tuple[str, object]]) -> dict[str, int]:
    capacities = {}
    for item, seats in pairs:
        if item in capacities:
            raise InputError(f"item {item!r} has two capacities")
        capacities[item] = _seats(seats, f"item {item!r}: capacity")
    return capacities


def _seats(value: object, what: str) -> int:
    return whole_number(
        int(value) if not isinstance(value, bool) and isinstance(value, Integral) else value, what
    )
