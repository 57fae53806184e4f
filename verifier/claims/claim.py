"""A claim: a statement, and a generator of the checks that bear on it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, TypeAlias, TypeVar, get_args

from verifier.errors import InputError, unknown_name
from verifier.results.result import Result, Results, Verdict

DEPTHS = ("quick", "standard", "deep")
# The order of the report. Any other part follows these.
PARTS = ("paper", "careful readings", "classical results", "open problems")
Choice = TypeVar("Choice")
# An id names files and stands unquoted in commands.
_ID = re.compile(r"[a-z0-9]([a-z0-9_-]{0,98}[a-z0-9])?")


@dataclass(frozen=True)
class Effort:
    """What a claim is told about the run."""

    depth: str = "standard"
    seed: int = 0

    def __post_init__(self) -> None:
        if self.depth not in DEPTHS:
            raise unknown_name("depth", self.depth, DEPTHS)
        if type(self.seed) is not int:
            raise InputError(f"seed {self.seed!r} is not a whole number")

    def pick(self, quick: Choice, standard: Choice, deep: Choice) -> Choice:
        """The value for this run's depth."""
        return (quick, standard, deep)[DEPTHS.index(self.depth)]

    def sizes(self, table: Mapping[str, Sequence[Any]]) -> SimpleNamespace:
        """This depth's column of a table whose rows are `name: (quick, standard, deep)`."""
        return SimpleNamespace(**{name: self.pick(*row) for name, row in table.items()})


@dataclass(frozen=True)
class Control:
    """A near miss. Each of its results must be refuted, which shows that the checker can fail."""

    description: str
    results: tuple[Result, ...]


Checks: TypeAlias = Iterator[Result | Results | Control]


def control(description: str, outcome: Result | Results) -> Control:
    results = tuple(outcome) if isinstance(outcome, Results) else (outcome,)
    if not isinstance(description, str) or not results or not all(isinstance(r, Result) for r in results):
        raise InputError("write a control as control('what is changed', hunt(…))")
    return Control(description, results)


def cross_check(outcome: Result | Results) -> Results:
    """Mark a second way of checking what the claim's other checks cover. It can refute, like any check, but
    its smaller domain does not count as the claim's."""
    results = outcome if isinstance(outcome, Results) else [outcome]
    if not all(isinstance(result, Result) for result in results):
        raise InputError("write a cross-check as cross_check(hunt(…))")
    return Results(replace(result, data=result.data | {"cross_check": True}) for result in results)


@dataclass(frozen=True)
class Claim:
    """`cost` is a guess at the CPU seconds of the standard depth; it only decides what starts first."""

    id: str
    function: Callable[[Effort], Iterable[Result | Results | Control]] = field(repr=False)
    statement: str
    reference: str = ""
    expected: Verdict = "verified"
    part: str = "your claims"
    caveat: str = ""
    cost: int = 1
    title: str = ""
    finding: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not _ID.fullmatch(self.id):
            raise InputError(f"claim id {self.id!r} must be up to 100 lower-case letters, digits, - and _")
        for name in ("statement", "reference", "part", "caveat", "title", "finding"):
            if not isinstance(getattr(self, name), str):
                raise InputError(f"claim {self.id!r}: the {name} must be text")
        if not self.statement.strip():
            raise InputError(f"claim {self.id!r} needs a statement: give its function a docstring")
        verdicts = [verdict for verdict in get_args(Verdict) if verdict != "undecided"]
        if self.expected not in verdicts:
            raise InputError(f"claim {self.id!r}: {unknown_name('verdict', self.expected, verdicts)}")
        if type(self.cost) is not int:
            raise InputError(f"claim {self.id!r}: the cost must be a whole number of seconds")


# While a file of claims loads, each claim that it declares.
DECLARED: ContextVar[list[Claim] | None] = ContextVar("declared", default=None)


def claim(
    id: str,
    *,
    reference: str = "",
    statement: str | None = None,
    expected: Verdict = "verified",
    part: str = "your claims",
    caveat: str = "",
    cost: int = 1,
    title: str = "",
    finding: str = "",
) -> Callable[[Callable[[Effort], Iterable[Result | Results | Control]]], Claim]:
    """Make a generator a `Claim`. It is given an `Effort`, and yields results and controls.

    The statement defaults to the function's docstring. `title` is its name in a few words. `finding` is a
    plain sentence for the top of the report, shown only while the claim is as expected.
    """
    if callable(id):
        raise InputError('give the claim an id: @claim("my-claim")')

    def declare(function: Callable[[Effort], Iterable[Result | Results | Control]]) -> Claim:
        text = " ".join((function.__doc__ or "").split()) if statement is None else statement
        made = Claim(id, function, text, reference, expected, part, caveat, cost, title, finding)
        if (declared := DECLARED.get()) is not None:
            declared.append(made)
        return made

    return declare
