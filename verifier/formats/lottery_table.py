"""A rule that reads no quantiles, as a table: a lottery for one profile of each orbit of its symmetries."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from verifier.errors import InputError
from verifier.formats.json_text import require_format
from verifier.formats.messages import located
from verifier.formats.profile_list import profiles_in
from verifier.model import VOTING, Instance, Lottery, Outcome, shares
from verifier.model.agent import UNASSIGNED
from verifier.model.domains import read_domain
from verifier.model.encoding import Json, outcome_to_json, with_unassigned
from verifier.model.renamings import Profile, Shape, Symmetry
from verifier.rules import Rule

KIND, FORMAT = "lottery-table", 2
_MAX_OPTIONS = 6
_NOUNS: dict[type, str] = {dict: "an object", list: "a list", str: "text"}
# A lottery's entries in the agents' rows, row by row.
Grid = tuple[Fraction | int, ...]


@dataclass(frozen=True)
class LotteryTable:
    """The table calls the options a, b, c, …; an instance's options stand for them in its own order."""

    symmetry: Symmetry
    profiles: Sequence[Profile]
    grids: Sequence[Grid]

    def __call__(self, instance: Instance) -> Outcome:
        """A table of lotteries."""
        shape, position = self.symmetry.shape, instance.positions
        if (len(instance.agents), len(instance.options)) != (shape.agents, shape.options):
            raise InputError(
                f"the rule table is for {shape.agents} agents and {shape.options} options, "
                f"not {len(instance.agents)} and {len(instance.options)}"
            )
        if instance.has_capacities or any(agent.unacceptable for agent in instance.agents):
            raise InputError("the rule table is for items with one seat each, which everyone accepts")
        profile = tuple(
            tuple(tuple(sorted(position[option] for option in tier)) for tier in agent.tiers)
            for agent in instance.agents
        )
        return outcome_of(shape, self.grid(profile), instance.options)

    def grid(self, profile: Profile) -> Grid:
        shape, values = self.symmetry.shape, self._values.get(self.symmetry.leader(profile))
        if values is None:
            raise InputError(f"the rule table has no lottery for {', '.join(map(shape.text, profile))}")
        return tuple(values[entry] for entry in self.symmetry.entries(profile)[: shape.rows * shape.width])

    @cached_property
    def _values(self) -> dict[Profile, dict[int, Fraction | int]]:
        values: dict[Profile, dict[int, Fraction | int]] = {}
        for number, (profile, grid) in enumerate(zip(self.profiles, self.grids, strict=True)):
            known = values.setdefault(self.symmetry.leader(profile), {})
            entries = zip(self.symmetry.entries(profile), grid, strict=False)
            if any(known.setdefault(entry, p) != p for entry, p in entries):
                raise InputError(f"choices[{number}]: the lottery lacks a symmetry that the table declares")
        return values

    def as_rule(self, name: str = "table") -> Rule:
        shape, symmetry = self.symmetry.shape, self.symmetry
        return _TabledRule(
            name,
            self,
            shape.setting,
            strict=not shape.ties,
            options=shape.options,
            anonymous=symmetry.anonymous,
            neutral=symmetry.neutral,
            ignores_quantiles=True,
        )

    def to_json(self, statement: Json) -> Json:
        shape = self.symmetry.shape
        return {
            "format": FORMAT,
            "kind": KIND,
            "statement": statement,
            "symmetries": self.symmetry.names,
            "profiles": [list(map(shape.text, profile)) for profile in self.profiles],
            **numbered_lotteries(shape, self.grids),
        }

    @classmethod
    def from_json(cls, data: Json) -> "LotteryTable":
        require_format(data, FORMAT)
        statement, symmetries = _part(data, "statement", dict), _part(data, "symmetries", list)
        listed = profiles_in(data.get("profiles"), _part(statement, "options", list))
        if len(listed.options) > _MAX_OPTIONS:
            raise InputError(f"a table has at most {_MAX_OPTIONS} options")
        ties = read_domain(statement.get("rankings")).name == "weak"
        blank = Instance.of([listed.options] * listed.agents, 0, _part(statement, "setting", str))
        shape = Shape(blank.setting, listed.agents, len(listed.options), ties)
        if listed.options != shape.columns[: shape.options]:
            raise InputError("a table's options are a, b, c, … in this order")
        grids = []
        for number, lottery in enumerate(_part(data, "lotteries", list)):
            with located(f"lotteries[{number}]"):
                grids.append(grid_of(shape, blank.read_outcome(lottery)))
        choices = _part(data, "choices", list)
        if len(choices) != len(listed.profiles):
            raise InputError(f"{len(choices):,} choices for {len(listed.profiles):,} profiles")
        for number, choice in enumerate(choices):
            if type(choice) is not int or not 0 <= choice < len(grids):
                raise InputError(
                    f"choices[{number}] is {reprlib.repr(choice)}, not the position of a lottery"
                )
        symmetry = Symmetry(shape, "anonymous" in symmetries, "neutral" in symmetries)
        table = cls(symmetry, listed.profiles, [grids[choice] for choice in choices])
        table.grid(listed.profiles[0])  # A search relies on the symmetries, so they are checked now.
        return table


class _TabledRule(Rule):
    """An instance that the table does not cover is the user's slip, not a fault of the rule."""

    def evaluate(self, instance: Instance) -> object:
        return self.function(instance)


def outcome_of(shape: Shape, grid: Grid, options: Sequence[str] = ()) -> Outcome:
    columns = (*options, UNASSIGNED)[: shape.width] if options else shape.columns
    rows = tuple(
        Lottery.sparse(zip(columns, map(Fraction, grid[start : start + shape.width]), strict=True))
        for start in range(0, shape.rows * shape.width, shape.width)
    )
    return rows[0] if shape.setting == VOTING else rows


def grid_of(shape: Shape, outcome: Outcome) -> Grid:
    return tuple(row[column] for row in map(with_unassigned, shares(outcome, 1)) for column in shape.columns)


def numbered_lotteries(shape: Shape, grids: Sequence[Grid]) -> Json:
    """Each different lottery once, and for each grid the position of its lottery."""
    number = {grid: k for k, grid in enumerate(dict.fromkeys(grids))}
    blank = shape.instance((shape.orders[0],) * shape.agents)
    lotteries = [outcome_to_json(outcome_of(shape, grid), blank) for grid in number]
    return {"lotteries": lotteries, "choices": [number[grid] for grid in grids]}


def _part(data: Json, key: str, kind: type) -> Any:
    if type(data.get(key)) is not kind:
        raise InputError(f'"{key}" must be {_NOUNS[kind]}')
    return data[key]
