from decimal import Decimal

import pytest

from verifier import InputError
from verifier.formats import decoding
from verifier.formats.json_text import parse_json, read_json


def test_decimals_stay_exact():
    assert parse_json('{"a": [0.1, 2, 1e-3]}') == {"a": [Decimal("0.1"), 2, Decimal("0.001")]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"b": 1},\n "b": "\\"a\\":", "a": 2}', "line 2, column 17: key 'a' appears twice"),
        ("[1,\n1e999999999]", "line 2, column 1: '1e999999999' has more than 2000 digits"),
        ("[1e99999999999999999999999]", "more than 2000 digits"),
        pytest.param("[" + "9" * 5000 + "]", "line 1, column 2: .* more than 2000 digits", id="long"),
        ("[NaN]", "line 1, column 2: 'NaN' is not a number"),
        pytest.param("[" * 201 + "]" * 201, "column 201: more than 200 levels", id="deep"),
        pytest.param("[" * 10**6, "column 201: more than 200 levels", id="deeper"),
        ('{"a": 1/3}', "line 1, column 8: .*a fraction needs quotes"),
        ('{"a": 1,}', "a comma too many|trailing comma"),  # Python 3.13 says so itself.
        ("{'a': 1}", "double quotes"),
        ('{"a": [1', "ends too early"),
    ],
)
def test_faults_are_placed(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text)


def test_unreadable_paths_are_named(tmp_path):
    for path in (tmp_path / "missing.json", tmp_path, "a\0b"):
        with pytest.raises(InputError, match="cannot read it"):
            read_json(path)


def test_a_file_past_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", 4)
    (tmp_path / "big.json").write_text("[1, 2]")
    with pytest.raises(InputError, match=r"big\.json: more than 4 bytes"):
        read_json(tmp_path / "big.json")
