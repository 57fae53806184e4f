import math
import numbers
import random
import random as chance
from fractions import Fraction as F
from functools import cache
from itertools import permutations
from random import choice, choices, shuffle
from random import random as coin

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.random import choice as numpy_choice
from numpy.random import rand

import verifier
from verifier import Instance, RuleError, Undecided, check, hunt, solve
from verifier.rules.watching import calls
from verifier.rules.watching.trial import DRAWS_FOLLOWED, UNROUNDED

ABC = ["a", "b", "c"]
THREE = Instance.of("abc bca cab", 0)
EVEN = dict.fromkeys(ABC, F(1, 3))
SKEWED = {"a": F(1, 6), "b": F(1, 3), "c": F(1, 2)}
SHARED = list(ABC)


def a_with(p):
    return {"a": F(p), "b": 1 - F(p)}


def shuffled(how, items):
    how(items)
    return items[0]


def late_import(_):
    from numpy.random import randint

    return ABC[randint(3)]


def by_running_total(_):  # noqa: RET503
    left = random.random() * 6
    for weight, option in enumerate(ABC, 1):
        left -= weight
        if left < 0:
            return option


class Holder:
    def __init__(self):
        self.toss = random.random

    def __call__(self, _):
        return ABC[self.toss() > 0.25]


def closed_over(toss):
    return lambda _: ABC[toss() > 0.25]


@pytest.mark.parametrize(
    ("function", "lottery"),
    [
        (lambda _: random.choice(ABC), EVEN),
        (lambda _: chance.choice(ABC), EVEN),
        (lambda _: choice("aab"), a_with("2/3")),
        (lambda _: ABC[random.randrange(500) > 0], a_with("1/500")),
        (lambda _: ABC[random.randrange(0, 6, 2) // 2], EVEN),
        (lambda _: ABC[random.randint(0, 2)], EVEN),
        (lambda _: ABC[random.getrandbits(2) > 0], a_with("1/4")),
        (lambda _: choices(ABC, [1, 2, 3])[0], SKEWED),
        (lambda _: random.choices(ABC, cum_weights=[F(1, 6), F(1, 2), 1])[0], SKEWED),
        (lambda _: random.choices(ABC, [0.1, 0.2, 0.3])[0], SKEWED),
        (lambda _: min(random.choices("ab", k=3)), a_with("7/8")),
        (lambda _: min(random.sample(ABC, 2)), a_with("2/3")),
        (lambda _: random.sample(ABC, 2, counts=[1, 2, 3])[1], SKEWED),
        (lambda _: ABC[min(random.sample(range(30), 2)) > 0], a_with("1/15")),
        (lambda _: shuffled(shuffle, list(ABC)), EVEN),
        (lambda _: shuffled(random.shuffle, SHARED), EVEN),
        (lambda _: "a" if random.random() < 0.002 else "b", a_with("1/500")),
        (lambda _: "a" if coin() < 1 / 3 else "b", a_with("1/3")),
        (lambda _: "a" if F(1, 7) >= coin() else "b", a_with("1/7")),
        (lambda _: "a" if 1 - coin() < np.float64(0.25) else "b", a_with("1/4")),
        (lambda _: "a" if random.uniform(2, 6) < 3 else "b", a_with("1/4")),
        (lambda _, toss=coin: ABC[toss() > 0.25], a_with("1/4")),
        (Holder(), a_with("1/4")),
        (closed_over(coin), a_with("1/4")),
        (by_running_total, SKEWED),
        (lambda _: ABC[int(coin() * 3)], EVEN),
        (lambda _: ABC[math.ceil(coin() * 3) - 1], EVEN),
        (lambda _: ABC[round(coin() * 2)], {"a": F(1, 4), "b": F(1, 2), "c": F(1, 4)}),
        (lambda _: sorted(ABC, key=lambda o: coin())[1], EVEN),
        (lambda _: max(ABC, key=lambda o: (o != "c", coin())), a_with("1/2")),
        (lambda _: max(ABC, key=lambda o: (o != "c") + coin() * 1e-9), a_with("1/2")),
        (lambda _: "a" if 2 * coin() < coin() else "b", a_with("1/4")),
        (lambda _: np.random.choice(ABC), EVEN),
        (lambda _: {numpy_choice(ABC, p=np.array([1, 2, 3]) / 6): 1}, SKEWED),
        (lambda _: ABC[int(np.random.choice(3, size=(1, 2)).min() > 0)], a_with("5/9")),
        (lambda _: min(np.random.choice(ABC, 2, replace=False)), a_with("2/3")),
        (lambda _: min(np.random.choice(ABC, 2, replace=False, p=[0.5, 0.25, 0.25])), a_with("5/6")),
        (lambda _: ABC[np.random.permutation(3)[2]], EVEN),
        (lambda _: shuffled(np.random.shuffle, np.array(ABC)), EVEN),
        (lambda _: ABC[int(np.random.randint(1, 3, size=2).sum() > 2)], a_with("1/4")),
        (lambda _: "a" if rand() < 0.3 else "b", a_with("3/10")),
        (lambda _: ABC[np.argmax(np.random.random(3))], EVEN),
        (lambda _: ABC[np.searchsorted(np.cumsum([1, 2, 3]), np.random.uniform(0, 6))], SKEWED),
        (lambda _: ABC[np.random.binomial(2, 0.5)], {"a": F(1, 4), "b": F(1, 2), "c": F(1, 4)}),
        (late_import, EVEN),
        (lambda _: random.choice([{"a": F(1, 3), "b": F(2, 3)}, ["c"]]), SKEWED),
    ],
)
def test_draws_give_the_exact_lottery(function, lottery):
    solved = solve(THREE, function)
    assert solved.lottery == lottery
    assert set(map(type, solved.lottery)) == {str}
    assert DRAWS_FOLLOWED in solved.assumptions
    assert SHARED == ABC


STEPS = st.tuples(st.integers(0, 2), st.sampled_from([0, 1, 2, "1/3", "2/3"]))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(STEPS, max_size=3), st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2)), max_size=3))
def test_comparisons_of_uniform_draws_agree_with_counting_cells(cuts, duels):
    def winner(u):
        answers = [u[i] < F(bound) for i, bound in cuts] + [u[i] < u[j] for i, j in duels]
        return ABC[sum(answer * weight for weight, answer in enumerate(answers, 1)) % 3]

    # One point for each third that each draw may lie in, and each order of the draws within their thirds.
    points = [
        [F(cell // 3**i % 3, 3) + F(order[i], 12) for i in range(3)]
        for cell in range(27)
        for order in permutations((1, 2, 3))
    ]
    winners = list(map(winner, points))
    expected = {option: F(winners.count(option), len(points)) for option in set(winners)}
    assert solve(THREE, lambda _: winner([coin(), coin(), coin()])).lottery == expected


def drawn_serial_dictatorship(instance):
    order, free, rows = list(instance.agents), set(instance.options), {}
    random.shuffle(order)
    for agent in order:
        item = next((option for option in agent.ranking if option in free), "unassigned")
        free.discard(item)
        rows[agent.name] = {item: 1}
    return rows


@pytest.mark.parametrize("blank", ["abc abc abc", "ab ab ab", "abc abc"])
def test_a_drawn_serial_dictatorship_is_rsd(blank):
    for instance in Instance.of(blank, 0, "matching").all_profiles():
        assert solve(instance, drawn_serial_dictatorship).lottery == solve(instance, "rsd").lottery


def drawn_dictator(instance):
    return choice(instance.agents).ranking[0]


@pytest.mark.parametrize(
    "keywords", [{}, {"jobs": 2}, {"time_limit": 60}, {"samples": 70}, {"quantiles": "all"}], ids=str
)
def test_every_search_says_that_draws_were_followed(keywords):
    keywords = {"agents": 3, "quantiles": 0, **keywords}
    (result,) = hunt(drawn_dictator, "sd-strategyproof", **keywords)
    assert result and result.to_json()["draws_followed"] and DRAWS_FOLLOWED in str(result.blocks())
    (plain,) = hunt(lambda instance: instance.agents[0].ranking[0], "sd-strategyproof", **keywords)
    assert plain and "draws_followed" not in plain.to_json()


def test_check_and_a_checkpoint_say_so_too(tmp_path):
    assert check(THREE, "anonymous", drawn_dictator, time_limit=60)[0].data["draws_followed"]
    question = {"agents": 3, "quantiles": 0, "checkpoint": tmp_path / "saved"}
    first = hunt(drawn_dictator, "anonymous", **question)
    random.random()
    assert hunt(drawn_dictator, "anonymous", **question, resume=True).to_json() == first.to_json()


def test_a_rare_branch_is_never_missed():
    def rarely_the_worst(instance):
        return instance.agents[0].ranking[-1 if random.random() < 1 / 500 else 0]

    (result,) = hunt(rarely_the_worst, "ex-post-efficient", agents=2, quantiles=0)
    assert result.verdict == "refuted"
    assert result.assumptions == (UNROUNDED,)


def test_a_draw_may_be_compared_with_a_symbolic_quantile():
    def drawn(instance):
        first = instance.agents[0]
        return first.ranking[1 if first.quantile > coin() * 2 else 0]

    def written_out(instance):
        first = instance.agents[0]
        return {first.ranking[1]: first.quantile / 2, first.ranking[0]: 1 - first.quantile / 2}

    for axiom in ("strategyproof", "ex-post-efficient", "anonymous"):
        ours, theirs = (hunt(f, axiom, agents=2, options=2, quantiles="all") for f in (drawn, written_out))
        assert ours.verdict == theirs.verdict != "undecided"


def test_a_product_of_symbolic_chances_is_undecided():
    def both(instance):
        return "a" if all(coin() < agent.quantile for agent in instance.agents) else "b"

    assert hunt(both, "strategyproof", agents=2, options=2, quantiles="all").verdict == "undecided"


def until_it_succeeds(_):
    while (option := random.choice(ABC)) == "c":
        pass
    return option


def test_too_many_branches_are_undecided(monkeypatch):
    with pytest.raises(Undecided, match=r"test_draws.py, line \d+\) have over 100,000 branches"):
        solve(THREE, lambda _: shuffled(shuffle, ABC * 3))
    monkeypatch.setattr(calls, "MAX_BRANCHES", 50)
    assert "branches" in hunt(until_it_succeeds, "neutral", agents=1, quantiles=0)[0].reason
    with pytest.raises(Undecided, match="over 1,000 times"):
        solve(THREE, lambda _: next(o for o in iter(lambda: choice(ABC), None) if o == "c"))


def test_a_cached_draw_is_refused():
    @cache
    def tie_break():
        return random.choice(ABC)

    with pytest.raises(RuleError, match="cache nothing that is drawn"):
        solve(THREE, lambda _: tie_break())


def test_a_rule_may_call_a_rule_that_draws():
    inner = verifier.rule(drawn_dictator)
    solved = solve(THREE, lambda instance: inner(instance))
    assert solved.lottery == EVEN and DRAWS_FOLLOWED in solved.assumptions


def test_the_generators_are_left_as_they_were():
    def everything():
        return dict(vars(random)), dict(vars(random.Random)), dict(vars(np.random)), coin, random.getstate()

    before = everything()
    solve(THREE, lambda _: ABC[(coin() < 0.5) + np.random.randint(2)])
    with pytest.raises(RuleError):
        solve(THREE, lambda _: random.choice([]))
    assert everything() == before


@pytest.mark.parametrize(
    "is_float",
    [
        lambda x: isinstance(x, float),
        lambda x: isinstance(x, int | float),
        lambda x: isinstance(x, numbers.Real),
        lambda x: type(x) is float,
        lambda x: x.__class__ is float,
    ],
)
def test_a_uniform_draw_is_a_float_to_the_rule(is_float):
    def rule(_):
        drawn = random.random()
        return "a" if is_float(drawn) and drawn < 0.25 else "b"

    assert verifier.rule(rule)(THREE) == a_with("1/4")
