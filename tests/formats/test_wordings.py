"""Invented tables in other languages, and ones whose names look like markers, totals or titles."""

import pytest

from verifier import InputError

GRID = "Name,Ash,Birch,Cedar\nAnn,1,2,3\nBo,3,1,2\n"
TWO = ["abc", "bca"]
CHOICES = "Name,1st,2nd,3rd\nAnn,Ash,Birch,Cedar\n"
WISHES = "\nAnn,Ash,1\nAnn,Birch,2\nBo,Birch,1\nBo,Ash,2\n"
TALLY = "\n2,Ash,Birch\n1,Birch,Ash\n"
GROUPS = "1st,2nd\nLeft,40,Ash,Birch\nMid,15,Ash,Birch\nRight,45,Birch,Ash\n"


def asking(question):
    return GRID.replace("Ash,Birch,Cedar", ",".join(question.format(t) for t in ("Ash", "Birch", "Cedar")))


READ = [
    *(
        (f"{CHOICES}Bo,Birch,{word},{word}\n", ["abc", "b"])
        for word in (
            "Not sure",
            "No idea",
            "Aucun",
            "Ninguna",
            "geen voorkeur",
            "k.A.",
            "leer",
            "sin respuesta",
            "x",
            "X",
            "/",
            "NR",
        )
    ),
    (f"{CHOICES}Bo,Birch,Ash,NR\n", ["abc", "bac"]),
    ("Name,1st,2nd,3rd\nAnn,5,0,0\nBo,7,5,0\nCy,5,9,7\n", ["5", "759", "597"]),
    ("Name,1st,2nd,3rd\nAnn,1,2,0\nBo,2,1,0\n", ["120", "210"]),
    ("Name,1st,2nd,3rd\nAnn,y,z,x\nBo,z,y,x\n", ["yzx", "zyx"]),
    (f"{CHOICES}Bo,Birch,Ash|Cedar,Ash\n", ["abc", "b"]),
    (GRID + "Cy,x,1,x\n", [*TWO, "b"]),
    ("Name,Ash,Birch,Cedar\nAnn,1,2,NR\nBo,2,1,NR\n", ["abc", "bac"]),
    ("Nombre,Ash,Birch,Cedar\nAna,1º,2º,3º\nLuis,3º,1º,2º\n", TWO),
    *(
        (GRID + row, TWO)
        for row in ("Summe,4,3,5\n", "Rank sum,4,3,5\n", "Promedio,2,1.5,2.5\n", "Razem,4,3,5\n", ",4,3,5\n")
    ),
    *(
        (GRID.replace("Bo,", f"{name},3,2,1\nBo,"), ["abc", "cba", "bca"])
        for name in ("Suma", "Sum", "Plazas")
    ),
    (GRID + "Student,3,2,1\n", [*TWO, "cba"]),
    ("Name,Ash,Birch,Di\nAnn,1,1,2\nBo,2,1,3\nCy,3,1,2\n", ["(ab)d", "bad", "bda"]),
    ("No.,Ash,Birch,Cedar\n1,1,2,3\n2,3,1,2\n", TWO),
    ("Name,Mark,Ash,Birch,Cedar\nAnn,1.5,1,2,3\nBo,2.3,3,1,2\n", TWO),
    ("Volunteer,Ash,Birch,Cedar\nAnn,1,2,3\nBo,2,1,3\n", ["abc", "bac"]),
    ("Project bids (1 = first choice)\n" + GRID, TWO),
    ("Project bids\n" + GRID + "Cy,,1,\n", [*TWO, "b"]),
    *(
        (titles + WISHES, ["ab", "ba"])
        for titles in ("Teilnehmer,Kurs,Priorität", "Estudiante,Asignatura,Orden", "Étudiant,Sujet,Choix")
    ),
    *(
        (titles + TALLY, ["ab", "ab", "ba"])
        for titles in (
            "Nombre de votants,1er,2e",
            "Anzahl der Stimmen,1. Wahl,2. Wahl",
            "Count of ID,1st,2nd",
        )
    ),
    ("Anzahl Wähler;4;2\n1. Präferenz;Ash;Birch\n2. Präferenz;Birch;Ash\n", ["ab"] * 4 + ["ba"] * 2),
    ("Votant;Classement\nLéa;Ash, Birch, Cedar\nHugo;Birch, Cedar\n", TWO),
    ("Classe;Nom;Vœu 1;Vœu 2\n3e;Léa;Ash;Birch\n4e;Hugo;Birch;Ash\n", ["ab", "ba"]),
    ("Floor,1st,2nd\n4,Ash,Birch\n2,Birch,Ash\n", ["ab", "ba"]),
    ("Number,1st,2nd\n3,Ash,Birch\n4,Ash,Birch\n", ["ab", "ab"]),
    ("Paid,agent,ranking\nyes,Ann,1\nno,Bo,2\nno,Cy,1\n", ["12", "21", "12"]),
    ("Candidate,1st,2nd\nAnn,Ash,Birch\nBo,Birch,Ash\n", ["ab", "ba"]),
]
ASKED = [
    *(
        (asking(f"{question} [{{}}]"), "--layout scores")
        for question in ("Notez de 1 à 3", "Ordne (3 = am besten)", "Ordena (3 = mejor)", "Your bids")
    ),
    ("Rate these as your first choice would be rated\n" + GRID, "--layout scores"),
    (GRID + "Cy,1.5,1.5,3\n", "the rank of 'Ash' is '1.5'"),
    (GRID + "Cy,x,,x\n", "the rank of 'Ash' is 'x'"),
    (f"Group,Size,{GROUPS}", "if it counts voters"),
    *(
        (f"Group name,{size},{GROUPS}", "if it counts voters")
        for size in ("Size", "Number", "Members", "People")
    ),
    ("Nombre,Choix 1,Choix 2\n12,Ash,Birch\n7,Birch,Ash\n", "if it counts voters"),
    ("Seats,1st,2nd\n40,Ash,Birch\n15,Ash,Birch\n", "if it counts voters"),
    ("Project,1st,2nd\nLab,Ann,Bo\nField,Bo,Cy\n", "a row an agent"),
    ("Drink,1st,2nd,3rd\nTea,12,5,3\nMilk,5,9,6\nCola,3,6,11\n", "unclear"),
    ("Candidate,1st,2nd\nAsh,12,8\nBirch,7,11\n", "unclear"),
    ("weight,1st,2nd\n1.250,Ash,Birch\n2,Birch,Ash\n", "not a positive whole number"),
    ("Votes,1st,2nd\n1.250,Ash,Birch\n2,Birch,Ash\n", "not a positive whole number"),
    ('Votes,1st,2nd\n"1,204",Ash,Birch\n987,Birch,Ash\n"2,000",Total,\n', "the total is 2000"),
]


@pytest.mark.parametrize(("text", "expected"), READ, ids=range(len(READ)))
def test_ballots(opened, ballots, text, expected):
    assert ballots(opened(text)[0]) == expected


@pytest.mark.parametrize(("text", "message"), ASKED, ids=range(len(ASKED)))
def test_what_is_in_doubt_is_asked(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


@pytest.mark.parametrize(
    "text",
    [
        'Votes,1st,2nd\n"1,204",Ash,Birch\n987,Birch,Ash\n"2,191",Total,\n',
        "Stimmen;1. Wahl;2. Wahl\n1.204;Ash;Birch\n987;Birch;Ash\n",
        "1er;2e;Voix\nAsh;Birch;1 204\nBirch;Ash;987\n",
        'Voters,"1,204",987\n1st,Ash,Birch\n2nd,Birch,Ash\n',
    ],
)
def test_counts_with_thousands(opened, text):
    assert [agent.count for agent in opened(text)[0].agents] == [1204, 987]


@pytest.mark.parametrize("word", ["Blank", "NA", "None"])
@pytest.mark.parametrize(
    "text",
    [
        "Name,1st,2nd,3rd\nAnn,@,Ash,Birch\nBo,Birch,@,Ash\n",
        "Name,Ranking\nAnn,@;Ash;Birch\nBo,Birch;@;Ash\n",
        "Voter,Candidate,Rank\nAnn,Ash,2\nAnn,@,1\nAnn,Birch,3\nBo,Birch,1\nBo,@,2\nBo,Ash,3\n",
    ],
)
def test_an_option_called_like_a_marker(opened, text, word):
    instance, notes = opened(text.replace("@", word))
    assert [agent.ranking for agent in instance.agents] == [(word, "Ash", "Birch"), ("Birch", word, "Ash")]
    assert f"{word!r} is ranked as an option" in notes


def test_a_marker_that_stands_twice_is_no_option(opened):
    instance, _ = opened("1st,2nd,3rd\nBlank,Ash,Birch\nBirch,Blank,Ash\nAsh,Blank,Blank\n")
    assert instance.options == ("Ash", "Birch")


def test_a_last_choice_x_may_be_a_name(opened):
    instance, notes = opened("1st,2nd,3rd\nAsh,Birch,X\nBirch,Ash,X\n")
    assert instance.options == ("Ash", "Birch", "X")
    assert "'X' only ends ballots" in notes


@pytest.mark.parametrize(
    "options",
    [
        ("Top Gun: A", "Top Gun: B", "Top Gun: C"),
        ("Best Inn - A", "Best Inn - B", "Best Inn - C"),
        ("Lord of the Rings: A", "Lord of the Rings: B", "Up"),
    ],
)
def test_a_start_that_asks_nothing_is_part_of_the_name(opened, options):
    text = f"Name,{','.join(options)}\nAnn,1,2,3\nBo,2,1,3\nCy,2,1,3\n"
    assert opened(text)[0].options == options


@pytest.mark.parametrize("question", ["Sort the trees - {}", "Bitte sortieren - {}", "Project: {}"])
def test_a_question_is_no_part_of_the_name(opened, question):
    assert opened(asking(question))[0].options == ("Ash", "Birch", "Cedar")


@pytest.mark.parametrize("label", ["Plätze", "max. Teilnehmer", "Nombre de places", "Vacancies"])
def test_capacities(opened, ballots, label):
    instance, _ = opened(GRID.replace("Ann,", f"{label},2,2,1\nAnn,"))
    assert (ballots(instance), instance.capacities) == (TWO, {"Ash": 2, "Birch": 2, "Cedar": 1})


@pytest.mark.parametrize(
    "text",
    [
        "1st,2nd,3rd\nAsh,overvote,Cedar\nBirch,Ash,\n",
        "voter,candidate,rank\nA,Ash,1\nA,overvote,2\nA,Cedar,3\nB,Birch,1\nB,Ash,2\n",
    ],
)
def test_a_name_after_an_overvote_is_an_option(opened, text):
    instance, _ = opened(text)
    assert instance.options == ("Ash", "Birch", "Cedar")
    assert instance.agents[0].ranking == ("Ash", ("Birch", "Cedar"))
