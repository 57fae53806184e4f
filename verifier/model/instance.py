"""A voting or matching instance."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import permutations, product
from string import ascii_lowercase
from typing import Any

from verifier.display import Block, Displayable
from verifier.errors import InputError, unknown_name
from verifier.model.agent import UNASSIGNED, Agent, Ranking, as_entry
from verifier.model.contents import LAST, MATCHING, UNACCEPTABLE, VOTING, Contents
from verifier.model.encoding import Json, instance_to_json
from verifier.model.instance_tables import assumed, instance_tables
from verifier.model.lottery import copied
from verifier.model.numbers import Exact
from verifier.model.readonly import ReadOnly
from verifier.model.seats import read_capacities

MAX_EXPANDED_AGENTS = 1_000_000


@dataclass(frozen=True, init=False)
class Instance(Contents, Displayable):
    """Agents, options and, optionally, a lottery and an endowment.

    Options an agent leaves out become her last tier; or, with `unranked="unacceptable"`, are worse for her
    than staying unassigned. In matching, a count becomes that many agents, and `capacities` say how many
    agents an item takes: one number for all, or a mapping, by default 1.
    """

    # For a file that names no setting, which is read as voting until a mechanism asks for this reading.
    as_matching: Callable[[], "Instance"] | None = field(default=None, compare=False, repr=False)

    def __init__(
        self,
        agents: Iterable[Agent],
        options: Iterable[str] | None = None,
        setting: str = VOTING,
        lottery: object = None,
        endowment: object = None,
        *,
        capacities: Mapping[str, int] | int | None = None,
        unranked: str = LAST,
        assumptions: Iterable[str] = (),
    ) -> None:
        given = tuple(agents)
        if setting not in (VOTING, MATCHING):
            raise unknown_name("setting", setting, (VOTING, MATCHING))
        if unranked not in (LAST, UNACCEPTABLE):
            raise unknown_name("meaning of unranked items", unranked, (LAST, UNACCEPTABLE))
        names = tuple(sorted(_mentioned(given)) if options is None else options)
        _require_distinct("agent", [agent.name for agent in given])
        _require_distinct("option", names)
        positions = ReadOnly({option: position for position, option in enumerate(names)})
        offered = names if unranked == UNACCEPTABLE else ()
        complete = _reranked(given, lambda agent: _completed(agent, positions, bool(offered)), offered)
        self.__dict__.update(
            agents=_expanded(complete) if setting == MATCHING else complete,
            options=names,
            setting=setting,
            capacities=read_capacities(capacities, names),
            unranked=unranked,
            assumptions=tuple(dict.fromkeys(assumptions)),
            _positions=positions,
        )
        if setting == VOTING and (offered or self.has_capacities):
            feature = "unacceptable items" if offered else "capacities"
            raise InputError(f"{feature} are for matching, but the setting is voting")
        if self.allows_unassigned and UNASSIGNED in positions:
            raise InputError(f"where an agent may get no item, no item may be named {UNASSIGNED!r}")
        for name, value in (("lottery", lottery), ("endowment", endowment)):
            try:
                self.__dict__[name] = None if value is None else self.read_outcome(value)
            except InputError as error:
                raise type(error)(f"{name}: {error}") from None

    @classmethod
    def of(
        cls,
        rankings: str | Iterable[Iterable[str | Iterable[str]]],
        quantiles: Exact | Sequence[Exact | None] | None,
        setting: str = VOTING,
        **fields: Any,
    ) -> "Instance":
        """Agents named 1, 2, … with one quantile for all, or one each.

        >>> Instance.of("abc bca", "1/3").agents[1].ranking
        ('b', 'c', 'a')
        """
        listed = [list(ranking) for ranking in (rankings.split() if isinstance(rankings, str) else rankings)]
        each: Sequence[Any] = quantiles if isinstance(quantiles, list | tuple) else [quantiles] * len(listed)
        if len(each) != len(listed):
            raise InputError(f"{len(each)} quantiles for {len(listed)} agents")
        agents = [
            Agent(str(i + 1), h, ranking) for i, (h, ranking) in enumerate(zip(each, listed, strict=True))
        ]
        return cls(agents, setting=setting, **fields)

    def blocks(self) -> list[Block]:
        return [*instance_tables(self), *assumed(self)]

    def to_json(self) -> Json:
        return instance_to_json(self)

    def settled(self, setting: str | None) -> "Instance":
        return self.as_matching() if self.as_matching and setting == MATCHING else self

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "as_matching": None}

    def replace(self, **changes: Any) -> "Instance":
        """A copy with other agents, lottery or endowment. Nothing is validated, and options must stay."""
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__, as_matching=None)
        other.__dict__.update(changes)
        return other

    def detached(self) -> "Instance":
        """An equal instance whose lottery and endowment may be changed without harm to this one."""
        if self.lottery is None and self.endowment is None:
            return self
        lottery, endowment = (given and copied(given) for given in (self.lottery, self.endowment))
        return self.replace(lottery=lottery, endowment=endowment)

    def with_agent(self, index: int, agent: Agent) -> "Instance":
        return self.replace(agents=(*self.agents[:index], agent, *self.agents[index + 1 :]))

    def with_quantiles(self, quantiles: Iterable[Fraction]) -> "Instance":
        pairs = zip(self.agents, quantiles, strict=True)
        return self.replace(agents=tuple(agent.replace(quantile=h) for agent, h in pairs))

    def with_lottery(self, lottery: object) -> "Instance":
        return self.replace(lottery=self.read_outcome(lottery))

    def assuming(self, *assumptions: str) -> "Instance":
        """The instance with these further sentences among its `assumptions`."""
        if not assumptions:
            return self
        return self.replace(assumptions=tuple(dict.fromkeys((*self.assumptions, *assumptions))))

    def expanded(self) -> "Instance":
        """One agent a voter."""
        agents = _expanded(self.agents)
        return self if agents is self.agents else self.replace(agents=agents)

    def with_ties_broken(self) -> "Instance":
        """Strict rankings: tied options follow the option order."""
        offered = self.agents[0].offered
        return self.replace(agents=_reranked(self.agents, lambda agent: agent.ranked, offered))

    def all_profiles(self) -> Iterator["Instance"]:
        """The same agents and quantiles under every profile of strict rankings."""
        rankings = list(permutations(self.options))
        choices = [[agent.replace(ranking=ranking) for ranking in rankings] for agent in self.agents]
        return (self.replace(agents=agents, lottery=None) for agents in product(*choices))


def option_names(count: int) -> tuple[str, ...]:
    """a, b, c, …; o1, o2, … past the alphabet."""
    if count <= len(ascii_lowercase):
        return tuple(ascii_lowercase[:count])
    return tuple(f"o{number}" for number in range(1, count + 1))


def _require_distinct(kind: str, names: Sequence[str]) -> None:
    if not names:
        raise InputError(f"the instance has no {kind}s")
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"{kind} {name!r} is not a name (text)")
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(f"{kind} {name!r} is listed twice")


def _mentioned(agents: Iterable[Agent]) -> set[str]:
    return {
        option for agent in {agent.ranking: agent for agent in agents}.values() for option in agent.ranked
    }


def _reranked(
    agents: Iterable[Agent], new_ranking: Callable[[Agent], Ranking], offered: tuple[str, ...]
) -> tuple[Agent, ...]:
    """Equal ballots share the work, and the resulting tuple."""
    known: dict[Ranking, Ranking] = {}
    changed = []
    for agent in agents:
        if (ranking := known.get(agent.ranking)) is None:
            ranking = known[agent.ranking] = new_ranking(agent)
        if offered != agent.offered:
            changed.append(agent.replace(ranking=ranking, offered=offered))
        else:
            changed.append(agent if ranking == agent.ranking else agent.replace(ranking=ranking))
    return tuple(changed)


def _completed(agent: Agent, positions: Mapping[str, int], may_refuse: bool) -> Ranking:
    """Her ranking with each tie in option order and, unless she may refuse them, unranked options last."""
    ranked = set(agent.ranked)
    if not ranked <= positions.keys():
        stranger = next(option for option in agent.ranked if option not in positions)
        raise InputError(f"agent {agent.name!r}: {unknown_name('option', stranger, positions)}")
    if agent.is_strict and (may_refuse or len(ranked) == len(positions)):
        return agent.ranking
    tiers = [
        entry if type(entry) is str else as_entry(sorted(entry, key=positions.__getitem__))
        for entry in agent.ranking
    ]
    rest = [] if may_refuse else [option for option in positions if option not in ranked]
    return (*tiers, as_entry(rest)) if rest else tuple(tiers)


def _expanded(agents: tuple[Agent, ...]) -> tuple[Agent, ...]:
    total = sum(agent.count for agent in agents)
    if total == len(agents):
        return agents
    if total > MAX_EXPANDED_AGENTS:
        raise InputError(
            f"{total} agents are too many to list one by one (the limit is {MAX_EXPANDED_AGENTS})"
        )
    each = tuple(
        agent.replace(name=f"{agent.name}.{copy}" if agent.count > 1 else agent.name, count=1)
        for agent in agents
        for copy in range(1, agent.count + 1)
    )
    _require_distinct("agent", [agent.name for agent in each])
    return each
