"""Lotteries, and the checks that make a mapping one."""

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from verifier.errors import InputError, unknown_name
from verifier.model.agent import UNASSIGNED, Agent
from verifier.model.numbers import ZERO, exact, is_plain, scaled


class Lottery(dict[str, Fraction]):
    """Probabilities by option name. Zeros are left out, and read as 0.

    Where an agent may go without an item, her matching row may sum to less than 1: the rest is "unassigned".
    """

    __slots__ = ()

    @classmethod
    def even(cls, options: Sequence[str]) -> "Lottery":
        """Equal probability on each of these options."""
        return cls(dict.fromkeys(options, Fraction(1, len(options))))

    @classmethod
    def sparse(cls, entries: Iterable[tuple[str, Fraction]]) -> "Lottery":
        """Leave out zeros. Symbolic entries stay, since testing them would split the search."""
        return cls((option, p) for option, p in entries if not is_plain(p) or p)

    def __missing__(self, option: str) -> Fraction:
        return ZERO

    def mass(self, options: Iterable[str]) -> Fraction:
        return sum((self[option] for option in options if option in self), ZERO)

    def same_as(self, other: "Lottery") -> bool:
        """Equality that also holds when a symbolic entry is zero."""
        return all(self[option] == other[option] for option in {**self, **other})

    def __str__(self) -> str:
        return ", ".join(f"{option}: {probability}" for option, probability in self.items())


# One lottery in voting; one row an agent in matching.
Outcome: TypeAlias = Lottery | tuple[Lottery, ...]


def shares(outcome: Outcome, agents: int) -> Sequence[Lottery]:
    """The lottery that each agent faces."""
    return (outcome,) * agents if isinstance(outcome, Lottery) else outcome


def copied(outcome: Outcome) -> Outcome:
    """A copy that its receiver may change."""
    return Lottery(outcome) if isinstance(outcome, Lottery) else tuple(map(Lottery, outcome))


def acceptable_part(row: Mapping[str, Fraction], agent: Agent) -> Lottery:
    """The row, with the agent unassigned where she would get an unacceptable item."""
    kept = Lottery(row)
    for item in agent.unacceptable:
        kept.pop(item, None)
    return kept


def read_lottery(value: object, options: Mapping[str, int]) -> Lottery:
    """Validate a mapping from option names to probabilities that sum to 1."""
    lottery = _read_entries(value, options)
    _require_one(_total(lottery))
    return lottery


def read_matching(
    value: object,
    names: Sequence[str],
    items: Mapping[str, int],
    capacities: Mapping[str, int],
    optional: bool,
) -> tuple[Lottery, ...]:
    """Validate one row an agent, in order or by agent name. If `optional`, anyone may get nothing."""
    rows = _rows_in_order(value, names)
    scarce = optional or sum(capacities.values()) < len(names)
    known = {**items, UNASSIGNED: len(items)} if scarce else items
    lotteries, short = [], []
    for name, row in zip(names, rows, strict=True):
        try:
            lottery = _read_entries(row, known)
            total = _total(lottery)
            if scarce and UNASSIGNED not in lottery and total < 1:
                short.append((name, total))
            else:
                _require_one(total)
        except InputError as error:
            raise type(error)(f"row of agent {name!r}: {error}") from None
        if scarce:
            lottery.pop(UNASSIGNED, None)
        lotteries.append(lottery)
    # Leaving "unassigned" unsaid is only safe from typing slips when every item is given out whole.
    if not _check_columns(lotteries, capacities) and short and not optional:
        name, total = short[0]
        raise InputError(
            f"row of agent {name!r}: probabilities sum to {total}, not 1, while an item is left over; "
            f'put the rest on "{UNASSIGNED}" if that is meant'
        )
    return tuple(lotteries)


def _rows_in_order(value: object, names: Sequence[str]) -> Sequence[object]:
    if isinstance(value, Mapping):
        known = set(names)
        for name in value:
            if name not in known:
                raise InputError(
                    f"a matching lottery has one row an agent: {unknown_name('agent', name, names)}"
                )
        for name in names:
            if name not in value:
                raise InputError(f"no row for agent {name!r}")
        return [value[name] for name in names]
    if not isinstance(value, list | tuple):
        raise InputError(f"expected one lottery an agent, not {reprlib.repr(value)}")
    if len(value) != len(names):
        raise InputError(f"{len(value)} rows for {len(names)} agents")
    return value


def _read_entries(value: object, options: Mapping[str, int]) -> Lottery:
    if not isinstance(value, dict | Mapping):
        raise InputError(f"expected a mapping from options to probabilities, not {reprlib.repr(value)}")
    entries = []
    for option, given in value.items():
        if option not in options:
            raise unknown_name("option", option, options)
        if type(given) is int and not given:
            continue
        try:
            probability = exact(given)
        except InputError as error:
            raise type(error)(f"probability of {option!r}: {error}") from None
        sign = probability.numerator if is_plain(probability) else probability
        if sign < 0:
            raise InputError(f"probability {probability} of {option!r} is negative")
        if not is_plain(probability) or sign:
            entries.append((options[option], option, probability))
    entries.sort()
    return Lottery((option, probability) for _, option, probability in entries)


def _total(lottery: Lottery) -> Fraction | int:
    unit, amounts = scaled(list(lottery.values()))
    total = sum(amounts)
    return total if unit == 1 else 1 if total == unit else Fraction(total, unit)


def _require_one(total: Fraction | int) -> None:
    if total != 1:
        raise InputError(f"probabilities sum to {total}, not 1")


def _check_columns(rows: Sequence[Lottery], capacities: Mapping[str, int]) -> bool:
    """Refuse an item given out beyond its capacity; tell whether every item is given out whole."""
    unit, amounts = scaled([probability for row in rows for probability in row.values()])
    totals: dict[str, Fraction | int] = dict.fromkeys(capacities, 0)
    for item, amount in zip((item for row in rows for item in row), amounts, strict=True):
        totals[item] += amount
    for item, total in totals.items():
        if total > unit * capacities[item]:
            raise InputError(
                f"item {item!r} is given out with total probability {total / Fraction(unit)}, "
                f"above {capacities[item]}"
            )
    return sum(totals.values()) >= unit * sum(capacities.values())
