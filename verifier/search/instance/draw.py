"""Drawing one outcome from a lottery, without bias and reproducibly."""

import secrets
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from hashlib import shake_256
from itertools import accumulate, count
from typing import TypeAlias

from verifier.display import Block, Displayable, Table
from verifier.errors import InputError, Undecided
from verifier.model import UNASSIGNED, Instance, Lottery, scaled
from verifier.model.encoding import Json
from verifier.model.instance_tables import assumed
from verifier.results.result import counted
from verifier.search.instance.solve import require_instance
from verifier.solvers.flows.birkhoff import decompose, split_columns

DRAW_FORMAT = 1
MAX_SIDE = 10_000
MAX_MIXTURE_ENTRIES = 20_000_000
MAX_SHOWN_MATCHINGS = 12
MAX_SHOWN_AGENTS = 10
# Seeds of our choosing survive JSON readers that hold numbers as floats.
_SEEDS = 2**53

# An option in voting; in matching, each agent's item, in the agents' order.
Pure: TypeAlias = str | tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Draw(Displayable):
    """`mixture` is the lottery as weights on options or matchings; entry `index` was drawn."""

    instance: Instance
    seed: int
    mixture: Sequence[tuple[Fraction, Pure]] = field(hash=False)
    index: int

    @property
    def outcome(self) -> str | dict[str, str]:
        """The drawn option, or each agent's item by her name."""
        return self._named(self.mixture[self.index][1])

    def to_json(self) -> Json:
        kind = "option" if isinstance(self.outcome, str) else "matching"
        return {
            "format": DRAW_FORMAT,
            "setting": self.instance.setting,
            "seed": self.seed,
            "outcome": self.outcome,
            **({"assumptions": list(self.instance.assumptions)} if self.instance.assumptions else {}),
            "mixture": [{"weight": str(weight), kind: self._named(pure)} for weight, pure in self.mixture],
        }

    def blocks(self) -> list[Block]:
        return [*self._drawn(), *assumed(self.instance)]

    def _drawn(self) -> list[Block]:
        weight, outcome = self.mixture[self.index][0], self.outcome
        if isinstance(outcome, str):
            return [f"Drew {outcome}, which has probability {weight}, with seed {self.seed}."]
        blocks: list[Block] = [
            f"Drew matching {self.index + 1}, which has probability {weight}, with seed {self.seed}.",
            Table(["agent", "item"], list(outcome.items())),
        ]
        summary = f"The lottery is exactly a mixture of {counted(len(self.mixture), 'matching')}"
        if len(self.mixture) > MAX_SHOWN_MATCHINGS or len(outcome) > MAX_SHOWN_AGENTS:
            return [*blocks, f"{summary}; --json lists them."]
        rows = [[number, share, *items] for number, (share, items) in enumerate(self.mixture, 1)]
        return [*blocks, Table(["matching", "weight", *(f"agent {name}" for name in outcome)], rows, summary)]

    def __repr__(self) -> str:
        return f"Draw(outcome={self.outcome!r}, seed={self.seed})"

    def _named(self, pure: Pure) -> str | dict[str, str]:
        if isinstance(pure, str):
            return pure
        return dict(zip((agent.name for agent in self.instance.agents), pure, strict=True))


def draw(instance: Instance, seed: int | None = None) -> Draw:
    """Draw an option or a matching from the instance's lottery. Without a seed, a random one is reported.

    >>> draw(Instance.of("ab ba", 0, lottery={"a": "1/3", "b": "2/3"}), seed=1).outcome in ("a", "b")
    True
    """
    require_instance(instance)
    if instance.lottery is None:
        raise InputError("there is no lottery to draw from; get one with solve")
    if seed is None:
        seed = secrets.randbelow(_SEEDS)
    if type(seed) is not int:
        raise InputError(f"seed {seed!r} is not a whole number")
    mixture: Sequence[tuple[Fraction, Pure]]
    if isinstance(instance.lottery, Lottery):
        mixture = [
            (instance.lottery[option], option) for option in instance.options if instance.lottery[option]
        ]
    else:
        mixture = _matchings(instance.lottery, instance)
    unit, tickets = scaled([weight for weight, _ in mixture])
    return Draw(instance, seed, mixture, bisect_right(list(accumulate(tickets)), _ticket(seed, unit)))


def _matchings(rows: Sequence[Lottery], instance: Instance) -> list[tuple[Fraction, Pure]]:
    unit, amounts = scaled([probability for row in rows for probability in row.values()])
    stream = map(int, amounts)
    by_item = [{instance.positions[item]: next(stream) for item in row} for row in rows]
    matrix, owners = split_columns(by_item, unit)
    if len(rows) + len(owners) > 2 * MAX_SIDE:
        raise Undecided(f"a draw is limited to {2 * MAX_SIDE:,} agents and seats together")
    names: dict[int | None, str] = {None: UNASSIGNED}
    names.update(enumerate(instance.options[column] for column in owners))
    weights: Counter[Pure] = Counter()
    for steps, (weight, matching) in enumerate(decompose(matrix, unit), 1):
        weights[tuple(map(names.__getitem__, matching))] += weight
        if steps * len(rows) > MAX_MIXTURE_ENTRIES:
            raise Undecided(f"the mixture of matchings passes the limit of {MAX_MIXTURE_ENTRIES:,} entries")
    return [(Fraction(weight, unit), matching) for matching, weight in weights.most_common()]


def _ticket(seed: int, tickets: int) -> int:
    """A number below `tickets`. Numbers past it are drawn again: reducing them would favour low ones."""
    return next(number for number in _random_numbers(seed, (tickets - 1).bit_length()) if number < tickets)


def _random_numbers(seed: int, bits: int) -> Iterator[int]:
    """From a standard hash, as `random` does not promise the same integers in every Python version."""
    for attempt in count():
        digest = shake_256(f"qverify draw {seed} {attempt}".encode()).digest((bits + 7) // 8)
        yield int.from_bytes(digest, "big") % 2**bits
