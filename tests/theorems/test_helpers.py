from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from theorems._cases import lottery_of
from theorems.paper._algebra import at_least, inequality, slacks
from theorems.paper._every_lottery import SD, Mechanism, every_ranking
from theorems.paper._mixtures import as_matchings, marginals
from theorems.paper._renaming import up_to_renaming
from verifier import AXIOMS, Instance, rank, ranks

GRID = [(lottery_of(x, 1 - x), lottery_of(1 - x, x)) for x in (Fraction(k, 8) for k in range(9))]
quarters = st.sampled_from([Fraction(k, 4) for k in range(4)])
rankings = st.sampled_from(list(permutations("ab")))
rank_pairs = st.sampled_from([[1, 2], [2, 1], [2, 2]])


@given(st.tuples(rankings, rankings), st.tuples(quarters, quarters), st.tuples(*[rank_pairs] * 4))
def test_every_lottery_axioms_agree_with_trying_each_lottery(profile, quantiles, table):
    """With two agents and quantiles in quarters, eighths meet every class of lotteries."""
    required = dict(zip(product(permutations("ab"), repeat=2), table, strict=True))
    mechanism = Mechanism("table", lambda i: required[tuple(agent.ranking for agent in i.agents)])
    instance = Instance.of(profile, quantiles, "matching")

    def allowed(i):
        limits = mechanism.requirements(i)
        return [x for x in GRID if all(r <= s for r, s in zip(ranks(x, i.agents), limits, strict=True))]

    for name in ("efficient", "proportional"):
        expected = any(AXIOMS[name].judge(instance, x) for x in allowed(instance))
        assert bool(getattr(mechanism, name).violation(instance, mechanism.rule)) == expected
    gain = any(
        rank(lie[index], agent) < rank(truth[index], agent)
        for index, agent in enumerate(instance.agents)
        for ranking in every_ranking(agent)
        for lie in allowed(instance.with_agent(index, agent.replace(ranking=ranking)))
        for truth in allowed(instance)
    )
    assert bool(mechanism.strategyproof().violation(instance, mechanism.rule)) == gain


def test_signs_are_proved_refuted_or_left_open():
    (x, y), (positive,) = slacks("x y"), slacks("e", positive=True)

    def verdict(left, right, strictly=False):
        return inequality("x", at_least(left, right, strictly=strictly), scope="all", shown={"x": x}).verdict

    assert verdict((x + y) ** 2, x**2 + y**2) == "verified"
    assert verdict(1, x / (1 + x), strictly=True) == "verified"
    assert verdict(x + positive, 0, strictly=True) == "verified"
    assert verdict(x * positive, 0, strictly=True) == "refuted"
    assert verdict(x, x, strictly=True) == "refuted"
    assert verdict(x**2, x) == "refuted"
    assert verdict(100, x) == verdict(x**2 + y**2, 2 * x * y) == "undecided"


def test_only_a_lottery_splits_into_matchings():
    rows = [lottery_of("1/2", "1/2", 0), lottery_of("1/3", "1/6", "1/2"), lottery_of("1/6", "1/3", "1/2")]
    assert marginals(as_matchings(rows, "abc")) == rows
    assert as_matchings([rows[0], rows[0], rows[2]], "abc") is None


@pytest.mark.parametrize("distinct", [False, True])
def test_judging_up_to_renaming_still_finds_faults(distinct):
    axioms = [SD.efficient, AXIOMS["envy-free"], SD.strategyproof(false_quantiles=True)]
    results = up_to_renaming("sd", axioms, agents=2, quantiles="all", distinct=distinct)
    assert [result.verdict for result in results] == ["verified", "refuted", "verified"]
    assert "renaming items" in results[0].assumptions[-1]
