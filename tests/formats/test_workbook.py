import datetime
import io
import re
import zipfile
from fractions import Fraction as F

import openpyxl
import pytest

from verifier.formats import workbook

HEADER = ["agent", "quantile", "1st", "2nd"]
SHEET = "xl/worksheets/sheet1.xml"


def book(quantile=0.3, number_format="General", first="a", **other_sheets):
    made = openpyxl.Workbook()
    for row in (["Bids"], [], HEADER, [7, quantile, first, 12.0]):
        made.active.append(row)
    made.active["B4"].number_format = number_format
    for title, row in other_sheets.items():
        sheet = made.create_sheet(title)
        sheet.append(row)
        sheet.append(["z", 0, "=A1" if row != HEADER else "b"])
    made.save(file := io.BytesIO())
    return file.getvalue()


def part_of(data, name=SHEET):
    return zipfile.ZipFile(io.BytesIO(data)).read(name)


def edited(data, old, new, part=SHEET):
    """The workbook with a change to its XML, for what openpyxl does not write."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.parametrize(
    ("value", "number_format", "expected"),
    [
        (0.3, "General", F(3, 10)),
        (0.1 + 0.2, "0.00", F(3, 10)),
        (0.07, "0%", F(7, 100)),
        (1e-7, "General", F(1, 10**7)),
        (1 / 3, "# ?/?", F(1, 3)),
        (0.3, "# ?/?", F(3, 10)),
        ("1/3", "@", F(1, 3)),
        ("=1/3", "General", F(1, 3)),
        (0, "General", 0),
    ],
)
def test_a_cell_means_what_was_typed(read, value, number_format, expected):
    (agent,) = read(book(value, number_format), "xlsx").agents
    assert (agent.name, agent.quantile, agent.ranking) == ("7", expected, ("a", "12"))


def test_a_float_third_without_a_fraction_format_is_noted(read):
    assert read(book(1 / 3), "xlsx", note="if 1/3 is meant").quantiles == (F("0.333333333333333"),)


def test_a_fraction_turned_into_a_date_is_named(refusal):
    message = refusal(book(datetime.datetime(2024, 1, 3), "d-mmm"), "xlsx")
    assert "row 4: agent '7': quantile '2024-01-03' is a date" in message


def test_formulas_need_their_stored_result(read, refusal):
    data = book("=0.1+0.2")
    assert "cell B4 holds a formula without a stored result" in refusal(data, "xlsx")
    empty = b"<v></v>" if b"<v></v>" in part_of(data) else b"<v />"
    assert read(edited(data, empty, b"<v>0.30000000000000004</v>"), "xlsx").quantiles == (F(3, 10),)


def test_a_wrong_declared_size_loses_no_cell(read):
    assert read(edited(book(), b'ref="A1:D4"', b'ref="A1:A1"'), "xlsx") == read(book(), "xlsx")


def test_choosing_a_sheet(read, refusal):
    assert read(book(Notes=["remarks"]), "xlsx").agents[0].name == "7"
    two = book(Autumn=HEADER)
    assert "choose one with --sheet" in refusal(two, "xlsx")
    assert [read(two, "xlsx", sheet=sheet).agents[0].name for sheet in ("autumn", 2, "1")] == ["z", "z", "7"]
    assert "unknown sheet 'Fall'" in refusal(two, "xlsx", sheet="Fall")


def test_damage_and_limits(refusal, monkeypatch):
    assert "not a readable .xlsx" in refusal(book()[:900], "xlsx")
    assert "not a readable .xlsx" in refusal(edited(book(), b"</row>", b"<"), "xlsx")
    monkeypatch.setattr(workbook, "MAX_CELLS", 100)
    assert "more than 100 cells" in refusal(edited(book(), b'<row r="4"', b'<row r="999999999"'), "xlsx")
    monkeypatch.setattr(workbook, "MAX_BYTES", 1000)
    assert "more than 1,000 bytes unpacked" in refusal(book(), "xlsx")


def test_a_zero_stored_for_a_formula_counts_only_once_it_is_computed(read, refusal):
    data = re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", part_of(book("=1-1")))
    stale = edited(book("=1-1"), part_of(book("=1-1")), data)
    assert "cell B4 holds a formula without a stored result" in refusal(stale, "xlsx")
    assert read(stale, "xlsx", quantiles="1/2").quantiles == (F(1, 2),)
    assert read(edited(stale, b' fullCalcOnLoad="1"', b"", "xl/workbook.xml"), "xlsx").quantiles == (0,)
