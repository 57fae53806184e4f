import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verifier import Agent, InputError, Instance, load, save

pytestmark = pytest.mark.filterwarnings(
    "error",
    "ignore::verifier.formats.messages.LayoutNote",
    "ignore:untidy ballots. [0-9]+ with nothing ranked",
)
AWKWARD = [
    "=1+1",
    "+a",
    "-",
    "@x",
    "a > b",
    "x = y",
    " a",
    "",
    '"a"',
    "NA",
    "7",
    "A",
    "a",
    "e\u0301",
    "# c",
    "a\nb",
]
NAMES = st.sampled_from(AWKWARD) | st.text(max_size=4)


@st.composite
def instances(draw):
    options = draw(st.lists(NAMES, min_size=1, max_size=4, unique=True))
    agents = []
    for name in draw(st.lists(NAMES, min_size=1, max_size=3, unique=True)):
        levels = [draw(st.integers(0, 3)) for _ in options]
        tiers = [[o for o, at in zip(options, levels, strict=True) if at == level] for level in range(3)]
        quantile = draw(st.fractions(0, "0.99", max_denominator=100))
        agents.append(Agent(name, quantile, tiers, draw(st.integers(1, 2)), draw(st.none() | st.just(1))))
    if draw(st.booleans()):
        return Instance(agents, options)
    capacities = draw(st.dictionaries(st.sampled_from(options), st.integers(1, 3)))
    unranked = draw(st.sampled_from(["last", "unacceptable"]))
    return Instance(agents, options, "matching", capacities=capacities, unranked=unranked)


@pytest.mark.parametrize("extension", ["json", "csv", "tsv"])
@given(instance=instances())
def test_a_saved_instance_reads_back_unchanged(tmp_path, extension, instance):
    if extension == "json":
        instance = instance.with_lottery(instance.uniform())
    save(instance, tmp_path / f"saved.{extension}")
    assert load(tmp_path / f"saved.{extension}") == instance


def test_no_cell_is_a_formula(tmp_path):
    instance = Instance([Agent(name, 0, AWKWARD) for name in AWKWARD], AWKWARD)
    save(instance, path := tmp_path / "saved.csv")
    cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
    assert '"=1+1"' in cells
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert load(path) == instance


def test_a_plain_instance_gives_a_plain_table(tmp_path):
    save(Instance.of("ab ba", "1/3"), path := tmp_path / "saved.csv")
    assert path.read_text() == "agent,quantile,1st,2nd\n1,1/3,a,b\n2,1/3,b,a\n"


@pytest.mark.parametrize(("name", "message"), [("a.csv", "cannot hold a lottery"), ("a.xlsx", "must end in")])
def test_a_refusal_leaves_the_old_file(tmp_path, name, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        save(Instance.of("ab", 0, lottery={"a": 1}), tmp_path / name)
    assert (tmp_path / name).read_text() == "old"
