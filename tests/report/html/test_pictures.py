from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier
from tests.report.html.pages import parsed, top_two
from verifier import Agent, Instance, Interval, Lottery
from verifier.report.html import pictures
from verifier.report.html.pictures.masses import masses
from verifier.report.html.pictures.plane import Cell, telling
from verifier.report.html.pictures.strips import merged
from verifier.report.html.pictures.triangle import STEPS, regions


def texts(figure, style=""):
    return [node.text for node in parsed(figure.body).all("text", style)]


def span(low, high, ends, verdict):
    return {
        "low": low,
        "high": high,
        "low_closed": ends[0] == "[",
        "high_closed": ends[1] == "]",
        "verdict": verdict,
    }


def atlas(agents, **content):
    return {"atlas": {"options": 3, "agents": agents, "axioms": ["efficient", "anonymous"], **content}}


@pytest.mark.parametrize("h", [1, 20, 30, 59])
def test_the_triangle_is_cut_by_representative(h):
    cells = {option: Cell.of([c[:2] for c in corners], "yes") for option, corners in regions(h).items()}
    agent = Agent("1", Fraction(h, STEPS), list("abc"))
    for a, b in product([0, 1, 10, 20, 29, 30, 31, 40, 59, 60], repeat=2):
        if a + b <= STEPS:
            lottery = Lottery(a=Fraction(a, STEPS), b=Fraction(b, STEPS), c=Fraction(STEPS - a - b, STEPS))
            best = next(option for option, cell in cells.items() if cell.touches((a, b)))
            assert best == verifier.representative(lottery, agent)


def test_bars_reach_the_line_at_the_representative():
    witness = verifier.check(Instance.of("ab ab", ["0", "1/2"], "matching"), "proportional", "sd").witness
    (figure,) = masses(witness.to_json())
    drawn = parsed(figure.body)
    assert texts(figure, "halo") == ["0", "1/2", "1", "1"]
    level = float(drawn.all("line", "quantile")[0].attributes["y1"])
    bars = drawn.all("rect")
    assert [float(bar.attributes["y"]) <= level for bar in bars] == [False, True, True, True]
    pointers = [float(p.attributes["d"][1:].split()[0]) for p in drawn.all("path", "pointer")]
    assert pointers == [float(b.attributes["x"]) + float(b.attributes["width"]) / 2 for b in bars[1:3]]


def test_no_quantile_line_for_an_axiom_without_quantiles():
    witness = verifier.hunt("borda", "sd-strategyproof", agents=2, options=3, jobs=1).witness
    (figure,) = masses(witness.to_json())
    assert parsed(figure.body).all("rect") and not parsed(figure.body).all("line", "quantile")


def test_an_unassigned_agent_has_a_bar_for_it():
    instance = Instance.of("a a", ["0", "1/2"], "matching")
    witness = verifier.check(instance, "proportional", "sd").witness.to_json()
    heat, chart = pictures.of_witness(witness)
    assert "unassigned" in texts(heat) and texts(chart, "name") == ["a", "unassigned"]


def test_a_witness_about_nobody_has_no_bars():
    witness = top_two("0").witness.to_json()
    assert masses(witness) and not masses(witness | {"agent": "nobody"})


def test_a_heat_map_has_exact_entries_and_shades_in_their_order():
    solved = verifier.solve(Instance.of("abc acb bac", 0, "matching"), "probabilistic-serial")
    (figure,) = pictures.heat_maps(solved.to_json())
    entries = texts(figure, "entry")
    assert entries == ["1/2", "1/4", "1/4", "1/2", "1/2", "3/4", "1/4"]
    shades = [float(cell.attributes["fill-opacity"]) for cell in parsed(figure.body).all("rect", "heat")]
    assert sorted(range(7), key=shades.__getitem__) == sorted(range(7), key=lambda k: Fraction(entries[k]))


def test_an_atlas_gathers_rows_and_shows_ends_and_points():
    checks = [
        atlas(4, intervals=[span("0", "1/3", "[)", "impossible"), span("1/3", "1/3", "[]", "exists")]),
        atlas(3, intervals=[span("0", "1", "[)", "exists")]),
        atlas(4, intervals=[span("1/3", "1/2", "()", "impossible"), span("1/2", "1", "[)", "undecided")]),
    ]
    (figure,) = pictures.of_claim(checks)
    three, four, _ = parsed(figure.body).all("svg")
    assert three.attributes["aria-label"] == "3 options, 3 agents: a rule exists on [0, 1)"
    assert four.attributes["aria-label"].endswith(
        "a rule exists on {1/3}; impossible on [0, 1/3) ∪ (1/3, 1/2); undecided on [1/2, 1)"
    )
    third = [c.attributes for c in four.all("circle") if c.attributes["cx"] == "33.333%"]
    assert sorted(c["class"] for c in third) == ["end no open", "end no open", "end yes"]
    assert len({c["cy"] for c in third}) == 2


_SPANS = st.tuples(
    st.integers(0, 4), st.integers(0, 3), st.booleans(), st.booleans(), st.sampled_from(["yes", "no"])
)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(_SPANS, max_size=5))
def test_merging_spans_keeps_their_points(drawn):
    spans = [
        (Interval(low, low + size, a or not size, b or not size), kind) for low, size, a, b, kind in drawn
    ]

    def points(spans):
        return {
            (h, kind)
            for s, kind in spans
            for h in (Fraction(k, 2) for k in range(16))
            if s.low < h < s.high or (h == s.low and s.low_closed) or (h == s.high and s.high_closed)
        }

    assert points(merged(spans)) == points(spans)


def test_a_square_draws_only_the_borders_that_matter():
    lower, upper = [["0", "0"], ["1", "1"], ["1", "0"]], [["0", "0"], ["1", "1"], ["0", "1"]]

    def cells(diagonal):
        shapes = {
            "exists": [lower, upper, [["0", "0"], ["1", "0"]]],
            diagonal + " ": [lower[:2], [["0", "0"]]],
        }
        return [
            {"vertices": shape, "verdict": verdict.strip()} for verdict in shapes for shape in shapes[verdict]
        ]

    (plain,), (cut,) = (
        pictures.of_claim([atlas(2, cells=cells(verdict))]) for verdict in ("exists", "impossible")
    )
    assert not parsed(plain.body).all(style="edge") and not parsed(plain.body).all(style="spot")
    assert len(parsed(cut.body).all(style="edge no")) == len(parsed(cut.body).all(style="spot no")) == 1
    assert telling([Cell.of([["1/2", "1/2"]], "yes")])


def test_a_map_has_its_strip_and_its_square():
    strip, square = pictures.of_ranges(top_two("all", map=True)[0].to_json())
    assert "holds on [1/2, 1); fails on [0, 1/2)" in strip.body
    drawn = parsed(square.body)
    assert [len(drawn.all(style=style)) for style in ("area", "edge yes", "spot yes", "edge no")] == [
        2,
        2,
        1,
        0,
    ]


def test_data_of_another_form_is_said_not_to_be_drawn():
    (figure,) = pictures.of_claim([{"atlas": {"pages": 3}}])
    assert "left out" in figure.caption and "axioms" in figure.caption
