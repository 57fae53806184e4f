"""Excel workbooks (.xlsx), whose cells hold floats, dates and formulas where a CSV file has text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from math import isclose, isfinite
from typing import Any

from openpyxl import load_workbook

from verifier.errors import InputError, unknown_name
from verifier.formats.draft import Draft
from verifier.formats.layouts.choosing import likeness, read_table
from verifier.formats.layouts.fit import Asked
from verifier.formats.limits import MAX_BYTES, MAX_CELLS, require_at_most
from verifier.formats.ranking_text import tidy
from verifier.formats.tables.table import SAMPLE, UNCOMPUTED, Record, trimmed


def read_workbook(data: bytes, sheet: str | int | None, asked: Asked | None = None) -> Draft:
    """`sheet` is a name, or a number from 1; without it, the one visible sheet that fits a layout."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require_at_most(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes unpacked")
            stale = _awaits_calculation(archive)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops.
            warnings.simplefilter("ignore")
            books = [
                load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (False, True)
            ]
            title = _chosen_title(books, sheet)
            records = list(_records(books, title, stale))
    except InputError:
        raise
    except Exception:
        # A damaged archive fails inside zipfile, zlib, the XML parser or openpyxl, each with its own errors.
        raise InputError("not a readable .xlsx workbook; save it again as .xlsx or CSV") from None
    return read_table(records, asked)


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Libraries that compute no formulas store 0 for each, and ask for a calculation on loading.

    openpyxl reports that request even where the file has none, so it is read from the XML.
    """
    books = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    return any(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", book) for book in books)


def _chosen_title(books: list[Any], sheet: str | int | None) -> str:
    titles: list[str] = [page.title for page in books[0].worksheets]
    if sheet is not None:
        by_key = {str(number): title for number, title in enumerate(titles, 1)}
        by_key |= {title.casefold(): title for title in titles}
        if str(sheet).casefold() not in by_key:
            raise unknown_name("sheet", sheet, titles)
        return by_key[str(sheet).casefold()]
    visible = [title for title in titles if books[0][title].sheet_state == "visible"] or titles
    if len(visible) == 1:
        return visible[0]
    # Values alone tell a header, and another sheet's formulas must not get in the way.
    fits = {title: likeness(list(islice(_records([books[1]], title), SAMPLE))) for title in visible}
    best = [title for title in visible if fits[title] == max(fits.values())]
    tables = best if fits[best[0]] == 2 else best[:1]
    if len(tables) > 1:
        raise InputError(f"sheets {', '.join(map(repr, tables))} all hold rankings; choose one with --sheet")
    return tables[0]


def _records(books: list[Any], title: str, stale: bool = False) -> Iterator[Record]:
    """Rows of the first book; the last, which holds the formulas' results, is read only as far as needed."""
    results = enumerate(_rows(books[-1][title]), 1)
    for number, row in enumerate(_rows(books[0][title]), 1):
        if any(cell.data_type == "f" for cell in row):
            computed = next(cells for at, cells in results if at == number)
            texts = [_formula_text(cell, result, stale) for cell, result in zip(row, computed, strict=False)]
        else:
            texts = list(map(_text, row))
        if cells := trimmed(texts):
            yield f"sheet {title!r}, row {number}", cells


def _rows(page: Any) -> Iterator[tuple[Any, ...]]:
    # The size that a sheet declares is often wrong, in both directions.
    page.reset_dimensions()
    cells = stored = 0
    for row in page.iter_rows():
        # Formatting alone makes cells, often to the sheet's last column.
        cells += next((at for at in range(len(row), 0, -1) if row[at - 1].value is not None), 1)
        stored += len(row)
        require_at_most(stored, 10 * MAX_CELLS, "cells, with the empty ones")
        require_at_most(cells, MAX_CELLS, "cells")
        yield row


def _formula_text(cell: Any, result: Any, stale: bool) -> str:
    if cell.data_type != "f":
        return _text(cell)
    if fraction := re.fullmatch(r"= *([0-9]+ */ *[0-9]+) *", str(cell.value)):
        return fraction[1]
    if (result.value is None and result.data_type != "str") or (stale and result.value in (0, "0")):
        return f"{UNCOMPUTED}{cell.coordinate}"
    return _text(result)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and isfinite(value):
        return _number_text(value, cell.number_format or "")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else tidy(str(value))


def _number_text(value: float, number_format: str) -> str:
    """What was typed: a spreadsheet keeps 15 digits of it, and a fraction format marks a fraction."""
    if re.search(r"[?#0] */ *[?#0-9]", number_format):
        fraction = Fraction(value).limit_denominator(999)
        if isclose(fraction, value, rel_tol=1e-14):
            return str(fraction)
    return f"{value * 100:.15g}%" if "%" in number_format else f"{value:.15g}"
