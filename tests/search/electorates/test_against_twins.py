"""Random rules: the sweep decides the small sizes, and z3 decides them all."""

from fractions import Fraction as F
from itertools import permutations
from operator import mul
from random import Random
from types import SimpleNamespace

import pytest
import z3

from verifier import RULES, hunt, rule
from verifier.search.electorates.violations import CASES

RANKINGS = list(permutations("abc"))
LOTTERIES = [
    dict(zip(order, masses, strict=True))
    for order in RANKINGS
    for masses in ((1, 0, 0), (F(1, 2), F(1, 2), 0), (F(1, 3),) * 3, (F(2, 3), F(1, 3), 0))
]
QUANTILES = ["0", "1/3", "1/2", "2/3", "[1/3,1/2)", "(1/3,1/2]", "[1/2,2/3)", "[2/3,1)", "{0,1/2}", "all"]
BASES = [
    "top-two",
    "uniform",
    "borda",
    "majority-compromise",
    "dictatorship",
    "random-dictatorship",
    "copeland",
]


def exceptions(chance, count):
    """Linear conditions that few small profiles meet, each with the lottery to give there."""
    return [
        ([chance.randint(-3, 3) for _ in RANKINGS], chance.randint(4, 12), chance.choice(LOTTERIES))
        for _ in range(count)
    ]


def with_exceptions(listed, otherwise):
    def function(instance):
        for weights, low, lottery in listed:
            if sum(map(mul, weights, instance.ballots.values())) >= low:
                return lottery
        return otherwise(instance)

    return rule(function, counts=True, ignores_quantiles=True)


def fewest(result):
    assert result.verdict != "undecided", result.reason
    return result.witness.instance.voters if result.witness else None


def agrees_with_the_sweep(function, axiom, most, agents="all", **search):
    (every,) = hunt(function, axiom, agents=agents, **search)
    start, step = every.domain.sizes[0][0], every.domain.step
    (swept,) = hunt(function, axiom, agents=range(start, most + 1, step), jobs=1, **search)
    if every.verdict == "undecided":
        assert "not linear" in every.reason or "gets her top" in every.reason
        assert not swept.witness
    else:
        assert fewest(swept) == (fewest(every) if (fewest(every) or most + 1) <= most else None)


@pytest.mark.parametrize("axiom", CASES)
def test_the_sweep_finds_the_same_fewest_voters(axiom, seeds=range(3)):
    for seed in seeds:
        chance = Random(f"{axiom} {seed}")
        function = with_exceptions(exceptions(chance, chance.randint(0, 2)), RULES[chance.choice(BASES)])
        agents = chance.choice(["all", "all", "2..", "odd", "even"])
        agrees_with_the_sweep(function, axiom, 3, agents, quantiles=chance.choice(QUANTILES))


@pytest.mark.parametrize("axiom", ["efficient", "strategyproof", "participation", "anonymous", "neutral"])
@pytest.mark.parametrize("quantiles", ["{1/4,1/2}", "(1/4,3/4]"])
def test_a_rule_that_reads_the_first_agents_quantile(axiom, quantiles):
    def lenient(instance):
        first = instance.agents[0]
        spared = first.quantile if instance.margin(*first.ranking) > -2 else F(1, 2)
        return dict(zip(first.ranking, (1 - spared, spared), strict=True))

    agrees_with_the_sweep(lenient, axiom, 3, options=2, quantiles=quantiles)


def fails_by_z3(listed, otherwise, h, abstain, most):
    """Whether some voter among at most `most` gains by a lie, or by abstaining."""
    others = [z3.Int("".join(ranking)) for ranking in RANKINGS]

    def rank(report, truth):
        def of(lottery):
            return next(k for k in (1, 2, 3) if sum(lottery[option] for option in truth[:k]) >= 1 - h)

        counts, term = (
            [x + (ranking == report) * 1 for x, ranking in zip(others, RANKINGS, strict=True)],
            of(otherwise),
        )
        for weights, low, lottery in reversed(listed):
            term = z3.If(sum(map(mul, weights, counts)) >= low, of(lottery), term)
        return term

    solver = z3.Solver()
    solver.add(*(x >= 0 for x in others), sum(others) >= int(abstain), most is None or sum(others) < most)
    solver.add(
        z3.Or([rank(lie, r) < rank(r, r) for r in RANKINGS for lie in ([None] if abstain else RANKINGS)])
    )
    return {"sat": True, "unsat": False}[str(solver.check())]


@pytest.mark.parametrize("axiom", ["strategyproof", "participation"])
def test_z3_finds_the_same_fewest_voters(axiom, seeds=range(20)):
    found = set()
    for seed in seeds:
        chance = Random(seed)
        listed = [(w, low * chance.choice([1, 9, 1000]), p) for w, low, p in exceptions(chance, 3)]
        otherwise, h = chance.choice(LOTTERIES), chance.choice([F(1, 2), F(2, 3), F(3, 4)])
        function = with_exceptions(listed[: 1 + seed % 3], lambda _, lottery=otherwise: lottery)
        voters = fewest(hunt(function, axiom, agents="all", quantiles=h)[0])
        question = listed[: 1 + seed % 3], otherwise, h, axiom == "participation"
        assert not fails_by_z3(*question, voters and voters - 1)
        assert voters is None or fails_by_z3(*question, voters)
        found.add(voters and voters > 12)
    assert found == {None, False, True}


@pytest.mark.parametrize("axiom", ["strategyproof", "sd-participation", "efficient"])
def test_a_loop_gets_the_verdict_of_the_same_rule_on_tallies(axiom, seeds=range(1)):
    for seed in seeds:
        chance = Random(f"{axiom} {seed}")
        on_tallies = with_exceptions(
            exceptions(chance, 1), RULES[chance.choice(["borda", "uniform"])].function
        )

        def looping(instance, on_tallies=on_tallies):
            ballots = dict.fromkeys(RANKINGS, 0)
            for agent in instance.agents:
                ballots[agent.ranking] += agent.count
            margins = {o: sum((1 - r.index(o)) * n for r, n in ballots.items()) for o in "abc"}
            return on_tallies.function(SimpleNamespace(ballots=ballots, net_margins=margins, options="abc"))

        asked = {"agents": "all", "quantiles": chance.choice(QUANTILES)}
        assert fewest(hunt(looping, axiom, **asked)[0]) == fewest(hunt(on_tallies, axiom, **asked)[0])
