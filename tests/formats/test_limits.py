import pytest

from verifier.formats import delimited


def test_the_cell_limit_counts_cells(read, refusal, monkeypatch):
    monkeypatch.setattr(delimited, "MAX_CELLS", 12)
    assert read('ranking\n"a,b,c,d,e,f,g,h,i,j,k,l,m,n,o"\n').voters == 1
    assert read("1st,2nd" + "," * 20 + "\na,b" + "," * 20 + "\n").voters == 1
    assert "more than 12 cells" in refusal("1st,2nd\n" + "a,b\n" * 6)
    assert "more than 12 cells" in refusal("1st\n" + "a," * 20 + "\n")


@pytest.mark.parametrize(
    ("extension", "text"),
    [("csv", "count,1st,2nd\n900000,a,b\n"), ("soi", "# NUMBER ALTERNATIVES: 25\n900000: 1,2\n")],
)
def test_a_huge_count_is_refused_in_matching_alone(read, refusal, extension, text):
    assert read(text, extension).voters == 900_000
    assert "100,000 agents made from counts" in refusal(text, extension, setting="matching")
