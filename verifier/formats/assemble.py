"""From a draft and the caller's choices to an instance."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import lcm

from verifier.errors import InputError, unknown_name
from verifier.formats.draft import Draft, Row
from verifier.formats.limits import MAX_DENOMINATOR_DIGITS, require_size
from verifier.formats.messages import located, near_fractions_hint
from verifier.formats.spelling import inferred_options
from verifier.model import MATCHING, VOTING, Agent, Instance, exact, quantile

_LARGEST_DENOMINATOR = 10**MAX_DENOMINATOR_DIGITS


def assemble(
    draft: Draft, setting: str, quantiles: Fraction | Sequence[Fraction] | None, default: Fraction | None
) -> Instance:
    """`quantiles` override the draft's; `default` fills its gaps. Notes are added to the draft's."""
    if not draft.rows:
        raise InputError("there are no agents")
    rows = _merged(draft.rows) if draft.ballots and setting == VOTING else draft.rows
    voters = sum(row.count for row in rows)
    per_voter = isinstance(quantiles, Sequence) and len(quantiles) == voters != len(rows)
    size = voters if per_voter or setting == MATCHING else len(rows)
    require_size(size, len(draft.options or ()))
    if draft.ballots and (per_voter or setting == MATCHING):
        rows = [replace(row, count=1) for row in draft.rows for _ in range(row.count)]
        per_voter = False
    if draft.ballots:
        for number, row in enumerate(rows, 1):
            row.name = str(number)
    each = (
        _own_quantiles(rows, default, draft.notes)
        if quantiles is None
        else _given_quantiles(quantiles, rows, per_voter)
    )
    agents = _agents(rows, each, draft.options)
    options = inferred_options(agents, rows, draft.notes) if draft.options is None else draft.options
    require_size(size, len(options))
    instance = _instance(agents, options, setting, draft)
    if per_voter and isinstance(quantiles, Sequence):
        return instance.expanded().with_quantiles(quantiles)
    return instance


def setting_by_shape(draft: Draft) -> str:
    """Matching if a lottery has rows."""
    for outcome in (draft.lottery, draft.endowment):
        rows = outcome.values() if isinstance(outcome, Mapping) else outcome if type(outcome) is list else ()
        if any(isinstance(row, Mapping) for row in rows):
            return MATCHING
    return VOTING


def _merged(rows: Sequence[Row]) -> list[Row]:
    first: dict[Sequence[object], Row] = {}
    for row in rows:
        earlier = first.get(row.ranking)
        first[row.ranking] = replace(earlier, count=earlier.count + row.count) if earlier else row
    return list(first.values())


def _given_quantiles(
    given: Fraction | Sequence[Fraction], rows: Sequence[Row], per_voter: bool
) -> Sequence[Fraction]:
    if isinstance(given, Fraction):
        return [given] * len(rows)
    if not per_voter and len(given) != len(rows):
        voters = sum(row.count for row in rows)
        counted = f" ({voters} voters)" if voters > len(rows) else ""
        agents = "1 agent" if len(rows) == 1 else f"{len(rows)} agents"
        raise InputError(f"{len(given)} quantiles for {agents}{counted}; give one, or one each")
    return given[: len(rows)]


def _own_quantiles(rows: Sequence[Row], default: Fraction | None, notes: list[str]) -> list[Fraction]:
    if all(row.quantile is None for row in rows):
        if default is None:
            raise InputError(
                "no quantiles are given; add --quantiles 1/2, or one an agent: --quantiles 0,1/3,…"
            )
        return [default] * len(rows)
    each = []
    for row in rows:
        with located(_place(row)):
            if isinstance(row.quantile, InputError):
                raise row.quantile
            if row.quantile is None and default is None:
                raise InputError("no quantile; give one, or set everyone's with --quantiles")
            each.append(quantile(default if row.quantile is None else row.quantile))
    notes.append(near_fractions_hint(row.quantile for row in rows))
    return each


def _place(row: Row) -> str:
    return f"{row.place}: agent {row.name!r}" if row.place else f"agent {row.name!r}"


def _agents(rows: Sequence[Row], quantiles: Sequence[Fraction], options: Sequence[str] | None) -> list[Agent]:
    known = set(options or ())
    agents: dict[str, Agent] = {}
    for row, h in zip(rows, quantiles, strict=True):
        with located(row.place):
            if row.name in agents:
                raise InputError(f"agent {row.name!r} is listed twice")
            agent = agents[row.name] = Agent(row.name, h, row.ranking, row.count, row.requirement)
        if options and not known.issuperset(agent.ranked):
            with located(_place(row)):
                raise unknown_name("option", next(o for o in agent.ranked if o not in known), options)
    return list(agents.values())


def _instance(agents: Sequence[Agent], options: Sequence[str], setting: str, draft: Draft) -> Instance:
    numbers = _Probabilities()
    with located("lottery"):
        lottery = numbers.read(draft.lottery)
    with located("endowment"):
        endowment = numbers.read(draft.endowment)
    hint = near_fractions_hint(numbers)
    try:
        instance = Instance(agents, options, setting, lottery, endowment)
    except InputError as error:
        if hint and ("sum to" in str(error) or "total probability" in str(error)):
            raise InputError(f"{error} ({hint})") from None
        raise
    draft.notes.append(hint)
    return instance


class _Probabilities:
    """Reads each spelling once, and stops before the common denominator grows out of hand."""

    def __init__(self) -> None:
        self._read: dict[str, Fraction] = {}
        self._denominator = 1

    def __iter__(self) -> Iterator[str]:
        return iter(self._read)

    def read(self, value: object, depth: int = 2) -> object:
        """The lottery with its numbers parsed. Whatever is wrong stays for the model to name."""
        if depth and isinstance(value, Mapping):
            return {key: self.read(entry, depth - 1) for key, entry in value.items()}
        if isinstance(value, list) and depth:
            return [self.read(row, depth - 1) for row in value]
        if type(value) not in (str, Decimal, int) or depth == 2:
            return value
        text = str(value)
        if text not in self._read:
            try:
                number = exact(text)
            except InputError:
                return value
            self._admit(text, number)
        return self._read[text]

    def _admit(self, text: str, number: Fraction) -> None:
        if number > 1:
            raise InputError(f"probability {text[:30]} is above 1; a percentage needs its sign, as in 30%")
        self._denominator = lcm(self._denominator, number.denominator)
        if self._denominator >= _LARGEST_DENOMINATOR:
            raise InputError(f"the common denominator has more than {MAX_DENOMINATOR_DIGITS} digits")
        self._read[text] = number
