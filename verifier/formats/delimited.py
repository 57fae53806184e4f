"""CSV and TSV text, with whichever separator makes a table of it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from verifier.errors import InputError
from verifier.formats.draft import Draft
from verifier.formats.layouts.choosing import likeness, read_table
from verifier.formats.layouts.fit import Asked
from verifier.formats.limits import MAX_BYTES, MAX_CELLS, require_at_most
from verifier.formats.ranking_text import tidy
from verifier.formats.tables.headers import titled_row
from verifier.formats.tables.table import SAMPLE, Record, trimmed

_SEPARATORS = ",;\t|"
# Text has no NUL, so this extra line is swallowed only by a quote left open.
_END = "\0"


def read_delimited(text: str, asked: Asked | None = None) -> Draft:
    usual_limit = csv.field_size_limit(MAX_BYTES)
    try:
        if declared := re.match(r'"?sep=([^\n" ])"?\n', text, re.IGNORECASE):
            separator, text = declared[1], text[declared.end() - 1 :]
        else:
            separator = _separator(text)
        widths: list[int] = []
        records = list(_records(text, separator, widths))
    finally:
        csv.field_size_limit(usual_limit)
    draft = read_table(records, asked)
    if not text.endswith("\n") and draft.rows and draft.rows[-1].place == records[-1][0]:
        _refuse_cut_end(records[-1][0], widths[-len(draft.rows) - 1 :])
    if separator == "," and draft.options is None:
        _refuse_split_decimals(draft)
    return draft


def _lines(text: str, separator: str) -> Iterator[str]:
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        line = match[0]
        if len(line) > MAX_CELLS:
            # The parser would make a list of the whole row before its cells could be counted.
            line = line.rstrip(separator + "\n") + "\n" if line.count('"') % 2 == 0 else line
            require_at_most(re.sub(r'"[^"]*+(?:"|\Z)', "", line).count(separator), MAX_CELLS, "cells")
        yield line
    yield _END


def _records(text: str, separator: str, widths: list[int]) -> Iterator[Record]:
    """The rows that are not blank. `widths` gets their lengths as written, with empty cells at the end."""
    reader = csv.reader(_lines(text, separator), delimiter=separator, skipinitialspace=True)
    # Equal cells are tidied once, and share their memory.
    tidied = _Tidied()
    line, total = 1, 0
    for written in reader:
        if written and written[-1].endswith(_END):
            if written == [_END]:
                return
            raise InputError(f"line {line}: a quote is never closed; is the file cut?")
        if any(written) and (cells := trimmed(map(tidied.__getitem__, written))):
            widths.append(len(written))
            total += len(cells)
            yield f"line {line}", cells
        else:
            total += 1
        require_at_most(total, MAX_CELLS, "cells")
        line = reader.line_num + 1


class _Tidied(dict[str, str]):
    def __missing__(self, written: str) -> str:
        # Exports write ="12" to keep a spreadsheet from changing a number.
        guarded = written.startswith('="') and re.fullmatch(r'="[0-9-]*"', written)
        return self.setdefault(written, written[2:-1] if guarded else tidy(written))


def _separator(text: str) -> str:
    """That of a header with known titles; else the one that makes most rows equally wide."""
    present = [sign for sign in _SEPARATORS if sign in text or sign == ","]
    if len(present) == 1:
        return ","
    samples = {sign: _sample(text, sign) for sign in present}
    headers = {
        sign: rows[at][1] for sign, (rows, _) in samples.items() if (at := titled_row(rows)) is not None
    }
    # A row cut at a sign inside quotes is no header.
    titled = {sign: len(cells) for sign, cells in headers.items() if not _has_open_quote(cells)}
    if titled:
        return max(titled, key=titled.__getitem__)
    fits = {sign: likeness(rows) for sign, (rows, _) in samples.items()}
    # Under a lone title, the other signs may separate the options of one cell.
    first_line = text.lstrip("\n").partition("\n")[0]
    if not any(sign in first_line for sign in present) and [s for s in present if fits[s] == 2] == [","]:
        return ","

    def evidence(sign: str) -> tuple[int, int]:
        widths = Counter(width for width in samples[sign][1] if width > 1)
        return max(widths.values(), default=0), fits[sign]

    return max(present, key=evidence)


def _has_open_quote(cells: Sequence[str]) -> bool:
    return any(re.search(r'[,;\t]"[^"]*$', cell) for cell in cells)


def _sample(text: str, separator: str) -> tuple[list[Record], list[int]]:
    records: list[Record] = []
    widths: list[int] = []
    with suppress(InputError):
        records.extend(islice(_records(text, separator, widths), SAMPLE))
    return records, widths


def _refuse_cut_end(place: str, widths: Sequence[int]) -> None:
    """Short rows are short lists, except one that breaks off a file whose other rows are all full."""
    *others, last = widths
    if len(others) > 1 and last < min(others) >= others[0]:
        raise InputError(
            f"{place}: the file ends in the middle of a row; if it is not cut, end the row with a line break"
        )


def _refuse_split_decimals(draft: Draft) -> None:
    """Unquoted, the quantile 0,3 would pass as quantile 0 and a first choice named 3."""
    for row in draft.rows:
        if row.quantile == "0" and len(row.ranking) > 1:
            first, second = row.ranking[:2]
            if re.fullmatch("[0-9]+", str(first)) and not str(second).isdigit():
                raise InputError(
                    f"{row.place}: '0,{first}' may be one number with a decimal comma; "
                    f"write 0.{first}, or list the options if {first!r} is one"
                )
