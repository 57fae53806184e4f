"""A rule as a table: one lottery for each profile, or for each orbit, at listed quantile vectors."""

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

from verifier.errors import InputError
from verifier.formats import lottery_table
from verifier.formats.decoding import FilePath, display_name
from verifier.formats.json_text import read_json, require_format
from verifier.formats.messages import located
from verifier.model import (
    VOTING,
    Instance,
    Lottery,
    Outcome,
    Ranking,
    Setting,
    is_plain,
    option_names,
    quantile,
    shares,
)
from verifier.model.domains import read_domain
from verifier.model.encoding import Json, outcome_to_json, with_unassigned
from verifier.model.orbits import SYMMETRIES, Choice, Copying, Orbits, all_orders, count_orbits
from verifier.rules import Rule

NEWEST_TABLE_FORMAT = 2
_MAX_AGENTS, _MAX_OPTIONS = 64, 6
Vector = tuple[Fraction, ...]


@dataclass(frozen=True)
class RuleTable:
    """`choices[quantiles]` has, for each profile in dictionary order, a position in `lotteries`.

    With `symmetries[quantiles]` it has one for each leader of an orbit, whose lottery the others copy.
    The table calls the options a, b, c, …; an instance's options stand for them in the instance's order.
    """

    setting: Setting
    agents: int
    options: int
    lotteries: Sequence[Outcome]
    choices: Mapping[Vector, Sequence[int]]
    rankings: str = "strict"
    symmetries: Mapping[Vector, tuple[str, ...]] = field(default_factory=dict)

    def __call__(self, instance: Instance) -> Outcome:
        """A table of lotteries."""
        self.require_covers(instance)
        orbits, choices = self._listing(instance.quantiles)
        choice = tuple(self._number(agent.ranking, instance) for agent in instance.agents)
        leader, names = orbits.leader(choice)
        key = choices[leader], orbits.copying(choice, names, self._rows), instance.options
        if key not in self._outcomes:
            self._outcomes[key] = self._copy(*key)
        return self._outcomes[key]

    def point(self, lottery: int) -> Vector:
        """The probabilities, row by row."""
        return tuple(row[name] for row in shares(self.lotteries[lottery], 1) for name in self._names)

    def require_symmetric(self) -> None:
        """A leader's lottery must have its profile's symmetries, or the rule would not have the table's."""
        for vector in (vector for vector, symmetries in self.symmetries.items() if symmetries):
            orbits, choices = self._listing(vector)
            for position, (leader, lottery) in enumerate(choices.items()):
                for copying in orbits.stabiliser(leader, self._rows):
                    if tuple(map(self.point(lottery).__getitem__, copying)) != self.point(lottery):
                        raise InputError(
                            f"at {_shown(vector)}, choices[{position}] lacks a symmetry of its profile"
                        )

    def _copy(self, lottery: int, copying: Copying, options: Sequence[str]) -> Outcome:
        entries = list(map(self.point(lottery).__getitem__, copying))
        rows = [
            Lottery.sparse(zip(options, entries[start : start + self.options], strict=True))
            for start in range(0, len(entries), self.options)
        ]
        return rows[0] if self.setting == VOTING else tuple(map(with_unassigned, rows))

    def _listing(self, vector: Vector) -> tuple[Orbits, dict[Choice, int]]:
        if vector not in self._listings:
            orbits = Orbits(self.options, self.rankings, vector, self.symmetries.get(vector, ()))
            # A sweep stays with one vector for long, and a grid has too many to keep.
            if len(self._listings) > 64:
                self._listings.clear()
            self._listings[vector] = orbits, dict(zip(orbits.leaders, self.choices[vector], strict=True))
        return self._listings[vector]

    def _number(self, ranking: Ranking, instance: Instance) -> int:
        if (key := (ranking, instance.options)) not in self._numbers:
            tiers = (entry if isinstance(entry, tuple) else (entry,) for entry in ranking)
            order = tuple(tuple(sorted(map(instance.options.index, tier))) for tier in tiers)
            self._numbers[key] = all_orders(self.options, self.rankings).index(order)
        return self._numbers[key]

    @cached_property
    def _listings(self) -> dict[Vector, tuple[Orbits, dict[Choice, int]]]:
        return {}

    @cached_property
    def _numbers(self) -> dict[tuple[Ranking, Sequence[str]], int]:
        return {}

    @cached_property
    def _outcomes(self) -> dict[tuple[int, Copying, Sequence[str]], Outcome]:
        return {}

    @property
    def _rows(self) -> int:
        return 1 if self.setting == VOTING else self.agents

    def require_covers(self, instance: Instance) -> None:
        if (len(instance.agents), len(instance.options)) != (self.agents, self.options):
            raise InputError(
                f"the rule table is for {self.agents} agents and {self.options} options, "
                f"not {len(instance.agents)} and {len(instance.options)}"
            )
        if instance.has_capacities or instance.unranked == "unacceptable":
            raise InputError("a rule table is for one copy of each item, and for rankings of all the items")
        asked = instance.quantiles
        if not all(map(is_plain, asked)) or asked not in self.choices:
            listed = [_shown(vector) for vector in list(self.choices)[:4]]
            more = f" and {len(self.choices) - 4:,} more vectors" if len(self.choices) > 4 else ""
            given = _shown(asked) if all(map(is_plain, asked)) else "a range of real quantiles"
            raise InputError(f"the rule table is for quantiles {', '.join(listed)}{more}, not {given}")

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return option_names(self.options)

    def as_rule(self, name: str = "table") -> Rule:
        anonymous, neutral = (all(s in self.symmetries.get(v, ()) for v in self.choices) for s in SYMMETRIES)
        strict = self.rankings == "strict"
        return TableRule(
            name,
            self,
            self.setting,
            strict=strict,
            options=self.options,
            anonymous=anonymous,
            neutral=neutral,
        )

    def to_json(self, statement: Json | None = None) -> Json:
        """The file's form. `statement` adds what the table is said to satisfy."""
        blank = _blank(self.setting, self.agents, self.options)
        sizes: Json = {"setting": self.setting, "agents": self.agents, "options": list(self._names)}
        sizes |= {} if self.rankings == "strict" else {"rankings": self.rankings}
        return {
            "format": 2 if "rankings" in sizes or any(self.symmetries.values()) else 1,
            "kind": "rule-table",
            "statement": sizes | (statement or {}),
            "lotteries": [outcome_to_json(lottery, blank) for lottery in self.lotteries],
            "tables": [
                {"quantiles": list(map(str, vector)), **self.orbits_to_json(vector), "choices": list(choices)}
                for vector, choices in self.choices.items()
            ],
        }

    def orbits_to_json(self, vector: Vector) -> Json:
        return {"orbits": list(self.symmetries[vector])} if self.symmetries.get(vector) else {}

    @classmethod
    def joined(cls, tables: Sequence["RuleTable"]) -> "RuleTable":
        """One table from several of one size for different quantiles."""
        lotteries: dict[str, tuple[int, Outcome]] = {}
        choices: dict[Vector, Sequence[int]] = {}
        for table in tables:
            numbers = [lotteries.setdefault(repr(x), (len(lotteries), x))[0] for x in table.lotteries]
            choices |= {vector: [numbers[k] for k in each] for vector, each in table.choices.items()}
        symmetries = {vector: each for table in tables for vector, each in table.symmetries.items()}
        listed = [lottery for _, lottery in lotteries.values()]
        return replace(tables[0], lotteries=listed, choices=choices, symmetries=symmetries)

    @classmethod
    def from_json(cls, data: Any) -> "RuleTable":
        if not isinstance(data, dict) or data.get("kind") != "rule-table":
            raise InputError(
                'this is no rule table; `qverify synthesize --out DIR` writes one as "rule.json"'
            )
        require_format(data, NEWEST_TABLE_FORMAT)
        statement = _field(data, "statement", dict)
        agents, options = _field(statement, "agents", int), len(_field(statement, "options", list))
        if not (1 <= agents <= _MAX_AGENTS and 1 <= options <= _MAX_OPTIONS):
            raise InputError(f"a table has 1 to {_MAX_AGENTS} agents and 1 to {_MAX_OPTIONS} options")
        if tuple(statement["options"]) != option_names(options):
            raise InputError("a table's options are a, b, c, … in this order")
        blank = _blank(_field(statement, "setting", str), agents, options)
        lotteries = []
        for number, lottery in enumerate(_field(data, "lotteries", list)):
            with located(f"lotteries[{number}]"):
                lotteries.append(blank.read_outcome(lottery))
        rankings = read_domain(statement.get("rankings", "strict")).name
        choices: dict[Vector, Sequence[int]] = {}
        symmetries: dict[Vector, tuple[str, ...]] = {}
        for number, table in enumerate(_field(data, "tables", list)):
            with located(f"tables[{number}]"):
                vector = tuple(map(quantile, _field(table, "quantiles", list)))
                if len(vector) != agents or vector in choices:
                    raise InputError(f"needs {agents} quantiles, and other ones than the tables before it")
                symmetries[vector] = stored = _symmetries(table)
                # The bound comes first, as a damaged file could ask for more leaders than can be listed.
                profiles = count_orbits(options, rankings, vector, stored)
                if "neutral" in stored and profiles <= len(_field(table, "choices", list)):
                    profiles = len(Orbits(options, rankings, vector, stored).leaders)
                choices[vector] = _choices(table, profiles, len(lotteries))
        if not choices:
            raise InputError('"tables" is empty')
        found = cls(blank.setting, agents, options, lotteries, choices, rankings, symmetries)
        found.require_symmetric()
        return found


class TableRule(Rule):
    """An instance that the table does not cover is the user's slip, not a fault of the rule."""

    def evaluate(self, instance: Instance) -> object:
        return self.function(instance)


def load_rule_table(path: FilePath) -> Rule:
    data = read_json(path)
    with located(display_name(path)):
        if isinstance(data, dict) and data.get("kind") == lottery_table.KIND:
            return lottery_table.LotteryTable.from_json(data).as_rule(Path(path).name)
        return RuleTable.from_json(data).as_rule(Path(path).name)


def _field(data: Any, key: str, kind: type) -> Any:
    if not isinstance(data, dict) or type(data.get(key)) is not kind:
        noun = {dict: "an object", list: "a list", int: "a whole number", str: "text"}[kind]
        raise InputError(f'"{key}" must be {noun}')
    return data[key]


def _symmetries(table: Json) -> tuple[str, ...]:
    named = _field(table, "orbits", list) if "orbits" in table else []
    if any(name not in SYMMETRIES for name in named):
        raise InputError('"orbits" may list "anonymous" and "neutral"')
    return tuple(name for name in SYMMETRIES if name in named)


def _choices(table: Json, profiles: int, lotteries: int) -> list[int]:
    choices: list[int] = _field(table, "choices", list)
    if len(choices) != profiles:
        raise InputError(f"{len(choices):,} choices for {profiles:,} profiles")
    for number, choice in enumerate(choices):
        if type(choice) is not int or not 0 <= choice < lotteries:
            raise InputError(f"choices[{number}] is {reprlib.repr(choice)}, not the position of a lottery")
    return choices


def _blank(setting: str, agents: int, options: int) -> Instance:
    return Instance.of([option_names(options)] * agents, 0, setting)


def _shown(vector: Vector) -> str:
    return f"({', '.join(map(str, vector))})"
