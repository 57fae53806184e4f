"""The work of an exhaustive search at one size, one shard at a time."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from verifier.axioms import Axiom
from verifier.errors import InputError, Undecided
from verifier.execution import Json
from verifier.model import Instance
from verifier.results.quantiles import Vector
from verifier.rules.repeats import Repeats
from verifier.search.question import Question, Size
from verifier.search.sweeps.screens import Screen, screen_for
from verifier.search.sweeps.symmetry import Reduction
from verifier.search.sweeps.tabulated_rule import Instances, TabulatedRule
from verifier.search.sweeps.tally import Tally, report

if TYPE_CHECKING:
    from verifier.search.real_quantiles import RegionSearch

# About how many outcomes may be added between two looks at the memory in use.
_LOOKUPS_BETWEEN_CHECKS = 50_000


class Sweep:
    """Axioms are named by their index in `axioms`, and a violation by its vector's number and its code.

    A shard judges the `asked` axioms. It ends at a limit, or at a violation of one that is not yet `refuted`.
    """

    def __init__(self, question: Question, axioms: Sequence[Axiom], reduction: Reduction, size: Size) -> None:
        self.question, self.axioms, self.reduction, self.size = question, axioms, reduction, size
        self.rule = question.rule
        self.vectors = reduction.vectors(question, size[0])
        self.blank = question.instance(size[1], self.vectors.at(0))
        self._searches: dict[int, RegionSearch] = {}

    @cached_property
    def tabulated(self) -> TabulatedRule:
        return TabulatedRule(self.question, self.blank, self.reduction)

    def __getstate__(self) -> dict[str, object]:
        """A copy for a worker takes the outcomes along, but not what screens made of them."""
        if "tabulated" in vars(self):
            self.tabulated.seen.verdicts.clear()
        return {**vars(self), "_searches": {}}

    def whole_vectors(self, asked: Sequence[int], refuted: Sequence[int], step: int, first: int) -> Json:
        """Judge all profiles at `step` vectors from the `first`."""
        tallies = {index: Tally(self.axioms[index]) for index in asked}
        for number in range(first, min(first + step, self.vectors.count)):
            if not self._scan(tallies, refuted, number, 0, None):
                break
        return report(tallies.values())

    def some_profiles(
        self, asked: Sequence[int], refuted: Sequence[int], number: int, step: int, end: int, start: int
    ) -> Json:
        """Judge `step` profiles from `start`, and none from `end` on, at one vector."""
        tallies = {index: Tally(self.axioms[index]) for index in asked}
        self._scan(tallies, refuted, number, start, min(start + step, end))
        return report(tallies.values())

    def outcomes(self, number: int, step: int, start: int) -> Json:
        """Call the rule at `step` profiles. A failure is left for the sweep to meet, in its own order."""
        if self.tabulated.is_full:
            self.tabulated.forget()
        table = self.tabulated.at(self.vectors.at(number))
        try:
            return table.export(start, start + step)
        except (InputError, Undecided):
            # The sweep may stop before this profile, and then one worker would not have complained either.
            return None

    def instances(self, vector: Vector) -> Instances:
        return Instances(self.blank.with_quantiles(vector), self.question.rankings)

    def region_search(self, axiom: Axiom) -> "RegionSearch":
        from verifier.search.real_quantiles import RegionSearch  # Slow to load.

        box = self.question.box if self.reduction.real else None
        return RegionSearch(self.rule, axiom, box, distinct=self.question.distinct)

    def _scan(
        self, tallies: dict[int, Tally], refuted: Sequence[int], number: int, start: int, stop: int | None
    ) -> bool:
        """Whether the shard goes on."""
        vector = self.vectors.at(number)
        profiles = self.reduction.judged(self.size[1], vector)
        weight = self.vectors.weight(vector) * (profiles.labelled if self.reduction.whole else 1)
        stop = 1 if self.reduction.whole else stop or profiles.count
        stream, reduced = profiles.between(start, stop), profiles.is_reduced
        lookups = profiles.agents * profiles.base * (1 + len(self.question.reportable or ()))
        batch = max(1, _LOOKUPS_BETWEEN_CHECKS // lookups)
        self.tabulated.move_to(vector)
        screens = self._screens(tallies, vector)
        for _ in range(start, stop, batch):
            if self.tabulated.is_full:
                self.tabulated.forget()
                screens = self._screens(tallies, vector)
            for digits, code in islice(stream, batch):
                covered = weight * profiles.weight(digits) if reduced else weight
                for index, screen, tally in screens:
                    try:
                        violated = screen(digits, code)
                    except Undecided as limit:
                        tally.reason = str(limit)
                        return False
                    tally.cases += covered
                    if violated:
                        tally.violations += covered
                        if index not in refuted:
                            tally.first = [number, code]
                            return False
        return True

    def _screens(self, tallies: dict[int, Tally], vector: Vector) -> list[tuple[int, Screen, Tally]]:
        instances = self.instances(vector)
        return [(index, self._screen(index, instances, tally), tally) for index, tally in tallies.items()]

    def _screen(self, index: int, instances: Instances, tally: Tally) -> Screen:
        if self.reduction.symbolic:
            return lambda digits, _: self._fails_somewhere(index, instances.at(digits), tally)
        axiom = self.axioms[index]
        if self.reduction.whole:
            return lambda digits, _: axiom.violation(instances.at(digits), Repeats(self.rule)) is not None
        return screen_for(axiom, instances, self.tabulated, self.tabulated.seen.verdicts[index])

    def _fails_somewhere(self, index: int, instance: Instance, tally: Tally) -> bool:
        if index not in self._searches:
            self._searches[index] = self.region_search(self.axioms[index])
        finding = self._searches[index].decide(instance)
        tally.regions += finding.regions
        return finding.witness is not None
