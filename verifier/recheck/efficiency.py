"""A lottery is efficient: raising any one agent's rank is refuted."""

from .definitions import KINDS, Case, Json, at, need, only


def check_efficiency(certificate: Json) -> str:
    only(certificate["statement"], "instance")
    case = Case(certificate["statement"]["instance"])
    need(case.given, "the instance has no lottery")
    ranks = [case.rank(case.given, i) for i in case.agents]
    for i, name in enumerate(case.names):
        if ranks[i] > 1:
            with at(f"proofs: agent {name}"):
                case.refute_ranks([*ranks[:i], ranks[i] - 1, *ranks[i + 1 :]], certificate["proofs"][name])
    need(len(certificate["proofs"]) == sum(rank > 1 for rank in ranks), "proofs: one is for nobody's gain")
    return f"The recorded lottery is efficient on {case}."


KINDS["efficiency"] = check_efficiency, "proofs"
