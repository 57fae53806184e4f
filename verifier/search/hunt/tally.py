"""What is known about one axiom: in one shard, and summed over the shards so far."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.search.execution import Json

# A place in a search, ordered as the search goes.
Position = Sequence[int]


@dataclass
class Tally:
    """first: where the first violation lies. reason: why the search could not go on."""

    cases: int = 0
    violations: int = 0
    regions: int = 0
    first: Position | None = None
    reason: str | None = None

    def is_open(self, count: bool) -> bool:
        return self.reason is None and (count or self.first is None)

    def to_json(self) -> Json:
        return [self.cases, self.violations, self.regions, self.first, self.reason]

    def add(self, later: "Tally") -> None:
        self.cases += later.cases
        self.violations += later.violations
        self.regions += later.regions
        self.first = self.first or later.first
        self.reason = later.reason


@dataclass
class Inquiry:
    """One axiom's progress through a hunt. It has a witness only after a replay."""

    axiom: Axiom
    count: bool = False
    tally: Tally = field(default_factory=Tally)
    witness: Witness | None = None
    is_complete: bool = False

    @property
    def is_open(self) -> bool:
        return self.tally.is_open(self.count)

    def give_up(self, reason: Undecided | str) -> None:
        if self.is_open and not self.is_complete:
            self.tally.reason = str(reason)


class Closings:
    """The shard in which a worker closed each axiom. In later shards it is skipped, as nobody reads those."""

    def __init__(self, count: bool) -> None:
        self._count = count
        self._closed: dict[int, tuple[int, ...]] = {}

    def fresh(self, axioms: Sequence[int], shard: tuple[int, ...]) -> dict[int, Tally]:
        # Were a skipped shard ever read, its reason would make the verdict undecided.
        return {
            axiom: Tally(reason="a shard was skipped" if self._closed.get(axiom, shard) < shard else None)
            for axiom in axioms
        }

    def report(self, tallies: dict[int, Tally], shard: tuple[int, ...]) -> Json:
        for axiom, tally in tallies.items():
            if not tally.is_open(self._count):
                self._closed[axiom] = min(shard, self._closed.get(axiom, shard))
        return [tally.to_json() for tally in tallies.values()]


def gather(
    reports: Generator[Json, None, None],
    inquiries: Sequence[Inquiry],
    witness_at: Callable[[Axiom, Position], Witness],
) -> None:
    """Add up shards' reports until all inquiries are closed. A first violation is replayed at once."""
    with closing(reports):
        for report in reports:
            for inquiry, values in zip(inquiries, report, strict=True):
                if inquiry.is_open:
                    inquiry.tally.add(Tally(*values))
                    _replay(inquiry, witness_at)
            if not any(inquiry.is_open for inquiry in inquiries):
                return


def _replay(inquiry: Inquiry, witness_at: Callable[[Axiom, Position], Witness]) -> None:
    if inquiry.tally.first and inquiry.witness is None:
        try:
            inquiry.witness = witness_at(inquiry.axiom, inquiry.tally.first)
        except Undecided as failure:
            inquiry.tally.reason = str(failure)
