"""Invented exports in the manner of form tools and election offices. Most hold the same three ballots."""

import csv
import io

import pytest

from verifier import InputError

THREE = ["abc", "cba", "acb"]
NAMES = ["Ash,Birch,Cedar", "Cedar,Birch,Ash", "Ash,Cedar,Birch"]
RANKS = ["1,2,3", "3,2,1", "1,3,2"]
PEOPLE = ["Ann", "Bo", "Cy"]
TALLY = ["abc"] * 4 + ["cba"] * 2 + ["acb"] * 5


def table(header, cells, before="{name},", after=""):
    rows = [
        (before + row + after).format(name=name, n=n, count=count)
        for n, (name, row, count) in enumerate(zip(PEOPLE, cells, (4, 2, 5), strict=True), 1)
    ]
    return "\n".join([header, *rows, ""])


def choices(*titles, pattern=None):
    titles = titles or [pattern.format(n=n, th=th, word=word) for n, th, word in PLACES]
    return table("Name," + ",".join(titles), NAMES)


def worded(*words):
    return [",".join(words[int(rank) - 1] for rank in row.split(",")) for row in RANKS]


def joined(sign, end=""):
    return [f'"{row.replace(",", sign)}{end}"' for row in NAMES]


PLACES = [(1, "1st", "first"), (2, "2nd", "second"), (3, "3rd", "third")]
GRID = "Name,Ash,Birch,Cedar"
LONG = "".join(
    f"{name},{option},{rank}\n"
    for name, row in zip(PEOPLE, NAMES, strict=True)
    for rank, option in enumerate(row.split(","), 1)
)
MARKS = ["1,0,0,0,1,0,0,0,1", "0,0,1,0,1,0,1,0,0", "1,0,0,0,0,1,0,1,0"]
PAIRS = [(option, rank) for rank in (1, 2, 3) for option in ("Ash", "Birch", "Cedar")]
SCANNED = (
    "Town election,5.1\n"
    + ",,"
    + ",".join(["Mayor (Number of ranks=3)"] * 9)
    + "\n"
    + ",,"
    + ",".join(f"{option}({rank})" for option, rank in PAIRS)
    + "\n"
    + "CvrNumber,BallotType,GRN,,BLU\n"
)
SIDEWAYS = "{},Ash,Cedar,Ash\n{},Birch,Birch,Cedar\n{},Cedar,Ash,Birch\n"
OPTION_ROWS = "Ash,1,3,1\nBirch,2,2,3\nCedar,3,1,2\n"

CHOICE_TITLES = [
    "Rank the trees [{th} choice]",
    "Please rank your top 3 choices [Choice #{n}]",
    "2. Rank the trees from 1 to 3 [Rank {n}]",
    "Rank them [{n}]",
    "Trees [{th}]",
    "G01Q02[{n}]",
    "What is your {word} choice of tree?",
    "Q{n}. Your {word} preference",
    "DEM Mayor {th} Choice (57{n}5)",
    "Mayor Choice {n} of 3 Ward 7 (0241{n})",
    "{th} Choice Council District 2",
    "Tree Preference {n}",
    "Project {n}",
    "Option{n}",
    "{word} project",
    "{th} project choice",
    "Priority {n}",
    "wish_{n}",
    "FinalChoice{n}",
    "{n}. Wahl",
    "Wunsch {n}",
    "Choix {n}",
    "#{n}",
    "{th} most preferred tree",
    "Ranking {n}",
    "Rank the trees - {th} place",
]
SAME = {
    **{pattern: choices(pattern=pattern) for pattern in CHOICE_TITLES},
    "most and least": choices("Most preferred", "Second", "Least preferred"),
    "backups": choices("Favourite", "Backup 1", "Backup 2"),
    "backup choices": choices("First choice", "Backup choice 1", "Backup choice 2"),
    "a last choice": choices("1st", "2nd", "Last choice"),
    "an unnumbered first": choices("Preference", "2nd preference", "3rd preference"),
    "grid with suffixes": table("Name,Ash rank,Birch rank,Cedar rank", RANKS),
    "from zero": choices("pref_0", "pref_1", "pref_2"),
    "in words": choices("Choice one", "Choice two", "Choice three"),
    "top choice": choices("Top choice", "Second choice", "Third choice (optional)"),
    "German": choices("Erstwunsch", "Zweitwunsch", "Drittwunsch"),
    "with reasons": table(
        "Name,First choice,Second choice,Third choice,Why is that your first choice?",
        NAMES,
        after=",I like {n}",
    ),
    "a frame's index": table(",0,1,2", NAMES, "{n},"),
    "choices beside small numbers": table("Name,Floor,Flat,1st,2nd,3rd", NAMES, "{name},1,2,"),
    "choices beside ticked boxes": table("Name,1st,2nd,3rd,Days", NAMES, after=",Mon;Tue;"),
    "a merged title over places": table("Name,Preferences,,\n,1st,2nd,3rd", NAMES),
    "a repeated title over places": table("Name,Choice,Choice,Choice\n,1,2,3", NAMES),
    "codes over wordings": table(
        "id,c1,c2,c3\nID,Your first choice,Your second choice,Your third choice", NAMES
    ),
    "a header said twice": table(
        "who,choice1,choice2,choice3\nWho are you?,First choice,Second choice,Third choice", NAMES
    ),
    "a footer": choices(pattern="{th}") + "Exported on 3 May 2026\n",
    "totals of cells": choices(pattern="{th}") + "Total,3,3,3\n",
    "remarks under the titles": table("Name,1st,2nd,3rd\n,(most wanted),(next),(least wanted)", NAMES),
    "a name in two columns": table("First,Last,1st,2nd,3rd", NAMES, "{name},Lee,"),
    "zeros for blanks": table("Name,1st,2nd,3rd,4th", NAMES, after=",0"),
    "grid with a row of counts": table(GRID, RANKS) + "Count,3,3,3\n",
    "grid in a fence": "```csv\n" + table(GRID, worded("1st", "2nd", "3rd")) + "```\n",
    "grid with a footer": table(GRID, worded("1st", "2nd", "3rd")) + "Source: a poll\nPage 1 of 1\n",
    "grid with a ruler": table(GRID + "\n---,---,---,---", RANKS),
    "grid": table(GRID, RANKS),
    "grid without names": table("Ash,Birch,Cedar", RANKS, ""),
    "grid under an odd corner": table("Who,Ash,Birch,Cedar", RANKS),
    "grid with an index": table(",Ash,Birch,Cedar", RANKS, "{n},"),
    "grid with ids and ages": table("ID,Age,Ash,Birch,Cedar,Comments", RANKS, "{n},2{n},", ",fine"),
    "grid with a year": table("Name,Year,Ash,Birch,Cedar", RANKS, "{name},{n},"),
    "grid with sums": table("Ash,Birch,Cedar,Total", RANKS, "", ",6") + "",
    "grid with totals": table(GRID, RANKS) + "Total,5,7,6\nAverage,1.67,2.33,2\n",
    "grid under a title": "Spring poll\nRank the trees,2026\n" + table(GRID, RANKS),
    "grid of floats": table(GRID, worded("1.0", "2.0", "3.0")),
    "grid of ordinals": table(GRID, worded("1st", "2nd", "3rd")),
    "grid of words": table(GRID, worded("First choice", "Second choice", "Third choice")),
    "grid of labels": table(GRID, worded("Rank 1", "Rank 2", "Rank 3")),
    "grid with remarks": table(GRID, worded("1 (most preferred)", "2", "3 - least preferred")),
    "grid with prefixes": table("id,rank_Ash,rank_Birch,rank_Cedar", RANKS),
    "grid of an office": table("Cast Vote Record,Precinct,Ash,Birch,Cedar", RANKS, "{n},1,"),
    "grid beside ratings": table(
        "Name,Rank [Ash],Rank [Birch],Rank [Cedar],Rate us [Food],Rate us [Room]", RANKS, after=",5,4"
    ),
    "two header rows": table(
        "Respondent ID,Collector ID,Rank the trees,,\n,,Ash,Birch,Cedar", RANKS, "11{n},40,"
    ),
    "two header rows and a remark": table(
        "Respondent ID,Order these,,,Anything else?\n,Ash,Birch,Cedar,Open-Ended Response",
        RANKS,
        "11{n},",
        ",no",
    ),
    "codes over questions": table(
        "StartDate,Q1_1,Q1_2,Q1_3\nStart Date,Order these: - Ash,Order these: - Birch,Order these: - Cedar",
        RANKS,
        "2026-03-0{n},",
    ),
    "old codes over questions": table(
        "V1,Q1_1,Q1_2,Q1_3\nResponseID,Rank these.-Ash,Rank these.-Birch,Rank these.-Cedar", RANKS, "R_{n},"
    ),
    "codes over names": table("ResponseId,Rank_1,Rank_2,Rank_3\n,Ash,Birch,Cedar", RANKS),
    **{
        f"one cell with {sign!r}": table("Name,Ranking", joined(sign))
        for sign in (";", "; ", ",", ", ", "|", " → ", "\n")
    },
    "one cell under a question": table(
        "ID,Name,Which trees should we plant?", joined(";", ";"), "{n},{name},"
    ),
    "one cell beside ticked boxes": table(
        "Name,Days,Put the trees in order", joined(";", ";"), "{name},Mon;Tue;,"
    ),
    "one cell with a token": table(
        "#,Rank the trees,Submit Date (UTC),Network ID", joined(","), "x{n}f,", ",2026-03-04,9a{n}"
    ),
    "one cell under any title": table("Name,Vote", joined(" > ")),
    "one cell alone": table("Ranking", joined(";"), "").replace('"', ""),
    "one cell of a program": table("voter,ballot", [f'"{row.split(",")}"' for row in NAMES]),
    "one numbered cell": table(
        "Name,Preferences", ['"1. {}, 2. {}, 3. {}"'.format(*row.split(",")) for row in NAMES]
    ),
    "long": "Student,Project,Rank\n" + LONG,
    "long of an office": "voter_id,candidate,vote_rank\n" + LONG,
    "long with any item": "Name,Tree,Priority\n" + LONG,
    "long with choices": "Name,Choice,Order\n" + LONG,
    "long from zero": "agent,item,position\n" + LONG.replace("1", "0").replace("2", "1").replace("3", "2"),
    "long in words": "Name,Option,Choice\n"
    + LONG.replace("1", "First").replace("2", "Second").replace("3", "Third"),
    "long with merged names": "Name,Option,Rank\n"
    "Ann,Ash,1\n,Birch,2\nBo,Cedar,1\n,Birch,2\nCy,Ash,1\n,Cedar,2\n",
    "long with row numbers": "id,voter,option,rank\n"
    + "".join(f"{n},{row}\n" for n, row in enumerate(LONG.split())),
    "marks": table(SCANNED.rstrip(), MARKS, '="{n}",Town,'),
    "marks in one header row": table("Ballot," + ",".join(f"{o} [Rank {r}]" for o, r in PAIRS), MARKS),
    "marks in long titles": table(
        "RowNumber,"
        + ",".join(f"Choice_{ord(o[0])}_1:Mayor:{r}:Number of Winners 1:{o}:NON" for o, r in PAIRS),
        MARKS,
        "{n},",
    ),
    "sideways": ",Ann,Bo,Cy\n" + SIDEWAYS.format("1st", "2nd", "3rd"),
    "sideways with numbers": "Rank,Voter 1,Voter 2,Voter 3\n" + SIDEWAYS.format(1, 2, 3),
    "sideways with numbered voters": "Voter,1,2,3\n"
    + SIDEWAYS.format("First choice", "Second choice", "Third choice"),
    "sideways without a top row": SIDEWAYS.format("1st", "2nd", "3rd"),
    "sideways ranks": "Candidate,Ann,Bo,Cy\n" + OPTION_ROWS,
    "sideways ranks of judges": "Name,Judge 1,Judge 2,Judge 3\n" + OPTION_ROWS,
}
TALLIES = {
    **{
        title: table(f"{title},1st,2nd,3rd", NAMES, "{count},")
        for title in (
            "# of voters",
            "No. of ballots",
            "n",
            "Frequency",
            "num_votes",
            "Ballots",
            "People",
            "Total",
            "How many",
        )
    },
    "count last": table(
        "First choice,Second choice,Third choice,Vote count,Percent", NAMES, "", ",{count},{count}0%"
    ),
    "one cell": table("Ballot,Number of voters", joined(">"), "", ",{count}"),
    "grid": table("Voters,Ash,Birch,Cedar", RANKS, "{count},"),
    "total in the last column": table("1st,2nd,3rd,Count", NAMES, "", ",{count}") + "TOTAL:,,,11\n",
    "total under names": table("Group,Count,1st,2nd,3rd", NAMES, "{name},{count},") + "Grand Total,11\n",
    "total without a label": table("Count,1st,2nd,3rd", NAMES, "{count},") + "11,,,\n",
    "total under any word": table("Count,1st,2nd,3rd", NAMES, "{count},") + "11,All ballots,,\n",
    "total of a place": table("Ward,Count,1st,2nd,3rd", NAMES, "W1,{count},") + "W1 Total,11\nTotal,11\n",
    "a ranking nobody holds": table("Count,1st,2nd,3rd", NAMES, "{count},") + "0,Birch,Ash,Cedar\n",
    "sideways under a blank": ",4,2,5\n" + SIDEWAYS.format("1st", "2nd", "3rd"),
    "sideways with words": "Rank,4 voters,2 voters,5 voters\n" + SIDEWAYS.format(1, 2, 3),
    "sideways with a total": "Voters,4,2,5,Total\n" + SIDEWAYS.format("1st", "2nd", "3rd"),
    "sideways with counts below": SIDEWAYS.format("1st", "2nd", "3rd") + "Number of votes,4,2,5\n",
    "sideways with groups": "Group,X,Y,Z\nVoters,4,2,5\n" + SIDEWAYS.format("1st", "2nd", "3rd"),
    "sideways with totals below": ",X,Y,Z\n" + SIDEWAYS.format("1st", "2nd", "3rd") + "Total,4,2,5\n",
    "sideways ranks": "Number of voters,4,2,5\n" + OPTION_ROWS,
}
# Each with what the message says, and the layout under which it holds the three ballots.
ASKED = {
    "ranks or options": (table("id,Q1_1,Q1_2,Q1_3", RANKS), "--layout ranks", None),
    "numbered projects": (table("Name,Project 1,Project 2,Project 3", RANKS), "--layout choices", None),
    "bids": (table(GRID, worded("60", "30", "10")), "--layout scores", "scores"),
    "scores by title": (
        table("Name,Score [Ash],Score [Birch],Score [Cedar]", worded("3", "2", "1")),
        "--layout scores",
        "scores",
    ),
    "a scale upside down": (
        table(
            "Name," + ",".join(f"Rank (3 = best) [{o}]" for o in ("Ash", "Birch", "Cedar")),
            worded("3", "2", "1"),
        ),
        "--layout scores",
        "scores",
    ),
    "labels upside down": (table(GRID, worded("3 (best)", "2", "1 (worst)")), "--layout scores", "scores"),
    "points or ranks from 0": (table(GRID, worded("0", "1", "2")), "--layout ranks-from-0", "ranks-from-0"),
    "approvals": (table(GRID, ["1,1,0", "0,1,1", "1,0,0"]), "--layout scores", None),
    "long bids": (
        "Student,Course,Bid\n" + LONG.replace("1", "50").replace("2", "40"),
        "--layout long-scores",
        "long-scores",
    ),
    "long without known titles": ("Wer,Was,Rang\n" + LONG, "--layout long", "long"),
    "titles of any kind": (choices("Best", "Fine", "If need be"), "--layout choices", "choices"),
    "numbered days": (choices(pattern="Day {n}"), "--layout choices", "choices"),
    "no header": (table("", NAMES), "--layout lists", "lists"),
    "no header or names": (table("", NAMES, ""), "--layout lists", "lists"),
    **{
        f"{sign!r} between options": (table("Name,Ranking", joined(sign)), "--layout spaces", "spaces")
        for sign in (" ", "/", " - ", "-")
    },
    "letters": (table("Name,Ranking", THREE), "each letter", "spaces"),
    "surnames": (table("Name,Ballot", ['"Ash, Al"', '"Birch, Bo"', '"Ash, Al"']), "--layout cell", None),
    "ticked boxes": (
        table("Name,Your choices", ["Ash;Birch", "Birch;Cedar", "Ash;Cedar"]),
        "--layout cell",
        None,
    ),
    "a square": (",Ash,Birch,Cedar\nAnn,1,2,3\nBo,2,3,1\nCy,3,1,2\n", "--layout sideways-ranks", None),
    "two kinds": (table("1st,2nd,3rd,Ranking", NAMES, "", ",Birch > Ash"), "several layouts fit", "choices"),
    "two contests": (
        table(
            "Mayor Choice 1,Mayor Choice 2,Mayor Choice 3,Clerk Choice 1,Clerk Choice 2", NAMES, "", ",X,Y"
        ),
        "holds 2 rankings",
        "choices:mayor",
    ),
    "two grids": (
        table("Trees [Ash],Trees [Birch],Trees [Cedar],Days [Mon],Days [Tue]", RANKS, "", ",1,2"),
        "holds 2 rankings",
        "ranks:Trees",
    ),
    "two long contests": (
        "voter,option,rank,contest\n" + LONG.replace("\n", ",Mayor\n") + "Ann,X,1,Clerk\n",
        "holds 2 rankings",
        "long:Mayor",
    ),
    "a further choice": (table("Name,1st,2nd,Else", NAMES), "column 'Else' holds options", "choices"),
    "a last choice among more options": (
        "1st,2nd,Last choice\nA,B,D\nC,D,A\n",
        "'Last choice' holds options",
        None,
    ),
    **{
        pattern: (
            table("Name," + ",".join(map(pattern.format, ("Ash", "Birch", "Cedar"))), worded("3", "2", "1")),
            "--layout scores",
            "scores",
        )
        for pattern in ("Points for {}", "{} (rating)", "weight_{}")
    },
    "scores in a sentence": (
        table("Name,Give Ash stars,Give Birch stars,Give Cedar stars", RANKS),
        "--layout scores",
        None,
    ),
    "counts under any title": (
        table("Size,1st,2nd,3rd", NAMES, "{count},"),
        "column 'Size' holds numbers",
        "choices",
    ),
    "counts under no title": (table(",1st,2nd,3rd", NAMES, "{count},"), "holds numbers", "choices"),
    "shares": (table("Percent,1st,2nd,3rd", NAMES, "{count}0%,"), "holds numbers", "choices"),
    "a slip in a grid": (table(GRID, ["1,2,3", "3,two?!x,1", "1,3,2"]), "line 3: the rank of 'Birch'", None),
    "unlabelled figures": (table(GRID, RANKS) + ",5,8,6\n", "needs the label 'Total'", None),
    "an option crossed out": (table(GRID, ["1,2,x", "2,1,x", "1,2,x"]), "the rank of 'Cedar' is 'x'", None),
    "a summary below": (choices(pattern="{th}") + "Ash,2,0,1\n", "line 5 has numbers where", None),
    "counts of places": ("Candidate,1st,2nd\nAsh,5,3\nBirch,3,3\nCedar,1,3\n", "unclear", None),
    "the worst first": (choices(pattern="Worst choice {n}"), "the best first", "choices"),
    "bids beside courses": ("Course 1,Bid 1,Course 2,Bid 2\nA,10,B,90\nB,60,A,40\n", "unclear", None),
    "a row a wish, without ranks": ("Email,Preference\na@x,A\na@x,B\nb@x,B\nb@x,A\n", "unclear", None),
    "ranks inside a cell": ("name,ranking\nx,A=2;B=1\ny,A=1;B=2\n", "numbers beside the names", None),
    "counts inside a cell": ("ranking\n3: a > b\n2: b > a\n", "give counts a column", None),
    "rankings without a header": ("a > b > c\nb > c > a\nc > a > b\n", "no header found", None),
    "a rating beside ranks": (
        table("Name,Fun,Ash,Birch,Cedar", ["4,1,2,3", "2,3,2,1", "1,1,3,2"]),
        "remove 'Fun'",
        None,
    ),
    "columns that count": ("Name,v,w,x\nAsh,2,1,1\nBirch,1,,2\nCedar,3,,\nDune,4,,3\n", "--layout", None),
    "spaces and semicolons": ("Who;Ranking\nv1;A B\nv2;B A\n", "--layout spaces", None),
    "a wrong total": (
        table("Count,1st,2nd,3rd", NAMES, "{count},") + "12,Total\n",
        "line 5: the total is 12",
        None,
    ),
    "no table of rankings": ("city,river\nUlm,Danube\nBern,Aare\n", "or a --layout: marks, choices", None),
}


def rows_of(text):
    return [[cell.removeprefix('="').rstrip('"') for cell in row] for row in csv.reader(io.StringIO(text))]


@pytest.mark.parametrize("name", [*SAME, *(f"tally: {name}" for name in TALLIES)])
def test_an_export_is_read_rightly(opened, ballots, name):
    text, expected = (SAME[name], THREE) if name in SAME else (TALLIES[name.removeprefix("tally: ")], TALLY)
    instance, notes = opened(text)
    assert (ballots(instance), instance.options) == (expected, ("Ash", "Birch", "Cedar"))
    assert f"{len(expected)} voters, 3 options" in notes
    assert "ranks Ash > Birch > Cedar" in notes
    assert "left out" not in notes
    layout = notes.partition("(--layout ")[2].partition(")")[0]
    assert opened(text, layout=layout)[0] == instance
    assert opened(rows_of(text))[0] == instance


@pytest.mark.parametrize("name", ASKED)
def test_what_is_in_doubt_is_asked(opened, ballots, name):
    text, message, layout = ASKED[name]
    with pytest.raises(InputError) as caught:
        opened(text)
    assert message in str(caught.value)
    if layout:
        assert ballots(opened(text, layout=layout)[0]) == THREE


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Name,Price,Weight,Location\nAnn,1,2,3\nBo,3,1,2\n", ("Location", "Price", "Weight")),
        ("Name,F,G,H\nAnn,1,2,3\nBo,3,1,2\n", ("F", "G", "H")),
        (
            "Name,Lab - North,Lab - South,Field\nAnn,1,2,3\nBo,3,1,2\n",
            ("Field", "Lab - North", "Lab - South"),
        ),
        ("Name,CS101,CS205,CS310\nAnn,1,2,3\nBo,3,1,2\n", ("CS101", "CS205", "CS310")),
        ("Name,Ash,Birch,Cedar\nAnn,1,2,\nBo,2,1,\n", ("Ash", "Birch", "Cedar")),
        ("Name,Rank [Option 1],Rank [Option 2]\nAnn,1,2\nBo,2,1\n", ("Option 1", "Option 2")),
        ("Name,101,205,310\nAnn,1,2,3\nBo,3,1,2\n", ("101", "205", "310")),
        ("Name,Ash,Ward,Page\nAnn,1,2,3\nBo,1,2,3\n", ("Ash", "Page", "Ward")),
        ("Who,Ranking\nv1,Park;Zoo;Lab\nv2,Lab;Park;Zoo\nv3,Park;Zoo;Lab\n", ("Lab", "Park", "Zoo")),
        ("count,ranking\n3,BP > Shell\n4,Shell > Total\n", ("BP", "Shell", "Total")),
        ("Name,P1,P2,P3\nAnn,,2,1\nBo,2,,1\n", ("P1", "P2", "P3")),
        ("Name,1st,2nd\nAnn,2,1\nBo,1,2\n", ("1", "2")),
        ("Name,Rank 1,Rank 2\nAnn,17,4\nBo,4,9\n", ("17", "4", "9")),
        ("Name,1st,2nd\nAnn,Choice 1,Choice 2\nBo,Choice 2,Choice 1\n", ("Choice 1", "Choice 2")),
        ("Count,1st,2nd\n3,Total,\n2,Shell,Total\n", ("Shell", "Total")),
        ("1st,2nd,3rd\nYes,Abstain,No\nNo,Yes,Abstain\n", ("Abstain", "No", "Yes")),
        ("1st,2nd\nNone of the above,Write-in\n", ("None of the above", "Write-in")),
        ("options,Ash,skipped\n1st,2nd\nskipped,Ash\n", ("Ash", "skipped")),
        ("Rank these\n1. Ash;2. Birch;\n2. Birch;1. Ash;\n", ("1. Ash", "2. Birch")),
        ("ranking\nYes\nAbstain\n", ("Abstain", "Yes")),
        ("ranking\nNew York\nNew Jersey\n", ("New Jersey", "New York")),
        ('ranking\n"Ash, Al; Birch, Bo"\n"Birch, Bo; Ash, Al"\n', ("Ash, Al", "Birch, Bo")),
    ],
)
def test_options_with_misleading_names(opened, text, options):
    assert opened(text)[0].options == options


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            table("Name,1st,2nd,3rd,Assigned", NAMES, after=",Ash"),
            "column 'Assigned' holds options, but is left out",
        ),
        (
            table("Name,Size,1st,2nd,3rd", NAMES, "{name},{count},"),
            "column 'Size' holds numbers, but is left out",
        ),
        (table("Email,1st,2nd,3rd", NAMES, "a@example.org,"), "'a@example.org' answered 3 times"),
        ("1st,2nd,3rd\nAsh,zz,zz\nBirch,Ash,zz\n", "'zz' only pads ballots"),
    ],
)
def test_a_doubt_gets_a_note_of_its_own(opened, text, note):
    assert note in opened(text)[1]


def test_a_layout_that_is_named_wrongly(opened, refusal):
    assert "did you mean 'ranks'" in refusal(SAME["grid"], layout="rank")
    assert "--layout long needs a row for each" in refusal("1st,2nd\na,b\n", layout="long")
    assert "with 'clerk' in its title" in refusal(SAME["Project {n}"], layout="choices:clerk")
    assert "only to tables" in refusal('{"agents": [{"ranking": ["a"]}]}', "json", layout="ranks")
