"""One profile, written in every layout, reads back the same or is asked about."""

import csv
import io

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from verifier import InputError
from verifier.formats.layouts.choosing import LAYOUTS

OPTIONS = ["Ash", "Birch", "Café", "Dune", "Elm", "F"]


@st.composite
def profiles(draw):
    """Strict lists, of which the first has every option."""
    options = draw(st.lists(st.sampled_from(OPTIONS), min_size=2, max_size=5, unique=True))
    lists = st.tuples(st.permutations(options), st.integers(1, len(options))).map(lambda p: p[0][: p[1]])
    return [options, *draw(st.lists(lists, min_size=1, max_size=5))]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def written(profile):
    """The profile's rows, by layout."""
    options, size = sorted(profile[0]), len(profile[0])
    named = [(f"v{number}", ranking) for number, ranking in enumerate(profile, 1)]
    places = range(1, size + 1)

    def grid(number):
        rows = ([name, *(str(number(r.index(o))) if o in r else "" for o in options)] for name, r in named)
        return [["Voter", *options], *rows]

    def long(title, number):
        rows = ([name, option, str(number(at))] for name, r in named for at, option in enumerate(r))
        return [["Voter", "Option", title], *rows]

    lists = [[name, *ranking, *[""] * (size - len(ranking))] for name, ranking in named]
    choices = [["Voter", *(f"Choice {place}" for place in places)], *lists]
    marks = [[name, *(str(int(r[p - 1 : p] == [o])) for p in places for o in options)] for name, r in named]
    return {
        "choices": choices,
        "ranks": grid(lambda at: at + 1),
        "ranks-from-0": grid(lambda at: at),
        "scores": grid(lambda at: 50 - 10 * at),
        "cell": [["Voter", "Ranking"], *([name, ";".join(r)] for name, r in named)],
        "spaces": [["Voter", "Ranking"], *([name, " ".join(r)] for name, r in named)],
        "long": long("Rank", lambda at: at + 1),
        "long-scores": long("Points", lambda at: 50 - 10 * at),
        "marks": [["Voter", *(f"{o}({p})" for p in places for o in options)], *marks],
        "sideways": turned(choices),
        "sideways-ranks": turned([["Option", *options], *grid(lambda at: at + 1)[1:]]),
        "sideways-scores": turned([["Option", *options], *grid(lambda at: 50 - 10 * at)[1:]]),
        "lists": lists,
    }


def as_csv(rows, separator):
    csv.writer(file := io.StringIO(), delimiter=separator).writerows(rows)
    return file.getvalue()


def expected(opened, profile):
    agents = [{"name": f"v{number}", "ranking": ranking} for number, ranking in enumerate(profile, 1)]
    return opened({"agents": agents})[0]


@settings(max_examples=25)
@given(profile=profiles(), separator=st.sampled_from(",;\t"))
@example(profile=[["Birch", "Ash", "Elm"], ["Ash", "Elm", "Birch"], ["Elm", "Birch", "Ash"]], separator=",")
def test_every_layout_reads_back(opened, profile, separator):
    instance, tables = expected(opened, profile), written(profile)
    assert tables.keys() == LAYOUTS.keys()
    for layout, rows in tables.items():
        text = as_csv(rows, separator)
        assert opened(text, layout=layout)[0] == instance, layout
        try:
            unasked = opened(text)[0]
        except InputError as error:
            assert "--layout" in str(error), layout
            assert layout not in ("choices", "ranks", "cell", "long", "marks", "sideways"), error
        else:
            assert unasked == instance, layout


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_a_workbook(opened, layout):
    profile = [["Birch", "Ash", "Café"], ["Café"], ["Ash", "Café"], ["Birch", "Ash", "Café"]]
    assert opened(written(profile)[layout], layout=layout)[0] == expected(opened, profile)


@settings(max_examples=25)
@given(profile=profiles())
def test_a_blt_file_reads_back(opened, ballots, profile):
    options = sorted(profile[0])
    lines = [f"1 {' '.join(str(options.index(option) + 1) for option in ranking)} 0" for ranking in profile]
    text = "\n".join([f"{len(options)} 1", *lines, "0", *(f'"{name}"' for name in [*options, "Title"])])
    assert sorted(ballots(opened(text)[0])) == sorted(ballots(expected(opened, profile)))
