"""Holding a report's verdicts, witnesses and domains to certificates that are accepted already."""

from .definitions import (
    HOLDERS,
    Json,
    need,
    number,
)
from .definitions.questions import (
    RULE_AXIOMS,
    lies_in,
)
from .witness import UNREAD, WITNESSED

ABOUT_ONE_RULE = ("witness", "efficiency", "requirements", "every-electorate")


def hold_claim(claim: Json) -> None:
    """A claim is as strong as its weakest check. Samples that found nothing count only on their own."""
    found = [c["verdict"] for c in claim["checks"] if (c["verdict"], c["method"]) != ("unrefuted", "random")]
    found += ["undecided"] if claim.get("reason") else []
    verdict = min(found, key=("refuted", "undecided", "unrefuted", "verified").index, default="unrefuted")
    need(claim.get("verdict", verdict) == verdict, f"its checks make it {verdict}")
    controls = {control["verdict"] for control in claim.get("controls", ())}
    if claim.get("status") == "as expected":
        need(verdict == claim["expected"] and controls <= {"refuted"}, "it is not as expected")


def hold_check(check: Json, certificate: Json) -> list[str]:
    """What the check says beyond its certificate."""
    need(certificate is not None, "the certificate is missing")
    domain = check["domain"]
    for side, key in enumerate(("agents", "options") if domain["sizes"] else ("agents",)):
        need(domain[key] == sorted({size[side] for size in domain["sizes"]}), "the sizes differ")
    kind = certificate["kind"]
    if kind in ABOUT_ONE_RULE:
        need("synthesis" not in check, "the certificate is not about all rules")
    else:
        # Only the table of a rule that refutes a statement may come with that rule's name and a witness.
        is_counterexample = (kind, check["verdict"]) == ("rule-table", "refuted")
        names_a_rule = check.get("rule") or check.get("witness")
        need(is_counterexample or not names_a_rule, "the check is about one rule, and the certificate is not")
        need(check["axiom"] not in (*WITNESSED, *RULE_AXIOMS), "the check is about one rule's axiom")
    return HOLDERS[kind](check, certificate)


def _hold_about_an_instance(check: Json, certificate: Json) -> list[str]:
    domain, kind, statement = check["domain"], certificate["kind"], certificate["statement"]
    if kind == "witness":
        need(check["verdict"] == "refuted", "the certificate refutes, but the check does not")
        need(check.get("rule") == statement["rule"], "the rule differs")
        shown, proved = (w | dict.fromkeys(UNREAD) for w in (check["witness"], certificate["witness"]))
        need(shown == proved, "the check shows another witness")
    else:
        need(check.get("statement", statement) == statement, "the check states something else")
    if kind == "efficiency":
        need((check["verdict"], check["method"]) == ("verified", "instance"), "the verdict differs")
        need(check["witness"] is None, "the check shows a witness")
    axiom = {"witness": statement.get("axiom"), "efficiency": "efficient"}.get(kind)
    need(check["axiom"] == axiom or check["axiom"] not in (*WITNESSED, *RULE_AXIOMS), "the axiom differs")
    _hold_instance(domain, (certificate["witness"] if kind == "witness" else statement)["instance"], kind)
    if kind == "requirements":
        return ["that its verdict follows from these rank requirements"]
    return ["the number of violating profiles"] if "violations" in check else []


def _hold_instance(domain: Json, instance: Json, kind: str) -> None:
    """A witness must lie in the domain. Any other instance must be all of it."""
    size = [sum(agent.get("count", 1) for agent in instance["agents"]), len(instance["options"])]
    need(domain["setting"] in (None, instance["setting"]), "the setting differs")
    sizes, stated = domain["sizes"], domain["quantiles"]
    if step := domain.get("step"):  # Each size also stands for every step-th number of agents beyond it.
        reached = (size[1] == m and size[0] >= n and (size[0] - n) % step == 0 for n, m in sizes)
        need(kind == "witness" and any(reached), "the sizes differ")
    else:
        need(not sizes or (size in sizes if kind == "witness" else sizes == [size]), "the sizes differ")
    if stated is not None:
        runs = [(number(agent["quantile"]), agent.get("count", 1)) for agent in instance["agents"]]
        vector = tuple(h for h, _ in runs)
        # A ballot's voters may be listed once, or each in turn.
        each = tuple(h for h, count in runs for _ in range(min(count, len(stated))))
        inside = lies_in(stated, vector) or lies_in(stated, each)
        need(inside and (kind == "witness" or stated[0].isdigit()), "the quantiles differ")
        need(not domain["distinct"] or len(set(vector)) == size[0], "the quantiles are not distinct")


HOLDERS.update(dict.fromkeys(("witness", "efficiency", "requirements"), _hold_about_an_instance))
