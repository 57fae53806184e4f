"""The two searches that learn from conflicts, against searches that learn nothing."""

from fractions import Fraction
from itertools import combinations, product
from operator import le
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verifier import (
    Constraint,
    Instance,
    LotteryProgram,
    NoLottery,
    check,
    improvement,
    meeting,
    option_names,
    solve,
)
from verifier.requirements import satisfiable
from verifier.requirements.program import worst_rank
from verifier.solvers.sat.maxsat import LargestSet


def contested(chance, agents, items):
    """Similar rankings, some with a tie, and few different quantiles."""
    names, rankings = option_names(items), []
    for _ in range(agents):
        ranking = sorted(names, key=lambda item: names.index(item) + chance.randrange(4))
        rankings.append([ranking[:2], *ranking[2:]] if chance.randrange(6) == 0 else ranking)
    levels = [Fraction(chance.randrange(9), 12) for _ in range(chance.randint(1, 3))]
    return Instance.of(rankings, [chance.choice(levels) for _ in rankings], "matching", options=names)


def envy_free_ranks(instance):
    program, agents = LotteryProgram(instance), range(len(instance.agents))
    for ranks in product(*(range(1, worst_rank(instance, i) + 1) for i in agents)):
        if meeting(instance, ranks) and improvement(instance, ranks) is None:
            no_envy = [
                Constraint(program.mass(j, agent.top(rank - 1)), "<", 1 - agent.quantile)
                for agent, rank in zip(instance.agents, ranks, strict=True)
                for j in agents
            ]
            if program.find([*program.meets(ranks), *no_envy]):
                yield ranks


@pytest.mark.parametrize("items", [3, 4, 5])
def test_efficient_envy_free_takes_the_first_rank_vector_that_works(items):
    chance, answers = Random(items), set()
    for _ in range(30):
        instance = contested(chance, 4, items)
        order = sorted(range(4), key=lambda i: -instance.agents[i].quantile)
        first = min(envy_free_ranks(instance), key=lambda ranks: [ranks[i] for i in order], default=None)
        answers.add(first is None)
        if first is None:
            with pytest.raises(NoLottery):
                solve(instance, "efficient-envy-free")
        else:
            found = solve(instance, "efficient-envy-free")
            assert found.ranks == first
            assert check(found, ["efficient", "envy-free"])
    assert answers == {True, False}


def test_twelve_equal_agents_need_no_linear_program():
    with pytest.raises(NoLottery) as caught:
        solve(Instance.of([option_names(12)] * 12, 0, "matching"), "efficient-envy-free")
    assert caught.value.ruled_out == []
    assert "forces envy" in "".join(block for block in caught.value.blocks() if isinstance(block, str))


@pytest.mark.parametrize("branches", [0, 10**6], ids=["maxsat", "branch and bound"])
def test_max_satisfied_on_crowded_items(branches, monkeypatch):
    monkeypatch.setattr(satisfiable, "BRANCHES", branches)
    chance = Random(0)
    for _ in range(150):
        names = option_names(chance.randint(3, 6))
        rankings = [chance.sample(names, len(names)) for _ in range(9)]
        instance = Instance.of(rankings, [Fraction(chance.randrange(7), 10) for _ in rankings], "matching")
        required = [chance.choice([1, 1, 2, 2, 3]) for _ in rankings]
        satisfied = sum(map(le, solve(instance, "max-satisfied", requirements=required).ranks, required))
        for group in combinations(range(9), satisfied + 1):
            assert meeting(instance, [r if i in group else 9 for i, r in enumerate(required)]) is None


groups = st.lists(st.integers(0, 6), min_size=2, unique=True)


@given(st.lists(st.tuples(groups, st.integers(0, 5)), max_size=6), st.lists(groups, max_size=3))
def test_largest_set_after_each_new_limit(limits, links):
    allowed = [set(s) for size in range(8) for s in combinations(range(7), size)]
    with LargestSet(range(7)) as sets:
        for member, other, *_ in links:
            sets.only_with(member, other)
            allowed = [s for s in allowed if member not in s or other in s]
        for group, limit in limits:
            sets.at_most(limit % len(group), group)
            allowed = [s for s in allowed if len(s.intersection(group)) <= limit % len(group)]
            found = set(sets.solve())
            assert found in allowed
            assert len(found) == len(allowed[-1])
