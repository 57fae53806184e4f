"""Pairwise comparison, against its definition written out."""

from fractions import Fraction as F
from itertools import product

import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier import Instance, check, hunt
from verifier.model import shares
from verifier.model.comparisons import DOMINANCE, PAIRWISE, REPRESENTATIVE, WEAK_DOMINANCE, duel
from verifier.model.domains import WEAK
from verifier.testing import lotteries


@st.composite
def tied_instances(draw, settings=("voting", "matching")):
    options = "abcd"[: draw(st.integers(2, 4))]
    profile = draw(st.lists(st.sampled_from(list(WEAK.over(options))), min_size=1, max_size=3))
    h = draw(st.sampled_from([0, "1/3", "1/2"]))
    instance = Instance.of(profile, h, draw(st.sampled_from(settings)))
    return instance.with_lottery(draw(lotteries(instance)))


def advantage(agent, first, second):
    """For dicts that name every outcome, with None for unassigned."""
    place = {**agent.rank_of, None: len(agent.ranking) + 1}
    return sum(
        first[x] * second[y] * ((place[x] < place[y]) - (place[x] > place[y]))
        for x, y in product(first, second)
    )


def whole(row, options):
    return {**{option: row[option] for option in options}, None: 1 - sum(row[option] for option in options)}


@settings(max_examples=60)
@given(tied_instances(), st.data())
def test_a_duel_is_the_double_sum(instance, data):
    agent, own = instance.agents[0], shares(instance.lottery, 1)[0]
    other = shares(instance.read_outcome(data.draw(lotteries(instance))), 1)[0]
    expected = advantage(agent, whole(other, instance.options), whole(own, instance.options))
    better, worse = duel(agent, other, own)
    assert better - worse == expected
    assert PAIRWISE.gain(agent, own)(other) == (expected > 0)
    # Strict dominance wins every duel, and no dominated lottery wins one.
    assert WEAK_DOMINANCE.gain(agent, own)(other) <= (expected > 0) <= DOMINANCE.gain(agent, own)(other)


@settings(max_examples=60)
@given(tied_instances())
def test_pc_efficiency_agrees_with_z3(instance):
    options, agents, voting = instance.options, instance.agents, instance.setting == "voting"
    rows = [{o: z3.Real(f"{0 if voting else i} {o}") for o in options} for i in range(len(agents))]
    solver = z3.Solver()
    for row in rows:
        solver.add(*(p >= 0 for p in row.values()), sum(row.values()) <= 1)
        solver.add(z3.Or(instance.items_are_scarce, sum(row.values()) == 1))
    if not voting:
        solver.add(*(sum(row[o] for row in rows) <= 1 for o in options))
    given = [
        {o: z3.RealVal(str(p)) for o, p in whole(row, options).items()}
        for row in shares(instance.lottery, len(agents))
    ]
    gains = [advantage(a, whole(row, options), own) for a, row, own in zip(agents, rows, given, strict=True)]
    solver.add(*(gain >= 0 for gain in gains), sum(gains) > 0)
    assert (check(instance, "pc-efficient").verdict == "refuted") == (solver.check() == z3.sat)


@settings(max_examples=40)
@given(tied_instances(["matching"]), st.sampled_from([REPRESENTATIVE, DOMINANCE]))
def test_envy_at_all_rows_at_once_is_the_gain_row_by_row(instance, comparison):
    rows = instance.lottery
    for agent, own, envied in zip(instance.agents, rows, comparison.envied(instance, rows), strict=True):
        tempts = comparison.gain(agent, own)
        tempting = [index for index, row in enumerate(rows) if tempts and tempts(row)]
        assert envied in tempting if tempting else envied is None


def test_maximal_lotteries_are_pc_efficient_and_random_dictatorship_is_only_sd_efficient():
    assert hunt("maximal-lottery", "pc-efficient", agents="1..4").verdict == "verified"
    results = hunt("random-dictatorship", ["sd-efficient", "pc-strategyproof", "pc-efficient"], agents=3)
    assert [result.verdict for result in results] == ["verified", "verified", "refuted"]


def test_lotteries_that_vary_with_quantiles_are_decided_for_two_options_only():
    results = hunt("q-plurality", ["pc-efficient", "pc-strategyproof"], agents=2, quantiles="all")
    by_dominance = hunt("q-plurality", ["sd-efficient", "sd-strategyproof"], agents=2, quantiles="all")
    assert [result.verdict for result in results] == [result.verdict for result in by_dominance]

    def hedged(instance):
        agent = instance.agents[0]
        return {agent.ranking[0]: 1 - agent.quantile, agent.ranking[1]: agent.quantile}

    assert hunt(hedged, "pc-efficient", agents=1, quantiles="(0,1/2)").verdict in ("undecided", "refuted")
    assert hunt(hedged, "pc-efficient", agents=1, quantiles=F(1, 4)).verdict == "refuted"
