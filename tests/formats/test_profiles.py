from types import SimpleNamespace

import numpy as np
import pytest

from verifier import Agent, InputError, Instance, from_pref_voting, load


def test_a_profile_of_strict_rankings():
    ballots = np.array([[0, 1], [1, 0], [0, 1]]), np.array([2, 3, 4])
    profile = SimpleNamespace(candidates=[0, 1], cmap={0: "y", 1: "x"}, rankings_counts=ballots)
    expected = Instance([Agent("1", "1/3", ["y", "x"], 6), Agent("2", "1/3", ["x", "y"], 3)], ["y", "x"])
    assert from_pref_voting(profile, "1/3") == load(profile, quantiles="1/3") == expected


def test_a_profile_with_ties_and_unranked_candidates():
    ballots = [SimpleNamespace(rmap={"c": 10, "b": 2, "a": 10})], [1]
    profile = SimpleNamespace(candidates=list("abcd"), cmap=None, rankings_counts=ballots)
    assert from_pref_voting(profile, 0).agents[0].ranking == ("b", ("a", "c"), "d")


def test_refusals():
    with pytest.raises(InputError, match="expected a Profile"):
        from_pref_voting([[0, 1]], 0)
    with pytest.raises(InputError, match=r"ranking 1: count '0\.5'"):
        from_pref_voting(SimpleNamespace(candidates=[0], rankings_counts=([[0]], [0.5])), 0)
