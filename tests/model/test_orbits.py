from itertools import permutations, product

from hypothesis import given, settings
from hypothesis import strategies as st

from verifier.model.orbits import SYMMETRIES, Orbits, all_orders, count_orbits, renamed
from verifier.recheck.definitions.orbits import Symmetry
from verifier.recheck.definitions.questions import Statement


def orbit_of(choice, orders, quantiles, symmetries):
    agents, options = range(len(choice)), range(sum(map(len, orders[0])))
    places = permutations(agents) if "anonymous" in symmetries else [agents]
    places = [each for each in places if [quantiles[i] for i in each] == quantiles]
    names = permutations(options) if "neutral" in symmetries else [options]
    return {tuple(orders.index(renamed(orders[choice[i]], n)) for i in p) for p, n in product(places, names)}


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.sampled_from([(3, "strict"), (2, "weak"), (3, "weak"), (1, "strict")]),
    st.lists(st.integers(0, 1), min_size=1, max_size=3),
    st.sets(st.sampled_from(SYMMETRIES)),
)
def test_search_and_checker_each_list_the_first_profile_of_every_orbit(shape, quantiles, symmetries):
    options, rankings = shape
    quantiles = quantiles[:2] if shape == (3, "weak") else quantiles
    orders, orbits = all_orders(options, rankings), Orbits(options, rankings, quantiles, symmetries)
    statement = {"setting": "voting", "agents": len(quantiles), "options": list("abc"[:options])}
    statement |= {"axioms": ["efficient"], "reportable": [], "endowment": None, "rankings": rankings}
    checker = Symmetry(Statement(statement), quantiles, symmetries)
    profiles = product(range(len(orders)), repeat=len(quantiles))
    first = {choice: min(orbit_of(choice, orders, quantiles, symmetries)) for choice in profiles}
    assert orbits.leaders == checker.leaders() == sorted(set(first.values()))
    assert all(orbits.leader(p)[0] == checker.leader(p)[0] == leader for p, leader in first.items())
    lines = list(checker.situations(checker.leaders()))
    for leader, agent in product(orbits.leaders, range(len(quantiles))):
        # Up to names, each agent at each leader is the one who may lie in some listed situation.
        wanted = orbits.leader((*leader[:agent], orbits.blank, *leader[agent + 1 :]))[0]
        assert any(orbits.leader((*ps[0][:i], orbits.blank, *ps[0][i + 1 :]))[0] == wanted for i, ps in lines)
    assert count_orbits(options, rankings, quantiles, symmetries) <= len(orbits.leaders)


def test_the_numbers_of_orbits():
    assert count_orbits(3, "strict", [0] * 15, ["anonymous"]) == 15_504
    assert count_orbits(4, "strict", [0] * 5, ["anonymous"]) == 98_280
    assert len(Orbits(3, "strict", [0] * 3, SYMMETRIES).leaders) == 10
    assert len(all_orders(4, "weak")) == 75
