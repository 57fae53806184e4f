"""Holding a table to the real function, on plain numbers."""

import gc
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import chain, product, zip_longest
from random import Random
from types import CodeType, FrameType
from typing import Any

from verifier.errors import Undecided
from verifier.model import Instance
from verifier.rules import Rule
from verifier.rules.rule import describe
from verifier.search.electorates.electorate import TALLIES
from verifier.search.electorates.shape import Shape, Voter
from verifier.search.electorates.table import Table
from verifier.solvers.integers.forms import Point
from verifier.solvers.regions.escapes import at_line, is_users

MAX_EXPANDED, _CROWD = 3_000, 25_000
_SAMPLES, _SAMPLES_OF_LOOPS = 40, 300
Groups = list[tuple[Voter, int]]
# A function, the place of an instruction in it, and its line.
Step = tuple[CodeType, int, int]
_is_users = cache(is_users)


class OrderMatters(Undecided):
    """The rule tells apart more agents than the table does."""


def on_counts(rule: Rule, instance: Instance) -> Rule:
    """A rule that was seen to read counts need not get a large electorate one voter at a time."""
    return replace(rule, counts=True) if instance.voters > MAX_EXPANDED else rule


@contextmanager
def traced(rule: Rule, note_call: Callable[[CodeType], None] = lambda _: None) -> Iterator[list[Step]]:
    """The instructions that a user's code executes inside the block."""
    steps: list[Step] = []

    def step(frame: FrameType, event: str, _: object) -> Any:
        if event == "opcode":
            steps.append((frame.f_code, frame.f_lasti, frame.f_lineno))
        return step

    def call(frame: FrameType, event: str, _: object) -> Any:
        # A named tuple's constructor is compiled from text, like a user's notebook cell.
        if not _is_users(frame.f_code) or str(frame.f_globals.get("__name__")).startswith("namedtuple_"):
            return None
        note_call(frame.f_code)
        frame.f_trace, frame.f_trace_lines, frame.f_trace_opcodes = step, False, True
        return step

    earlier, collects = sys.gettrace(), gc.isenabled()
    gc.disable()  # A collection runs other code's callbacks and finalizers at no fixed step.
    sys.settrace(earlier if rule.builtin else call)
    try:
        yield steps
    finally:
        sys.settrace(earlier)
        if collects:
            gc.enable()


def parting(symbolic: Sequence[Step], plain: Sequence[Step]) -> Undecided | None:
    """An unknown cannot notice `type`, `is`, or an error that is caught; but they lead to other steps."""
    for index, (one, other) in enumerate(zip_longest(symbolic, plain)):
        if one != other:
            code, _, line = symbolic[index - 1] if index else one or other
            reason = "the rule takes other steps on symbolic counts than on plain ones; it must not test a "
            return Undecided(
                at_line(code, line, reason + "count's type, catch errors from it, or keep state")
            )
    return None


def confirm(rule: Rule, table: Table, visited: Sequence[tuple[Groups, Point]], doubtful: bool) -> int:
    """Compare the two at a point of each row, and at other profiles in any order. Return how many.

    A user's loop gets one agent a voter, as in a sweep; and a `doubtful` one gets some crowds as well.
    """
    shape, chance, tried = table.shape, Random(0), 0
    crowds = _crowds(shape, visited, chance) if doubtful else []
    for groups, point in chain(_profiles(table, visited, chance), crowds):
        instance, counts = shape.instance(groups, point), Counter[str]()
        for voter, count in groups:
            counts[voter.name] += count
        at = {**point, **{voter.name: counts[voter.name] for voter in shape.voters}}
        singly = (
            table.loops and not rule.builtin and instance.voters <= (4 * _CROWD if doubtful else MAX_EXPANDED)
        )
        lottery = rule(instance.expanded()) if singly else on_counts(rule, instance)(instance)
        if lottery != table.lottery(groups[0][0], at):
            sizes = ", ".join(str(count) for _, count in groups)
            where = f"on the {describe(instance)} with counts {sizes}"
            if table.loops:
                raise OrderMatters(
                    "the lottery changes when the voters after the first are ordered or grouped differently, "
                    f"as {where}; read counts from {TALLIES} instead of looping over agents"
                )
            raise Undecided(f"the rule differs from its table {where}; does it keep state?")
        tried += 1
    return tried


def _profiles(
    table: Table, visited: Sequence[tuple[Groups, Point]], chance: Random
) -> Iterator[tuple[Groups, Point]]:
    shape = table.shape
    yield from visited
    if table.loops:
        for groups, point in visited:
            yield _mixed(shape, groups, chance), point
        for size in range(shape.least, 4 if len(shape.voters) <= 6 else 3, shape.step):
            for voters in product(shape.voters, repeat=size):
                yield [(voter, 1) for voter in voters], chance.choice(visited)[1]
    for number in range(_SAMPLES_OF_LOOPS if table.loops else _SAMPLES):
        groups, point = chance.choice(visited)
        # Counts of very different sizes, since hurdles matter only there.
        digits = 3.4 if number % 10 == 0 else 2
        added = [
            (v, int(10 ** chance.uniform(0, digits))) for v in chance.choices(shape.voters, k=1 + number % 6)
        ]
        if sum(count for _, count in added) % shape.step:
            added.append((chance.choice(shape.voters), 1))
        yield _mixed(shape, [*groups, *added], chance), point


def _crowds(
    shape: Shape, visited: Sequence[tuple[Groups, Point]], chance: Random
) -> list[tuple[Groups, Point]]:
    """Close contests among ever more voters, in both orders, for a loop that may be counting heads."""
    crowds = []
    for size, times in ((30, 60), (300, 30), (3_000, 6), (_CROWD, 2)):
        for _ in range(times):
            groups, point = chance.choice(visited)
            kept = groups[: shape.special_first]
            added = [(v, 2 * (size // len(shape.voters) + chance.randrange(1, 4))) for v in shape.voters]
            rest = [*groups[len(kept) :], *added]
            crowds += [([*kept, *rest], point), ([*kept, *rest[::-1]], point)]
    return crowds


def _mixed(shape: Shape, groups: Groups, chance: Random) -> Groups:
    """The same voters, cut into other groups and shuffled. A special first agent stays first."""
    kept, pieces = groups[: shape.special_first], []
    for voter, count in groups[len(kept) :]:
        cut = chance.randrange(count)
        pieces += [(voter, size) for size in (cut, count - cut) if size]
    chance.shuffle(pieces)
    return [*kept, *pieces]
