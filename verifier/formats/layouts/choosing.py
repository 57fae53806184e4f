"""Asking each layout whether the whole table fits it. One fit is read; several, or none, are a question."""

from collections.abc import Iterator, Sequence
from functools import partial

from verifier.errors import InputError, unknown_name
from verifier.formats.draft import Draft
from verifier.formats.layouts import cell, choices, lists, long, marks, ranks, sideways
from verifier.formats.layouts.fit import Answer, Asked, Fit, Reader
from verifier.formats.layouts.rows import read_rows
from verifier.formats.limits import MAX_AGENTS, require_at_most
from verifier.formats.messages import located
from verifier.formats.tables.headers import MAX_TITLE_ROWS, header_candidates, with_one_header
from verifier.formats.tables.margins import declarations, is_declaration, without_margins
from verifier.formats.tables.table import SAMPLE, Record, Table, sound
from verifier.formats.tables.titles import is_known, quoted

LAYOUTS: dict[str, tuple[str, Reader]] = {
    "marks": ("a column for each option and rank", marks.fit),
    "choices": ("a column a choice", choices.fit),
    "ranks": ("a column an option, with ranks", ranks.fit_ranks),
    "ranks-from-0": ("a column an option, with ranks from 0", ranks.fit_ranks_from_zero),
    "scores": ("a column an option, with scores", ranks.fit_scores),
    "cell": ("the ranking in one cell", cell.fit),
    "spaces": ("the ranking in one cell, without '>'", cell.fit_spaces),
    "long": ("a row for each agent, option and rank", long.fit),
    "long-scores": ("a row for each agent, option and score", long.fit_scores),
    "sideways": ("a row a choice", partial(sideways.fit, choices.fit)),
    "sideways-ranks": ("a row an option, with ranks", partial(sideways.fit, ranks.fit_ranks)),
    "sideways-scores": ("a row an option, with scores", partial(sideways.fit, ranks.fit_scores)),
    "lists": ("a row a list of choices, with no header", lists.fit),
}
_ADVICE = "expected a header like 'agent,quantile,1st,2nd,…' or 'agent,quantile,ranking'"


def asked_for(layout: str) -> Asked:
    """`NAME`, or `NAME:WORDS` to read the question or contest with these words in its title."""
    name, _, question = str(layout).partition(":")
    if (name := name.strip().lower()) not in LAYOUTS:
        raise unknown_name("layout", name, LAYOUTS)
    return Asked(name, named=True, question=question.strip())


def read_table(records: Sequence[Record], asked: Asked | None = None) -> Draft:
    require_at_most(len(records), MAX_AGENTS, "rows")
    doubts: dict[str, str] = {}
    first = None
    for draft, table in _tables(records):
        first = first or table
        answers = _answers(table, asked)
        fits = {name: answer for name, answer in answers.items() if isinstance(answer, Fit)}
        if len(fits) > 1:
            raise _question(table, "several layouts fit", {name: fit.seen for name, fit in fits.items()})
        for name, fit in fits.items():
            # A title that reads like a header must not hide the question about the real one.
            if table is not first and (not fit.table.body or (doubts and _overflows(fit.table))):
                continue
            read_rows(fit, asked or Asked(name), draft)
            draft.layout = f"{LAYOUTS[name][0]} (--layout {name})"
            return draft
        if not doubts and (doubts := {name: str(answer) for name, answer in answers.items()}):
            first = table
    if first is None:
        raise InputError(f"no header found: {_ADVICE}")
    with located(first.place):
        for title in first.titles:
            sound(title.replace("\n", " "))
    if doubts and first.body:
        raise _question(first, "the layout is unclear", doubts)
    seen = f"{first.place} has {quoted(first.titles, 6)}"
    if not first.body and any(map(is_known, first.titles)):
        raise InputError(f"there are no agents: {seen}, and no row follows")
    if asked:
        about = f" with {asked.question!r} in its title" * bool(asked.question)
        raise InputError(f"--layout {asked.layout} needs {LAYOUTS[asked.layout][0]}{about}, but {seen}")
    raise InputError(
        f"no header found that fits a layout: {seen}; {_ADVICE}, or a --layout: {', '.join(LAYOUTS)}"
    )


def likeness(records: Sequence[Record]) -> int:
    """From a table's first rows: 2 if a layout fits it, 1 if one may, and else 0."""
    try:
        answers = [
            answer for _, table in _tables(records[:SAMPLE]) for answer in _answers(table, None).values()
        ]
    except InputError:
        return 2
    fits = [answer.table for answer in answers if isinstance(answer, Fit)]
    return int(bool(answers)) if all(map(_overflows, fits)) else 2


def _overflows(table: Table) -> bool:
    return any(len(cells) > len(table.titles) for _, cells in table.body)


def _tables(records: Sequence[Record]) -> Iterator[tuple[Draft, Table]]:
    """The table under each row that may be its header, with what is declared above it."""
    if indent := _indent(records):
        records = [(place, cells[indent:]) for place, cells in records]
    top = records[:MAX_TITLE_ROWS]
    declared = [record for record in top if is_declaration(record[1])]
    rest = with_one_header([record for record in top if record not in declared] + list(records[len(top) :]))
    order = {place: number for number, (place, _) in enumerate(records[: 2 * SAMPLE])}
    header_rows = [cells for _, cells in top]
    for index in header_candidates(rest):
        place, titles = rest[index]
        draft, above = declarations([record for record in declared if order[record[0]] < order[place]])
        # Below the header, such a row is a margin or an agent like any other.
        late = [record for record in declared if order[record[0]] > order[place]]
        body = rest[index + 1 :]
        if late:
            body[:SAMPLE] = sorted(
                [*late, *body[:SAMPLE]], key=lambda record: order.get(record[0], len(order))
            )
        header = header_rows[: order[body[0][0]]] if body and body[0][0] in order else []
        table = Table(
            place, titles, body, [*above, *rest[:index]], options=set(draft.options or ()), indent=indent
        )
        yield draft, without_margins(table, header)


def _indent(records: Sequence[Record]) -> int:
    """A sheet's table often starts in the second or third column."""
    if any(cells[0] for _, cells in records):
        return 0
    return min((next(at for at, text in enumerate(cells) if text) for _, cells in records), default=0)


def _answers(table: Table, asked: Asked | None) -> dict[str, Fit | str]:
    answers: dict[str, Answer] = {}
    for name in [asked.layout] if asked else LAYOUTS if table.body else ["choices"]:
        try:
            answers[name] = LAYOUTS[name][1](table, asked or Asked(name))
        except InputError as error:
            # A fault in a table turned on its side only shows that it should not be turned.
            if asked or not name.startswith("sideways"):
                with located("" if str(error).startswith(("line ", "sheet ")) else table.place):
                    raise
        # Its titles name places and its cells are numbers, which the other readers would take up.
        if answers.get("marks"):
            break
    return {name: answer for name, answer in answers.items() if answer}


def _question(table: Table, problem: str, readings: dict[str, str]) -> InputError:
    ways = "; ".join(f"--layout {name} reads {seen}" for name, seen in readings.items())
    return InputError(f"{table.place}: {problem}: {ways}")
