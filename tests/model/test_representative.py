from hypothesis import given

from tests.strategies import instances, with_lottery
from verifier import Instance, stochastically_dominates


@given(with_lottery(instances("voting", most=5)))
def test_the_rank_meets_the_papers_two_inequalities(instance):
    for agent, rank in zip(instance.agents, instance.ranks, strict=True):
        below = sum(p for option, p in instance.lottery.items() if agent.rank_of[option] > rank)
        at_or_below = sum(p for option, p in instance.lottery.items() if agent.rank_of[option] >= rank)
        assert below <= agent.quantile < at_or_below


def test_stochastic_dominance_is_partial():
    instance = Instance.of("abc", 0)
    ends, agent = instance.read_outcome({"a": "1/2", "c": "1/2"}), instance.agents[0]
    assert stochastically_dominates(instance.read_outcome({"a": "3/4", "c": "1/4"}), ends, agent)
    assert not stochastically_dominates(ends, instance.uniform(), agent)
    assert not stochastically_dominates(instance.uniform(), ends, agent)
