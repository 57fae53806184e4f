from collections import Counter
from itertools import permutations, product
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verifier.results.quantiles import Grid
from verifier.rules import RULES
from verifier.search.question import Question
from verifier.search.sweeps.numbered_profiles import Profiles
from verifier.search.sweeps.vectors import Vectors


@given(st.lists(st.integers(0, 2), min_size=1, max_size=4), st.integers(1, 3), st.booleans(), st.data())
def test_each_labelled_profile_has_one_standing_for_it(labels, options, neutral, data):
    groups = [[agent for agent, label in enumerate(labels) if label == group] for group in range(3)]
    profiles = Profiles(len(labels), options, groups, neutral)
    listed = [(tuple(digits), code) for digits, code in profiles.between(0, profiles.count)]
    labelled = product(range(factorial(options)), repeat=len(labels))
    classes = Counter(tuple(profiles.standing_for(list(digits))[0]) for digits in labelled)
    assert [(digits, profiles.weight(digits)) for digits, _ in listed] == sorted(classes.items())
    assert all(profiles.digits(code) == list(digits) for digits, code in listed)
    start = data.draw(st.integers(0, profiles.count - 1))
    assert [(tuple(d), code) for d, code in profiles.between(start, start + 9)] == listed[start : start + 9]
    assert profiles.number(listed[start][1]) == start


@pytest.mark.parametrize(("distinct", "unordered"), list(product([False, True], repeat=2)))
@pytest.mark.parametrize(("size", "agents"), [(1, 1), (4, 1), (4, 4), (6, 3)])
def test_vectors_cover_the_grid_simplest_first(size, agents, distinct, unordered):
    grid = Grid.of(size)
    vectors = Vectors(
        Question(RULES["uniform"], (), "voting", ((agents, 2),), grid, distinct), agents, unordered
    )
    listed = [vectors.at(number) for number in range(vectors.count)]
    stood_for = [set(permutations(vector)) if unordered else {vector} for vector in listed]
    assert sorted(v for group in stood_for for v in group) == sorted(grid.vectors(agents, distinct))
    assert list(map(vectors.weight, listed)) == list(map(len, stood_for))
    denominators = [max(h.denominator for h in vector) for vector in listed]
    assert denominators == sorted(denominators)
