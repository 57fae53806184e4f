import pytest

NAMES = '0\n"Ash"\n"Birch"\n"Cedar"\n"Title"\n'
PLAIN = "3 1\n2 1 2 3 0\n1 3 0\n" + NAMES


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "# exported\n" + PLAIN.replace("3 1\n", "3 1  # candidates, seats\n").replace("\n", "\r\n"),
        PLAIN.replace("2 1 2 3 0", "(a1) 1 1 2 3 0\n(a2) 1.000 1 2 3\n0 2 0"),
        PLAIN.replace('"\n"', '" "'),
        PLAIN.replace('"', ""),
        PLAIN.replace('"Ash"', '"Ash" "Tree Party"'),
        PLAIN.replace('"Title"\n', "").replace('"\n', '" "Tree Party"\n'),
        PLAIN.replace('"Title"\n', "").replace('"\n', '" # a tree\n'),
        PLAIN.replace('"\n', " # a tree\n").replace('"', ""),
        PLAIN.replace('\n"', "\n“").replace('"', "”"),
        PLAIN.replace('h"\n"', 'h" "') + '"Source"\n"Author"\n',
    ],
)
@pytest.mark.parametrize("extension", ["blt", "txt"])
def test_forms_of_one_file(read, ballots, text, extension):
    instance = read(text, extension)
    assert (instance.options, ballots(instance)) == (("Ash", "Birch", "Cedar"), ["abc", "abc", "c"])


def test_ties_skips_repeats_and_empty_ballots(opened, ballots):
    instance, notes = opened("3 2\n1 1=2 3 0\n1 2 - 1 2 0\n2 0\n" + NAMES)
    assert ballots(instance) == ["(ab)c", "bac", "", ""]
    assert all(
        part in notes for part in ("for 2 seats", "1 with a gap", "1 with a repeated", "2 with nothing")
    )


def test_a_withdrawn_candidate_is_no_option(read, ballots):
    instance = read(PLAIN.replace("3 1\n", "3 1\n-2\n", 1), "blt", note="left out: 'Birch'", strict=True)
    assert ballots(instance) == ["ac", "ac", "ca"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN[:15], "is the file cut"),
        (PLAIN[:-17], "names 2 of its 3"),
        (PLAIN.replace("1 3 0", "1 4 0"), "line 3: unknown candidate '4'"),
        (PLAIN.replace("1 3 0", "0.5 3 0"), "line 3: weight '0.5'"),
        (PLAIN.replace("1 3 0", "1 3 0 1 2 0"), "line 3: the ballot goes on"),
        (PLAIN.replace("3 1\n", "3\n"), "line 1: expected the numbers"),
        (PLAIN.replace("3 1\n", "999999999 1\n"), "100,000 options"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text, "blt")
