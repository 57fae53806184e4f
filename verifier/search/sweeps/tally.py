"""What is known about one axiom: in one shard, and summed over the shards so far."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import astuple, dataclass, field

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.execution import Json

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


def fresh_tallies(asked: Sequence[int]) -> dict[int, Tally]:
    return {axiom: Tally() for axiom in asked}


def report(tallies: dict[int, Tally]) -> Json:
    return [astuple(tally) for tally in tallies.values()]


def gather(
    run: Callable[[list[int], list[int], range], Generator[Json, None, None]],
    shards: range,
    inquiries: Sequence[Inquiry],
    witness_at: Callable[[Axiom, Position], Witness],
) -> None:
    """Add up the reports of `run(asked, refuted, shards)`, whose lists are indices of inquiries.

    A shard must end at its first news: a limit, or a violation of an axiom not yet refuted. So a rule that
    hangs further on cannot take the news with it. What is still open starts again from that shard.
    """
    while shards and (asked := [index for index, inquiry in enumerate(inquiries) if inquiry.is_open]):
        refuted = [index for index in asked if inquiries[index].witness]
        with closing(run(asked, refuted, shards)) as reports:
            news = _add_until_news(reports, [inquiries[index] for index in asked])
        if news is None:
            return
        place, inquiry, tally = news
        shards = shards[place:]
        # A count goes on, and will meet this shard's cases again.
        inquiry.tally.add(Tally(first=tally.first) if tally.is_open(inquiry.count) else tally)
        if inquiry.tally.first and inquiry.witness is None:
            try:
                inquiry.witness = witness_at(inquiry.axiom, inquiry.tally.first)
            except Undecided as failure:
                inquiry.tally.reason = str(failure)


def _add_until_news(reports: Iterable[Json], asked: Sequence[Inquiry]) -> tuple[int, Inquiry, Tally] | None:
    for place, reported in enumerate(reports):
        pairs = [(inquiry, Tally(*values)) for inquiry, values in zip(asked, reported, strict=True)]
        for inquiry, tally in pairs:
            if tally.reason is not None or (tally.first and inquiry.witness is None):
                return place, inquiry, tally
        for inquiry, tally in pairs:
            inquiry.tally.add(tally)
    return None
