"""From what a user's rule returns to what an instance can read as a lottery."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from verifier.errors import InputError
from verifier.model import UNASSIGNED, ZERO, Lottery, Outcome, exact, shares
from verifier.model.numbers import SNAPPED, is_float, snapped


def as_lottery(value: object, snap: bool, remarks: set[str]) -> object:
    """Winners get equal shares, and floats are snapped if that was asked for. The rest is left as it is."""
    if isinstance(value, str):
        return {str(value): 1}
    if isinstance(value, list | tuple | set | frozenset) and all(isinstance(o, str) for o in value):
        if not value:
            raise InputError("the list of winners is empty")
        if len(set(value)) < len(value):
            raise InputError("a list of winners names an option twice")
        return Lottery.even(sorted(map(str, value)))
    return _row(value, snap, remarks)


def as_rows(value: object, snap: bool, remarks: set[str]) -> object:
    if isinstance(value, Mapping):
        return {name: _row(row, snap, remarks) for name, row in value.items()}
    return [_row(row, snap, remarks) for row in value] if isinstance(value, list | tuple) else value


def has_rows(value: object) -> bool:
    rows = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
    return any(isinstance(row, dict) for row in rows)


def _row(row: object, snap: bool, remarks: set[str]) -> object:
    def number(given: object) -> object:
        if snap and is_float(given):
            remarks.add(SNAPPED)
            return snapped(given)
        return exact(given) if type(given) is Fraction else given

    if not isinstance(row, Mapping):
        return row
    # numpy hands back its own kind of text.
    return {str(option) if isinstance(option, str) else option: number(p) for option, p in row.items()}


def mixture(branches: Iterable[tuple[Fraction, Outcome]]) -> Outcome:
    """The outcomes, weighted by their probabilities."""
    totals: list[dict[str, Fraction]] = []
    for probability, outcome in branches:
        rows = shares(outcome, 1)
        totals = totals or [{} for _ in rows]
        for total, row in zip(totals, rows, strict=True):
            for option, p in row.items():
                total[option] = total.get(option, ZERO) + probability * p
    if isinstance(outcome, Lottery):
        return Lottery(totals[0])
    return tuple(Lottery(_with_unassigned(total)) for total in totals)


def _with_unassigned(row: dict[str, Fraction]) -> dict[str, Fraction]:
    rest = 1 - sum(row.values(), ZERO)
    return {**row, UNASSIGNED: rest} if rest else row


def are_same(one: Outcome, other: Outcome) -> bool:
    return all(row.same_as(twin) for row, twin in zip(shares(one, 1), shares(other, 1), strict=True))
