"""CSV and TSV text, with whichever separator the header shows."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from verifier.errors import InputError
from verifier.formats.columns import MAX_TITLE_ROWS, Record, header_index
from verifier.formats.draft import Draft
from verifier.formats.limits import MAX_BYTES, MAX_CELLS, require_at_most
from verifier.formats.ranking_text import tidy
from verifier.formats.table import read_table

_SEPARATORS = ",;\t|"
# Text has no NUL, so this extra line is swallowed only by a quote left open.
_END = "\0"


def read_delimited(text: str) -> Draft:
    require_at_most(max(map(text.count, _SEPARATORS + "\n")), MAX_CELLS, "cells")
    usual_limit = csv.field_size_limit(MAX_BYTES)
    try:
        if declared := re.match(r'"?sep=([^\n" ])"?\n', text, re.IGNORECASE):
            separator, text = declared[1], text[declared.end() - 1 :]
        else:
            separator = max(_SEPARATORS, key=lambda candidate: _known_columns(text, candidate))
        records = list(_records(text, separator))
    finally:
        csv.field_size_limit(usual_limit)
    draft = read_table([(place, trimmed(cells)) for place, cells in records])
    body = records[header_index(records) or 0 :]
    if not text.endswith("\n"):
        _refuse_cut_end(body)
    if separator == "," and draft.options is None:
        _refuse_split_decimals(draft)
    return draft


def trimmed(cells: Iterable[str]) -> list[str]:
    """Without the empty cells at the end."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def _records(text: str, separator: str) -> Iterator[Record]:
    reader = csv.reader(chain(io.StringIO(text), [_END]), delimiter=separator, skipinitialspace=True)
    line = 1
    for written in reader:
        if written == [_END]:
            return
        if written and written[-1].endswith(_END):
            raise InputError(f"line {line}: a quote is never closed; is the file cut?")
        if any(written) and any(cells := list(map(tidy, written))):
            yield f"line {line}", cells
        line = reader.line_num + 1


def _known_columns(text: str, separator: str) -> int:
    records: list[Record] = []
    with suppress(InputError):
        records.extend(islice(_records(text, separator), MAX_TITLE_ROWS))
    start = header_index(records)
    return 0 if start is None else len(trimmed(records[start][1]))


def _refuse_cut_end(records: Sequence[Record]) -> None:
    """Short rows are short lists, except one that breaks off a file whose other rows are all full."""
    *others, (place, last) = records
    if len(others) > 1 and len(last) < min(len(cells) for _, cells in others) >= len(others[0][1]):
        raise InputError(
            f"{place}: the file ends in the middle of a row; if it is not cut, end the row with a line break"
        )


def _refuse_split_decimals(draft: Draft) -> None:
    """Unquoted, the quantile 0,3 would pass as quantile 0 and a first choice named 3."""
    for row in draft.rows:
        first, *rest = row.ranking
        if row.quantile == "0" and re.fullmatch("[0-9]+", str(first)) and rest and not str(rest[0]).isdigit():
            raise InputError(
                f"{row.place}: '0,{first}' may be one number with a decimal comma; "
                f"write 0.{first}, or list the options if {first!r} is one"
            )
