"""What is known about one axiom: in one shard, and summed over the shards so far."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.execution import Json
from verifier.results.result import Domain, Method, Result, Verdict
from verifier.rules import Rule

# A place in a search, ordered as the search goes.
Position = Sequence[int]


@dataclass
class Tally:
    """first: where the first violation lies. reason: why the search could not go on.

    counting: the search goes on after a violation. It has a witness only after a replay.
    """

    axiom: Axiom
    cases: int = 0
    violations: int = 0
    regions: int = 0
    first: Position | None = None
    reason: str | None = None
    counting: bool = False
    witness: Witness | None = None
    is_complete: bool = False

    @property
    def is_open(self) -> bool:
        return self.reason is None and (self.counting or self.first is None)

    def add(self, later: "Tally") -> None:
        self.cases += later.cases
        self.violations += later.violations
        self.regions += later.regions
        self.first = self.first or later.first
        self.reason = later.reason

    def give_up(self, reason: Undecided | str) -> None:
        if self.is_open and not self.is_complete:
            self.reason = str(reason)

    def result(self, rule: Rule, method: Method, domain: Domain) -> Result:
        reason = self.reason
        verdict: Verdict = "undecided"
        if self.witness:
            verdict, reason = "refuted", reason and f"the count was cut short: {reason}"
        elif self.is_complete and reason is None and self.first is None:
            verdict = "unrefuted" if method == "random" else "verified"
        return Result(
            self.axiom.name,
            verdict,
            method,
            domain,
            self.cases,
            witness=self.witness,
            rule=rule.name,
            reason=reason,
            violations=self.violations if self.counting and reason is None else None,
            regions=self.regions if method == "symbolic" else None,
        )


def report(tallies: Iterable[Tally]) -> Json:
    return [(each.cases, each.violations, each.regions, each.first, each.reason) for each in tallies]


@contextmanager
def until_undecided(tallies: Iterable[Tally]) -> Iterator[None]:
    """When time runs out or a worker is lost, that becomes the reason of each tally that is still open."""
    try:
        yield
    except Undecided as limit:
        for tally in tallies:
            tally.give_up(limit)


def gather(
    run: Callable[[list[int], list[int], range], Generator[Json, None, None]],
    shards: range,
    totals: Sequence[Tally],
    witness_at: Callable[[Axiom, Position], Witness],
) -> None:
    """Add up the reports of `run(asked, refuted, shards)`, whose lists are indices of totals.

    A shard must end at its first news: a limit, or a violation of an axiom not yet refuted. So a rule that
    hangs further on cannot take the news with it. What is still open starts again from that shard.
    """
    while shards and (asked := [index for index, total in enumerate(totals) if total.is_open]):
        refuted = [index for index in asked if totals[index].witness]
        with closing(run(asked, refuted, shards)) as reports:
            news = _add_until_news(reports, [totals[index] for index in asked])
        if news is None:
            return
        place, total, tally = news
        shards = shards[place:]
        # A count goes on, and will meet this shard's cases again.
        total.add(Tally(total.axiom, first=tally.first) if total.counting and tally.reason is None else tally)
        if total.first and total.witness is None:
            try:
                total.witness = witness_at(total.axiom, total.first)
            except Undecided as failure:
                total.reason = str(failure)


def _add_until_news(reports: Iterable[Json], asked: Sequence[Tally]) -> tuple[int, Tally, Tally] | None:
    for place, reported in enumerate(reports):
        pairs = [(total, Tally(total.axiom, *values)) for total, values in zip(asked, reported, strict=True)]
        for total, tally in pairs:
            if tally.reason is not None or (tally.first and total.witness is None):
                return place, total, tally
        for total, tally in pairs:
            total.add(tally)
    return None
