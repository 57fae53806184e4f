"""From a table that fits a layout to a draft: the part of reading that all layouts share."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, is_marker
from verifier.formats.capacities import capacity_row
from verifier.formats.draft import Draft, Row, whole_number
from verifier.formats.layouts.fit import Asked, Fit
from verifier.formats.messages import located
from verifier.formats.ranking_text import read_name
from verifier.formats.tables.counts import blank_count_note, check_totals, drop_unlabelled_total, read_count
from verifier.formats.tables.margins import CAPACITY, TOTAL, is_declaration, label_of
from verifier.formats.tables.roles import find_roles, notes_on_the_rest, refuse_overflow
from verifier.formats.tables.table import Table, cell_at, sound
from verifier.formats.tables.titles import is_plain

_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b.*|\d{1,2}[-/. ]+[^\W\d]{3,9}\b.*|[^\W\d]{3,9}[-/. ]+\d+"
)


def read_rows(fit: Fit, asked: Asked, draft: Draft) -> None:
    """Add the table's agents, capacities and notes to what its declarations said."""
    fit = _without_side_table(fit)
    table = fit.table
    with located(table.place):
        roles = find_roles(table, set(fit.columns), fit.plain)
        _refuse_ambiguous_percentages(table, roles.get("quantile"))
    ballots = _read_agents(fit, roles, draft)
    with located(table.place):
        unnamed = "" if asked.named else asked.layout
        draft.notes += notes_on_the_rest(table, set(fit.columns), roles, draft.rows, unnamed)
    drop_unlabelled_total(roles, draft)
    draft.notes.append(blank_count_note(table, roles.get("count")))
    offered = dict.fromkeys(fit.options.values())
    for row, ballot in zip(draft.rows, ballots, strict=False):
        if ballot.faults:
            offered |= dict.fromkeys(ballot.cut_off)
            draft.treatments.add(ballot.faults, row.place, row.count)
    draft.offered, draft.capacities = list(offered), fit.capacities
    _read_margins(fit, roles, draft)
    draft.notes += [*fit.notes, _filler_note(ballots) if not table.options else ""]


def _without_side_table(fit: Fit) -> Fit:
    """A list to the right of an empty column, such as that of the projects, may run on below the agents."""
    table = fit.table
    gaps = (i for i in table.columns[max(fit.columns) :] if not table.titles[i] and not table.values(i))
    gap, end = next(gaps, None), len(table.body)
    if gap is None or any(map(is_plain, table.titles[gap:])):
        return fit
    while end and not any(table.body[end - 1][1][:gap]):
        end -= 1
    if end in (0, len(table.body)):
        return fit
    note = f"from {table.body[end][0]} on, rows have cells only beyond an empty column, and are no agents"
    return replace(fit, table=replace(table, body=table.body[:end]), notes=[*fit.notes, note])


def _read_agents(fit: Fit, roles: dict[str, int], draft: Draft) -> list[Ballot]:
    """Equal cells are read once, and their rows share the result."""
    table = fit.table
    known: dict[tuple[str, ...], Ballot] = {}
    quantiles: dict[str, object] = {"": None}
    agent, quantile, count, requirement = map(roles.get, ("agent", "quantile", "count", "requirement"))
    ballots = []
    for number, ((place, cells), key) in enumerate(zip(table.body, table.rows(fit.columns), strict=True), 1):
        with located(place):
            refuse_overflow(table, cells)
            ballot = known.get(key) or known.setdefault(key, fit.ballot(key))
            name = cell_at(cells, agent)
            row = Row(place, read_name(sound(name)) if name else str(number), ballot.ranking)
            if (text := cell_at(cells, quantile)) not in quantiles:
                quantiles[text] = _quantile(text, cell_at(table.titles, quantile))
            row.quantile = quantiles[text]
            if text := cell_at(cells, count):
                row.count = read_count(text, cell_at(table.titles, count))
            if text := cell_at(cells, requirement):
                row.requirement = whole_number(sound(text), "requirement")
        draft.rows.append(row)
        ballots.append(ballot)
    return ballots


def _read_margins(fit: Fit, roles: dict[str, int], draft: Draft) -> None:
    table = fit.table
    skipped, totals = [], []
    above = [record for record in table.above if len(record[1]) > 1 and not record[1][0].startswith("#")]
    for record in [*above, *table.margins]:
        place, cells = record
        label, aligned = (
            label_of(cells),
            {o: cell_at(cells, i) for i, o in fit.options.items() if cell_at(cells, i)},
        )
        with located(place):
            if CAPACITY.fullmatch(label) and (
                label.startswith("capacit") or len(aligned) > 1 or record not in above
            ):
                if draft.capacities is not None:
                    raise InputError("the capacities are given twice")
                listed = draft.options if record in above and is_declaration(cells) else None
                draft.capacities = capacity_row(cells, draft.options, None if listed else aligned)
            elif record not in above:
                skipped.append(place)
                if TOTAL.fullmatch(label) and not label.startswith("sub") and "count" in roles:
                    totals.append((place, cell_at(cells, roles["count"])))
            elif sum(map(bool, cells)) > 2 and not any("above the header" in note for note in draft.notes):
                draft.notes.append(f"{place} stands above the header and is skipped as a title")
    check_totals(totals, sum(row.count for row in draft.rows), cell_at(table.titles, roles.get("count")))
    if skipped:
        more = f" (so too {len(skipped) - 1} more)" * (len(skipped) > 1)
        draft.notes.append(f"{skipped[0]} is a total or a footer, and no agent{more}")


def _filler_note(ballots: Sequence[Ballot]) -> str:
    """A word that ballots repeat and that nobody ranks above another is likely a marker unknown to us."""
    distinct = {id(ballot): ballot for ballot in ballots}.values()
    repeated = Counter(word for ballot in distinct for kind, word in ballot.faults if kind == "repeat")
    for word, _ in repeated.most_common(3):
        if not any(word in ballot.ranking[:-1] or ballot.ranking == (word,) for ballot in distinct):
            return f"{word!r} only pads ballots, but counts as an option; if it is none, empty its cells"
    return ""


def _refuse_ambiguous_percentages(table: Table, index: int | None) -> None:
    if index is not None and "%" in table.titles[index]:
        values = table.values(index)
        if all(re.fullmatch(r"0?([.,][0-9]*)?", v) for v in values) and any(v.strip("0.,") for v in values):
            raise InputError(
                "the quantile column says %, but all its values are below 1; write 30% or drop the %"
            )


def _quantile(written: str, title: str) -> str | InputError | None:
    """The number as the model reads it. The error is raised only if the caller does not override the cell."""
    try:
        sound(written)
    except InputError as error:
        if "\n" in written:
            raise
        return error
    if is_marker(written) and not written[-1].isdigit():
        return None
    if _DATE.fullmatch(written):
        return InputError(
            f"quantile {written!r} is a date: spreadsheets turn a typed 1/3 into one; "
            "format the column as text and type it again"
        )
    text = unicodedata.normalize("NFKC", written).replace("⁄", "/")
    # Ways of keeping a spreadsheet from making that date: '1/3, =1/3, ="1/3" and 0 1/3.
    text = re.sub(r"""^(?:'|="?|0 +(?=\d+/))|"$""", "", text)
    text = re.sub(r"^([0-9]*),(?=[0-9]+(?:[eE][+-]?[0-9]+)?\s*%?$)", r"\1.", text)
    return text + "%" if "%" in title and "%" not in text and "/" not in text else text
