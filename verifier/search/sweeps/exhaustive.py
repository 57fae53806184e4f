"""An exhaustive search: sizes from the smallest, cut into shards that do not depend on the workers."""

import time
from collections import defaultdict
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from verifier.axioms import Axiom
from verifier.errors import Undecided
from verifier.execution import Execution, Json
from verifier.execution.progress import as_part
from verifier.results.result import Result, counted
from verifier.search.question import Question, Size
from verifier.search.remarks import rule_shards
from verifier.search.sweeps.numbered_profiles import Profiles
from verifier.search.sweeps.replay import swept_witness
from verifier.search.sweeps.sweep import Sweep
from verifier.search.sweeps.symmetry import Reduction, reduction_for
from verifier.search.sweeps.tabulated_rule import CAPACITY
from verifier.search.sweeps.tally import Tally, gather, until_undecided

MAX_AGENTS = 500
MAX_OPTIONS = 8
MAX_STEPS = 10**18
# Agents times rankings, all of which are kept in memory.
_MAX_BALLOTS = 125_000
# Profiles in a shard: the least, and the most.
SHARD = 64
SYMBOLIC_SHARD = 16
_LARGEST_SHARD = 16_384
_MANY_VECTORS = 16
# In smallest shards.
_WHOLE_VECTOR = 512
_WORTH_TABULATING = 8


def suits(question: Question) -> bool:
    return question.samples is None and not question.unbounded


def search(question: Question, execution: Execution) -> list[Result]:
    # An axiom about all profiles at once is not violated by any one of them.
    tallies = [Tally(axiom, counting=question.count and axiom.scope != "domain") for axiom in question.axioms]
    alike: dict[Reduction, list[Tally]] = defaultdict(list)
    for tally in tallies:
        alike[reduction_for(question, tally.axiom)].append(tally)
    with until_undecided(tallies):
        for size, (reduction, members) in product(question.sizes, alike.items()):
            asked = [tally for tally in members if tally.is_open]
            if asked and _is_within_reach(reduction, question, size):
                sweep = Sweep(question, [tally.axiom for tally in asked], reduction, size)
                _Sharding(sweep, asked, execution).run()
            else:
                for tally in asked:
                    tally.give_up(f"{_name(size)} have too many cases to try them all; pass --samples")
            for tally in members:
                tally.is_complete = size == question.sizes[-1]
    return [_result(question, tally) for tally in tallies]


def _result(question: Question, tally: Tally) -> Result:
    axiom, reduction = tally.axiom, reduction_for(question, tally.axiom)
    covers = "" if reduction.whole else axiom.covers
    domain = question.domain(
        [covers, axiom.describe_reportable(), f"all profiles of {question.rankings.noun}s"]
    )
    result = tally.result(question.rule, "symbolic" if reduction.symbolic else "exhaustive", domain)
    if question.count and reduction.whole:
        result = replace(result, details=("This axiom judges all profiles at once, so none are counted.",))
    return replace(result, assumptions=reduction.assumptions(question.rule, axiom))


def _is_within_reach(reduction: Reduction, question: Question, size: Size) -> bool:
    agents, options = size
    if (
        agents > MAX_AGENTS
        or options > MAX_OPTIONS
        or agents * question.rankings.count(options) > _MAX_BALLOTS
    ):
        return False
    vectors = reduction.vectors(question, agents)
    return (
        vectors.count * (1 if reduction.whole else reduction.judged(options, vectors.at(0)).count)
        <= MAX_STEPS
    )


def _name(size: Size) -> str:
    return f"{counted(size[0], 'agent')} and {counted(size[1], 'option')}"


@dataclass
class _Sharding:
    """Cuts a sweep into shards: some whole vectors where those are small or many, else part of one."""

    sweep: Sweep
    tallies: Sequence[Tally]
    execution: Execution

    def run(self) -> None:
        sweep, vectors = self.sweep, self.sweep.vectors.count
        profiles = 1 if sweep.reduction.whole else self._profiles(vectors // 2).count
        if profiles <= self._least or (vectors >= _MANY_VECTORS and profiles <= _WHOLE_VECTOR * self._least):
            step = 1 if sweep.reduction.whole else max(1, self._least // profiles)
            self._judge(sweep.whole_vectors, (step,), range(0, vectors, step), profiles)
            return
        began = time.monotonic()
        for number in range(vectors):
            if not self._open:
                return
            progress = as_part(self.execution.progress, number, vectors, began)
            replace(self, execution=replace(self.execution, progress=progress))._run_vector(number)

    def _run_vector(self, number: int) -> None:
        """Misreports reach across shards, so several workers first fill one table between them.

        A short first stretch comes before that, since most false conjectures fail there.
        """
        profiles = self._profiles(number)
        step, head = self._step(profiles), 0
        if self._reaches_across and profiles.count >= _WORTH_TABULATING * self._least:
            head = max(1, profiles.count // (128 * profiles.base))
            self._judge(self.sweep.some_profiles, (number, step, head), range(0, head, step))
            # A checkpoint must hold the same stages however many workers later resume it.
            execution = self.execution
            if (execution.jobs > 1 or execution.scheduler or execution.checkpoint) and self._reaches_across:
                self._try_to_tabulate(number)
        self._judge(
            self.sweep.some_profiles, (number, step, profiles.count), range(head, profiles.count, step)
        )

    def _try_to_tabulate(self, number: int) -> None:
        """Only an attempt: the rule may hang or crash at a profile that the sweep never reaches."""
        seconds, store = self.execution.remaining(), self.execution.store
        self.execution.require_time()
        limited = replace(self.execution, time_limit=seconds and seconds / 2, started=time.monotonic())
        was_cut_short = store is not None and store.cut_short
        with suppress(Undecided):
            replace(self, execution=limited)._tabulate(number)
        if store:
            store.cut_short = was_cut_short

    def _tabulate(self, number: int) -> None:
        sweep = self.sweep
        if sweep.reduction.labelled or (sweep.reduction.shared and number):
            return
        if not sweep.reduction.shared:
            sweep.tabulated.forget()
        table = sweep.tabulated.at(sweep.vectors.at(number))
        if not table.is_dense and table.profiles.count > CAPACITY // 2:
            return
        step = self._step(table.profiles)
        starts = range(0, table.profiles.count, step)
        with closing(self._shards(sweep.outcomes, (number, step), starts, 1, "outcomes")) as reports:
            for start, report in zip(starts, reports, strict=True):
                if report is None or table.seen.load > CAPACITY * 2 // 3:
                    return
                table.absorb(table.profiles.codes(start, start + step), report)

    def _judge(
        self, work: Callable[..., Json], arguments: tuple[int, ...], shards: range, profiles: int = 1
    ) -> None:
        def run(asked: list[int], refuted: list[int], rest: range) -> Generator[Json, None, None]:
            names = ", ".join(self.sweep.axioms[index].name for index in asked)
            return self._shards(work, (asked, refuted, *arguments), rest, profiles, names)

        gather(run, shards, self.tallies, partial(swept_witness, self.sweep, self.execution))

    def _shards(
        self, work: Callable[..., Json], arguments: tuple[object, ...], shards: range, each: int, about: str
    ) -> Generator[Json, None, None]:
        sweep = self.sweep
        count = self.tallies[0].counting
        asked = [
            sweep.rule,
            list(sweep.axioms),
            sweep.question.identity,
            sweep.reduction.flags,
            count,
        ]
        stage = [work.__name__, list(sweep.size), list(arguments), shards.start]
        return rule_shards(
            sweep.rule,
            partial(work, *arguments),
            shards,
            self.execution,
            label=f"{sweep.rule.name}: {about}, {_name(sweep.size)}",
            identity=[asked, stage],
            weight=lambda start: each * min(shards.step, shards.stop - start),
        )

    def _profiles(self, number: int) -> Profiles:
        return self.sweep.reduction.judged(self.sweep.size[1], self.sweep.vectors.at(number))

    def _step(self, profiles: Profiles) -> int:
        if self.sweep.reduction.symbolic:
            return self._least
        return min(max(profiles.count // 128, self._least), _LARGEST_SHARD)

    @property
    def _least(self) -> int:
        return SYMBOLIC_SHARD if self.sweep.reduction.symbolic else SHARD

    @property
    def _open(self) -> list[Axiom]:
        return [tally.axiom for tally in self.tallies if tally.is_open]

    @property
    def _reaches_across(self) -> bool:
        return any(axiom.scope == "rule" for axiom in self._open) and not self.sweep.reduction.symbolic
