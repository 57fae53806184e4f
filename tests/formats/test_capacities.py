import pytest

from verifier import InputError

WISHES = "name,1st,2nd\nAnn,Lab,Field\nBo,Field,Lab\n"
GRID = "name,Lab,Field\nAnn,1,2\nBo,2,1\n"


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("options,Lab,Field\ncapacity,2,3\n" + WISHES, None),
        ("Capacities,2,3\noptions,Lab,Field\n" + WISHES, None),
        ("capacity,Field=3,Lab=2\n" + WISHES, None),
        (WISHES + "capacity,Field=3,Lab=2\n", None),
        ("capacity,2,3\n" + GRID, None),
        (GRID + "Seats,2,3\n", None),
        (GRID.replace("Ann", "Capacity,2,3\nAnn"), None),
        ("Project,Capacity,Ann,Bo,Cy\nLab,2,1,2,1\nField,3,2,1,2\n", None),
        ("student,project,rank,places\nAnn,Lab,1,2\nAnn,Field,2,3\nBo,Lab,1,2\n", None),
        (WISHES, "Lab=2,Field=3"),
        (WISHES, " Lab: 2; Field: 3"),
        (WISHES, {"Lab": 2, "Field": "3"}),
        ("capacity,2\n" + WISHES, "Field=3"),
    ],
)
def test_ways_to_give_capacities(opened, text, given):
    instance, _ = opened(text, capacities=given)
    assert (instance.setting, instance.capacities) == ("matching", {"Lab": 2, "Field": 3})
    assert [agent.name for agent in instance.agents][:2] == ["Ann", "Bo"]


@pytest.mark.parametrize("given", [4, "4"])
def test_one_number_is_for_every_item(opened, given):
    assert opened("capacity,Lab=2\n" + WISHES, capacities=given)[0].capacities == {"Lab": 4, "Field": 4}


def test_an_election_has_no_capacities(opened):
    assert opened("Seats,2\n" + WISHES)[0].setting == "voting"
    instance, notes = opened("capacity,2\n" + WISHES, setting="voting")
    assert not instance.has_capacities
    assert "in voting, options have no capacities" in notes


@pytest.mark.parametrize(
    ("above", "choices", "message"),
    [
        ("capacity,2,3\n", {}, "line 1: nothing says which item has which"),
        ("capacity,2,2,2\n", {}, "3 capacities for 2 ranked items"),
        ("options,Lab,Field\ncapacity,1,2,3\n", {}, "line 2: 3 capacities for 2 options"),
        ("capacity,2\ncapacity,3\n", {}, "line 2: the capacities are given twice"),
        ("options,Lab,Field\ncapacity,2,many\n", {}, "line 2: item 'Field': capacity 'many'"),
        ("", {"capacities": "Lab=0"}, "--capacities: item 'Lab': capacity 0 is not a positive"),
        ("", {"capacities": "Lab=2,Lab=3"}, "two capacities"),
        ("", {"capacities": "2,3"}, "like 'Lab=2,Field=3'"),
        ("", {"capacities": "Feild=2"}, "unknown item 'Feild'"),
        ("", {"capacities": 2.5}, "not a positive whole number"),
        ("", {"capacities": 2, "setting": "voting"}, "for matching"),
        ("", {"unranked": "never"}, "unknown meaning of unranked items"),
    ],
)
def test_refusals(opened, above, choices, message):
    with pytest.raises(InputError, match=message):
        opened(above + WISHES, **choices)
