"""Invented exports whose wording, by-products or surroundings invite a wrong reading."""

import pytest

from verifier import InputError

TREES = ("Ash", "Birch", "Cedar")
THREE = ["abc", "cba", "bca"]
NAMES = [TREES, ("Cedar", "Birch", "Ash"), ("Birch", "Cedar", "Ash")]
RANKS = [(1, 2, 3), (3, 2, 1), (3, 1, 2)]


def table(header, row):
    """In `row`, {0} to {2} are an agent's choices, and {r[0]} to {r[2]} the trees' ranks."""
    agents = zip(("Ann", "Bo", "Cy"), NAMES, RANKS, strict=True)
    return f"Name,{header}\n" + "".join(f"{who},{row.format(*names, r=r)}\n" for who, names, r in agents)


def titles(pattern):
    return ",".join(f'"{pattern.format(tree)}"' for tree in TREES)


def grid(pattern="{}", more_titles="", more_cells=""):
    return table(titles(pattern) + more_titles, "{r[0]},{r[1]},{r[2]}" + more_cells)


def choices(header="1st,2nd,3rd", more_cells=""):
    return table(header, "{0},{1},{2}" + more_cells)


def cell(pattern, title="Ranking"):
    return table(title, f'"{pattern}"')


def indented(text):
    return "".join(f",,{line}\n" for line in text.splitlines())


SAME = [
    *map(
        choices,
        [
            "First choice,Second choice (if first choice is full),Third choice (if first choice is full)",
            "1st choice,2nd choice if your 1st choice is full,3rd choice if your 2nd choice is full",
            "First choice,Second choice: not your first choice,Third choice: not your first choice",
            '"First choice\n(pick one)","Second choice\n(must differ from your first choice)",Third choice',
            "Prima scelta,Seconda scelta,Terza scelta",
            "Eerste keuze,Tweede keuze,Derde keuze",
            "1ª opção,2ª opção,3ª opção",
        ],
    ),
    choices("Project 1,Project 2,Project 3,Supervisor of 1st choice", ",Dr {0}"),
    choices("Orte [Rangfolge 1],Orte [Rangfolge 2],Orte [Rangfolge 3],Seite,Startwert", ",1,831127{r[1]}"),
    *map(
        grid,
        [
            "How do you rank {}?",
            " [{}]",
            "Rank the trees.{}",
            "{}:Rank the trees",
            "Q01_Rank->{}",
            "Rank them - most wanted on top - {}",
            "Rank your 3 favourite trees [{}]",
            "Rank the 3 best trees [{}]",
            "Rank 1 to 3 with 1 being best [{}]",
            "Rank from 1 to 3, most preferred first [{}]",
            "Rank (best = 1; worst = 3) [{}]",
            "Rank at least 2 trees to show which you like best [{}]",
            "Put in order of how much you want them [{}]",
        ],
    ),
    grid("Rank them - {}", "," + titles("Rank them - Display Order - {}"), ",{r[1]},{r[2]},{r[0]}"),
    grid("Rank them - {}", ",Rank them - Display Order", ",{1}|{2}|{0}"),
    grid("Rank them - {}", ",Rank them - Cedar - Text", ","),
    grid(more_titles=",Paper No", more_cells=",{r[1]}"),
    grid().replace("Cy,3", "Cy,NR"),
    grid().replace("Ann,", "Supervisor,Dr X,Dr Y,Dr X\nAnn,"),
    *(
        grid() + rows
        for rows in (
            "Overall rank,3,1,2\n",
            "First choices,1,1,1\n",
            "Total,7,5,6\nPlace,3,1,2\n",
            "Min,1,1,1\nMax,3,2,3\n",
        )
    ),
    *(
        choices() + rows
        for rows in (
            "* handed in late\n",
            "Please return this sheet to the office by Friday\n",
            "3 responses\n",
            "Most popular,Ash,Birch,Cedar\n",
        )
    ),
    grid(more_titles=",Comments") + "Grand total,7,5,6,checked\n",
    choices().replace("Ann,", "e.g. Jo,Ash,Cedar,Birch\nAnn,"),
    choices("1st,2nd,3rd,,Project,Capacity", ",,P{r[1]},2") + ",,,,,P4,1\n",
    "Tree,Ann,Bo,Cy,Total,Rank\nAsh,1,3,3,7,3\nBirch,2,2,1,5,1\nCedar,3,1,2,6,2\n",
    indented("Rank,Ann,Bo,Cy\n1st,Ash,Cedar,Birch\n2nd,Birch,Birch,Cedar\n3rd,Cedar,Ash,Ash"),
    *map(
        cell,
        [
            "(1) {0}, (2) {1}, (3) {2}",
            "1.{0} 2.{1} 3.{2}",
            "1st {0}, 2nd {1}, 3rd {2}",
            "1 - {0}; 2 - {1}; 3 - {2}",
            "{0}, then {1}, and then {2}",
            "- {0}\n- {1}\n- {2}",
        ],
    ),
]
ASKED = [
    *(
        (grid(f"{question} [{{}}]"), "--layout scores")
        for question in (
            "Rank from worst to best",
            "Rank these from least (1) to most (3) important",
            "Rank (1 = low; 3 = high)",
            "Rank (best = 3)",
            "Rank them. Give 3 to the one you like most",
            "Rank them: the higher the number the better",
            "How satisfied are you with each?",
            "How much do you like it?",
            "Allocate 6 tokens",
        )
    ),
    (grid() + "Note: 3 = best\n", "--layout scores"),
    ("3 = favourite\n" + grid("Tree [{}]"), "--layout scores"),
    (cell("{0};{1};{2};", "Order them from least to most preferred"), "the title puts the worst first"),
    (cell("{0};{1};", "Which do you prefer? (select all that apply)"), "--layout cell"),
    (cell("{{{0},{1},{2}}}"), "braces, which mean a tie"),
    (cell("{0}, {1}, {2}") + 'Di,"Ash, Birch and Cedar"\n', "looks like two options"),
    (cell("Ash - {r[0]}; Birch - {r[1]}; Cedar - {r[2]}"), "numbers beside the names"),
    (cell("First choice: {0}; Second choice: {1}; Third choice: {2}"), "numbers beside the names"),
    ('Preferences\n"2,3,1"\n"1,,2"\n",2,1"\n', "a rank for each option"),
    ("Tree,1st,2nd,3rd\nAsh,12,5,3\nBirch,6,10,4\nCedar,2,5,13\n", "unclear"),
    ("Name,1st,2nd,3rd\nAsh,50%,30%,20%\nBirch,35%,25%,40%\nCedar,15%,45%,40%\n", "unclear"),
    ("Candidate,Rank,Votes\nAsh,1,12\nAsh,2,8\nBirch,1,8\nBirch,2,12\n", "--layout"),
    ("Rank,60%,40%\n1st,Ash,Birch\n2nd,Birch,Ash\n", "holds numbers"),
    (choices() + "Project,Capacity\nAsh,2\nBirch,1\n", "line 5 starts another table"),
    ("Student,Project,Rank\nAnn,A,1\nAnn,B,2\nBo,A,1\nAnn,B,1\nAnn,A,2\n", "two different rankings"),
    ("Student,Project,Rank\nAnn,A,1\nann,B,2\nBo,A,1\nBo,B,2\n", "line 3: agent 'ann' differs"),
    ("Batch,Ballot ID,Rank,Candidate\n1,1,1,A\n1,1,2,B\n1,2,1,B\n2,1,1,C\n", "has '2' as 'Batch'"),
    (table("Rank 1,Rank 2,Rank 3", "{r[0]},{r[1]},{r[2]}"), "--layout ranks"),
    ("Rank 1,Rank 2,Rank 3\n3,1,\n1,2,3\n2,3,1\n", "--layout ranks"),
    ("Rank 1,Rank 2,Rank 3\n,1,2\n3,,\n2,,\n", "--layout ranks"),
    ("Name,Project 1,Rank 1,Project 2,Rank 2\nAnn,A,2,B,1\nBo,B,1,C,2\n", "unclear"),
    (indented("Name,Ash,,Cedar\nAnn,1,2,3\nBo,3,1,2"), "column 5 holds ranks"),
]


@pytest.mark.parametrize("text", SAME, ids=range(len(SAME)))
def test_an_export_is_read_rightly(opened, ballots, text):
    instance, _ = opened(text)
    assert (instance.options, ballots(instance)) == (TREES, THREE)
    assert [agent.name for agent in instance.agents] == ["Ann", "Bo", "Cy"]


@pytest.mark.parametrize(("text", "message"), ASKED, ids=range(len(ASKED)))
def test_what_is_in_doubt_is_asked(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Rank 1,Rank 2,Rank 3\n3,,\n3,1,2\n2,3,\n", ["3", "312", "231"]),
        ("rank1,rank2,rank3\n1,2,3\n3,2,1\n1,3,2\n", ["123", "321", "132"]),
        ("id,1st,2nd,3rd\n1,2,7.0,3.0\n2,7,2.0,\n", ["273", "723"]),
        ("Name,Ash,Birch,Cedar\nAnn,1,2,3\nMin,3,1,2\nMax,2,1,3\n", ["abc", "bca", "bac"]),
        ("id,1st,2nd\n1,Limit,\n2,Series,Integral\n", ["l", "sil"]),
        ("Count,1st,2nd\n2,Ash,Birch\n1,Spoilt ballots,\n1,Birch,XXX\n", ["ab", "ab", "", "ba"]),
        ("Name,1st,2nd\nAnn,Ash,Birch\nBo,TBC,TBC\nCy,REDACTED,\nDi,did not submit,\n", ["ab", "", "", ""]),
        ("ID,Number of ballots cast,1st,2nd\n1,2,Ash,Birch\n2,1,Birch,Ash\n", ["ab", "ab", "ba"]),
        ("Respondent ID,Rank,,,\n,Ash - 1,Ash - 2,Birch - 1,Birch - 2\n11,1,,,2\n12,,2,1,\n", ["ab", "ba"]),
        (
            "Voter_Id,Vote_Rank,Candidate_Id,Over_Vote,Under_Vote\n"
            "7,1,4,0,0\n7,2,0,0,1\n7,3,5,0,0\n8,1,6,0,0\n8,2,0,1,0\n8,3,4,0,0\n",
            ["456", "6"],
        ),
    ],
)
def test_ballots(opened, ballots, text, expected):
    assert ballots(opened(text)[0]) == expected


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("ranking\n9:00 > 10:30\n10:30 > 9:00\n", ("10:30", "9:00")),
        ('ranking\n"Lee, Bo = Ash, Al"\n"Wu, Cy = Lee, Bo"\n', ("Ash, Al", "Lee, Bo", "Wu, Cy")),
        ("name,ranking,team\nAnn,101,red\nBo,205,blue\n", ("101", "205")),
        ("Name,Rank them\nAnn,Cost >5k;Ash;\nBo,Ash;Cost >5k;\n", ("Ash", "Cost >5k")),
        ("Name,Rank Node.js,Rank Go\nAnn,1,2\nBo,2,1\nCy,2,1\n", ("Go", "Node.js")),
        ("Name,Rank Dr. Ash,Rank Dr. Elm\nAnn,1,2\nBo,2,1\nCy,2,1\n", ("Dr. Ash", "Dr. Elm")),
        ('ranking\n"Art, Food and Drink"\n"Food and Drink, Art"\n', ("Art", "Food and Drink")),
        ('ranking\n"1st floor; 2nd floor"\n1st floor\n', ("1st floor", "2nd floor")),
    ],
)
def test_names_are_kept_whole(opened, text, options):
    assert opened(text)[0].options == options


@pytest.mark.parametrize("label", ["Places available", "Number of places", "Max group size"])
@pytest.mark.parametrize("remark", ["", ",may change"])
def test_a_row_of_capacities_is_no_agent(opened, ballots, label, remark):
    instance, _ = opened(grid(more_titles=",Comments") + f"{label},2,1,3{remark}\n")
    assert (ballots(instance), instance.capacities) == (THREE, {"Ash": 2, "Birch": 1, "Cedar": 3})


def test_a_row_an_option_with_its_supervisor_and_capacity(opened, ballots):
    instance, _ = opened(
        "Project,Supervisor,Capacity,Ann,Bo,Cy\nAsh,X,2,1,3,3\nBirch,Y,1,2,2,1\nCedar,X,3,3,1,2\n"
    )
    assert (ballots(instance), instance.capacities) == (THREE, {"Ash": 2, "Birch": 1, "Cedar": 3})
