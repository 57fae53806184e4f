from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from string import ascii_lowercase

from verifier import (
    Agent,
    Checks,
    Domain,
    Effort,
    Instance,
    Result,
    Witness,
    all_of,
    claim,
    control,
    for_all_cases,
    meeting,
)

from .._cases import up_to
from ._algebra import Expression, Values, at_least, inequality, slacks

Graph = tuple[str, Sequence[tuple[str, str]]]

# Quick, standard, deep.
SIZES = {
    "vertices": (4, 4, 5),
}


@claim(
    "vertex-cover-reduction",
    title="The reduction from vertex cover",
    reference="Theorem 11",
    part="paper",
    caveat="NP-hardness itself is not checked: only that the reduction is right on these graphs, "
    "and that its inequalities hold at every size.",
    cost=2,
)
def vertex_cover_reduction(effort: Effort) -> Checks:
    """A graph has a vertex cover of size at most k if and only if, in the matching instance built from it,
    some lottery meets the rank requirements of all but k agents."""
    size = effort.sizes(SIZES)
    every = Domain(f"every labelled graph on at most {size.vertices} vertices, for every k")
    yield all_of((on_every_graph(vertices, thinning=3) for vertices in up_to(size.vertices)), domain=every)
    yield from algebra(thinning=3)
    weaker = "vertices have quantile 1/(2m), not 1/(3m)"
    yield control(weaker, on_every_graph(2, thinning=2))
    yield control(weaker, algebra(thinning=2)[0])


def graphs(vertices: str) -> Iterator[Graph]:
    pairs = list(combinations(vertices, 2))
    return ((vertices, edges) for count in range(len(pairs) + 1) for edges in combinations(pairs, count))


def smallest_cover(graph: Graph) -> int:
    vertices, edges = graph
    covers = (c for size in range(len(vertices) + 1) for c in combinations(vertices, size))
    return next(len(cover) for cover in covers if all(u in cover or v in cover for u, v in edges))


def quantiles_for(m: Expression, thinning: int) -> tuple[Expression, Expression]:
    """The quantiles of a vertex's agent and of an edge's, for m items. The paper's thinning is 3."""
    return 1 / (thinning * m), 1 - 1 / m


def reduction(graph: Graph, thinning: int) -> tuple[Instance, list[int]]:
    """The instance and its rank requirements."""
    vertices, edges = graph
    items = [*vertices, *map("".join, edges)]
    of_vertex, of_edge = quantiles_for(Fraction(len(items)), thinning)
    wishes = [*((vertex,) for vertex in vertices), *edges]
    quantiles = [of_vertex] * len(vertices) + [of_edge] * len(edges)
    agents = [
        Agent(name, h, [*wish, *(item for item in items if item not in wish)])
        for name, h, wish in zip(items, quantiles, wishes, strict=True)
    ]
    return Instance(agents, items, "matching"), list(map(len, wishes))


def covers_match_lotteries(graph: Graph, thinning: int) -> Witness | None:
    """If k agents can be left out, so can k + 1; the same goes for covers. So the least k decides all."""
    instance, required = reduction(graph, thinning)
    m, cover = len(required), smallest_cover(graph)
    for left_out in (chosen for size in range(m + 1) for chosen in combinations(range(m), size)):
        if lottery := meeting(instance, [m if i in left_out else r for i, r in enumerate(required)]):
            note = f"Fewest agents left unsatisfied: {len(left_out)}. Smallest vertex cover: {cover}."
            return None if len(left_out) == cover else Witness(instance.replace(lottery=lottery), note=note)
    return Witness(instance, note="There is no lottery at all.")


def on_every_graph(vertices: int, thinning: int) -> Result:
    every = Domain(
        f"every labelled graph on {vertices} {'vertex' if vertices == 1 else 'vertices'}, for every k"
    )
    cases = graphs("tuvwxyz"[-vertices:])
    return for_all_cases(
        "reduction", lambda graph: covers_match_lotteries(graph, thinning), cases, domain=every
    )


def algebra(thinning: int) -> list[Result]:
    more_vertices, degree, other_edges = slacks("v d e", whole=True)
    # A vertex on the edge in question, with `degree` further edges.
    m = (2 + more_vertices) + (1 + degree + other_edges)
    vertex_quantile, edge_quantile = quantiles_for(m, thinning)
    spare, need = 1 - (1 - vertex_quantile), 1 - edge_quantile
    shown = {"m": m, "left by a satisfied vertex": spare, "needed by an edge": need}
    relations = {
        "two satisfied vertices starve their edge": at_least(need, 2 * spare, strictly=True),
        "a vertex in the cover can serve all its edges": at_least(1, (1 + degree) * need),
        "an edge can be served by both its ends": at_least(1, 2 * need),
    }

    def with_one_edge(values: Values) -> Witness | None:
        return covers_match_lotteries((ascii_lowercase[: int(values["m"]) - 1], [("a", "b")]), thinning)

    scope = "the proof's inequalities for every graph with an edge"
    return [
        inequality(label, r, scope=scope, shown=shown, example=with_one_edge)
        for label, r in relations.items()
    ]
