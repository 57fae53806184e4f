"""Holding what is said of all rules to a table of lotteries, or to an impossibility over real lotteries."""

import re
from collections.abc import Iterator

from .definitions import HOLDERS, RESULT_READERS, Json, Owed, need


def _hold_lottery_synthesis(check: Json, certificate: Json) -> list[str]:
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer = "exists" if certificate["kind"] == "lottery-table" else "impossible"
    need(said["answer"] == answer, "the certificate gives the other answer")
    need(check["verdict"] == ("verified" if said["expected"] == answer else "refuted"), "wrong verdict")
    for key in ("axioms", "rankings"):
        need(said[key] == statement[key], f"the check and the certificate differ in {key}")
    need(domain["setting"] == statement["setting"], "the setting differs")
    need(domain["sizes"] == [[statement["agents"], len(statement["options"])]], "the sizes differ")
    need(domain["quantiles"] is None and not domain.get("step"), "the domain says more than the certificate")
    need(statement.get("unlike") in (None, said["unlike"]), "the certificate leaves room for one rule")
    if title := re.fullmatch(r"(no|some) (?:rule|mechanism) (?:other than (.*) )?is (.*)", check["axiom"]):
        stated = {"no": "impossible", "some": "exists"}[title[1]], title[2], re.split(", | and ", title[3])
        need(stated == (said["expected"], said["unlike"], said["axioms"]), "the title says something else")
    if answer == "exists" and said["unlike"] is not None:
        return [f"that the table differs from {said['unlike']}"]
    return [f"that the rule tabled as {said['unlike']} is that rule"] if statement.get("unlike") else []


def _read_lottery_synthesis(result: Json) -> Iterator[Owed]:
    answer = result["verdict"]
    said = result | {"answer": answer, "expected": answer}
    check = {"axiom": "", "verdict": "verified", "domain": result["domain"], "synthesis": said}
    yield "the answer", check, {"exists": "rule.json", "impossible": "certificate.json"}[answer]


HOLDERS.update(dict.fromkeys(("lottery-table", "lottery-impossibility"), _hold_lottery_synthesis))
RESULT_READERS["linear"] = _read_lottery_synthesis
