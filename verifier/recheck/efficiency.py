"""A lottery is efficient: raising any one agent's rank is refuted."""

from fractions import Fraction
from functools import cache

from .definitions import KINDS, Case, Json, at, listed, need, only


def check_efficiency(certificate: Json) -> str:
    only(certificate["statement"], "instance")
    case = Case(certificate["statement"]["instance"])
    need(case.given, "the instance has no lottery")
    ranks = [case.rank(case.given, i) for i in case.agents]
    demands = [case.demand(i, ranks[i]) for i in case.agents]

    @cache
    def room(items: frozenset[str]) -> Fraction:
        """What is left of these items' seats, once the agents whose ranks confine them there are served."""
        need(not case.voting and items <= set(case.options), "only the items of a matching can be crowded")
        taken = sum((1 - h for _, h, wanted in demands if wanted <= items), Fraction(0))
        return sum(case.seats[item] for item in items) - taken

    def refute_gain(i: int, proof: Json) -> None:
        """By a Farkas vector; or by items that hold all her better ranks, and have no room for her."""
        if "crowded" not in proof:
            case.refute_ranks([*ranks[:i], ranks[i] - 1, *ranks[i + 1 :]], proof)
            return
        only(proof, "crowded")
        items, (_, h, hoped) = frozenset(listed(proof["crowded"])), case.demand(i, ranks[i] - 1)
        need(
            hoped <= items and not demands[i][2] <= items, "the items must hold her better ranks, not her own"
        )
        need(room(items) < 1 - h, "the items have room for her")

    for i, name in enumerate(case.names):
        if ranks[i] > 1:
            with at(f"proofs: agent {name}"):
                refute_gain(i, certificate["proofs"][name])
    need(len(certificate["proofs"]) == sum(rank > 1 for rank in ranks), "proofs: one is for nobody's gain")
    return f"The recorded lottery is efficient on {case}."


KINDS["efficiency"] = check_efficiency, "proofs"
