"""An exhaustive search: sizes from the smallest, cut into shards that do not depend on the workers."""

import time
from collections import defaultdict
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import astuple, dataclass, replace
from functools import partial
from math import factorial

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.execution import Execution, Json, run_shards
from verifier.execution.progress import as_part
from verifier.results.result import counted
from verifier.rules import Rule
from verifier.search.question import Size, Space
from verifier.search.sweeps import tables
from verifier.search.sweeps.profiles import Profiles
from verifier.search.sweeps.replay import swept_witness
from verifier.search.sweeps.sweep import Sweep
from verifier.search.sweeps.symmetry import Plan
from verifier.search.sweeps.tally import Inquiry, Position, gather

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


def search_all(
    rule: Rule, inquiries: Sequence[Inquiry], plans: Sequence[Plan], space: Space, execution: Execution
) -> None:
    """Bring each inquiry to its end. Raises `Undecided` if time runs out or a worker is lost."""
    by_plan: dict[Plan, list[Inquiry]] = defaultdict(list)
    for inquiry, plan in zip(inquiries, plans, strict=True):
        by_plan[plan].append(inquiry)
    for size in space.sizes:
        for plan, members in by_plan.items():
            _search_size(rule, [member for member in members if member.is_open], plan, space, size, execution)
            for member in members:
                member.is_complete = size == space.sizes[-1]


def _search_size(
    rule: Rule, inquiries: Sequence[Inquiry], plan: Plan, space: Space, size: Size, execution: Execution
) -> None:
    if not inquiries:
        return
    if not _is_within_reach(plan, space, size):
        for inquiry in inquiries:
            inquiry.give_up(f"{_name(size)} have too many cases to try them all; pass --samples")
        return
    sweep = Sweep(rule, [inquiry.axiom for inquiry in inquiries], space, plan, size)
    _Stages(sweep, inquiries, execution).run()


def _is_within_reach(plan: Plan, space: Space, size: Size) -> bool:
    agents, options = size
    if agents > MAX_AGENTS or options > MAX_OPTIONS or agents * factorial(options) > _MAX_BALLOTS:
        return False
    vectors = plan.vectors(space, agents)
    return vectors.count * (1 if plan.whole else plan.judged(options, vectors.at(0)).count) <= MAX_STEPS


def _name(size: Size) -> str:
    return f"{counted(size[0], 'agent')} and {counted(size[1], 'option')}"


@dataclass
class _Stages:
    """One size. A shard is some whole vectors where those are small or many, else part of one vector."""

    sweep: Sweep
    inquiries: Sequence[Inquiry]
    execution: Execution

    def run(self) -> None:
        sweep, vectors = self.sweep, self.sweep.vectors.count
        profiles = 1 if sweep.plan.whole else self._profiles(vectors // 2).count
        if profiles <= self._least or (vectors >= _MANY_VECTORS and profiles <= _WHOLE_VECTOR * self._least):
            step = 1 if sweep.plan.whole else max(1, self._least // profiles)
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
        if sweep.plan.labelled or (sweep.plan.shared and number):
            return
        if not sweep.plan.shared:
            sweep.tables.forget()
        table = sweep.tables.at(sweep.vectors.at(number))
        if not table.is_dense and table.profiles.count > tables.CAPACITY // 2:
            return
        step = self._step(table.profiles)
        starts = range(0, table.profiles.count, step)
        with closing(self._shards(sweep.outcomes, (number, step), starts, 1, "outcomes")) as reports:
            for start, report in zip(starts, reports, strict=True):
                if report is None or table.catalogue.load > tables.CAPACITY * 2 // 3:
                    return
                table.absorb(table.profiles.codes(start, start + step), report)

    def _judge(
        self, work: Callable[..., Json], arguments: tuple[int, ...], shards: range, profiles: int = 1
    ) -> None:
        def run(asked: list[int], refuted: list[int], rest: range) -> Generator[Json, None, None]:
            names = ", ".join(self.sweep.axioms[index].name for index in asked)
            return self._shards(work, (asked, refuted, *arguments), rest, profiles, names)

        gather(run, shards, self.inquiries, self._witness)

    def _shards(
        self, work: Callable[..., Json], arguments: tuple[object, ...], shards: range, each: int, about: str
    ) -> Generator[Json, None, None]:
        sweep = self.sweep
        count = self.inquiries[0].count
        search = [sweep.rule, list(sweep.axioms), sweep.space.identity, list(astuple(sweep.plan)), count]
        stage = [work.__name__, list(sweep.size), list(arguments), shards.start]
        return run_shards(
            partial(work, *arguments),
            shards,
            self.execution,
            label=f"{sweep.rule.name}: {about}, {_name(sweep.size)}",
            identity=[search, stage],
            weight=lambda start: each * min(shards.step, shards.stop - start),
        )

    def _witness(self, axiom: Axiom, position: Position) -> Witness:
        return swept_witness(self.sweep, axiom, position, self.execution)

    def _profiles(self, number: int) -> Profiles:
        return self.sweep.plan.judged(self.sweep.size[1], self.sweep.vectors.at(number))

    def _step(self, profiles: Profiles) -> int:
        if self.sweep.plan.symbolic:
            return self._least
        return min(max(profiles.count // 128, self._least), _LARGEST_SHARD)

    @property
    def _least(self) -> int:
        return SYMBOLIC_SHARD if self.sweep.plan.symbolic else SHARD

    @property
    def _open(self) -> list[int]:
        return [index for index, inquiry in enumerate(self.inquiries) if inquiry.is_open]

    @property
    def _reaches_across(self) -> bool:
        scopes = {self.sweep.axioms[index].scope for index in self._open}
        return "rule" in scopes and not self.sweep.plan.symbolic
