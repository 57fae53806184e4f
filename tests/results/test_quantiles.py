from fractions import Fraction as F

import pytest

from verifier import InputError
from verifier.results.quantiles import parse_quantiles


@pytest.mark.parametrize(
    "text", ["1/3", "0,1/2,1/2", "grid:6", "{1/3,2/5}", "[1/3,1/2)", "(0,1/2]", "[1/3,1/3]"]
)
def test_a_spec_reads_back(text):
    assert str(parse_quantiles(text)) == text


def test_ends_of_a_box():
    box = parse_quantiles("(1/3, 50%]")
    assert [h in box for h in (F(1, 3), F(2, 5), F(1, 2))] == [False, True, True]


def test_distinct_vectors_of_a_grid():
    grid = parse_quantiles("grid:3")
    assert (len(list(grid.vectors(2))), len(list(grid.vectors(2, distinct=True)))) == (9, 6)


@pytest.mark.parametrize(
    "spec", ["1", "grid:0", "grid:x", "[0,1]", "[1/2,1/3)", "[1/2,1/2)", "[0,1/2", "0,,0", "", 0.5]
)
def test_bad_specs(spec):
    with pytest.raises(InputError):
        parse_quantiles(spec)
