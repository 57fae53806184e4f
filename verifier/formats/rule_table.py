"""A rule as a table: one lottery for each profile of strict rankings, at listed quantile vectors."""

import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import permutations
from math import factorial
from pathlib import Path
from typing import Any

from verifier.errors import InputError
from verifier.formats.decoding import FilePath, display_name
from verifier.formats.json_text import read_json, require_format
from verifier.formats.messages import located
from verifier.model import Instance, Lottery, Outcome, Setting, is_plain, option_names, quantile
from verifier.model.encoding import Json, outcome_to_json, with_unassigned
from verifier.rules import Rule

TABLE_FORMAT = 1
_MAX_AGENTS, _MAX_OPTIONS = 64, 6
Vector = tuple[Fraction, ...]


@dataclass(frozen=True)
class RuleTable:
    """`choices[quantiles]` has, for each profile in dictionary order, a position in `lotteries`.

    The table calls the options a, b, c, …; an instance's options stand for them in the instance's order.
    """

    setting: Setting
    agents: int
    options: int
    lotteries: Sequence[Outcome]
    choices: Mapping[Vector, Sequence[int]]

    def __call__(self, instance: Instance) -> Outcome:
        """A table of lotteries."""
        self.require_covers(instance)
        position, positions = 0, instance.positions
        for agent in instance.agents:
            ranking = tuple(map(positions.__getitem__, agent.ranking))
            position = position * len(self._numbers) + self._numbers[ranking]
        outcome = self.lotteries[self.choices[instance.quantiles][position]]
        if instance.options == self._names and not instance.items_are_scarce:
            return outcome
        name = dict(zip(self._names, instance.options, strict=True))
        rows = [outcome] if isinstance(outcome, Lottery) else outcome
        renamed = tuple(with_unassigned(Lottery((name[o], p) for o, p in row.items())) for row in rows)
        return renamed[0] if isinstance(outcome, Lottery) else renamed

    def require_covers(self, instance: Instance) -> None:
        if (len(instance.agents), len(instance.options)) != (self.agents, self.options):
            raise InputError(
                f"the rule table is for {self.agents} agents and {self.options} options, "
                f"not {len(instance.agents)} and {len(instance.options)}"
            )
        asked = instance.quantiles
        if not all(map(is_plain, asked)) or asked not in self.choices:
            listed = [_shown(vector) for vector in list(self.choices)[:4]]
            more = f" and {len(self.choices) - 4:,} more vectors" if len(self.choices) > 4 else ""
            given = _shown(asked) if all(map(is_plain, asked)) else "a range of real quantiles"
            raise InputError(f"the rule table is for quantiles {', '.join(listed)}{more}, not {given}")

    @cached_property
    def _numbers(self) -> dict[tuple[int, ...], int]:
        return {ranking: number for number, ranking in enumerate(permutations(range(self.options)))}

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return option_names(self.options)

    def as_rule(self, name: str = "table") -> Rule:
        return TableRule(name, self, self.setting, strict=True, options=self.options)

    def to_json(self, statement: Json | None = None) -> Json:
        """The file's form. `statement` adds what the table is said to satisfy."""
        blank = _blank(self.setting, self.agents, self.options)
        sizes = {"setting": self.setting, "agents": self.agents, "options": list(self._names)}
        return {
            "format": TABLE_FORMAT,
            "kind": "rule-table",
            "statement": sizes | (statement or {}),
            "lotteries": [outcome_to_json(lottery, blank) for lottery in self.lotteries],
            "tables": [
                {"quantiles": list(map(str, vector)), "choices": list(choices)}
                for vector, choices in self.choices.items()
            ],
        }

    @classmethod
    def joined(cls, tables: Sequence["RuleTable"]) -> "RuleTable":
        """One table from several of one size for different quantiles."""
        lotteries: dict[str, tuple[int, Outcome]] = {}
        choices: dict[Vector, Sequence[int]] = {}
        for table in tables:
            numbers = [lotteries.setdefault(repr(x), (len(lotteries), x))[0] for x in table.lotteries]
            choices |= {vector: [numbers[k] for k in listed] for vector, listed in table.choices.items()}
        return replace(tables[0], lotteries=[lottery for _, lottery in lotteries.values()], choices=choices)

    @classmethod
    def from_json(cls, data: Any) -> "RuleTable":
        if not isinstance(data, dict) or data.get("kind") != "rule-table":
            raise InputError(
                'this is no rule table; `qverify synthesize --out DIR` writes one as "rule.json"'
            )
        require_format(data, TABLE_FORMAT)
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
        choices: dict[Vector, Sequence[int]] = {}
        for number, table in enumerate(_field(data, "tables", list)):
            with located(f"tables[{number}]"):
                vector = tuple(map(quantile, _field(table, "quantiles", list)))
                if len(vector) != agents or vector in choices:
                    raise InputError(f"needs {agents} quantiles, and other ones than the tables before it")
                choices[vector] = _choices(table, factorial(options) ** agents, len(lotteries))
        if not choices:
            raise InputError('"tables" is empty')
        return cls(blank.setting, agents, options, lotteries, choices)


class TableRule(Rule):
    """An instance that the table does not cover is the user's slip, not a fault of the rule."""

    def evaluate(self, instance: Instance) -> object:
        return self.function(instance)


def load_rule_table(path: FilePath) -> Rule:
    data = read_json(path)
    with located(display_name(path)):
        return RuleTable.from_json(data).as_rule(Path(path).name)


def _field(data: Any, key: str, kind: type) -> Any:
    if not isinstance(data, dict) or type(data.get(key)) is not kind:
        noun = {dict: "an object", list: "a list", int: "a whole number", str: "text"}[kind]
        raise InputError(f'"{key}" must be {noun}')
    return data[key]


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
