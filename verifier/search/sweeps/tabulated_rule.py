"""A rule's outcomes by profile, so that it is called once for each."""

from array import array
from collections.abc import Hashable, Sequence
from dataclasses import fields
from fractions import Fraction
from operator import attrgetter, getitem, is_

from verifier.axioms.participation import without
from verifier.execution import Json
from verifier.model import Agent, Instance, Lottery, Outcome, is_plain
from verifier.model.domains import RankingDomain
from verifier.results.quantiles import Vector
from verifier.rules import Rule
from verifier.rules.repeats import Repeats
from verifier.search.question import Question
from verifier.search.sweeps.distinct_outcomes import DistinctOutcomes
from verifier.search.sweeps.numbered_profiles import Profiles, all_rankings, ranking_numbers
from verifier.search.sweeps.symmetry import Reduction

# In the units of `DistinctOutcomes.load`. Past it all is forgotten, which only costs time.
CAPACITY = 2_500_000
MAX_DENSE = 1 << 24
_DENSE_PER_UNIT = 25
_MAX_DENSE_WASTE = 200
_FIXED_FIELDS = attrgetter(
    *(field.name for field in fields(Agent) if field.name not in ("ranking", "quantile"))
)
_OTHER_FIELDS = attrgetter(*(field.name for field in fields(Instance) if field.name != "agents"))


class _Sparse(dict[int, int]):
    def __missing__(self, code: int) -> int:
        return 0


class Table:
    """The outcome numbers at one quantile vector, filled as they are asked for; 0 is not yet known."""

    def __init__(
        self, rule: Rule, blank: Instance, profiles: Profiles, seen: DistinctOutcomes, repeats: Repeats
    ) -> None:
        self.rule, self.profiles, self.seen, self._repeats = rule, profiles, seen, repeats
        self.instances = Instances(blank, profiles.rankings)
        self._rankings = all_rankings(profiles.options, profiles.rankings)
        self.is_dense = profiles.labelled <= min(MAX_DENSE, _MAX_DENSE_WASTE * profiles.count)
        self._numbers: array[int] | _Sparse = (
            array("I", [0]) * profiles.labelled if self.is_dense else _Sparse()
        )
        self._entry_load = 0 if self.is_dense else 1 + profiles.labelled.bit_length() // 400
        seen.load += 3 * profiles.agents * profiles.base + len(self._numbers) // _DENSE_PER_UNIT

    def at(self, code: int) -> int:
        return self._numbers[code] or self._filled(code)

    def line(self, start: int, stride: int) -> Sequence[int]:
        """The outcomes as one agent goes through all rankings, from the profile where she has the first."""
        numbers, codes = self._numbers, range(start, start + stride * self.profiles.base, stride)
        if not isinstance(numbers, _Sparse):
            known = numbers[start : codes.stop : stride]
            if all(known):
                return known
        return [numbers[code] or self._filled(code) for code in codes]

    def export(self, start: int, stop: int) -> Json:
        """The outcomes at the profiles with these numbers, for another table to `absorb`."""
        outcomes: dict[int, int] = {}
        rows: dict[int, int] = {}
        numbers = [
            outcomes.setdefault(self._numbers[code] or self._called(digits), len(outcomes))
            for digits, code in self.profiles.between(start, stop)
        ]
        known = self.seen
        listed = [[rows.setdefault(row, len(rows)) for row in known.outcomes[number]] for number in outcomes]
        entries = [[[o, *p.as_integer_ratio()] for o, p in known.rows[row].items()] for row in rows]
        return [numbers, listed, entries]

    def absorb(self, codes: Sequence[int], exported: Json) -> None:
        numbers, listed, entries = exported
        known = self.seen
        rows = [known.row_number(Lottery((o, Fraction(a, b)) for o, a, b in row)) for row in entries]
        outcomes = [known.number(rows[row] for row in outcome) for outcome in listed]
        for code, number in zip(codes, numbers, strict=True):
            self._numbers[code] = outcomes[number]
        known.load += len(codes) * self._entry_load

    def _filled(self, code: int) -> int:
        profiles, seen = self.profiles, self.seen
        digits = profiles.digits(code)
        standing, places = profiles.standing_for(digits) if profiles.is_reduced else (digits, digits)
        if standing == digits:
            number = self._called(digits)
        else:
            names = self._rankings[digits[0]] if profiles.neutral and digits[0] else None
            number = seen.moved(self.at(profiles.code(standing)), places, names)
        self._numbers[code] = number
        seen.load += self._entry_load
        return number

    def _called(self, digits: Sequence[int]) -> int:
        instance = self.instances.at(digits)
        number = self.seen.read(self.rule.evaluate(instance), self.rule, instance)
        if self._repeats.due():
            self._repeats.confirm(instance, self.seen.outcome(number))
        return number


class Instances:
    """One instance's agents under any profile."""

    def __init__(self, blank: Instance, domain: RankingDomain) -> None:
        self.blank = blank
        rankings = all_rankings(len(blank.options), domain)
        self.agents = [[agent.replace(ranking=ranking) for ranking in rankings] for agent in blank.agents]

    def at(self, digits: Sequence[int]) -> Instance:
        return self.blank.replace(agents=tuple(map(getitem, self.agents, digits)))


class TabulatedRule:
    """The tables of one size. Called with an instance, it stands in for the rule."""

    def __init__(self, question: Question, blank: Instance, reduction: Reduction) -> None:
        self.rule, self._blank, self.reduction = question.rule, blank, reduction
        self._revisits = reduction.shared or question.reportable is not None
        self._repeats = Repeats(self.rule)
        self._digit = ranking_numbers(len(blank.options), question.rankings)
        self._shape = _shape(blank)
        self.forget()

    def forget(self) -> None:
        self.seen = DistinctOutcomes(self._blank)
        self._tables: dict[Hashable, Table] = {}
        self._latest: tuple[Vector, Table] | None = None

    def move_to(self, vector: Vector) -> None:
        """Forget early at a new vector, unless earlier outcomes may be asked for again."""
        if self.seen.load > CAPACITY // 10 and not self._revisits and vector not in self._tables:
            self.forget()

    @property
    def is_full(self) -> bool:
        return self.seen.load > CAPACITY

    def at(self, vector: Vector) -> Table:
        # Hashing fractions is slow, and nearly every question is about the vector of the last.
        if self._latest is None or not (self.reduction.shared or all(map(is_, vector, self._latest[0]))):
            key = self._blank.quantiles if self.reduction.shared else vector
            if key not in self._tables:
                profiles = self.reduction.called(len(self._blank.options), key)
                blank = self._blank.with_quantiles(key)
                self._tables[key] = Table(self.rule, blank, profiles, self.seen, self._repeats)
            self._latest = vector, self._tables[key]
        return self._latest[1]

    def without(self, index: int, vector: Vector) -> Table:
        """The table of the other voters. An anonymous rule cannot tell which one is missing."""
        blank = without(self._blank if self.reduction.shared else self._blank.with_quantiles(vector), index)
        key = blank.quantiles, None if self.reduction.anonymous else index
        if key not in self._tables:
            profiles = self.reduction.called(len(blank.options), blank.quantiles)
            self._tables[key] = Table(self.rule, blank, profiles, self.seen, self._repeats)
        return self._tables[key]

    def __call__(self, instance: Instance) -> Outcome:
        vector = instance.quantiles
        digits = [self._digit.get(agent.ranking, -1) for agent in instance.agents]
        if self.is_full or -1 in digits or _shape(instance) != self._shape or not all(map(is_plain, vector)):
            return self.rule(instance)
        table = self.at(vector)
        return self.seen.outcome(table.at(table.profiles.code(digits)))


def _shape(instance: Instance) -> object:
    """All that a rule can read, except rankings and quantiles."""
    agents = list(map(_FIXED_FIELDS, instance.agents))
    return _OTHER_FIELDS(instance), agents
