import codecs
import unicodedata
from fractions import Fraction as F

import pytest

from verifier import Agent, Instance

HEADER = "agent,quantile,1st,2nd,3rd\n"
CLEAN = HEADER + "Zoë,0.3,café,b,c\nBo,0.25,b,café,c\n"
EXPECTED = Instance([Agent("Zoë", "3/10", ["café", "b", "c"]), Agent("Bo", "1/4", ["b", "café", "c"])])
SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",,\n", "\n\n,,\n")},
    **{f"separator {sign!r}": CLEAN.replace(",", sign) for sign in (";", "\t", "|", " , ", "\xa0,")},
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": CLEAN.replace("0.3", '"0,3"'),
    "declared separator": "sep=:\n" + CLEAN.replace(",", ":"),
    "percentages": CLEAN.replace("0.3", "30 %").replace("0.25", "25.0%"),
    "percent column": CLEAN.replace("quantile", "Quantile (%)").replace("0.3", "30").replace("0.25", "25"),
    "guarded fractions": CLEAN.replace("0.3", "'3/10").replace("0.25", "0 1/4"),
    "typeset fraction": CLEAN.replace("0.25", "¼"),
    "header words": CLEAN.replace(HEADER, "NAME, Quantile ,First choice,Choice 2,rank_3\n"),
    "numbered header": CLEAN.replace(HEADER, "agent,h,1,2,3\n"),
    "title rows": "Ranking\nBids; spring, 2024\n\n" + CLEAN,
    "comments": "# exported\n" + CLEAN + "# end\n",
    "repeated header": CLEAN.replace("\nBo", "\n" + HEADER + "Bo"),
    "decomposed accent": CLEAN.replace("é", unicodedata.normalize("NFD", "é"), 1),
    "no last line break": CLEAN.rstrip(),
    "short list": CLEAN.replace("café,c\n", "café\n"),
    "shuffled columns": "2nd,quantile,3rd,1st,agent\nb,0.3,c,café,Zoë\ncafé,0.25,c,b,Bo\n",
    "ranking column": "agent,quantile,ranking\nZoë,0.3,café>b>c\nBo,0.25,b -> café ≻ c\n",
}


@pytest.mark.parametrize("name", SAME)
def test_forms_of_one_table(read, name):
    assert read(SAME[name]) == EXPECTED


def test_legacy_code_pages(read, refusal):
    assert read(CLEAN.encode("cp1252"), note="read as Windows-1252") == EXPECTED
    assert read(CLEAN.encode("mac-roman"), encoding="mac-roman") == EXPECTED
    mixed = CLEAN.encode().replace("é".encode(), b"\xe9", 1)
    assert "line 2: not valid UTF-8" in refusal(mixed)
    assert "unknown encoding 'base64'" in refusal(CLEAN, encoding="base64")


def test_ties_counts_requirements_and_the_rows_above_the_header(read):
    text = "setting,matching\noptions,c,b,a\ncount,requirement,h,1st,2nd\n2,,0,a = b,c\n,2,0,c,\n"
    agents = [Agent("1", 0, [["a", "b"], "c"], count=2), Agent("2", 0, ["c"], requirement=2)]
    assert read(text, note="line 5 has no count") == Instance(agents, "cba", "matching")


def test_a_lone_ranking_column(read):
    assert read("ranking\na > b ~ c\n", quantiles=0).agents[0].ranking == ("a", ("b", "c"))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CLEAN.replace("\n", ",email\n", 1).replace("c\n", "c,x\n"), "ignored columns: 'email'"),
        (CLEAN.replace("café,c\n", "café,NA\n"), "1 with a marker read as an empty cell ('NA'"),
        ("Cy,0.5,b,c,café\n" + CLEAN, "line 1 stands above the header"),
    ],
)
def test_what_is_left_out_is_noted(read, text, note):
    assert read(text, note=note) == EXPECTED


def test_a_likely_typing_slip_is_noted_but_numbered_names_are_not(read):
    assert len(read("1st\nrobots\nrobots\nrobts\n", quantiles=0, note="is 'robots' meant").options) == 2
    assert len(read("1st\nRoom A\nRoom A\nRoom B\nLab 12\nLab 12\nLab 21\n", quantiles=0).options) == 4


def test_an_overridden_quantile_cell_is_not_read(read):
    assert read(HEADER + "x,3-Jan,a,b\n", quantiles="1/3").quantiles == (F(1, 3),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,0.3,a,b\n", "no header found"),
        ("agent,quantile,1,2\nx,0.3,2,1\n", "the layout is unclear: --layout choices"),
        ("agent,quantle,1st\nx,0,a\n", "line 1: unknown column 'quantle'; did you mean 'quantile'"),
        ("agent,h,1st,3rd\nx,0,a,b\n", "no column for choice 2"),
        ("agent,h,quantile,1st\n", "mean the same"),
        ("agent,h,1st,ranking\nx,0,a,a > b\n", "several layouts fit"),
        ("agent,quantile %,1st\nx,0.3,a\n", "all its values are below 1"),
        ("agent,h,count,1st\nx,0,1.200,a\n", "line 2: count '1.200' is not a positive whole number; write"),
        (HEADER, "no agents"),
        (CLEAN + "Cy,0,5,b,c,café\n", "line 4: the cell 'café' has no column"),
        (CLEAN + "Cy,0,5,b,c\n", "line 4: '0,5' may be one number"),
        (CLEAN + "Bo,0.5,b\n", "line 4: agent 'Bo' is listed twice"),
        (CLEAN + "Cy,0.5,b", "line 4: the file ends in the middle of a row"),
        (CLEAN + 'Cy,0.5,"b\n', "line 4: a quote is never closed"),
        (CLEAN + 'Cy,0.5,"b\nDi,0.5,c"\n', "line 4: the cell"),
        (CLEAN + "Cy,30,b\n", "line 4: agent 'Cy': quantile 30 is outside"),
        (CLEAN + "Cy,1e999999999,b\n", "line 4: agent 'Cy': '1e999999999' has more than"),
        *((CLEAN + f"Cy,{date},b\n", "is a date") for date in ("3-Jan", "01/03/2024", "01. Mär", "Jan-03")),
        (CLEAN + "Cy,0.5,#REF!\n", "line 4: a cell holds the spreadsheet error #REF!"),
        *((CLEAN + f"Cy,0.5,{slip}\n", f"line 4: option '{slip}' differs") for slip in ("CAFÉ", "café.")),
        (CLEAN + 'Cy,0.5,"{b, c}"\n', "looks like several"),
        ("options,b,café\n" + CLEAN, "line 3: agent 'Zoë': unknown option 'c'"),
        pytest.param(
            "h,1st,2nd\n" + "".join(f"0,x{k},X{k}\n" for k in range(4000)), "25,000,000", id="large"
        ),
        (" \n", "the file is empty"),
        (b"\x89PNG\r\n\0", "line 2 has a NUL byte"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_refusals_name_cause_and_line(refusal, text, message):
    assert message in refusal(text)
