"""The instance that a rule is run on: its counts are unknowns, and it notes what else the rule reads."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, NoReturn

from verifier.errors import Undecided, unknown_name
from verifier.model import Agent, Instance, Ranking
from verifier.model.readonly import ReadOnly
from verifier.results.quantiles import Grid
from verifier.search.electorates.folds import has_effects, is_fold
from verifier.search.electorates.shape import Shape, Voter, heads
from verifier.solvers.integers.forms import UNIT, Form, Quotient, combine
from verifier.solvers.integers.runs import Run, place
from verifier.solvers.integers.unknowns import unknown
from verifier.solvers.regions.escapes import Escape

TALLIES = "instance.ballots, instance.first_places, instance.margin(a, b) or instance.voters"
_UNCOUNTED = (
    f"this loop may take the agents one by one, so the rule does not read counts; read {TALLIES}, "
    "or only add up multiples of agent.count in it, and declare @rule(counts=True)"
)
_LISTED = (
    "the agents are numbered, listed or indexed past the first, so the rule does not read counts; "
    f"read {TALLIES}, or loop over instance.agents and weigh each by agent.count"
)
_NAMED = "an agent's name is read, or she is compared or copied; read her ranking, count and quantile only"
_Site = tuple[CodeType, int]


class NeedsFirst(Undecided):
    """The rule must be run again, with the first agent apart."""


class NeedsSlots(Undecided):
    """The rule must be run again, with voters told apart by their quantiles."""


@dataclass
class Loops:
    """The places where the rule loops over agents.

    A loop that may count heads is `doubtful`. It passes only if the rule is declared to read counts, and the
    loop is seen to read one.
    """

    declared: bool
    places: dict[_Site, Escape] = field(default_factory=dict)
    doubtful: set[_Site] = field(default_factory=set)
    counting: set[_Site | None] = field(default_factory=set)
    current: _Site | None = None

    def enter(self, caller: FrameType, run: Run) -> _Site:
        site = caller.f_code, caller.f_lasti
        if site not in self.places:
            self.places[site] = place(_UNCOUNTED)
            if not str(caller.f_globals.get("__name__")).startswith("verifier.rules.") and not is_fold(*site):
                self.doubtful.add(site)
        if site in self.doubtful and not self.declared:
            run.fail(self.places[site])
        return site

    def note_call(self, code: CodeType) -> None:
        if self.current and has_effects(code):
            self.doubtful.add(self.current)

    def require_counting(self) -> None:
        for site, complaint in self.places.items():
            if site in self.doubtful and not (self.declared and site in self.counting):
                raise complaint


@dataclass(frozen=True)
class _Scene:
    shape: Shape
    leader: tuple[Voter, ...]
    run: Run
    loops: Loops

    def number(self, form: Form) -> Any:
        return unknown(Quotient(form), self.run)


class _Group(Agent):
    """All the voters of one kind, or the first agent alone."""

    _scene: _Scene
    _voter: Voter
    _count: int

    @classmethod
    def of(cls, scene: _Scene, voter: Voter, count: int) -> "_Group":
        group = object.__new__(cls)
        vars(group).update(_scene=scene, _voter=voter, _count=count, ranking=voter.ranking, requirement=None)
        return group

    @property
    def count(self) -> int:
        self._scene.loops.counting.add(self._scene.loops.current)
        return self._count

    @property
    def quantile(self) -> Any:
        shape, run = self._scene.shape, self._scene.run
        if self._voter.slot is not None:
            return unknown(shape.quantile(self._voter.slot), run, Fraction)
        if not isinstance(shape.quantiles, Grid) or len(shape.quantiles.values) > 1:
            run.fail(NeedsSlots())
        return shape.quantiles.values[0]

    given_quantile = quantile

    @property
    def name(self) -> NoReturn:
        self._scene.run.escape(_NAMED)

    def replace(self, **changes: Any) -> NoReturn:
        self._scene.run.escape(_NAMED)


class _Agents:
    """The first agent, if she is special; then a group for each kind of voter that occurs."""

    def __init__(self, scene: _Scene) -> None:
        self._scene = scene
        self._first = [_Group.of(scene, voter, 1) for voter in scene.leader]
        self._groups: dict[Voter, _Group] = {}

    def __iter__(self) -> Iterator[Agent]:
        return self._turns(self._scene.loops.enter(sys._getframe(1), self._scene.run))

    def _turns(self, site: _Site) -> Iterator[Agent]:
        loops = self._scene.loops
        outer = loops.current
        try:
            for agent in self._present():
                loops.current = site
                yield agent
        finally:
            loops.current = outer

    def _present(self) -> Iterator[Agent]:
        scene = self._scene
        yield from self._first
        for voter in scene.shape.voters:
            count = scene.number(combine((1, heads([voter])), (-scene.leader.count(voter), UNIT)))
            if count > 0:
                yield self._groups.setdefault(voter, _Group.of(scene, voter, count))

    def __getitem__(self, index: object) -> Agent:
        if type(index) is not int or index != 0:
            self._scene.run.escape(_LISTED)
        return self._first[0] if self._first else self._scene.run.fail(NeedsFirst())

    def __bool__(self) -> bool:
        return True

    def _refuse(self, *arguments: object) -> NoReturn:
        self._scene.run.escape(_LISTED)

    __len__ = __add__ = __radd__ = __eq__ = __hash__ = __repr__ = __reduce_ex__ = __getattr__ = _refuse


class Electorate(Instance):
    """Every profile of a shape at once. The counts include the `leader`."""

    _scene: _Scene

    @classmethod
    def like(
        cls, plain: Instance, shape: Shape, leader: tuple[Voter, ...], run: Run, loops: Loops
    ) -> Instance:
        instance, scene = object.__new__(cls), _Scene(shape, leader, run, loops)
        vars(instance).update(vars(plain), agents=_Agents(scene), _scene=scene)
        return instance

    @property
    def is_strict(self) -> bool:
        return True

    @property
    def voters(self) -> Any:
        return self._scene.number(self._scene.shape.everyone)

    @property
    def ballots(self) -> Mapping[Ranking, int]:
        return self._numbers("ballots")

    @property
    def first_places(self) -> Mapping[str, int]:
        return self._numbers("first places")

    @property
    def net_margins(self) -> Mapping[str, int]:
        return self._numbers("net margins")

    def margin(self, a: str, b: str) -> Any:
        for option in (a, b):
            if option not in self.positions:
                raise unknown_name("option", option, self.options)
        return self._scene.number(_tallies(self._scene.shape)["margins"][a, b])

    def _numbers(self, tally: str) -> Mapping[Any, int]:
        forms = _tallies(self._scene.shape)[tally]
        return ReadOnly({key: self._scene.number(form) for key, form in forms.items()})

    def expanded(self) -> Instance:
        """Whoever asks for one agent a voter must be seen to read counts all the same."""
        self._scene.loops.declared = False
        return self

    def with_ties_broken(self) -> Instance:
        return self

    def replace(self, **changes: Any) -> Instance:
        if "agents" in changes:
            self._scene.run.escape(f"an instance with other agents is built; compute from {TALLIES} instead")
        return super().replace(**changes)


@lru_cache(8)
def _tallies(shape: Shape) -> dict[str, dict[Any, Form]]:
    voters, options = shape.voters, shape.options
    above = {
        (a, b): heads([voter for voter in voters if voter.ranking.index(a) < voter.ranking.index(b)])
        for a in options
        for b in options
    }
    margins = {(a, b): combine((1, above[a, b]), (-1, above[b, a])) for a, b in above}
    return {
        "ballots": {
            v.ranking: heads([other for other in voters if other.ranking == v.ranking]) for v in voters
        },
        "first places": {a: heads([voter for voter in voters if voter.ranking[0] == a]) for a in options},
        "margins": margins,
        "net margins": {a: combine(*((1, margins[a, b]) for b in options)) for a in options},
    }
