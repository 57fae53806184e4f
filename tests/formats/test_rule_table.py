import json
from pathlib import Path

import pytest

import verifier
from verifier import Agent, InputError, Instance
from verifier.usercode.resolve import resolve_rule

TABLE = Path(__file__).parents[1] / "fixtures/format-1/rule-table.json"


def test_a_stored_table_is_a_rule():
    axioms = ["efficient", "strategyproof", "anonymous"]
    assert verifier.hunt(str(TABLE), axioms, agents=2, quantiles="1/2").verdict == "verified"


def test_options_are_matched_by_position():
    rule = resolve_rule(TABLE)
    agents = [
        Agent(name, "1/2", ranking) for name, ranking in (("A", ["z", "x", "y"]), ("B", ["y", "z", "x"]))
    ]
    lettered = rule(Instance.of("cab bca", "1/2"))
    assert rule(Instance(agents)) == {dict(zip("abc", "xyz", strict=True))[o]: p for o, p in lettered.items()}


@pytest.mark.parametrize(
    ("rankings", "h", "message"),
    [
        ("abc abc abc", "1/2", "is for 2 agents and 3 options, not 3 and 3"),
        ("ab ab", "1/2", "needs 3 options"),
        ("abc abc", "1/3", r"is for quantiles \(1/2, 1/2\), not \(1/3, 1/3\)"),
        ("abc a", "1/2", "strict"),
    ],
)
def test_use_outside_the_table_is_an_error(rankings, h, message):
    with pytest.raises(InputError, match=message):
        resolve_rule(TABLE)(Instance.of(rankings, h))


def test_a_range_of_quantiles_is_outside_the_table():
    with pytest.raises(InputError, match="is for quantiles"):
        verifier.hunt(str(TABLE), "efficient", agents=2, quantiles="all")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 3}, "newer"),
        ({"kind": "witness"}, "no rule table"),
        ({"statement": []}, '"statement" must be an object'),
        ({"lotteries": [{"a": "1/2"}]}, r"lotteries\[0\]: .*sum to 1/2"),
        ({"tables": []}, "empty"),
        ({"tables": [{"quantiles": ["0", "0"], "choices": [0]}]}, r"tables\[0\]: 1 choices for 36"),
        ({"tables": [{"quantiles": ["0", "0"], "choices": [-1] * 36}]}, r"choices\[0\] is -1"),
    ],
)
def test_a_damaged_table_is_refused_with_the_place(tmp_path, change, message):
    path = tmp_path / "rule.json"
    path.write_text(json.dumps(json.loads(TABLE.read_text()) | change))
    with pytest.raises(InputError, match=f"rule.json: .*{message}"):
        resolve_rule(path)
