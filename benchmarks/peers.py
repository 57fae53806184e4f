"""The same questions put to other tools. Each is imported only in the process that measures it."""

from bisect import bisect_left
from collections.abc import Callable
from itertools import permutations, product
from typing import Any

import numpy

from benchmarks.inputs import market
from benchmarks.measure import Work
from benchmarks.ours import tight_requirements


def sd_by_highs(size: int) -> Work:
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, eye, kron, vstack

    rankings, hundredths = market(size)
    place = numpy.argsort(rankings, axis=1)
    ones = numpy.ones((1, size))
    sums = vstack([kron(eye(size), ones), kron(ones, eye(size))]).tocsr()
    demands = 1 - numpy.array(hundredths) / 100

    def feasible(required: Any) -> bool:
        agents, items = numpy.nonzero(place < required[:, None])
        tops = csr_array((-numpy.ones(len(agents)), (agents, agents * size + items)), shape=(size, size**2))
        return bool(
            linprog(numpy.zeros(size**2), tops, -demands, sums, numpy.ones(2 * size), method="highs").success
        )

    return lambda: _binary_search_sd(size, feasible)


def sd_by_maximum_flow(size: int) -> Work:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    rankings, hundredths = market(size)
    wishes = numpy.array(rankings, dtype=numpy.int32) + size
    demands = 100 - numpy.array(hundredths, dtype=numpy.int32)
    source, sink = 2 * size, 2 * size + 1

    def feasible(required: Any) -> bool:
        # Agents with no requirement need no edges, which spares the peer most of the graph.
        lengths = numpy.where(required < size, required, 0)
        wanted = numpy.where(lengths > 0, demands, 0)
        edges = wishes[numpy.arange(size) < lengths[:, None]]
        heads = numpy.concatenate([edges, numpy.full(size, sink), numpy.arange(size)], dtype=numpy.int32)
        capacities = numpy.concatenate([numpy.full(len(edges) + size, 100), wanted], dtype=numpy.int32)
        starts = numpy.cumsum([0, *lengths, *[1] * size, size, 0], dtype=numpy.int32)
        graph = csr_array((capacities, heads, starts), shape=(sink + 1, sink + 1))
        return bool(maximum_flow(graph, source, sink).flow_value == wanted.sum())

    return lambda: _binary_search_sd(size, feasible)


def _binary_search_sd(size: int, feasible: Callable[[Any], bool]) -> list[int]:
    required = numpy.full(size, size)

    def grants(agent: int, rank: int) -> bool:
        required[agent] = rank
        return feasible(required)

    for agent in range(size):
        required[agent] = 1 + bisect_left(range(1, size), True, key=lambda rank: grants(agent, rank))
    return [int(rank) for rank in required]


def rank_lp_by_z3(size: int, feasible: bool) -> Work:
    """Only z3's `check` is timed, while our side also builds its program."""
    import z3

    rankings, hundredths = market(size)
    x = [[z3.Real(f"x{agent}_{item}") for item in range(size)] for agent in range(size)]
    solver = z3.SolverFor("QF_LRA")
    solver.add([entry >= 0 for row in x for entry in row])
    solver.add([z3.Sum(line) == 1 for line in (*x, *zip(*x, strict=True))])
    for row, ranking, h, rank in zip(
        x, rankings, hundredths, tight_requirements(size, feasible), strict=True
    ):
        solver.add(z3.Sum([row[item] for item in ranking[:rank]]) >= z3.Q(100 - h, 100))
    return lambda: solver.check() == z3.sat


def manipulable_by_pref_voting(agents: int) -> Work:
    from pref_voting.profiles import Profile
    from pref_voting.scoring_methods import borda
    from pref_voting.strategic_axioms import has_strategy_proofness_violation

    def manipulable(rankings: Any) -> bool:
        return bool(
            has_strategy_proofness_violation(Profile(list(rankings)), lambda profile: [min(borda(profile))])
        )

    manipulable([[0, 1, 2], [1, 0, 2]])  # Lets numba compile before the clock starts.
    return lambda: sum(map(manipulable, product(permutations(range(3)), repeat=agents)))
