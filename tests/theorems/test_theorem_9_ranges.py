from fractions import Fraction

import pytest

import verifier
from theorems.readings.ranges_of_theorem_9 import holds_throughout
from verifier import Interval


@pytest.fixture(scope="module")
def claim():
    return verifier.run("theorem-9-ranges", depth="quick", jobs=1).claims[0]


def test_the_maps_hold_the_stated_ranges(claim):
    assert (claim["verdict"], claim["status"]) == ("verified", "as expected")
    assert {c["rule"]: [m["holds_on"] for m in c["ranges"]["maps"]] for c in claim["checks"]} == {
        "dictatorship": [["[0, 1/2)"], ["[0, 1)"]],
        "majority-compromise": [["[1/3, 1/2)"], ["[1/3, 2/3)"]],
        "top-two": [["[1/2, 2/3)"], ["[1/2, 1)"]],
        "uniform": [["[2/3, 1)"], ["[0, 1)"]],
    }


def test_every_bound_is_tight_but_the_dictatorships(claim):
    said = [check["blocks"][0] for check in claim["checks"]]
    assert [(text.count("is tight"), text.count("is not tight")) for text in said] == [
        (0, 1),
        (2, 0),
        (2, 0),
        (1, 0),
    ]


def test_a_range_too_wide_has_a_witness_inside_it():
    result = holds_throughout("uniform", Interval(Fraction(3, 5), Fraction(9, 10)))
    assert result.verdict == "refuted"
    assert all(Fraction(3, 5) <= h < Fraction(2, 3) for h in result.witness.instance.quantiles)
