"""Whatever is in a file, loading gives a sound instance or a one-line input error."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import InputError, load
from verifier.model.encoding import instance_to_json

pytestmark = pytest.mark.filterwarnings("ignore::verifier.errors.Note")
INSTANCE = {
    "format": 1,
    "setting": "matching",
    "options": ["a", "b"],
    "agents": [
        {"name": "1", "quantile": 0.3, "ranking": [["a", "b"]], "count": 1, "requirement": 1},
        {"quantile": "1/5", "ranking": "a > b"},
    ],
    "lottery": {"1": {"a": "7/10", "b": 0.3}, "2": {"a": "30%", "b": "7/10"}},
    "endowment": [{"a": 1}, {"b": 1}],
}
SAMPLES = [
    ("json", json.dumps({"results": [{"witness": {"instance": INSTANCE}}]})),
    ("csv", 'Title\noptions,a,b,c\nagent,quantile,count,1st,2nd\nx,0.3,2,a = b,c\n"y",1/3,1,c,\n'),
    ("txt", "agent;h;requirement;ranking\nx;0,3;1;a > b = c\ny;30%;;c\n"),
    ("toi", "# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 3\n2: 1,{2,3}\n1: 3\n"),
    ("soc", "2\n1,a\n2,b\n3,3,2\n2,1,2\n1,2,1\n"),
]
PIECES = st.sampled_from(
    [*'\n\r\t\0 ,;:"\\{}[]>=#%/.-019²٣é\u2028', "", "1e999", "9" * 5000, "null", "sep=", "\\ud800"]
).map(str.encode) | st.binary(max_size=2)
VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, -1, 10**3000, 0.5, "", "a", "1", "1/2", "a\nb", "-1e2000", "voting"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["a", "1", "2", "instance", "witness", "results", *INSTANCE]), inner, max_size=3
        )
    ),
    max_leaves=5,
)
CHOICES = st.sampled_from([{}, {"quantiles": "1/2"}, {"quantiles": "0,0,0", "setting": "matching"}])


def check(source, choices):
    try:
        instance = load(source, **choices)
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert load(instance_to_json(instance)) == instance


def with_one_change(value, draw):
    if not isinstance(value, dict | list) or not value or draw(st.integers(0, 4)) == 4:
        return draw(VALUES)
    copy = value.copy()
    key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    copy[key] = with_one_change(value[key], draw)
    return copy


@pytest.mark.parametrize(("extension", "text"), SAMPLES, ids=[extension for extension, _ in SAMPLES])
@settings(max_examples=150)
@given(edits=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 3), PIECES), max_size=3), choices=CHOICES)
def test_damaged_files(tmp_path, extension, text, edits, choices):
    data = bytearray(text.encode())
    for position, length, piece in edits:
        data[position % len(data) : position % len(data) + length] = piece
    (path := tmp_path / f"input.{extension}").write_bytes(data)
    check(path, choices)


@settings(max_examples=300)
@given(data=st.data(), choices=CHOICES)
def test_values_of_the_wrong_kind(tmp_path, data, choices):
    changed = with_one_change(INSTANCE, data.draw)
    (path := tmp_path / "input.json").write_text(json.dumps(changed))
    check(path, choices)
    check({"instance": changed}, choices)
