"""From a draft and the caller's choices to an instance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from verifier.errors import InputError, unknown_name
from verifier.formats.capacities import settled_capacities
from verifier.formats.draft import Draft, Row
from verifier.formats.limits import MAX_COPIES, require_at_most, require_size
from verifier.formats.messages import located, near_fractions_hint
from verifier.formats.probabilities import Probabilities
from verifier.formats.spelling import Kind, inferred_options
from verifier.model import MATCHING, VOTING, Agent, Instance, quantile
from verifier.model.contents import LAST
from verifier.model.numbers import SNAPPED


@dataclass(frozen=True)
class Choices:
    """`quantiles` and `capacities` override the draft's; `default_quantile` fills its gaps."""

    quantiles: Fraction | Sequence[Fraction] | None = None
    default_quantile: Fraction | None = None
    capacities: int | dict[str, int] | None = None
    snap: bool = False


def assemble(draft: Draft, setting: str, choices: Choices) -> Instance:
    """Notes are added to the draft's."""
    quantiles = choices.quantiles
    counted = [row for row in draft.rows if row.count]
    if not counted:
        raise InputError("there are no agents")
    rows = _merged(counted) if draft.ballots and setting == VOTING else counted
    voters = sum(row.count for row in rows)
    per_voter = isinstance(quantiles, Sequence) and len(quantiles) == voters != len(rows)
    size = voters if per_voter or setting == MATCHING else len(rows)
    require_size(size, len(draft.options or ()))
    if not per_voter:
        require_at_most(size - len(rows), MAX_COPIES, "agents made from counts in matching")
    if draft.ballots and (per_voter or setting == MATCHING):
        rows = [Row(row.place, "", row.ranking) for row in counted for _ in range(row.count)]
        per_voter = False
    if draft.ballots:
        for number, row in enumerate(rows, 1):
            row.name = str(number)
    each = (
        _own_quantiles(rows, choices.default_quantile, draft.notes)
        if quantiles is None
        else _given_quantiles(quantiles, rows, per_voter)
    )
    agents, kinds = _agents(rows, each, draft.options)
    options = draft.options
    unused = {
        *draft.offered,
        *(o for row in draft.rows if not row.count for o in Agent("", 0, row.ranking).ranked),
    }
    if options is None:
        options = sorted({*inferred_options(kinds, draft.notes, draft.offered), *unused})
    elif stranger := min(unused.difference(options), default=None):
        raise unknown_name("option", stranger, options)
    require_size(size, len(options))
    instance = _instance(agents, options, setting, draft, choices)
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
        if earlier := first.get(row.ranking):
            earlier.count += row.count
        else:
            first[row.ranking] = replace(row)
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


def _own_quantiles(rows: Sequence[Row], default: Fraction | None, notes: list[str]) -> list[Fraction | None]:
    read: dict[int, Fraction | None] = {id(None): default}
    for row in rows:
        if id(row.quantile) not in read:
            with located(_place(row)):
                if isinstance(row.quantile, InputError):
                    raise row.quantile
                read[id(row.quantile)] = quantile(row.quantile)
    missing = [row for row in rows if row.quantile is None]
    if default is None and 0 < len(missing) < len(rows):
        more = f", nor have {len(missing) - 1} more" * (len(missing) > 1)
        notes.append(f"{_place(missing[0])} has no quantile{more}")
    notes.append(near_fractions_hint(row.quantile for row in rows))
    return [read[id(row.quantile)] for row in rows]


def _place(row: Row) -> str:
    return f"{row.place}: agent {row.name!r}" if row.place else f"agent {row.name!r}"


def _agents(
    rows: Sequence[Row], quantiles: Sequence[Fraction | None], options: Sequence[str] | None
) -> tuple[list[Agent], list[Kind]]:
    """A ranking that rows share is checked once, and their agents share it too."""
    known = set(options or ())
    agents: dict[str, Agent] = {}
    kinds: dict[int, Kind] = {}
    for row, h in zip(rows, quantiles, strict=True):
        if row.name in agents:
            with located(row.place):
                raise InputError(f"agent {row.name!r} is listed twice")
        if kind := kinds.get(id(row.ranking)):
            kind.rows += 1
            agents[row.name] = kind.agent.replace(
                name=row.name, quantile=h, count=row.count, requirement=row.requirement
            )
            continue
        with located(row.place):
            agent = agents[row.name] = Agent(row.name, h, row.ranking, row.count, row.requirement)
        kind = kinds[id(row.ranking)] = Kind(agent, row.place or f"agent {row.name!r}")
        if options and not known.issuperset(kind.ranked):
            with located(_place(row)):
                raise unknown_name("option", next(o for o in kind.ranked if o not in known), options)
    return list(agents.values()), list(kinds.values())


def _instance(
    agents: Sequence[Agent], options: Sequence[str], setting: str, draft: Draft, choices: Choices
) -> Instance:
    numbers = Probabilities(choices.snap)
    with located("lottery"):
        lottery = numbers.read(draft.lottery)
    with located("endowment"):
        endowment = numbers.read(draft.endowment)
    hint = near_fractions_hint(numbers)
    offer = "--snap reads floats as the simple fractions near them" * (numbers.snaps and not choices.snap)
    try:
        instance = Instance(
            agents,
            options,
            setting,
            lottery,
            endowment,
            capacities=settled_capacities(draft.capacities, choices.capacities, options),
            unranked=draft.unranked or LAST,
            assumptions=[*draft.assumptions, *[SNAPPED] * (numbers.snaps and choices.snap)],
        )
    except InputError as error:
        about_numbers = any(
            word in str(error) for word in ("sum to", "total probability", "float", "negative")
        )
        if about_numbers and (offer or hint):
            raise type(error)(f"{error} ({offer or hint})") from None
        raise
    draft.notes.append(f"{hint}; {offer}" if hint and offer else hint)
    return instance
