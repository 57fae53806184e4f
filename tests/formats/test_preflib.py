from collections import Counter
from fractions import Fraction as F

import pytest

from verifier import load, ranks, solve

SIZES = {
    "00004-00000001.soc": (664, 3),
    "00004-00000103.soc": (411, 4),
    "00024-00000001.soc": (795, 4),
    "00009-00000001.soc": (146, 9),
    "00043-00000080.soc": (16, 136),
    "00001-00000002.soi": (29988, 9),
    "00005-00000002.toi": (8980, 6),
    "00006-00000001.toc": (9, 30),
    "00038-00000001.soi": (35, 61),
    "old-00011-00000003.soc": (5, 103),
}


def current(*orders, voters=5, names="abc"):
    header = ["# NUMBER ALTERNATIVES: 3", f"# NUMBER VOTERS: {voters}"]
    header += [f"# ALTERNATIVE NAME {number}: {name}" for number, name in enumerate(names, 1)]
    return "\n".join([*header, *orders, ""])


def ballots(instance):
    return [(agent.name, agent.count, agent.ranking) for agent in instance.agents]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SIZES)
def test_real_files_have_their_size(preflib, name):
    instance = load(preflib / name, quantiles=0)
    assert (instance.voters, len(instance.options)) == SIZES[name]


def test_real_names_survive(preflib):
    def options(name):
        return load(preflib / name, quantiles=0).options

    assert any(":" in name for name in options("00004-00000001.soc"))
    assert any("," in name for name in options("old-00011-00000003.soc"))
    assert not all(map(str.isascii, options("00043-00000080.soc")))


@pytest.mark.parametrize(
    ("name", "first_choices", "winner"),
    [
        ("00004-00000001.soc", [327, 309, 28], 1),
        ("00024-00000001.soc", [319, 203, 164, 109], 1),
        ("00001-00000002.soi", [748, 3810, 2300, 6442, 8086, 2404, 2370, 134, 3694], 5),
        ("00005-00000002.toi", None, 2),
    ],
)
def test_real_elections(preflib, name, first_choices, winner):
    instance = load(preflib / name, quantiles=0)
    assert solve(instance, "maximal-lottery").lottery == {instance.options[winner - 1]: 1}
    if first_choices:
        tops = Counter(agent.ranking[0] for agent in instance.expanded().agents)
        assert [tops[option] for option in instance.options] == first_choices


def test_serial_dictatorship_on_real_bids(preflib):
    def ranks_at(h):
        solved = solve(load(preflib / "00038-00000001.soi", quantiles=h, setting="matching"), "sd")
        return {
            int(a.name): r for a, r in zip(solved.agents, ranks(solved.lottery, solved.agents), strict=True)
        }

    worse = {**dict.fromkeys([24, 25, 27, 29, 30, 32, 33], 2), 26: 3}
    assert ranks_at("1/2") == {agent: worse.get(agent, 1) for agent in range(1, 36)}
    assert ranks_at(0)[28] == 6


def test_repeated_orders_add_up_and_count_zero_is_skipped(read):
    text = current("2: 1,2,3", "0: 3,2,1", "3: 1,2,3")
    assert ballots(read(text, "soc", quantiles=0)) == [("1", 5, tuple("abc"))]


def test_matching_and_quantiles_for_each_voter_follow_the_file_order(read):
    text = current("2: 1,2,3", "1: 3,2,1", "2: 1,2,3")
    expected = [(str(n), 1, tuple(order)) for n, order in enumerate(["abc", "abc", "cba", "abc", "abc"], 1)]
    assert ballots(read(text, "soc", quantiles=0, setting="matching")) == expected
    each = read(text, "soc", quantiles="0,0,1/2,0,0")
    assert (ballots(each), each.quantiles) == (expected, (0, 0, F(1, 2), 0, 0))


def test_ties_short_lists_and_spaces(read):
    instance = read(current("2: { 3, 1 }, 2", "3:2"), "txt", quantiles=0)
    assert ballots(instance) == [("1", 2, (("a", "c"), "b")), ("2", 3, ("b", ("a", "c")))]


def test_blank_and_equal_names_are_told_apart(read):
    assert read(current("5: 1", names=["x", "", "x"]), "soi", quantiles=0).options == ("x (1)", "2", "x (3)")
    assert len(set(read(current("5: 1", names=["x", "x (3)", "x"]), "soi", quantiles=0).options)) == 3


def test_quirks_of_the_old_format(read):
    text = "3\n0,Doe, J \n1,b\n2,c\n6,6,3\n2,0,1,{}\n3,2,{0,2},1\n1,0,1\n"
    instance = read(text, "toi", quantiles=0, note="line 7: option 2 is ranked twice")
    assert ballots(instance) == [("1", 3, ("Doe, J", "b", "c")), ("2", 3, ("c", "Doe, J", "b"))]


def test_a_short_last_order_without_a_line_break_is_noted(read):
    assert read(current("5: 1,2").rstrip(), "soi", quantiles=0, note="is the file cut").voters == 5


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        (current("5: 1,9,2"), "soc", "line 6: unknown option id '9'"),
        (current("5: 1,x,2"), "soc", "line 6: unknown option id 'x'"),
        (current("2: 1,2,3", "3: 1,2"), "soc", "line 7: the order has 2 of 3 options"),
        ("# DATA TYPE: toc\n" + current("5: 1"), "txt", "line 7: the order has 1 of 3 options"),
        (current("5: 1,2,"), "soi", "line 6: the order '1,2,' has a stray comma"),
        (current("5: 1,{2,3"), "toi", "line 6: the order '1,{2,3' has a stray"),
        (current("5:"), "soi", "line 6: expected an order"),
        (current("5"), "soi", "line 6: expected an order"),
        (current("5: 1,2,1"), "soi", "line 6: option 1 is ranked twice"),
        (current("5: 1,{2,3}"), "soc", "line 6: the order has a tie"),
        (current("-5: 1"), "soi", "line 6: count '-5'"),
        (current("4: 1,2,3"), "soc", "line 2: the header says 5 voters, but the file has 4"),
        (current("5: 1", names="ab"), "soi", "line 1: the header says 3 options, but the file has 2"),
        ("# NUMBER UNIQUE ORDERS: 2\n" + current("5: 1"), "soi", "line 1: the header says 2 orders"),
        ("# DATA TYPE: wmd\n" + current(), "txt", "line 1: data type 'wmd'"),
        ("# NUMBER ALTERNATIVES: 999999999\n1: 1\n", "soi", "line 1: more than 100,000 options"),
        ("2\n1,a\n2,b\n5,5,1\n4,1,2\n", "soc", "line 4: the header says 5 voters"),
        ("999999999\n1,a\n", "soc", "line 1: the file ends before"),
        ("5: 1,2,3\n", "soc", "no PrefLib header"),
    ],
)
def test_faults_name_their_line(refusal, text, kind, message):
    assert message in refusal(text, kind, quantiles=0)
