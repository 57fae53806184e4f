"""Some lottery gives the agents these ranks, or none does."""

from .definitions import KINDS, Case, Json, at, integer, listed, need, only


def check_requirements(certificate: Json) -> str:
    statement = certificate["statement"]
    case = Case(statement["instance"])
    with at("statement"):
        only(statement, "instance ranks feasible")
        ranks = [integer(rank, 1, 10**1000) for rank in listed(statement["ranks"])]
        need(len(ranks) == len(case.names), "there must be one rank an agent")
        need(type(statement["feasible"]) is bool, "feasible must be true or false")
    if statement["feasible"]:
        lottery = case.read(certificate, "lottery")
        for i, name in enumerate(case.names):
            need(case.rank(lottery, i) <= ranks[i], f"lottery: agent {name} misses rank {ranks[i]}")
    else:
        with at("proof"):
            case.refute_ranks(ranks, certificate["proof"])
    need(not {"lottery", "proof"} <= certificate.keys(), "there is both a lottery and a proof")
    shown = ", ".join(map(str, ranks[:20])) + (", …" if len(ranks) > 20 else "")
    return f"{'Some' if statement['feasible'] else 'No'} lottery gives the ranks {shown} or better on {case}."


KINDS["requirements"] = check_requirements, "lottery proof"
