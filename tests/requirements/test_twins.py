"""Each fast path against the paper's linear program, or against brute force."""

from itertools import combinations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.strategies import instances, with_lottery
from verifier.model import ranks
from verifier.requirements import dominance, frontier, matching, program, satisfiable, voting
from verifier.requirements.questions import serial_ranks

many = settings(max_examples=200)


def worst(instance):
    return [program.worst_rank(instance, agent) for agent in range(len(instance.agents))]


def requirements(instance):
    return st.tuples(*(st.integers(1, rank) for rank in worst(instance)))


@many
@given(instances("matching", most=5), st.data())
def test_flow_meets_what_the_program_meets(instance, data):
    required = data.draw(requirements(instance))
    lottery = matching.meeting(instance, required)
    assert (lottery is None) == (program.meeting(instance, required) is None)
    if lottery is not None:
        given_ranks = ranks(instance.read_outcome(lottery), instance.agents)
        assert all(rank <= limit for rank, limit in zip(given_ranks, required, strict=True))
        assert matching.hall_violator(instance, required) is None
        return
    items = set(matching.hall_violator(instance, required))
    triples = zip(instance.agents, required, worst(instance), strict=True)
    assert sum(
        1 - a.quantile for a, rank, last in triples if rank < last and set(a.top(rank)) <= items
    ) > len(items)


@many
@given(instances("matching", most=6), st.data())
def test_serial_ranks_agree(instance, data):
    order = data.draw(st.permutations(range(len(instance.agents))))
    required, flow = matching.serial(instance, order)
    assert required == serial_ranks(instance, order, "simplex")
    assert list(instance.with_lottery(flow.lottery()).ranks) == required


@many
@given(with_lottery(instances("matching", most=5)))
def test_matching_improvements_agree(instance):
    found = matching.improvement(instance, instance.ranks)
    assert (found is None) == (program.improvement(instance, instance.ranks) is None)


@many
@given(with_lottery(instances("voting", most=16, options=5)))
def test_voting_improvements_agree(instance):
    found = voting.improvement(instance, instance.ranks)
    assert (found is None) == (program.improvement(instance, instance.ranks) is None)


@many
@given(with_lottery(instances("matching")))
def test_trading_cycles_agree_with_the_program(instance):
    traded = dominance.sd_improvement(instance, instance.lottery)
    assert (traded is None) == (dominance.sd_improvement(instance, instance.lottery, "simplex") is None)
    if traded is not None:
        instance.read_outcome(traded)


@given(instances("matching", most=3))
def test_efficient_ranks_are_the_minimal_feasible_vectors(instance):
    vectors = product(*(range(1, rank + 1) for rank in worst(instance)))
    feasible = [vector for vector in vectors if program.meeting(instance, vector) is not None]
    minimal = [v for v in feasible if not any(w != v and all(map(int.__le__, w, v)) for w in feasible)]
    assert list(frontier.Frontier(instance, range(len(instance.agents)))) == minimal


@many
@given(instances("matching", most=7, options=3), st.data())
def test_most_satisfiable_equals_brute_force(instance, data):
    agents = range(len(instance.agents))
    required = data.draw(st.tuples(*(st.integers(1, 2) for _ in agents)))

    def can_satisfy(group):
        return matching.meeting(instance, [required[i] if i in group else 9 for i in agents]) is not None

    chosen = satisfiable.most_satisfiable(instance, required)
    assert can_satisfy(chosen)
    assert not any(map(can_satisfy, combinations(agents, len(chosen) + 1)))
