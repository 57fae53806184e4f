"""Files that were once misread or refused, each with its right reading."""

import json
from fractions import Fraction as F
from pathlib import Path

import pytest

import verifier
from verifier import InputError
from verifier.model.agent import format_ranking
from verifier.model.numbers import SNAPPED

FILES = Path(__file__).parent / "files"
FORM = ["Park > Pool > Library", "Library > Pool > Park", "Park > Library > Pool"]
READINGS = {
    "form-choices.csv": FORM,
    "form-one-cell.csv": FORM,
    "form-grid.csv": FORM,
    "rank-grid.csv": ["Cedar > Ash > Birch", "Ash > Birch > Cedar", "Cedar > Ash > Birch"],
    "survey-three-headers.csv": ["Library > Park > Pool", "Pool > Library > Park", "Library > Park > Pool"],
    "one-row-a-wish.csv": ["Park > Pool", "Pool > Park"],
    "tally.csv": ["Alder > Birch > Cedar", "Alder > Cedar > Birch", *["Birch > Cedar > Alder"] * 80],
    "tally-sideways.csv": (
        ["Alder > Birch > Cedar"] * 14 + ["Cedar > Birch > Alder"] * 10 + ["Birch > Cedar > Alder"] * 8
    ),
    "tally-with-total.csv": ["Alder > Birch > Cedar"] * 12 + ["Birch > Cedar > Alder"] * 8,
    "markers.csv": [
        "Alder > Birch = Cedar = Dogwood",
        "Birch > Alder = Cedar = Dogwood",
        "Cedar > Alder = Birch = Dogwood",
        "Dogwood > Alder = Birch = Cedar",
        "Alder > Birch > Cedar = Dogwood",
    ],
    "markers-repeated.csv": ["Ash > Birch"] * 3 + ["Birch > Ash"],
    "skipped-rank.csv": ["Ash > Birch", "Birch > Ash"],
    "repeated-choice.csv": ["Ash > Birch", "Birch > Ash"],
    "blank-row.csv": ["north > south", "north = south"],
    "choices-from-zero.csv": ["north > south > east", "south > east > north", "east > north > south"],
    "choice-in-longer-title.csv": ["Ash > Birch", "Birch > Ash", "Ash > Birch"],
    "ballot-ids.csv": ["Alder > Birch", "Birch > Alder"],
    "town.blt": ["Alder > Birch > Cedar"] * 4 + ["Birch > Cedar > Alder"] * 3 + ["Cedar > Alder = Birch"] * 2,
    "other-scripts.csv": ["Парк > Бассейн", "Бассейн > Парк"],
}


def rankings(instance):
    return [format_ranking(agent.ranking) for agent in instance.expanded().agents]


@pytest.mark.parametrize("name", READINGS)
def test_the_right_reading(opened, name):
    instance, notes = opened(FILES / name)
    assert rankings(instance) == READINGS[name]
    assert f"{len(READINGS[name])} voters" in notes
    assert f"ranks {READINGS[name][0]}" in notes


@pytest.mark.parametrize(
    ("name", "layout", "first"),
    [
        ("survey-ambiguous.csv", "choices", "2 > 3 > 1"),
        ("survey-ambiguous.csv", "ranks", "Rank_3 > Rank_1 > Rank_2"),
        ("spaces-ambiguous.csv", "spaces", "Park > Pool > Library"),
        ("spaces-ambiguous.csv", "cell", "Park Pool > Library Pool Park = Pool Library"),
    ],
)
def test_an_ambiguous_table_is_read_as_the_user_says(opened, name, layout, first):
    with pytest.raises(InputError, match=f"--layout {layout} reads"):
        opened(FILES / name)
    assert rankings(opened(FILES / name, layout=layout)[0])[0] == first


def test_a_repeated_option_is_ranked_alone(opened):
    instance, _ = opened(FILES / "repeated-choice.csv", unranked="unacceptable")
    assert rankings(instance) == ["Ash", "Birch > Ash"]


def test_a_blank_quantile_is_missing(opened):
    instance, notes = opened(FILES / "blank-quantile.csv")
    assert [agent.given_quantile for agent in instance.agents] == [None, F(1, 2), F(1, 2)]
    assert "line 2: agent 'Ann' has no quantile" in notes
    with pytest.raises(InputError, match="Ann"):
        verifier.check(verifier.solve(instance, "borda"), "efficient")


@pytest.mark.parametrize("extension", ["json", "csv"])
def test_no_quantile_is_saved_where_none_was_given(opened, tmp_path, extension):
    instance, _ = opened(FILES / "no-quantiles.csv")
    saved = verifier.solve(instance, "borda") if extension == "json" else instance
    verifier.save(saved, path := tmp_path / f"saved.{extension}")
    assert [agent.given_quantile for agent in opened(path)[0].agents] == [None, None]


@pytest.mark.parametrize("name", ["capacity.json", "capacity-row.csv"])
def test_with_capacities_all_get_their_first_choice(opened, name):
    assert verifier.solve(opened(FILES / name)[0], "sd").lottery == ({"w": 1}, {"x": 1}, {"x": 1})


def test_an_agent_stays_unassigned_sooner_than_take_what_she_did_not_list(opened):
    instance, _ = opened(FILES / "short-lists.csv", unranked="unacceptable")
    assert verifier.solve(instance, "sd").lottery == ({"x": 1}, {}, {"y": 1})


@pytest.mark.parametrize("rule", ["rsd", "probabilistic-serial", "max-top"])
def test_mechanisms_take_short_lists(opened, rule):
    instance, _ = opened(FILES / "top-k-lists.csv", unranked="unacceptable", quantiles=0)
    solved = verifier.solve(instance, rule)
    assert solved.lottery[3] == {"w": 1}
    assert all(
        set(row) <= set(agent.ranked) for row, agent in zip(solved.lottery, solved.agents, strict=True)
    )


def test_floats_are_snapped_on_request_and_as_an_assumption(opened, tmp_path):
    path = FILES / "float-matrix.json"
    for source in (path, json.loads(path.read_text())):
        with pytest.raises(InputError, match="--snap"):
            opened(source)
        instance, notes = opened(source, snap=True)
        assert instance.lottery == (dict.fromkeys("abc", F(1, 3)),) * 3
        assert (instance.assumptions, notes) == ((SNAPPED,), "")
    assert SNAPPED in verifier.check(instance, "sd-envy-free")[0].assumptions
    verifier.save(instance, tmp_path / "saved.json")
    assert opened(tmp_path / "saved.json")[0].assumptions == (SNAPPED,)


def test_exact_numbers_are_not_snapped(opened):
    for lottery in ({"a": "1/7919", "b": "7918/7919"}, {"a": "0.1234567", "b": "0.8765433"}):
        instance, _ = opened({"agents": [{"ranking": "a > b"}], "lottery": lottery}, snap=True)
        assert (instance.lottery["a"], instance.assumptions) == (F(lottery["a"]), ())
