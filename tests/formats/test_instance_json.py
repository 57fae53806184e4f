import io
import json
from fractions import Fraction as F
from pathlib import Path

import pytest

import verifier
from verifier import Agent, InputError, Instance, Note, load
from verifier.formats.messages import near_fraction, note_near_fractions
from verifier.model.encoding import instance_to_json

ROOT = Path(__file__).parents[2]
TWO = Instance.of(
    "ab ab", ["3/10", "1/5"], "matching", lottery=[{"a": "0.7", "b": "0.3"}, {"a": "0.3", "b": "0.7"}]
)
PLAIN = instance_to_json(TWO)


def one(**fields):
    return {"agents": [{"quantile": "1/2", "ranking": ["a", "b"], **fields}]}


def test_examples_load():
    assert load(ROOT / "examples/two_agents.json") == TWO
    assert load(ROOT / "examples/election.json").voters == 9
    assert load(ROOT / "examples/bids.csv").quantiles == (F(1, 2), F(1, 4), F(1, 2), F(3, 4))


def test_format_1_stays_readable():
    agents = [Agent("Ann", "1/3", ["a", ["b", "c"]], count=2), Agent("Bo", 0, ["c", "b", "a"], requirement=2)]
    expected = Instance(agents, lottery={"a": "2/3", "c": "1/3"}, endowment={"b": 1})
    assert load(ROOT / "tests/fixtures/format-1/voting-instance.json") == expected


@pytest.mark.parametrize("written", ["0.3", "3e-1", '"0.3"', '"3/10"', '"30%"', '" 30 % "'])
def test_every_spelling_of_a_number_is_exact(read, written):
    assert read(f'{{"agents": [{{"ranking": ["a"], "quantile": {written}}}]}}', "json").quantiles == (
        F(3, 10),
    )


def test_loose_forms():
    data = {
        "Options": [3, 1, "café"],
        "agents": [
            {"name": 7, "ranking": [1, [3, "cafe\u0301 "]], "count": "2"},
            {"ranking": "3 > 1 = café"},
        ],
        "lottery": {1: "50%", "cafe\u0301": "1/2"},
        "rule": "uniform",
    }
    agents = [Agent("7", 0, ["1", ["3", "café"]], 2), Agent("2", 0, ["3", ["1", "café"]])]
    assert load(data, quantiles=0) == Instance(
        agents, ["3", "1", "café"], lottery={"1": "1/2", "café": "1/2"}
    )


@pytest.mark.parametrize(
    "data",
    [
        {"instance": PLAIN, "agent": "1"},
        {"format": 1, "statement": {"axiom": "efficient", "instance": PLAIN}},
        {"verdict": "refuted", "witness": {"instance": PLAIN}},
        {"format": 1, "results": [{"witness": None}, {"witness": {"instance": PLAIN}}]},
        {"format": 1, "kind": "witness", "witness": {"instance": PLAIN}},
        {"format": 1, "kind": "witness", "instance": PLAIN, "witness": {"agent": "1"}},
    ],
)
def test_an_instance_is_found_inside_a_witness(data):
    assert load(data) == TWO


def test_the_first_of_several_witnesses_is_used_with_a_note():
    with pytest.warns(Note, match="2 witnesses"):
        assert load({"results": [{"witness": {"instance": PLAIN}}, {"witness": {"instance": one()}}]}) == TWO


def test_which_setting_wins():
    unnamed = {key: value for key, value in PLAIN.items() if key != "setting"}
    assert load(unnamed).setting == "matching"
    assert load(one()).setting == "voting"
    assert load(one(), default_setting="matching").setting == "matching"
    assert load({**one(), "setting": "voting"}, default_setting="matching").setting == "voting"
    with pytest.warns(UserWarning, match="is for voting, and is read as matching"):
        assert load({**one(), "setting": "voting"}, setting="matching").setting == "matching"


@pytest.mark.parametrize("setting", ["voting", "matching"])
def test_quantiles_go_to_everyone_to_each_agent_or_to_each_voter(setting):
    data = {"setting": setting, "agents": [{"ranking": ["a"], "count": 2, "quantile": 7}, {"ranking": ["b"]}]}

    def quantiles(spec):
        return load(data, quantiles=spec).expanded().quantiles

    assert quantiles("1/2") == (F(1, 2),) * 3
    assert quantiles("0, 1/2") == (0, 0, F(1, 2))
    assert quantiles([0, "1/4", F(1, 2)]) == (0, F(1, 4), F(1, 2))


def test_a_default_quantile_only_fills_gaps():
    data = {"agents": [{"ranking": ["a"], "quantile": "1/2"}, {"ranking": ["b"]}]}
    assert load(data, default_quantile=0).quantiles == (F(1, 2), 0)
    with pytest.warns(Note, match="agent '2' has no quantile"):
        assert [agent.given_quantile for agent in load(data).agents] == [F(1, 2), None]


def test_ties_are_broken_by_option_order():
    assert load({**one(ranking=["b"]), "options": ["c", "b", "a"]}, ties="first").agents[0].ranking == tuple(
        "bca"
    )


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(json.dumps(PLAIN).encode("utf-16"))))
    assert load("-") == TWO


@pytest.mark.parametrize(
    ("data", "choices", "message"),
    [
        ({**one(), "format": 3}, {}, "format 3 is newer"),
        ({"format": 3, "witness": {"instance": PLAIN}}, {}, "format 3 is newer"),
        ({**one(), "lotery": {}}, {}, "did you mean 'lottery'"),
        (one(quantil=1), {}, "entry 1 of \"agents\": unknown key 'quantil'; did you mean 'quantile'"),
        (one(quantile=1), {}, r"agent '1': quantile 1 is outside \[0, 1\)"),
        (one(quantile=0.5), {}, "float"),
        (one(count=0), {}, "count 0 is not a positive"),
        (one(count=10**16), {}, "limit"),
        (one(count=10**7), {"setting": "matching"}, "more than 1,000,000 agents"),
        (
            {**one(count=10**5, ranking=[]), "options": list(range(999))},
            {"setting": "matching"},
            "25,000,000",
        ),
        (one(ranking=["a", "a"]), {}, "ranked twice"),
        (one(ranking="a >> b"), {}, "lacks a name"),
        (one(ranking="a, b"), {}, "has no '>'"),
        ({"agents": [{"ranking": "abc"}, {"ranking": "bca"}]}, {"quantiles": 0}, "looks like several"),
        ({**one(), "lottery": {"a": "1/2"}}, {}, "sum to 1/2, not 1"),
        ({**one(), "lottery": {"a": "0.3333", "b": "0.6666"}}, {}, "not 1 .*if 1/3 or 2/3 is meant"),
        ({**one(), "lottery": {"a": "70", "b": "30"}}, {}, "percentage needs its sign"),
        ({**one(), "lottery": {k: f"1/{10**1999 + k}" for k in range(3)}}, {}, "common denominator"),
        ({"results": [{"verdict": "verified", "witness": None}]}, {}, "no witness"),
        ({"agents": []}, {}, "no agents"),
        (one(), {"quantiles": "0,0"}, "2 quantiles for 1 agent"),
        *((one(), {"quantiles": spec}, "with hunt") for spec in ("grid:4", "all", "[0,1/2)")),
        (one(), {"ties": "last"}, "unknown tie-break"),
        (one(), {"setting": "match"}, "did you mean 'matching'"),
    ],
)
def test_refusals(data, choices, message):
    with pytest.raises(InputError, match=message):
        verifier.load(data, **choices)


@pytest.mark.parametrize(
    ("text", "near"),
    [
        *((text, F(1, 3)) for text in ("0.3333", "0.33", "33%", "33.3%", ".333", "0.33333333333333331")),
        ("0.6666", F(2, 3)),
        ("0.6667", F(2, 3)),
        ("0.1429", F(1, 7)),
        *((text, None) for text in ("0.3", "0.30", "0.35", "0.125", "0.4999", "0.43", "3333/10000", "%", "")),
    ],
)
def test_near_fractions(text, near):
    assert near_fraction(text) == near


def test_a_rounded_third_stays_as_written_with_one_note(read):
    text = json.dumps({"agents": [{"ranking": ["a"], "quantile": 0.3333}] * 50})
    assert set(read(text, "json", note="if 1/3 is meant").quantiles) == {F(3333, 10000)}
    with pytest.warns(Note, match="if 1/3 or 2/3 is meant"):
        note_near_fractions("[0.333,0.667)")
