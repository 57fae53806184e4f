import pytest

from verifier import InputError

HEADER = "options,a,b,c,d\ncount,1st,2nd,3rd\n"


@pytest.mark.parametrize(
    "marker",
    [
        "undervote",
        "UNDERVOTE",
        "skipped",
        "No preference",
        "N/A",
        "(blank)",
        "--",
        "None",
        "-99",
        "$UNDERVOTE",
        "Not ranked",
        "-- Select --",
        "No 2nd choice",
    ],
)
def test_a_marker_is_an_empty_cell(opened, ballots, marker):
    instance, notes = opened(f"1st,2nd,3rd\na,{marker},b\nc,b,{marker}\n")
    assert (instance.options, ballots(instance)) == (("a", "b", "c"), ["abc", "cba"])
    assert f"2 with a marker read as an empty cell ({marker!r}" in notes


def test_one_note_counts_each_treatment_by_voters(opened, ballots):
    instance, notes = opened(HEADER + "2,a,,b\n3,b,b,a\n1,c,overvote,a\n1,,,\n1,,d,\n")
    assert ballots(instance) == ["ab"] * 2 + ["ba"] * 3 + ["c", "", "d"]
    assert notes.splitlines()[1:] == [
        "untidy ballots: 3 with a gap closed, first at line 3; "
        "3 with a repeated option kept at its first place, first at line 4; "
        "1 with an overvote that ends the ballot, at line 5; "
        "1 with nothing ranked, read as indifferent, at line 6. --strict refuses them"
    ]


@pytest.mark.parametrize(
    ("text", "fault", "mended"),
    [
        (HEADER + "1,a,skipped,\n", "line 3: the ballot has the marker 'skipped'", "a"),
        (HEADER + "1,a,,b\n", "line 3: the ballot skips a rank", "ab"),
        (HEADER + "1,a,b = a,\n", "line 3: the ballot ranks 'a' twice", "ab"),
        (HEADER + "1,a,Overvote,b\n", "line 3: the ballot has an overvote", "a"),
        (HEADER + "1,,,\n", "line 3: the ballot ranks nothing", ""),
        ("name,a,b,c,d\nx,1,2,3,4\ny,3,,1,\n", "line 3: the ballot skips a rank", "ca"),
        ('name,a,b,c,d\nx,1st,2nd,3rd,4th\ny,"1st, 3rd",2nd,,\n', "line 3: the ballot ranks 'a' twice", "ab"),
        ("name,a,b,c,d\nx,1,2,3,4\ny,0,1,0,0\n", "line 3: the ballot has the marker '0'", "b"),
        ("ranking\na > b > c > d\nb > a > b\n", "line 3: the ballot ranks 'b' twice", "ba"),
        ("ranking\na;b;c;d\nNo preference\n", "line 3: the ballot has the marker", ""),
        (
            "voter,option,rank\nx,c,1\nx,d,2\ny,a,1\ny,overvote,2\ny,b,3\n",
            "line 4: the ballot has an overvote",
            "a",
        ),
        ("a(1),b(1),c(1),a(2),b(2),c(2)\n0,0,1,1,1,0\n", "line 2: the ballot has an overvote", "c"),
    ],
)
def test_strict_refuses_what_is_otherwise_mended(opened, ballots, text, fault, mended):
    assert ballots(opened(text)[0])[-1] == mended
    with pytest.raises(InputError, match=f"{fault}.*--strict"):
        opened(text, strict=True)


def test_short_lists_and_ties_are_tidy(opened, ballots):
    assert ballots(opened(HEADER + "1,a,,\n1,a = b,c,d\n", strict=True)[0]) == ["a", "(ab)cd"]
    grid = "Rank [a],Rank [b],Rank [c]\n1,1,3\n1,1,2\n,1,\n"
    assert ballots(opened(grid, strict=True)[0]) == ["(ab)c", "(ab)c", "b"]


def test_equal_ballots_share_one_ranking(opened):
    first, second, _ = opened("1st,2nd\na,\na,\nb,c\n")[0].agents
    assert first.ranking is second.ranking
