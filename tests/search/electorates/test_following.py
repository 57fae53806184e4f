"""Whatever a plain function does with counts or agents is followed rightly, or refused with its line."""

import copy
import gc
import math
import pickle
import random
import statistics
from collections import Counter
from decimal import Decimal
from fractions import Fraction as F
from functools import cache
from itertools import product

import numpy as np
import pytest

from verifier import RULES, Agent, InputError, Instance, hunt, rule
from verifier.results.quantiles import Box
from verifier.search.electorates.shape import Shape
from verifier.search.electorates.tabulating import tabulate

TWO = Shape(("a", "b"), Box(), 1, 1)


def deciding(test):
    """The rule on two options that elects a when the test holds of a's votes and b's."""
    return rule(lambda i: {"a" if test(i.first_places["a"], i.first_places["b"]) else "b": 1})


def caught(action):
    try:
        return action()
    except Exception:
        return False


FOLLOWED = [
    lambda a, b: a > (a + b) // 2,
    lambda a, b: a - (a + b) // 3 == 2,
    lambda a, b: -((a + b) // 1000) < -1 or b < 2,
    lambda a, b: a // 2 > b // 3,
    lambda a, b: 3 * (a // 2) >= b,
    lambda a, b: (a - b) // -3 > 1,
    lambda a, b: (a + b) % 2,
    lambda a, b: (a - b) % -3 == -1,
    lambda a, b: divmod(a, 4)[1] == b % 3,
    lambda a, b: 100 * a // (a + b) >= 35,
    lambda a, b: -(10 * a // (a + b)) + 3 > 0,
    lambda a, b: math.ceil(F(2, 3) * a) <= b,
    lambda a, b: math.floor(a / 3) == b,
    lambda a, b: math.ceil(F(10 * a, a + b)) == 3,
    lambda a, b: abs(a - b) <= 2,
    lambda a, b: a and not b,
    lambda a, b: a in range(3, 6) or b in (1, 7),
    lambda a, b: max(a, 3) + min(b, 5) > 9,
    lambda a, b: sorted([a, b, 4])[1] != 4,
    lambda a, b: Counter(a=a, b=b).most_common(1)[0][0] == "a",
    lambda a, b: F(a, a + b) >= F(3, 10),
    lambda a, b: F(a) / (a + b) - F(b, 2 * (a + b)) > F(1, 5),
    lambda a, b: F(a, a + b) * (a + b) > 4,
    lambda a, b: 1 - F(a, a + b) == F(2, 3),
    lambda a, b: a != b and F(3, a - b) < F(-1, 2),
    lambda a, b: caught(lambda: F(a, b) > 2),
    lambda a, b: F(a, a + b) < 0.3,
    lambda a, b: a > 2.5 and b < math.inf,
    lambda a, b: a / (a + b) < 0.3,
    # The float 3/10 is below the fraction, and the float 1/10 is above it.
    lambda a, b: a / (a + b) < F(3, 10),
    lambda a, b: a / (a + b) <= F(1, 10),
    lambda a, b: a / (a + b) == F(1, 3),
    lambda a, b: a / (a + b) > b / (a + b),
    lambda a, b: a >= (a + b) / 3,
    lambda a, b: a > 0.75 * (a + b),
    lambda a, b: copy.deepcopy([a])[0] * True > b,
]


@pytest.mark.parametrize("test", FOLLOWED, ids=lambda test: f"line {test.__code__.co_firstlineno}")
def test_the_table_is_the_function(test):
    table = tabulate(deciding(test), TWO, 1000)
    for a, b in [*product(range(22), repeat=2), (1999, 1), (1997, 2)][1:]:
        assert table.lottery(TWO.voters[0], {"ab": a, "ba": b}) == {"a" if test(a, b) else "b": 1}, (a, b)


@cache
def remembered(count):
    return count


REFUSED = [
    (lambda a, b: len(range(a)) > 30, "a length, an index or a range"),
    (lambda a, b: len(["a"] * a) > 30, "a length, an index or a range"),
    (lambda a, b: math.gcd(a, b) > 30, "a length, an index or a range"),
    (lambda a, b: int(a) > 30, "int or round"),
    (lambda a, b: round(F(a, 3)) > 30, "int or round"),
    (lambda a, b: float(a) > 30, "into a float"),
    (lambda a, b: math.sqrt(a) > 30, "into a float"),
    (lambda a, b: a in {30, 40}, "hashed"),
    (lambda a, b: remembered(a) > 30, "hashed"),
    (lambda a, b: len(f"{a}") > 2, "into text"),
    (lambda a, b: len(pickle.dumps(a)) > 30, "only add"),
    (lambda a, b: a * b > 30, "not linear"),
    (lambda a, b: a**2 > 30, "not linear"),
    (lambda a, b: F(a, a + b) > F(b, 2 * a + b), "not linear"),
    (lambda a, b: a & 32, "bits"),
    (lambda a, b: a.bit_length() > 5, "bit_length"),
    (lambda a, b: a.numerator > 30, "numerator"),
    (lambda a, b: a % 100 == 30, "rounded quotient"),
    (lambda a, b: a % (b + 1) == 30, "rounded quotient"),
    (lambda a, b: a < 0.07 * (a + b), "Fraction(1, 20)"),
    (lambda a, b: a / (a + b) * 100 > 7, "Fraction(1, 20)"),
    (lambda a, b: a / 3 == F(a, 3), "Fraction(1, 20)"),
    (lambda a, b: a * np.int64(2) > 30, "another library"),
    (lambda a, b: np.array([a, b]).argmax(), "another library"),
    (lambda a, b: statistics.mean([a, b]) > 30, "Fraction(sum(xs), len(xs))"),
    (lambda a, b: Decimal(a) > 30, "raises TypeError"),
    (lambda a, b: caught(lambda: hash(a) > 30), "hashed"),
    (lambda a, b: caught(lambda: Decimal(a) > 10**6), "other steps"),
    (lambda a, b: type(a) is int and a > 10**6, "other steps"),
    (lambda a, b: isinstance(a, int) and a > 10**6, "other steps"),
]


@pytest.mark.parametrize(("test", "advice"), REFUSED, ids=[advice for _, advice in REFUSED])
def test_what_cannot_be_followed_is_undecided_with_its_line(test, advice):
    (result,) = hunt(deciding(test), "monotonic", agents="all", options=2)
    assert result.verdict == "undecided" and advice in result.reason
    assert "test_following.py, line" in result.reason


def by_tops(instance):
    tops = [agent.ranking[0] for agent in instance.agents]
    return {max(instance.options, key=tops.count): 1}


def by_shares_of_tops(instance):
    tops = [agent.ranking[0] for agent in instance.agents]
    return {option: F(tops.count(option), instance.voters) for option in instance.options}


def scores_of(instance):
    scores = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        scores[agent.ranking[0]] += agent.count
    return scores


def by_weights(instance):
    scores = scores_of(instance)
    return {max(scores, key=scores.get): 1}


def last_agent_decides_crowds(instance):
    for agent in instance.agents:
        top = agent.ranking[0]
    return {top: 1} if instance.voters > 500 else by_weights(instance)


def counts_heads_on_the_side(instance):
    heads = votes = 0
    for agent in instance.agents:
        heads, votes = heads + 1, votes + agent.count * (agent.ranking[0] == "a")
    return {"a" if votes > 0 and heads < 5000 else "b": 1}


class Petition:
    signed = 0

    def add(self, option):
        self.signed += option == "b"


def counts_heads_in_a_method(instance):
    petition = Petition()
    for agent in instance.agents:
        petition.add(agent.ranking[0])
    return {"b" if petition.signed >= 10**6 else "a": 1}


def counts_down(instance):
    left = instance.voters
    while left > 0:
        left -= 1
    return {"a": 1}


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (by_tops, "agent.count"),
        (by_shares_of_tops, "agent.count"),
        (lambda i: {"a" if len(i.agents) < 50 else "b": 1}, "instance.voters"),
        (lambda i: {"a" if sum(1 for _ in i.agents) < 10**6 else "b": 1}, "instance.voters"),
        (lambda i: {i.agents[-1].ranking[0]: 1}, "past the first"),
        (lambda i: {sorted(i.agents, key=lambda agent: agent.ranking)[0].ranking[0]: 1}, "agent.count"),
        (lambda i: {"a" if i.agents[0].name == "1" else "b": 1}, "name"),
        (lambda i: RULES["borda"](i.replace(agents=(Agent("x", 0, ["b", "a"]),))), "other agents"),
        (rule(lambda i: by_tops(i.expanded()), counts=True), "agent.count"),
        (rule(by_tops, counts=True), "agent.count"),
        (last_agent_decides_crowds, "ordered or grouped"),
        (counts_heads_on_the_side, "agent.count"),
        (rule(counts_heads_on_the_side, counts=True), "ordered or grouped"),
        (rule(lambda i: {"a" if sum(1 for _ in i.agents) < 10**9 else "b": 1}, counts=True), "agent.count"),
        (lambda i: {"a" if len(i.quantiles) < 10**9 else "b": 1}, "agent.count"),
        (counts_heads_in_a_method, "agent.count"),
        (counts_down, "once for each voter"),
    ],
)
def test_a_rule_that_does_not_read_counts_is_told_how_to(function, advice):
    (result,) = hunt(function, "monotonic", agents="all", options=2, quantiles=0)
    assert result.verdict == "undecided" and advice in result.reason


@pytest.mark.parametrize("function", [by_weights, rule(by_weights, counts=True)])
def test_a_loop_over_agents_is_followed_under_a_listed_assumption(function):
    monotonic, condorcet = hunt(function, ["monotonic", "condorcet-consistent"], agents="all")
    assert monotonic.verdict == "verified" and "ordered or grouped" in monotonic.assumptions[0]
    assert condorcet.witness.instance.voters == 3


def test_a_witness_among_many_voters_replays_with_a_plain_function():
    def capped(instance):
        votes = {option: min(count, 10) for option, count in instance.first_places.items()}
        return {"a" if votes["a"] > votes["b"] or votes["a"] + votes["b"] == 19 else "b": 1}

    witness = hunt(capped, "monotonic", agents="all", options=2).witness
    assert witness.instance.voters == 20
    assert rule(capped)(witness.instance.replace(lottery=None)) == witness.lottery


def test_a_loop_is_never_proved_anonymous():
    assert hunt(by_weights, "anonymous", agents="all", options=2).verdict == "undecided"


def test_a_first_agent_reached_through_a_loop_is_special():
    def first(instance):
        for agent in instance.agents:
            return {agent.ranking[0]: 1}
        return None

    assert hunt(first, "sd-strategyproof", agents="all", options=2).verdict == "verified"
    assert hunt(first, "anonymous", agents="all", options=2).witness.instance.voters == 2


@pytest.mark.parametrize("total", [lambda i: i.voters, lambda i: sum(agent.count for agent in i.agents)])
def test_shares_summed_in_a_loop_make_one_row(total):
    def shares(instance):
        return {option: F(score, total(instance)) for option, score in scores_of(instance).items()}

    for result in hunt(shares, ["sd-strategyproof", "sd-participation"], agents="all"):
        assert (result.verdict, result.cases) == ("verified", 1)


def test_a_loop_that_asks_who_occurs_keeps_those_branches():
    def vetoed(instance):
        scores = scores_of(instance)
        liked = {agent.ranking[0] for agent in instance.agents}
        return {"b" if "b" in liked and 2 * scores["b"] + 3 > scores["a"] else "a": 1}

    table = tabulate(rule(vetoed, counts=True), TWO, 100)
    for a, b in list(product(range(9), repeat=2))[1:]:
        assert table.lottery(TWO.voters[0], {"ab": a, "ba": b}) == {"b" if b and 2 * b + 3 > a else "a": 1}


def test_a_rule_may_call_a_built_in_one():
    (result,) = hunt(lambda i: RULES["top-two"](i), "strategyproof", agents="all", quantiles="1/2")
    assert result.verdict == "verified" and not result.assumptions


def test_a_coin_between_tied_options_is_followed():
    def with_coin(instance):
        most = max(instance.first_places.values())
        return {random.choice([o for o, votes in instance.first_places.items() if votes == most]): 1}

    assert hunt(with_coin, ["neutral", "monotonic"], agents="all").verdict == "verified"


def test_counts_as_the_weights_of_a_draw_are_shares():
    def drawn(instance):
        return {random.choices(instance.options, weights=list(instance.first_places.values()))[0]: 1}

    assert hunt(drawn, "sd-strategyproof", agents="all").verdict == "verified"


def test_float_division_is_a_listed_assumption():
    (result,) = hunt(deciding(lambda a, b: a / (a + b) > 0.5), "monotonic", agents="all", options=2)
    assert result.verdict == "verified" and "float" in result.assumptions[0]


def test_state_is_noticed():
    calls, kept = [], []

    def counting(a, b):
        calls.append(1)
        return a > b + len(calls)

    def keeping(a, b):
        kept.append(a)
        return kept[0] > b

    for test in (counting, keeping):
        assert hunt(deciding(test), "monotonic", agents="all", options=2).verdict == "undecided"


def test_a_cache_of_constants_is_no_state():
    assert hunt(deciding(lambda a, b: a > remembered(77) * b), "monotonic", agents="all", options=2)


def test_an_error_at_some_size_is_the_rules_error():
    with pytest.raises(InputError, match="ZeroDivisionError"):
        hunt(deciding(lambda a, b: F(a, a + b - 40) > 1), "monotonic", agents="all", options=2)
    with pytest.raises(InputError, match="float"):
        hunt(lambda i: {o: n / i.voters for o, n in i.first_places.items()}, "monotonic", agents="all")


def test_fraction_is_left_as_it_was():
    before = vars(F)["__new__"]
    hunt(deciding(lambda a, b: F(a, a + b) > hash(a)), "monotonic", agents="all", options=2)
    assert vars(F)["__new__"] is before and Instance.of("ab", "1/3").quantiles == (F(1, 3),)


def test_the_collector_takes_no_step_of_the_rules():
    def callback(phase, info):
        return phase

    before = gc.get_threshold()
    gc.callbacks.append(callback)
    gc.set_threshold(5)
    try:
        assert hunt(by_weights, "condorcet-consistent", agents="all", options=2).verdict == "verified"
    finally:
        gc.set_threshold(*before)
        gc.callbacks.remove(callback)
