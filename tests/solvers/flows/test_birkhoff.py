from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.solvers.flows.birkhoff import decompose


@st.composite
def matrices(draw):
    """A corner of a weighted sum of permutations: square, wide or tall, with full or short lines."""
    size = draw(st.integers(1, 7))
    weights = st.integers(1, 3) | st.integers(1, 10**30)
    parts = draw(st.lists(st.tuples(weights, st.permutations(range(size))), min_size=1, max_size=12))
    height, width = (size - draw(st.integers(0, size - 1)) for _ in range(2))
    return added_up(parts, height, width), sum(weight for weight, _ in parts)


def added_up(parts, height, width):
    rows = [Counter() for _ in range(height)]
    for weight, matching in parts:
        for row, column in zip(rows, matching, strict=False):
            if column is not None and column < width:
                row[column] += weight
    return rows


@settings(max_examples=400)
@given(matrices())
def test_the_matchings_sum_back_exactly(case):
    rows, unit = case
    parts = list(decompose(rows, unit))
    assert added_up(parts, len(rows), 99) == rows
    assert sum(weight for weight, _ in parts) == unit
    for weight, matching in parts:
        columns = [column for column in matching if column is not None]
        assert weight > 0 and len(matching) == len(rows) and len(set(columns)) == len(columns)


def test_a_uniform_matrix_takes_the_fewest_matchings():
    assert len(list(decompose([dict.fromkeys(range(50), 1)] * 50, 50))) == 50


@pytest.mark.parametrize("rows", [[{0: 2, 1: 1}], [{0: 2}, {0: 1}], [{0: 0}]])
def test_an_overfull_or_unpositive_matrix_is_refused(rows):
    with pytest.raises(ValueError, match="above the unit"):
        list(decompose(rows, 2))
