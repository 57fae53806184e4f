"""A table with a row an agent, whether it came from CSV or a spreadsheet."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from verifier.errors import InputError
from verifier.formats.columns import HEADER_ADVICE, Columns, Record, header_index, key_of, read_columns
from verifier.formats.draft import Draft, Row, whole_number
from verifier.formats.limits import MAX_AGENTS, require_at_most
from verifier.formats.messages import located
from verifier.formats.ranking_text import Entry, parse_ranking, read_name, read_tier

_MISSING = {"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "-", "–", "—"}
_SPREADSHEET_ERROR = re.compile(r"#(?:REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)")
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b.*|\d{1,2}[-/. ]+[^\W\d]{3,9}\b.*|[^\W\d]{3,9}[-/. ]+\d+"
)


def read_table(records: Sequence[Record]) -> Draft:
    """`records` are the rows that are not blank, with trimmed cells."""
    require_at_most(len(records), MAX_AGENTS, "rows")
    start = header_index(records)
    if start is None:
        raise InputError(f"no header found: {HEADER_ADVICE}, with options' names in the cells below")
    draft = _read_preamble(records[:start])
    place, titles = records[start]
    body = [(at, cells) for at, cells in records[start + 1 :] if cells != titles and not _is_comment(cells)]
    with located(place):
        columns = read_columns(titles)
        _refuse_ambiguous_header(columns, body)
    reader = _RowReader(columns, set(draft.options or ()))
    for number, (place, cells) in enumerate(body, 1):
        with located(place):
            draft.rows.append(reader.row(place, cells, number))
    if unused := [
        titles[i] or f"number {i + 1}" for i in columns.ignored if any(_cell(c, i) for _, c in body)
    ]:
        draft.notes.append(
            f"ignored columns: {', '.join(map(repr, unused[:8]))}{', …' if unused[8:] else ''}"
        )
    draft.notes += reader.gaps[:1]
    return draft


def _read_preamble(records: Sequence[Record]) -> Draft:
    """Rows above the header are titles, except `options,a,b,…` and `setting,matching`."""
    draft = Draft([])
    for place, cells in records:
        label, *values = filter(None, cells)
        if key_of(label) == "options" and values:
            draft.options = [*(draft.options or ()), *map(read_name, values)]
        elif key_of(label) == "setting" and len(values) == 1:
            draft.setting = values[0]
        elif len(values) > 1 and not label.startswith("#") and not draft.notes:
            draft.notes.append(f"{place} stands above the header and is skipped as a title")
    return draft


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("# ") and not any(cells[1:])


def _cell(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def _refuse_ambiguous_header(columns: Columns, body: Sequence[Record]) -> None:
    numbered = body and columns.places and all(columns.titles[index].isdigit() for index in columns.places)
    if numbered and all((_cell(cells, i) or "0").isdigit() for _, cells in body for i in columns.places):
        raise InputError(
            "columns 1, 2, … that hold numbers may be choices, or options with their ranks; "
            "name them 1st, 2nd, … if they are choices"
        )
    index = columns.roles.get("quantile")
    if "%" in _cell(columns.titles, index):
        values = [_cell(cells, index) for _, cells in body]
        if all(re.fullmatch(r"0?([.,][0-9]*)?", v) for v in values) and any(v.strip("0.,") for v in values):
            raise InputError(
                "the quantile column says %, but all its values are below 1; write 30% or drop the %"
            )


@dataclass
class _RowReader:
    columns: Columns
    options: Collection[str]
    gaps: list[str] = field(default_factory=list)

    def row(self, place: str, cells: list[str], number: int) -> Row:
        self._refuse_overflow(cells)
        written = {role: _cell(cells, index) for role, index in self.columns.roles.items()}
        choices = [_cell(cells, index) for index in self.columns.places if index < len(cells)]
        for text in (*written.values(), *choices):
            if "\n" in text:
                raise InputError(f"the cell {text[:30]!r} runs over several lines; is a quote left open?")
            if text.startswith("#") and _SPREADSHEET_ERROR.fullmatch(text):
                raise InputError(f"a cell holds the spreadsheet error {text}")
        ranking = parse_ranking(written["ranking"]) if "ranking" in written else self._ranking(choices, place)
        if not ranking:
            raise InputError("the row ranks nothing; remove it, or write a tie of all options like a = b = c")
        row = Row(place, read_name(written["agent"]) if written.get("agent") else str(number), ranking)
        if written.get("quantile"):
            row.quantile = _quantile(written["quantile"], self.columns.titles[self.columns.roles["quantile"]])
        if written.get("count"):
            row.count = whole_number(written["count"], "count")
        if written.get("requirement"):
            row.requirement = whole_number(written["requirement"], "requirement")
        return row

    def _refuse_overflow(self, cells: Sequence[str]) -> None:
        if len(cells) > len(self.columns.titles):
            raise InputError(
                f"the cell {cells[-1][:30]!r} has no column in the header; "
                "a name or number with the separator in it needs double quotes"
            )

    def _ranking(self, choices: Sequence[str], place: str) -> list[Entry]:
        ranking: list[Entry] = []
        for position, text in enumerate(choices):
            if text in _MISSING and text not in self.options:
                self.gaps.append(f"{place}: {text!r} is read as an empty cell; list the options if it is one")
            elif text and len(ranking) < position:
                title = self.columns.titles[self.columns.places[len(ranking)]]
                raise InputError(f"column {title!r} is empty, but a later choice is not; close the gap")
            elif text:
                ranking.append(text if text in self.options and text[0] != '"' else read_tier(text))
        return ranking


def _quantile(written: str, title: str) -> str | InputError:
    """The number as the model reads it. The error is raised only if the caller does not override the cell."""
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
