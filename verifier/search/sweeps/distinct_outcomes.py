"""The distinct outcomes of a rule at one size, each under a number."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from verifier.model import VOTING, Instance, Lottery, Outcome, Ranking, shares
from verifier.rules import Rule

# What the screens of one axiom have learnt about the outcomes' numbers.
Verdicts = dict[Any, Any]
_EXACT = {int, Fraction}


class DistinctOutcomes:
    """Outcome numbers start at 1. `faced[agent][outcome]` is the number of her lottery in `rows`.

    `load` measures what is kept here and in the caches built on these numbers, in about 100 bytes.
    """

    def __init__(self, blank: Instance) -> None:
        agents, voting = len(blank.agents), blank.setting == VOTING
        self.options, self.voting = blank.options, voting
        self.verdicts: defaultdict[int, Verdicts] = defaultdict(dict)
        self.rows: list[Lottery] = []
        self.outcomes: list[tuple[int, ...]] = [()]
        self.faced: list[list[int]] = [[0]] * agents if voting else [[0] for _ in range(agents)]
        self.load = 0
        self._row_numbers: dict[Hashable, int] = {}
        self._numbers: dict[tuple[int, ...], int] = {}
        self._returned: dict[Hashable, int] = {}
        self._renamed_rows: dict[tuple[int, Ranking], int] = {}

    def read(self, value: object, rule: Rule, instance: Instance) -> int:
        """The number of what a rule returned. Only a value not seen before is validated."""
        key = _row_key(value) if self.voting else _rows_key(value)
        number = self._returned.get(key)
        if number is None:
            number = self.number(map(self.row_number, shares(rule.validated(value, instance), 1)))
            if key is not None:
                self._returned[key] = number
                self.load += 2 * len(self.outcomes[number]) * len(self.options)
        return number

    def outcome(self, number: int) -> Outcome:
        """A copy, which an axiom may change."""
        rows = [Lottery(self.rows[row]) for row in self.outcomes[number]]
        return rows[0] if self.voting else tuple(rows)

    def number(self, row_numbers: Iterable[int]) -> int:
        rows = tuple(row_numbers)
        number = self._numbers.setdefault(rows, len(self.outcomes))
        if number == len(self.outcomes):
            self.outcomes.append(rows)
            for faced, row in zip(self.faced, rows, strict=False):
                faced.append(row)
            self.load += 2 + len(rows) // 4
        return number

    def row_number(self, row: Lottery) -> int:
        number = self._row_numbers.setdefault(_row_key(row), len(self.rows))
        if number == len(self.rows):
            self.rows.append(row)
            self.load += 3 + 2 * len(row)
        return number

    def moved(self, number: int, places: Sequence[int], names: Ranking | None) -> int:
        """The outcome in which agent i has row `places[i]`, and the k-th option is called `names[k]`."""
        rows = self.outcomes[number]
        taken = rows if self.voting else [rows[place] for place in places]
        return self.number([self._renamed(row, names) for row in taken] if names else taken)

    def _renamed(self, row: int, names: Ranking) -> int:
        number = self._renamed_rows.get((row, names))
        if number is None:
            old, lottery = dict(zip(names, self.options, strict=True)), self.rows[row]
            renamed = Lottery.sparse((option, lottery[old[option]]) for option in self.options)
            number = self._renamed_rows[row, names] = self.row_number(renamed)
            self.load += 2
        return number


def _row_key(value: object) -> Hashable:
    """The value's present content; None unless all is exact, as 1.0 and True equal 1 but must be refused."""
    if isinstance(value, dict) and _EXACT.issuperset(map(type, value.values())):
        return (*value, *[p.as_integer_ratio() for p in value.values()])
    return None


def _rows_key(value: object) -> Hashable:
    if not isinstance(value, list | tuple):
        return None
    keys = tuple(map(_row_key, value))
    return None if None in keys else keys
